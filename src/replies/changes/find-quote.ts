// Finds the text that a program or an agent quotes, in order to comment on it or replace it.

import { RteError } from '../../protocol/errors.js';
import type { Change } from '../../edits/changes/change.js';
import type { Block, BlockRange } from '../../edits/document/block.js';
import { type Passage, passagesOf, plainText, wholeRanges } from '../../edits/document/passage.js';
import { oncePer } from '../../edits/once-per.js';
import { cleanText } from '../text/clean-text.js';
import { proposeAsOne } from './reword.js';

/**
 * Some plain text of the document. `prefix` and `suffix` are the text directly around it, and pick one of
 * several occurrences.
 */
export interface Quote {
  quote: string;
  prefix?: string;
  suffix?: string;
}

/**
 * Replaces non-breaking spaces by ordinary ones, because a caller cannot be expected to know which spaces are
 * non-breaking.
 */
const withPlainSpaces = (text: string) => text.replaceAll('\u00a0', ' ');

/**
 * The document's passages and plain text. They are cached, because a program often adds many suggestions to
 * one unchanged document.
 */
const searchTextOf = oncePer((blocks: Block[]) => {
  const passages = passagesOf(blocks, wholeRanges(blocks));
  const text = plainText(passages);
  return { passages, text, haystack: withPlainSpaces(text) };
});

/**
 * Returns the offset of the quote in the text. Throws unless exactly one occurrence fits the prefix and
 * suffix.
 */
function find(haystack: string, { quote, prefix = '', suffix = '' }: Quote): number {
  const needle = withPlainSpaces(quote);
  const places: number[] = [];
  for (let at = haystack.indexOf(needle); at >= 0; at = haystack.indexOf(needle, at + 1)) {
    const [before, after] = [haystack.slice(0, at), haystack.slice(at + needle.length)];
    const fitsBefore = before.trimEnd().endsWith(withPlainSpaces(prefix).trimEnd());
    if (fitsBefore && after.trimStart().startsWith(withPlainSpaces(suffix).trimStart())) places.push(at);
  }
  if (places.length === 1) return places[0]!;
  throw places.length
    ? new RteError(
        'quote-ambiguous',
        `"${quote}" occurs ${places.length} times. Add a prefix or suffix to pick one.`,
      )
    : new RteError('quote-not-found', `"${quote}" is not in the document. Quote its plain text exactly.`);
}

/**
 * Converts a range of the passages' joined plain text, in which two newlines separate passages, into one
 * range for each block.
 */
function rangesOf(passages: Passage[], start: number, end: number): BlockRange[] {
  let origin = 0;
  return passages.flatMap(({ block, text, offsets }) => {
    const [from, to] = [Math.max(0, start - origin), Math.min(text.length, end - origin)];
    origin += text.length + 2;
    return from < to ? [{ block, from: offsets[from]!, to: offsets[to - 1]! + 1 }] : [];
  });
}

/** Returns the ranges of a quoted text, which must occur exactly once in the document. */
export function rangesOfQuote(blocks: Block[], quote: Quote): BlockRange[] {
  const { passages, haystack } = searchTextOf(blocks);
  const start = find(haystack, quote);
  return rangesOf(passages, start, start + quote.quote.length);
}

/** Returns the change that replaces a quoted text, which must occur exactly once in the document. */
export function proposeForQuote(blocks: Block[], quote: Quote, replacement: string): Change {
  const { passages, text, haystack } = searchTextOf(blocks);
  const start = find(haystack, quote);
  const end = start + quote.quote.length;
  // The comparison ignores white space at the ends of a text. If the quote or its replacement starts or ends
  // with white space, both are therefore extended by the neighbouring word.
  const needs = (edge: RegExp) => edge.test(quote.quote) || edge.test(replacement);
  const before = needs(/^\s/) ? /\S*\s*$/.exec(text.slice(Math.max(0, start - 80), start))![0] : '';
  const after = needs(/\s$/) ? /^\s*\S*/.exec(text.slice(end))![0] : '';
  const ranges = rangesOf(passages, start - before.length, end + after.length);
  return proposeAsOne(blocks, ranges, cleanText(before + replacement + after));
}
