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

/**
 * The content that the page's callbacks have made from each reply's tool data. It is not stored, so the callbacks run
 * again after a reload.
 */
export class ToolFeed {
  loadingMessage = '';
  readonly #callbacks = new Set<ToolDataCallback>();
  /**
   * Each piece of tool data has its own list, so that a slow callback's output still appears in the order of arrival.
   */
  readonly #slots = new Map<string, Map<ToolData, FeedItem[]>>();

  constructor(
    private readonly host: AiHost,
    private readonly changed: () => void,
  ) {}

  itemsOf({ id }: ChatMessage): FeedItem[] {
    return [...(this.#slots.get(id)?.values() ?? [])].flat();
  }

  /**
   * A page may register after the conversation has loaded, so the new callback is also called with the existing tool
   * data.
   */
  register(callback: ToolDataCallback, messages: ChatMessage[]): () => void {
    if (typeof callback !== 'function') throw invalidArgument('registerToolDataCallback() needs a function.');
    if (!this.#callbacks.has(callback)) this.#replay(messages, [callback]);
    this.#callbacks.add(callback);
    return () => this.#callbacks.delete(callback);
  }

  /** Runs the callbacks again for these messages, and drops the content of all other messages. */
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
      // Each callback gets a copy, so that it cannot change the tool data that is saved.
      new Promise((resolve) => resolve(callback(structuredClone(toolData), api))).catch(report);
    }
  }
}

/**
 * Wraps a document fragment in an element. Inserting a fragment empties it, so it could not be shown when the panel
 * reopens.
 */
function keepable(node: Node): Node {
  if (!(node instanceof DocumentFragment)) return node;
  const holder = document.createElement('div');
  holder.append(node);
  return holder;
}
