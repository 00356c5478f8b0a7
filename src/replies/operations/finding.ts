import { JOINING } from '../../edits/document/block.js';
import type { TextRange } from '../../edits/document/protected.js';

const LETTER = new RegExp(`${JOINING.source}|_`, 'u');

/** A reply cannot be expected to know which spaces are non-breaking, or which quotation marks are curled. */
const LOOKALIKES: Record<string, string> = { ' ': '[ \\u00a0]', "'": "['’‘]", '"': '["“”„]' };

export function occurrencesOf(
  needle: string,
  text: string,
  { matchCase = true, isLoose = true } = {},
): TextRange[] {
  const source = needle
    .replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')
    .replace(/[ '"]/g, (char) => (isLoose ? LOOKALIKES[char]! : char));
  return Array.from(text.matchAll(new RegExp(source, matchCase ? 'gu' : 'giu')), ({ 0: found, index }) => ({
    from: index,
    to: index + found.length,
  }));
}

export function isWholeWord(text: string, { from, to }: TextRange): boolean {
  const runsOn = (at: number) => LETTER.test(text[at - 1] ?? '') && LETTER.test(text[at] ?? '');
  return !runsOn(from) && !runsOn(to);
}

/** The part of a segment's text that is quoted. Whole words win over parts of longer ones. */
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
