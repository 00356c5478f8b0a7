import { proposeForQuote } from '../edits/reply/quote.js';
import { place, release } from '../edits/changes/fit.js';
import { RteError } from '../protocol/errors.js';
import type {
  Action,
  AiRequest,
  AiResponse,
  DialogMode,
  Resolver,
  Suggestion,
  SuggestionStatus,
} from '../protocol/types.js';
import { type ExportDocxOptions, exportDocx } from '../docx/export-docx.js';
import { ChatApi } from './chat/chat-api.js';
import type { OperationHandler } from './host.js';
import type { QueueEntry } from '../review/queue/entry.js';
import { invalidArgument } from './registry.js';
import { type AskOptions, sourceFields, sourceFieldsOfText, captureScope } from './requests/fields.js';
import { send } from './requests/send.js';
import { type StreamHandle, type StreamOptions, streamRequest } from './requests/stream-request.js';
import type { Toolkit } from './assistant.js';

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

/** `editor.aiToolkit`: the public face of the toolkit. */
export class AiToolkit<Editor = unknown> {
  readonly chat: ChatApi;
  readonly #toolkit: Toolkit;

  /** @internal */
  constructor(toolkit: Toolkit) {
    this.#toolkit = toolkit;
    this.chat = new ChatApi(toolkit.chat);
  }

  /** A private field cannot be read through a proxy, so this asks Vue to make none. */
  get [Symbol.toStringTag](): string {
    return 'AiToolkit';
  }

  /** With `autoRun`, the request starts at once. Its result still waits for a decision. */
  openDialog({ presetMode, autoRun }: { presetMode?: string; autoRun?: boolean } = {}): void {
    this.#toolkit.openDialog(presetMode ?? undefined, autoRun);
  }

  closeDialog(): void {
    this.#toolkit.panels.set('dialog', false);
  }

  openChatPanel({ focusComposer = false }: { focusComposer?: boolean } = {}): void {
    this.#toolkit.panels.set('chat', true, { focus: focusComposer });
  }

  closeChatPanel(): void {
    this.#toolkit.panels.set('chat', false);
  }

  toggleChatPanel(): void {
    this.#toolkit.panels.set('chat', !this.#toolkit.panels.isOpen('chat'));
  }

  openReviewPanel({ focusPanel = false }: { focusPanel?: boolean } = {}): void {
    this.#toolkit.panels.set('review', true, { focus: focusPanel });
  }

  closeReviewPanel(): void {
    this.#toolkit.panels.set('review', false);
  }

  toggleReviewPanel(): void {
    this.#toolkit.panels.set('review', !this.#toolkit.panels.isOpen('review'));
  }

  /** Resolves once the suggestions are queued. Rejects if the request, or any part of it, fails or is stopped. */
  async runQuickAction(id: string, options?: AskOptions): Promise<Suggestion[]> {
    return suggestionsOf(await this.#toolkit.runQuickAction(id, options ?? {}));
  }

  /** Asks the resolver and shows nothing. Fields that are not given come from the document. */
  async resolveAction(id: string, given: Partial<Omit<AiRequest, 'editor'>> = {}): Promise<AiResponse> {
    const { host, live, registry } = this.#toolkit.context;
    const { signal, onDelta, ...own } = given ?? {};
    if (typeof (own.source ?? '') !== 'string') throw invalidArgument('"source" must be a string.');
    const action = ['chat', 'generate'].includes(id) ? { id, title: id } : registry.action(id);
    const { capture, passages, fields } = captureScope(live, action, own, registry.operationTypes);
    release(capture);
    const source = own.source == null ? sourceFields(passages) : sourceFieldsOfText(own.source);
    const stated = Object.fromEntries(Object.entries(own).filter(([, value]) => value != null));
    return send(host, {
      fields: { ...fields, ...source, ...stated },
      signal,
      onDelta,
      read: (response) => response,
    });
  }

  /** `null` goes back to `aiToolkitUrl`, or to the demo resolver. */
  setResolver(resolver: Resolver<Editor> | null): void {
    if (resolver !== null && typeof resolver !== 'function')
      throw invalidArgument('setResolver() needs a function, or null.');
    this.#toolkit.host.element.aiToolkitResolver = resolver;
  }

  registerAction(action: Action): void {
    this.#toolkit.registry.addAction(action);
  }

  registerDialogMode(mode: DialogMode): void {
    this.#toolkit.registry.addMode(mode);
    this.#toolkit.ask.update({});
  }

  registerOperationHandler(type: string, handler: OperationHandler<Editor>): void {
    this.#toolkit.registry.addHandler(type, handler as OperationHandler);
  }

  /** In document order. */
  getSuggestions(status: SuggestionStatus | 'all' = 'pending'): Suggestion[] {
    if (!STATUSES.includes(status))
      throw invalidArgument(`"${status}" is no status. Use one of ${STATUSES.join(', ')}.`);
    return suggestionsOf(this.#toolkit.queue.inDocumentOrder(status));
  }

  addSuggestion(suggestion: NewSuggestion): Suggestion {
    const { quote, prefix, suffix, text, reason } = suggestion ?? {};
    const areTexts = [quote, text, prefix ?? '', suffix ?? '', reason ?? ''].every(
      (field) => typeof field === 'string',
    );
    if (!areTexts || !quote.trim())
      throw invalidArgument('addSuggestion() needs a "quote" and a "text", as strings.');
    const { live, queue } = this.#toolkit.context;
    const capture = live.capture();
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
    return this.#toolkit.context.queue.accept([this.#entry(id)]).length > 0;
  }

  /** False if it was already decided. */
  rejectSuggestion(id: string): boolean {
    return this.#toolkit.queue.reject([this.#entry(id)]).length > 0;
  }

  /** Accepts all pending edits as one undo step, and returns them. Comments stay open. */
  acceptAll(): Suggestion[] {
    const { queue } = this.#toolkit.context;
    return suggestionsOf(
      queue.accept(
        queue.entries('pending').filter(({ suggestion }) => suggestion.kind === 'edit'),
        { occasion: 'accept-all' },
      ),
    );
  }

  /** Rejects all that is pending, and returns it. */
  rejectAll(): Suggestion[] {
    const { queue } = this.#toolkit;
    return suggestionsOf(queue.reject(queue.entries('pending')));
  }

  /** Empties the queue, and what the browser has stored of it. A shared ledger keeps its records. */
  async clearSuggestions(): Promise<void> {
    const { persistence, queue } = this.#toolkit;
    if (persistence) await persistence.local.clear();
    else queue.remove(queue.entries());
  }

  /** Every change is saved by itself. This is for knowing that it has been: it rejects if storage fails. */
  async saveSuggestionLedger(): Promise<void> {
    void this.#toolkit.useKey();
    await this.#toolkit.persistence?.sync('save');
  }

  /** Reads the stored queue again, and resolves to all suggestions. */
  async loadSuggestionLedger(): Promise<Suggestion[]> {
    void this.#toolkit.useKey();
    await this.#toolkit.persistence?.sync('load');
    return this.getSuggestions('all');
  }

  streamRequest(options: StreamOptions): StreamHandle {
    return streamRequest(this.#toolkit.host.element, options);
  }

  /** Resolves to the document as a Word file, which the browser also saves unless `download` is false. */
  exportDocx(options?: ExportDocxOptions): Promise<Blob> {
    return exportDocx(this.#toolkit.host.element, options ?? {});
  }

  #entry(id: string): QueueEntry {
    const entry = this.#toolkit.queue.find(id);
    if (entry) return entry;
    throw new RteError(
      'unknown-suggestion',
      `There is no suggestion "${id}". Take the id from getSuggestions().`,
    );
  }
}
