import { type ExportDocxOptions, exportDocx } from '../docx/export-docx.js';
import { track } from '../edits/changes/change.js';
import { release } from '../edits/document/tracked-range.js';
import { proposeForQuote } from '../edits/reply/quote.js';
import { RteError, invalidArgument } from '../protocol/errors.js';
import { isMenuMode, modeOf } from '../protocol/modes/index.js';
import type {
  Action,
  AiRequest,
  AiResponse,
  DialogMode,
  Resolver,
  Suggestion,
  SuggestionStatus,
} from '../protocol/types.js';
import type { QueueEntry } from '../review/queue/entry.js';
import type { Review } from '../review/review.js';
import type { Assistant } from './assistant.js';
import { ChatApi } from './chat/chat-api.js';
import type { OperationHandler, PanelSwitch } from './host.js';
import { type AskOptions, captureScope, sourceFields, sourceFieldsOfText } from './requests/fields.js';
import { send } from './requests/send.js';
import { type StreamHandle, type StreamOptions, streamRequest } from './requests/stream-request.js';

export interface NewSuggestion {
  /** Plain text of the document. With `prefix` and `suffix`, it must occur exactly once. */
  quote: string;
  prefix?: string;
  suffix?: string;
  text: string;
  reason?: string;
}

const STATUSES = ['pending', 'accepted', 'rejected', 'outdated', 'all'];

/** Copies, so that a caller cannot change the queue by accident. */
const suggestionsOf = (entries: QueueEntry[]) => structuredClone(entries.map(({ suggestion }) => suggestion));

/** `editor.aiToolkit`: the public face of the assistant and the queue. */
export class AiToolkit<Editor = unknown> {
  readonly chat: ChatApi;
  readonly #assistant: Assistant;
  readonly #review: Review;
  readonly #panels: PanelSwitch;

  /** @internal */
  constructor(assistant: Assistant, review: Review, panels: PanelSwitch) {
    [this.#assistant, this.#review, this.#panels] = [assistant, review, panels];
    this.chat = new ChatApi(assistant.chat);
  }

  /** A private field cannot be read through a proxy, so this asks Vue to make none. */
  get [Symbol.toStringTag](): string {
    return 'AiToolkit';
  }

  /** With `autoRun`, the request starts at once. Its result still waits for a decision. */
  openDialog({ presetMode, autoRun }: { presetMode?: string; autoRun?: boolean } = {}): void {
    this.#assistant.openDialog(presetMode ?? undefined, autoRun);
  }

  closeDialog(): void {
    this.#panels.set('dialog', false);
  }

  openChatPanel({ focusComposer = false }: { focusComposer?: boolean } = {}): void {
    this.#panels.set('chat', true, { focus: focusComposer });
  }

  closeChatPanel(): void {
    this.#panels.set('chat', false);
  }

  toggleChatPanel(): void {
    this.#panels.set('chat', !this.#panels.isOpen('chat'));
  }

  openReviewPanel({ focusPanel = false }: { focusPanel?: boolean } = {}): void {
    this.#panels.set('review', true, { focus: focusPanel });
  }

  closeReviewPanel(): void {
    this.#panels.set('review', false);
  }

  toggleReviewPanel(): void {
    this.#panels.set('review', !this.#panels.isOpen('review'));
  }

  /** Resolves once the suggestions are queued. Rejects if the request, or any part of it, fails or is stopped. */
  async runQuickAction(id: string, options?: AskOptions): Promise<Suggestion[]> {
    return suggestionsOf(await this.#assistant.runQuickAction(id, options ?? {}));
  }

  /** Asks the resolver and shows nothing. Fields that are not given come from the document. */
  async resolveAction(id: string, given: Partial<Omit<AiRequest, 'editor'>> = {}): Promise<AiResponse> {
    const { context } = this.#assistant;
    const { reader, registry } = context;
    const { signal, onDelta, ...own } = given ?? {};
    if (typeof (own.source ?? '') !== 'string') throw invalidArgument('"source" must be a string.');
    const action = modeOf(id) && !isMenuMode(id) ? { id, title: id } : registry.action(id);
    const captured = captureScope(reader, action, own, registry.operationTypes);
    release(captured.capture);
    const source =
      own.source == null ? sourceFields(captured, captured.passages) : sourceFieldsOfText(own.source);
    const stated = Object.fromEntries(Object.entries(own).filter(([, value]) => value != null));
    return send(context, {
      fields: { ...captured.fields, ...source, ...stated },
      signal,
      onDelta,
      read: (response) => response,
    });
  }

  /** `null` goes back to `aiToolkitUrl`, or to the demo resolver. */
  setResolver(resolver: Resolver<Editor> | null): void {
    if (resolver !== null && typeof resolver !== 'function')
      throw invalidArgument('setResolver() needs a function, or null.');
    this.#assistant.host.element.aiToolkitResolver = resolver;
  }

  registerAction(action: Action): void {
    this.#assistant.registry.addAction(action);
  }

  registerDialogMode(mode: DialogMode): void {
    this.#assistant.registry.addMode(mode);
    this.#assistant.ask.update({});
  }

  registerOperationHandler(type: string, handler: OperationHandler<Editor>): void {
    this.#assistant.registry.addHandler(type, handler as OperationHandler);
  }

  /** In document order. */
  getSuggestions(status: SuggestionStatus | 'all' = 'pending'): Suggestion[] {
    if (!STATUSES.includes(status))
      throw invalidArgument(`"${status}" is no status. Use one of ${STATUSES.join(', ')}.`);
    return suggestionsOf(this.#review.queue.inDocumentOrder(status));
  }

  addSuggestion(suggestion: NewSuggestion): Suggestion {
    const { quote, prefix, suffix, text, reason } = suggestion ?? {};
    const areTexts = [quote, text, prefix ?? '', suffix ?? '', reason ?? ''].every(
      (field) => typeof field === 'string',
    );
    if (!areTexts || !quote.trim())
      throw invalidArgument('addSuggestion() needs a "quote" and a "text", as strings.');
    const { reader, queue } = this.#assistant.context;
    const capture = reader.capture();
    try {
      const change = proposeForQuote(
        capture.blocks,
        { quote, prefix: prefix ?? '', suffix: suffix ?? '' },
        text,
      );
      return suggestionsOf(queue.add([track(change, capture)], { actionId: 'custom', reason }))[0]!;
    } finally {
      release(capture);
    }
  }

  /** False if it is not pending, or a listener cancelled it. */
  acceptSuggestion(id: string): boolean {
    return this.#assistant.context.queue.accept([this.#entry(id)]).length > 0;
  }

  /** False if it was already decided. */
  rejectSuggestion(id: string): boolean {
    return this.#review.queue.reject([this.#entry(id)]).length > 0;
  }

  /** Accepts all pending edits as one undo step, and returns them. Comments stay open. */
  acceptAll(): Suggestion[] {
    const { queue } = this.#assistant.context;
    return suggestionsOf(
      queue.accept(
        queue.entries('pending').filter(({ suggestion }) => suggestion.kind === 'edit'),
        { occasion: 'accept-all' },
      ),
    );
  }

  /** Rejects all that is pending, and returns it. */
  rejectAll(): Suggestion[] {
    const { queue } = this.#review;
    return suggestionsOf(queue.reject(queue.entries('pending')));
  }

  /** Empties the queue, and what the browser has stored of it. A shared ledger keeps its records. */
  async clearSuggestions(): Promise<void> {
    const { persistence, queue } = this.#review;
    if (persistence) await persistence.local.clear();
    else queue.remove(queue.entries());
  }

  /** Every change is saved by itself. This is for knowing that it has been: it rejects if storage fails. */
  async saveSuggestionLedger(): Promise<void> {
    void this.#review.useKey();
    await this.#review.persistence?.sync('save');
  }

  /** Reads the stored queue again, and resolves to all suggestions. */
  async loadSuggestionLedger(): Promise<Suggestion[]> {
    void this.#review.useKey();
    await this.#review.persistence?.sync('load');
    return this.getSuggestions('all');
  }

  streamRequest(options: StreamOptions): StreamHandle {
    return streamRequest(this.#assistant.host.element, options);
  }

  /** Resolves to the document as a Word file, which the browser also saves unless `download` is false. */
  exportDocx(options?: ExportDocxOptions): Promise<Blob> {
    return exportDocx(this.#assistant.host.element, options ?? {});
  }

  #entry(id: string): QueueEntry {
    const entry = this.#review.queue.find(id);
    if (entry) return entry;
    throw new RteError(
      'unknown-suggestion',
      `There is no suggestion "${id}". Take the id from getSuggestions().`,
    );
  }
}
