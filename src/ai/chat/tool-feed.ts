import { asRteError, invalidArgument } from '../../protocol/errors.js';
import type { ToolData } from '../../protocol/types.js';
import type { AiHost } from '../host.js';
import type { ChatMessage } from './conversation.js';

export interface ToolApi {
  /** Shows plain text in the reply. */
  insertTextReply(text: string): void;
  /** Shows a node as it is, or HTML once it is sanitised. */
  insertCustomElement(content: Node | string): void;
  setLoadingMessage(text: string): void;
  clearLoadingMessage(): void;
}

export type ToolDataCallback = (toolData: ToolData, api: ToolApi) => unknown;

export type FeedItem = { text: string } | { html: string } | { node: Node };

/** What the page's callbacks have drawn for the tool data of each reply. None of it is stored: it is drawn again. */
export class ToolFeed {
  loadingMessage = '';
  readonly #callbacks = new Set<ToolDataCallback>();
  /** One list for each piece of data, so that a slow callback's output still stands in the order of arrival. */
  readonly #slots = new Map<string, Map<ToolData, FeedItem[]>>();

  constructor(
    private readonly host: AiHost,
    private readonly changed: () => void,
  ) {}

  itemsOf({ id }: ChatMessage): FeedItem[] {
    return [...(this.#slots.get(id)?.values() ?? [])].flat();
  }

  /** A page registers after the conversation has loaded, so the new callback is given what is already there. */
  register(callback: ToolDataCallback, messages: ChatMessage[]): () => void {
    if (typeof callback !== 'function') throw invalidArgument('registerToolDataCallback() needs a function.');
    if (!this.#callbacks.has(callback)) this.#replay(messages, [callback]);
    this.#callbacks.add(callback);
    return () => this.#callbacks.delete(callback);
  }

  /** Draws these messages afresh, and forgets all others. */
  show(messages: ChatMessage[]): void {
    this.#slots.clear();
    this.#replay(messages, [...this.#callbacks]);
  }

  forget({ id }: ChatMessage): void {
    this.#slots.delete(id);
  }

  receive(message: ChatMessage, toolData: ToolData): void {
    this.host.emit('ai-tool-data', structuredClone(toolData));
    this.#draw(message, toolData, [...this.#callbacks]);
  }

  #replay(messages: ChatMessage[], callbacks: ToolDataCallback[]): void {
    for (const message of messages)
      for (const result of message.toolResults ?? []) this.#draw(message, result, callbacks);
  }

  #draw({ id }: ChatMessage, toolData: ToolData, callbacks: ToolDataCallback[]): void {
    const slots = this.#slots.get(id) ?? new Map<ToolData, FeedItem[]>();
    const items = slots.get(toolData) ?? [];
    this.#slots.set(id, slots.set(toolData, items));
    const add = (item: FeedItem) => (items.push(item), this.changed());
    const setLoadingMessage = (text: string) => ((this.loadingMessage = String(text)), this.changed());
    const api: ToolApi = {
      insertTextReply: (text) => add({ text: String(text) }),
      insertCustomElement: (content) =>
        add(content instanceof Node ? { node: keepable(content) } : { html: String(content) }),
      setLoadingMessage,
      clearLoadingMessage: () => setLoadingMessage(''),
    };
    const report = (thrown: unknown) =>
      this.host.report(
        asRteError(thrown, 'tool-callback-failed', `A callback for "${toolData.toolName}" failed`),
      );
    for (const callback of callbacks) {
      // Each gets a copy, since what is saved must be what was received.
      new Promise((resolve) => resolve(callback(structuredClone(toolData), api))).catch(report);
    }
  }
}

/** A fragment is empty once it has been shown, and a panel may be closed and opened again. */
function keepable(node: Node): Node {
  if (!(node instanceof DocumentFragment)) return node;
  const holder = document.createElement('div');
  holder.append(node);
  return holder;
}
