import { invalidArgument, messageOf } from '../../protocol/errors.js';
import { newId } from '../../protocol/ids.js';
import type { AiResponse, ContextItem } from '../../protocol/types.js';
import type { Chat } from './chat.js';
import type { ChatMessage } from './conversation.js';
import type { ToolDataCallback } from './tool-feed.js';

/** A copy that can be sent and stored, whatever the page does to its object afterwards. */
function asJson<Value>(value: Value, name: string): Value {
  try {
    return JSON.parse(JSON.stringify(value ?? null)) as Value;
  } catch (thrown) {
    throw invalidArgument(`"${name}" must be plain JSON (${messageOf(thrown)}).`);
  }
}

/** Checks that every item is a file. `instanceof` would fail for a file from another frame. */
function filesIn(list: Iterable<unknown>): File[] {
  const files = Symbol.iterator in Object(list) ? [...list] : [undefined];
  if (files.every((file) => Object.prototype.toString.call(file) === '[object File]')) return files as File[];
  throw invalidArgument('"attachments" must be a list of File objects.');
}

/** The public API of the chat, which a page reaches as `editor.aiToolkit.chat`. */
export class ChatApi {
  readonly #chat: Chat;

  /** @internal */
  constructor(chat: Chat) {
    this.#chat = chat;
  }

  /**
   * Keeps Vue from wrapping this object in a reactive proxy, through which its private fields could not be read. Vue
   * leaves objects with a custom `toStringTag` alone.
   */
  get [Symbol.toStringTag](): string {
    return 'ChatApi';
  }

  /** A copy of the open conversation's messages. */
  get messages(): ChatMessage[] {
    return structuredClone(this.#chat.conversation.messages);
  }

  /**
   * Sends a message, and resolves to the response. `attributes` go to every MCP server, and `attachments` go to the
   * model. Both are sent with this message and with the later ones of its conversation.
   */
  async sendMessage(options: {
    message: string;
    attributes?: Record<string, unknown>;
    attachments?: File[] | FileList;
  }): Promise<AiResponse> {
    const { message, attributes, attachments } = options ?? {};
    if (typeof message !== 'string' || !message.trim())
      throw invalidArgument('sendMessage() needs a "message" that is not empty.');
    if (attributes != null && (typeof attributes !== 'object' || Array.isArray(attributes))) {
      throw invalidArgument('"attributes" must be an object.');
    }
    return this.#chat.send(
      message,
      asJson(attributes, 'attributes') ?? undefined,
      filesIn(attachments ?? []),
    );
  }

  stop(): void {
    this.#chat.stop();
  }

  newConversation(): void {
    this.#chat.open(undefined);
  }

  /**
   * Adds data for an MCP server to the open conversation, and returns the item's id. An item with the id of an earlier
   * one replaces it.
   */
  addToolItemToContext(item: Omit<ContextItem, 'id'> & { id?: string }): string {
    const { type, mcpServerName, toolName, data, id = newId() } = item ?? {};
    if (type !== 'mcp-tool-context')
      throw invalidArgument('A context item needs the "type" "mcp-tool-context".');
    if (typeof mcpServerName !== 'string' || !mcpServerName || typeof (toolName ?? '') !== 'string') {
      throw invalidArgument(
        'A context item needs an "mcpServerName", and may have a "toolName", as strings.',
      );
    }
    if (typeof id !== 'string' || !id || id.length > 21)
      throw invalidArgument('The "id" of a context item has 1 to 21 characters.');
    const others = this.#chat.conversation.context.filter((other) => other.id !== id);
    this.#chat.setContext([
      ...others,
      { type, id, mcpServerName, ...(toolName && { toolName }), data: asJson(data, 'data') },
    ]);
    return id;
  }

  /** Registers a callback that shows the progress and results of MCP tools. Returns a function that unregisters it. */
  registerToolDataCallback(callback: ToolDataCallback): () => void {
    return this.#chat.feed.register(callback, this.#chat.conversation.messages);
  }
}
