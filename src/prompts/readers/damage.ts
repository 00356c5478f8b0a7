// The edits of a reply may depend on each other, as a deletion does on the insertion that replaces it. So a reply that
// has lost an edit must not be used in part, and one that repeats an edit must not make it twice.

import { isEditOperation } from '../../replies/operations/index.js';
import { invalidReply } from '../../protocol/response.js';
import type { ReplyElement } from './operations.js';
import type { Token } from './scanner.js';

/** Watches a reply's tokens for the traces of an edit that is missing. */
export class MissingEdits {
  #edits = 0;
  #reasons = 0;
  /** The name of the edit or reason that is open. */
  #open: string | undefined;
  /** There are words since the last tag, outside any edit or reason. */
  #hasLooseWords = false;
  #hasLostStart = false;

  read(token: Token): void {
    if (
      !('name' in token) ||
      !(/^(?:segment|insert|reason)$/.test(token.name) || isEditOperation(token.name))
    ) {
      this.#hasLooseWords ||= !this.#open && token.type === 'text' && /\S/.test(token.raw);
      return;
    }
    const { type, name } = token;
    if (type === 'close') this.#hasLostStart ||= name !== 'reason' && this.#hasLooseWords;
    else if (name === 'reason') this.#reasons++;
    else this.#edits++;
    this.#open = type === 'open' ? name : undefined;
    this.#hasLooseWords = false;
  }

  /** Throws if the finished reply has such a trace. */
  assertNone(): void {
    if (this.#open === 'reason') throw invalidReply('it ends in the middle of a reason');
    this.assertTagged();
  }

  /** Throws if the reply has an edit whose tags are missing. */
  assertTagged(): void {
    if (this.#hasLostStart) throw invalidReply('one of its edits has no opening tag');
    if (this.#reasons > Math.max(1, this.#edits))
      throw invalidReply('it has a reason for an edit that is missing');
  }
}

/** Drops each insertion or operation that repeats an earlier one exactly. Empty rows and columns may be meant twice. */
export function withoutRepeats(elements: ReplyElement[]): ReplyElement[] {
  const seen = new Set<string>();
  return elements.filter(({ tag, text }) => {
    const key = tag.raw + text.trim();
    const isEmptyLine = tag.name.startsWith('insert-') && !/[^\s|^]/.test(text);
    return isEmptyLine || (!seen.has(key) && seen.add(key));
  });
}
