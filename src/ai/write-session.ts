import { release } from '../edits/changes/fit.js';
import { type RteError, asRteError } from '../protocol/errors.js';
import { Observable } from '../protocol/observable.js';
import { assertUsable } from '../protocol/response.js';
import type { AiResponse, Message } from '../protocol/types.js';
import { firstRemembered } from './chat/conversation.js';
import { insertAtCaret, renderText } from './replies/free-text.js';
import { sourceFields, captureScope } from './requests/fields.js';
import { send, stopped } from './requests/send.js';
import type { Toolkit } from './assistant.js';

const GENERATE = { id: 'generate', title: 'generate' };

export interface Version {
  prompt: string;
  response: AiResponse;
  body: HTMLElement;
}

/** A draft goes into a document that has its own title, and deeper levels are of no use to a reader. */
function withModestHeadings(body: HTMLElement): HTMLElement {
  const shift = body.querySelector('h1') ? 1 : 0;
  for (const heading of body.querySelectorAll('h1, h2, h3, h4, h5, h6')) {
    const level = Math.min(4, Number(heading.localName[1]) + shift);
    const renamed = body.ownerDocument.createElement(`h${level}`);
    renamed.append(...heading.childNodes);
    heading.replaceWith(renamed);
  }
  return body;
}

/** Write with AI: a draft that is described, refined over several turns, and then inserted. */
export class WriteSession extends Observable {
  prompt = '';
  /** Each refines the one before. They stay when the dialog closes, until one is inserted or all are discarded. */
  versions: Version[] = [];
  streamed = '';
  error: RteError | undefined;
  #abort: AbortController | undefined;

  constructor(private readonly toolkit: Toolkit) {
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
      const { context, panels } = this.toolkit;
      if (!(await insertAtCaret(context, GENERATE.id, this.versions.at(-1)!.body))) return;
      this.versions = [];
      panels.set('dialog', false);
    });
    this.notify();
  }

  #ask(prompt: string, signal: AbortSignal): Promise<Version> {
    const { host, live, registry } = this.toolkit.context;
    const { capture, passages, fields } = captureScope(live, GENERATE, { prompt }, registry.operationTypes);
    release(capture);
    const turns = this.versions.flatMap(({ prompt, body }): Message[] => [
      { role: 'user', content: prompt },
      { role: 'assistant', content: body.innerHTML },
    ]);
    // The draft that is being refined goes along however long it is.
    const messages = turns.slice(Math.max(0, Math.min(firstRemembered(turns), turns.length - 2)));
    return send(host, {
      fields: { ...fields, ...sourceFields(passages), messages },
      signal,
      onDelta: (text) => ((this.streamed += text), this.notify()),
      read: async (response) => {
        assertUsable(response);
        const body = await renderText(response.result ?? response.message ?? '', response.format, host);
        return { prompt, response, body: withModestHeadings(body) };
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
