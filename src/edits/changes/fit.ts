import { sliceRuns, textOf } from '../document/block.js';
import type { RangeLocation } from '../document/tracked-range.js';
import type { Schema } from '../document/tree.js';
import { type LiveChange, siteOf } from './change.js';
import { kindOf } from './kinds.js';
import type { Span } from './span.js';

/** `restyled`: the words are there but formatted differently, so the edits must be worked out again. */
export type Fit = 'intact' | 'restyled' | 'changed' | 'missing';

/** In scripts written without spaces, a letter typed beside a word is no sign that the word changed. */
const JOINING = /[^\P{L}\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]|\p{N}|\p{M}/u;

/** Whether typing at either end made the span part of a longer word. */
function hasGrown({ runs, prefix, suffix }: Span, { block, from, to }: RangeLocation): boolean {
  const quote = textOf(runs);
  const grew = (own = '', was = '', is = '') => JOINING.test(own) && JOINING.test(is) && !JOINING.test(was);
  return grew(quote[0], prefix.at(-1), block.text[from - 1]) || grew(quote.at(-1), suffix[0], block.text[to]);
}

function hasSameRuns({ runs }: Span, { block, from, to }: RangeLocation): boolean {
  const now = sliceRuns(block.runs, from, to);
  return (
    now.length === runs.length &&
    now.every(({ text, style }, at) => text === runs[at]!.text && style === runs[at]!.style)
  );
}

/** Whether a change still fits the document, after all that was typed since it was captured. */
export function fitOf(live: LiveChange, schema: Schema): Fit {
  const { change, ranges } = live;
  if (!change.edits.length) {
    return ranges.some((range) => (range.locateLoosely()?.to ?? 0) > 0) ? 'intact' : 'missing';
  }
  let fit: Fit = 'intact';
  for (const [at, span] of change.spans.entries()) {
    const range = ranges[at]!;
    const location = span.loose ? range.locateLoosely() : range.locate();
    if (!location) {
      const remains = range.locateLoosely();
      return remains && remains.to > remains.from ? 'changed' : 'missing';
    }
    if (span.loose) continue;
    if (hasGrown(span, location)) return 'changed';
    if (!hasSameRuns(span, location)) fit = 'restyled';
  }
  const isBlocked = change.edits.some((edit) => kindOf(edit).fits?.(edit, siteOf(live, schema)) === false);
  return isBlocked || (fit === 'restyled' && change.styled) ? 'changed' : fit;
}
