import { RteError } from '../protocol/errors.js';
import type { Change } from '../edits/changes/change.js';
import type { Block, BlockRange } from '../edits/document/block.js';
import { type Passage, passagesOf, plainText, wholeRanges } from '../edits/document/passage.js';
import { oncePer } from '../edits/once-per.js';
import { cleanText } from './clean-text.js';
import { proposeAsOne } from './reword.js';

export interface Quote {
  quote: string;
  prefix?: string;
  suffix?: string;
}

/** A program cannot be expected to know which spaces are non-breaking. */
const loosely = (text: string) => text.replaceAll('\u00a0', ' ');

/** A program often adds many suggestions to one unchanged document. */
const read = oncePer((blocks: Block[]) => {
  const passages = passagesOf(blocks, wholeRanges(blocks));
  const text = plainText(passages);
  return { passages, text, haystack: loosely(text) };
});

function find(haystack: string, { quote, prefix = '', suffix = '' }: Quote): number {
  const needle = loosely(quote);
  const places: number[] = [];
  for (let at = haystack.indexOf(needle); at >= 0; at = haystack.indexOf(needle, at + 1)) {
    const [before, after] = [haystack.slice(0, at), haystack.slice(at + needle.length)];
    const fitsBefore = before.trimEnd().endsWith(loosely(prefix).trimEnd());
    if (fitsBefore && after.trimStart().startsWith(loosely(suffix).trimStart())) places.push(at);
  }
  if (places.length === 1) return places[0]!;
  throw places.length
    ? new RteError(
        'quote-ambiguous',
        `"${quote}" occurs ${places.length} times. Add a prefix or suffix to pick one.`,
      )
    : new RteError('quote-not-found', `"${quote}" is not in the document. Quote its plain text exactly.`);
}

/** The ranges of a stretch of the passages' plain text. */
function rangesOf(passages: Passage[], start: number, end: number): BlockRange[] {
  let origin = 0;
  return passages.flatMap(({ block, text, offsets }) => {
    const [from, to] = [Math.max(0, start - origin), Math.min(text.length, end - origin)];
    origin += text.length + 2;
    return from < to ? [{ block, from: offsets[from]!, to: offsets[to - 1]! + 1 }] : [];
  });
}

/** Where a quoted text is, which must occur exactly once. */
export function rangesOfQuote(blocks: Block[], quote: Quote): BlockRange[] {
  const { passages, haystack } = read(blocks);
  const start = find(haystack, quote);
  return rangesOf(passages, start, start + quote.quote.length);
}

/** The change that replaces a quoted text, which must occur exactly once. */
export function proposeForQuote(blocks: Block[], quote: Quote, replacement: string): Change {
  const { passages, text, haystack } = read(blocks);
  const start = find(haystack, quote);
  const end = start + quote.quote.length;
  // White space at the ends of a text is ignored, so where it matters the neighbouring word is taken in.
  const needs = (edge: RegExp) => edge.test(quote.quote) || edge.test(replacement);
  const before = needs(/^\s/) ? /\S*\s*$/.exec(text.slice(Math.max(0, start - 80), start))![0] : '';
  const after = needs(/\s$/) ? /^\s*\S*/.exec(text.slice(end))![0] : '';
  const ranges = rangesOf(passages, start - before.length, end + after.length);
  return proposeAsOne(blocks, ranges, cleanText(before + replacement + after));
}
