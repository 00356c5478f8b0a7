import { newId } from '../../protocol/ids.js';
import type { ContextItem, Message, ToolData, ToolNotice, Usage } from '../../protocol/types.js';
import type { RecordFormat } from '../../storage/collection.js';
import { count, fields, listOf, oneOf, optional, text } from '../../protocol/checks.js';

export interface ChatMessage extends Message {
  id: string;
  /** ISO 8601. */
  createdAt: string;
  /** Set if the reply failed or was stopped. */
  error?: { code: string; message: string };
  usage?: Usage;
  demo?: boolean;
  /** The suggestions that the reply made. */
  suggestionIds?: string[];
  /** The results of tools, as they were received. */
  toolResults?: ToolData[];
  notices?: ToolNotice[];
}

export interface Conversation {
  id: string;
  /** When the conversation last changed, in epoch milliseconds. */
  updatedAt: number;
  messages: ChatMessage[];
  attributes: Record<string, unknown>;
  context: ContextItem[];
}

/** How many characters of earlier turns go with a message. */
const HISTORY_BUDGET = 24_000;

const problem = fields({ code: text, message: text });
const isConversation = fields({
  id: text,
  updatedAt: count,
  attributes: fields({}),
  context: listOf(fields({ id: text, mcpServerName: text, toolName: optional(text) })),
  messages: listOf(
    fields({
      id: text,
      role: oneOf('user', 'assistant'),
      content: text,
      createdAt: text,
      error: optional(problem),
      usage: optional(fields({})),
      suggestionIds: optional(listOf(text)),
      toolResults: optional(listOf(fields({ toolName: text }))),
      notices: optional(listOf(problem)),
    }),
  ),
});

/**
 * The stored format of a conversation. Any change to `Conversation` needs a new version. See docs/storage.md for the
 * steps.
 */
export const CONVERSATION_FORMAT: RecordFormat<Conversation> = {
  name: 'conversation',
  version: 1,
  isValid: (value): value is Conversation => isConversation(value),
};

export function newConversation(): Conversation {
  return { id: newId(), updatedAt: Date.now(), messages: [], attributes: {}, context: [] };
}

export function newMessage(role: Message['role'], content: string): ChatMessage {
  return { id: newId(), role, content, createdAt: new Date().toISOString() };
}

/**
 * The index of the oldest message to send within the budget. The history starts at a message of the writer's, unless
 * all messages fit.
 */
export function firstRemembered(messages: Message[]): number {
  let [first, length] = [messages.length, 0];
  for (let at = messages.length - 1; at >= 0; at--) {
    length += messages[at]!.content.length;
    if (length > HISTORY_BUDGET) return first;
    if (messages[at]!.role === 'user') first = at;
  }
  return 0;
}

/** The earlier messages, as they are sent to a model. Replies that failed or were stopped are left out. */
export function historyOf(messages: ChatMessage[]): Message[] {
  return messages
    .slice(firstRemembered(messages))
    .filter(({ error, content }) => !error && content)
    .map(({ role, content }) => ({ role, content }));
}

/**
 * Returns `ours` with any messages that only `theirs` has, in order of time. Two tabs may both add to one conversation,
 * and neither tab's messages may be lost.
 */
export function withMessagesOf(ours: Conversation, theirs: Conversation | undefined): Conversation {
  const known = new Set(ours.messages.map(({ id }) => id));
  const added = theirs?.messages.filter(({ id }) => !known.has(id)) ?? [];
  const messages = [...ours.messages, ...added].sort((a, b) => a.createdAt.localeCompare(b.createdAt));
  return added.length ? { ...ours, messages } : ours;
}
