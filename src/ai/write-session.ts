import { release } from '../edits/document/tracked-range.js';
import { type RteError, asRteError } from '../protocol/errors.js';
import { Observable } from '../protocol/observable.js';
import { assertUsable } from '../protocol/response.js';
import type { AiResponse, Message, Progress } from '../protocol/types.js';
import { firstRemembered } from './chat/conversation.js';
import type { DeliveryContext } from './replies/delivery.js';
import { captureScope, sourceFields } from './requests/fields.js';
import { send, stopped } from './requests/send.js';

const GENERATE = { id: 'generate', title: 'generate' };
const loadFreeText = () => import('./replies/free-text.js');

export interface Version {
  prompt: string;
  response: AiResponse;
  body: HTMLElement;
}

export interface WriteNeeds {
  context(): DeliveryContext;
  close(): void;
}

/** Write with AI: a draft that is described, refined over several turns, and then inserted. */
export class WriteSession extends Observable {
  prompt = '';
  /** The drafts, oldest first. They survive closing the dialog, until the writer inserts or discards them. */
  versions: Version[] = [];
  streamed = '';
  progress: Progress | undefined;
  error: RteError | undefined;
  #abort: AbortController | undefined;

  constructor(private readonly needs: WriteNeeds) {
    super();
  }

  get isBusy(): boolean {
    return this.#abort !== undefined;
  }

  update(fields: Partial<Pick<WriteSession, 'prompt' | 'versions' | 'error'>>): void {
    Object.assign(this, fields);
    this.notify();
  }

  stop(reason = stopped()): void {
    this.#abort?.abort(reason);
  }

  async write(): Promise<void> {
    const prompt = this.prompt.trim();
    if (this.isBusy || !prompt) return;
    [this.#abort, this.streamed, this.error] = [new AbortController(), '', undefined];
    this.notify();
    await this.#guard(async () => {
      const version = await this.#ask(prompt, this.#abort!.signal);
      this.versions = [...this.versions, version];
      if (this.prompt.trim() === prompt) this.prompt = '';
    });
    this.#abort = undefined;
    this.notify();
  }

  async insert(): Promise<void> {
    await this.#guard(async () => {
      const { insertAtCaret } = await loadFreeText();
      if (!(await insertAtCaret(this.needs.context(), GENERATE.id, this.versions.at(-1)!.body))) return;
      this.versions = [];
      this.needs.close();
    });
    this.notify();
  }

  #ask(prompt: string, signal: AbortSignal): Promise<Version> {
    const context = this.needs.context();
    const { host, reader, registry } = context;
    this.progress = undefined;
    const captured = captureScope(reader, GENERATE, { prompt }, registry.operationTypes);
    release(captured.capture);
    const turns = this.versions.flatMap(({ prompt, body }): Message[] => [
      { role: 'user', content: prompt },
      { role: 'assistant', content: body.innerHTML },
    ]);
    // The latest draft is always sent, even if it exceeds the budget for earlier messages.
    const messages = turns.slice(Math.max(0, Math.min(firstRemembered(turns), turns.length - 2)));
    return send(context, {
      fields: { ...captured.fields, ...sourceFields(captured, captured.passages), messages },
      signal,
      onDelta: (text) => ((this.streamed += text), this.notify()),
      onProgress: (progress) => ((this.progress = progress), this.notify()),
      read: async (response) => {
        assertUsable(response);
        const { renderText } = await loadFreeText();
        const body = await renderText(response.result ?? response.message ?? '', response.format, host);
        const { withModestHeadings } = await import('../replies/text/reply-html.js');
        return { prompt, response, body: await renderText(withModestHeadings(body.innerHTML), 'html', host) };
      },
    });
  }

  async #guard(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (thrown) {
      this.error = asRteError(thrown, 'operation-failed', 'The draft could not be used');
    }
  }
}
