import type { ExportDocxOptions } from '../docx/export-docx.js';

import { release } from '../edits/document/tracked-range.js';
import { invalidArgument } from '../protocol/errors.js';
import { isMenuMode, modeOf } from '../protocol/modes/index.js';
import type { Action, AiRequest, AiResponse, DialogMode, Resolver, Suggestion } from '../protocol/types.js';
import type { Review } from '../review/review.js';
import { QueueApi, entryIn, suggestionsOf } from '../review/review-api.js';
import type { Assistant } from './assistant.js';
import { ChatApi } from './chat/chat-api.js';
import type { OperationHandler, PanelSwitch } from './host.js';
import { type AskOptions, captureScope, sourceFields, sourceFieldsOfText } from './requests/fields.js';
import { send } from './requests/send.js';
import { type StreamHandle, type StreamOptions, streamRequest } from './requests/stream-request.js';

/** The public API of the AI features and the suggestion queue, which a page reaches as `editor.aiToolkit`. */
export class AiToolkit<Editor = unknown> extends QueueApi {
  readonly chat: ChatApi;
  readonly #assistant: Assistant;
  readonly #review: Review;
  readonly #panels: PanelSwitch;

  /** @internal */
  constructor(assistant: Assistant, review: Review, panels: PanelSwitch) {
    super(review, panels, 'ai');
    [this.#assistant, this.#review, this.#panels] = [assistant, review, panels];
    this.chat = new ChatApi(assistant.chat);
  }

  override get [Symbol.toStringTag](): string {
    return 'AiToolkit';
  }

  /**
   * Opens the Ask AI dialog. With `autoRun`, the request starts at once, but its result still waits for the writer's
   * decision, unless the response has `autoRun` too.
   */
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

  /** Resolves once the suggestions are queued. Rejects if the request, or any part of it, fails or is stopped. */
  async runQuickAction(id: string, options?: AskOptions): Promise<Suggestion[]> {
    return suggestionsOf(await this.#assistant.runQuickAction(id, options ?? {}));
  }

  /** Asks for edits that answer these comments, by default all open ones. Resolves once they are queued. */
  async addressComments(ids?: string[]): Promise<Suggestion[]> {
    if (ids != null && !Array.isArray(ids))
      throw invalidArgument('addressComments() takes a list of ids, or nothing.');
    const entries = ids?.map((id) => entryIn(this.#review, id));
    const edit = entries?.find(({ suggestion }) => suggestion.kind !== 'comment');
    if (edit)
      throw invalidArgument(`"${edit.suggestion.id}" is an edit, and only a comment can be addressed.`);
    return suggestionsOf(
      await this.#assistant.address(entries ?? this.#review.queue.inDocumentOrder('pending')),
    );
  }

  /**
   * Suggests the preferred term wherever the text has a term that `styleGuide` avoids. No model is asked. Resolves once
   * the suggestions are queued.
   */
  async checkStyle(): Promise<Suggestion[]> {
    return suggestionsOf(await this.#assistant.checkStyle());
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
      own.source == null
        ? sourceFields(captured, captured.passages, context.host.element.aiToolkitProtect)
        : sourceFieldsOfText(own.source);
    const stated = Object.fromEntries(Object.entries(own).filter(([, value]) => value != null));
    return send(context, {
      fields: { ...captured.fields, ...source, ...stated },
      signal,
      onDelta,
      read: (response) => response,
    });
  }

  /**
   * Sets the function that answers AI requests. With `null`, requests go to `aiToolkitUrl` again, or to the demo
   * resolver if there is no URL.
   */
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

  streamRequest(options: StreamOptions): StreamHandle {
    return streamRequest(this.#assistant.host.element, options);
  }

  /** Resolves to the document as a Word file, which the browser also saves unless `download` is false. */
  exportDocx(options?: ExportDocxOptions): Promise<Blob> {
    return this.#assistant.host.element.exportDocx(options);
  }
}
