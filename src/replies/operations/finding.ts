// Finds the words that an operation quotes or replaces.

import { asItLooks } from '../../edits/diff/lookalikes.js';
import { JOINING } from '../../edits/document/block.js';
import type { TextRange } from '../../edits/document/protected.js';

const LETTER = new RegExp(`${JOINING.source}|_`, 'u');

/**
 * A pattern for each character that also matches its typographic variants. A model cannot be expected to know
 * which spaces are non-breaking or which quotation marks are curly.
 */
const LOOKALIKES: Record<string, string> = {
  ' ': '[ \\u00a0\\u202f]',
  '-': '[-\\u2010\\u2011]',
  "'": "['’‘]",
  '"': '["“”„]',
};

/**
 * Returns every range at which `needle` occurs. With `isLoose`, spaces, hyphens and quotation marks also match their
 * typographic variants.
 */
export function occurrencesOf(
  needle: string,
  text: string,
  { matchCase = true, isLoose = true } = {},
): TextRange[] {
  const source = needle
    .replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')
    .replace(/[ \u00a0\u202f\u2010\u2011'"-]/g, (char) =>
      isLoose ? LOOKALIKES[asItLooks(char).text]! : char,
    );
  return Array.from(text.matchAll(new RegExp(source, matchCase ? 'gu' : 'giu')), ({ 0: found, index }) => ({
    from: index,
    to: index + found.length,
  }));
}

/** Whether a range neither starts nor ends in the middle of a word. */
export function isWholeWord(text: string, { from, to }: TextRange): boolean {
  const runsOn = (at: number) => LETTER.test(text[at - 1] ?? '') && LETTER.test(text[at] ?? '');
  return !runsOn(from) && !runsOn(to);
}

/**
 * Returns the range of a segment's text that an operation quotes. Matches of whole words are preferred to
 * matches within longer words. Throws if the quote is missing or ambiguous.
 */
export function findQuote(
  text: string,
  { id, quote, occurrence }: { id: string; quote: string; occurrence?: number },
  problem: (text: string) => Error,
): TextRange {
  const all = occurrencesOf(quote.trim(), text);
  const words = all.filter((range) => isWholeWord(text, range));
  const found = words.length >= (occurrence ?? 1) ? words : all;
  if (!found.length) throw problem(`quotes “${quote}”, which is not in "${id}"`);
  if (!occurrence && found.length > 1)
    throw problem(
      `quotes “${quote}”, which occurs ${found.length} times in "${id}", and gives no "occurrence"`,
    );
  if (occurrence && occurrence > found.length)
    throw problem(`asks for occurrence ${occurrence} of “${quote}”, but "${id}" has ${found.length}`);
  return found[(occurrence ?? 1) - 1]!;
}
