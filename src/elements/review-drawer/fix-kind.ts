import { isWording } from '../../edits/changes/change.js';
import type { QueueEntry } from '../../review/queue/entry.js';

const wordsIn = (text: string) => text.match(/[\p{L}\p{M}\p{N}]+/gu)?.join(' ') ?? '';
/** Each group of digits with the sign or separator before it, which is part of the number's value. */
const numbersIn = (text: string) => text.match(/[-–.,:(]?\p{N}+/gu)?.join(' ');
const withoutSpaces = (text: string) => text.replace(/\s/g, '');

/** The kind of a fix that leaves every word as it is. A fix that changes, joins or splits words, or changes a number, has no kind. */
export function kindOfFix({ change, suggestion: { original, text } }: QueueEntry) {
  if (!isWording(change) || original === text) return undefined;
  if (original.toLowerCase() === text.toLowerCase()) return 'capitals';
  if (wordsIn(original) !== wordsIn(text)) return undefined;
  const next = change.spans[0]?.suffix ?? '';
  if (numbersIn(original + next) !== numbersIn(text + next)) return undefined;
  if (withoutSpaces(original) === withoutSpaces(text)) return 'spacing';
  // Symbols such as € and + are no punctuation: they carry meaning.
  const rest = (words: string) => words.replace(/[\s.,;:!?…'"‘’“”„«»()–—-]/gu, '');
  return rest(original) === rest(text) ? 'punctuation' : undefined;
}

/**
 * The edits among `entries` that can be decided together with `entry`, which is one of them. They come from the same
 * action and author, and are fixes of one kind or replace the same words in the same way.
 */
export function fixesLike(entry: QueueEntry, entries: QueueEntry[]): QueueEntry[] {
  const keyOf = (each: QueueEntry) => {
    const { kind, actionId, origin, author, summary, original, text } = each.suggestion;
    const what = kindOfFix(each) ?? [summary, original.toLowerCase(), text.toLowerCase()];
    return JSON.stringify([kind, actionId, origin, author, what]);
  };
  const key = keyOf(entry);
  return entries.filter((each) => keyOf(each) === key);
}
