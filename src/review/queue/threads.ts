import { RteError, invalidArgument } from '../../protocol/errors.js';
import type { Reply } from '../../protocol/types.js';
import type { QueueEntry } from './entry.js';

/** The most characters in a comment, which is well within the ledger's limit for one record. */
export const LONGEST_COMMENT = 10_000;

/** Returns the trimmed text of a comment or a reply. Throws if the text is empty or too long. */
export function checkedComment(text: unknown): string {
  if (typeof text !== 'string' || !text.trim())
    throw invalidArgument('A comment or a reply needs a "text" that is not empty.');
  if (text.length <= LONGEST_COMMENT) return text.trim().toWellFormed();
  const limit = LONGEST_COMMENT.toLocaleString('en');
  throw new RteError(
    'comment-too-long',
    `A comment can have up to ${limit} characters. Split it into replies.`,
  );
}

/** Keeps the replies to each suggestion by its id, because a reply may arrive before its suggestion does. */
export class Threads {
  readonly #replies = new Map<string, Set<QueueEntry>>();

  add(reply: QueueEntry): void {
    const head = reply.suggestion.replyTo!;
    this.#replies.set(head, (this.#replies.get(head) ?? new Set()).add(reply));
  }

  delete(reply: QueueEntry): void {
    this.#replies.get(reply.suggestion.replyTo ?? '')?.delete(reply);
  }

  /** Returns the replies sorted by time and id, so that every reviewer sees the same order. */
  repliesTo(head: string): Reply[] {
    const keyOf = ({ createdAt, id }: Reply) => `${createdAt} ${id}`;
    return [...(this.#replies.get(head) ?? [])]
      .filter(({ suggestion }) => !suggestion.withdrawn)
      .map(({ suggestion: { id, author, text, createdAt } }) => ({
        id,
        ...(author && { author }),
        text,
        createdAt,
      }))
      .sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
  }
}
