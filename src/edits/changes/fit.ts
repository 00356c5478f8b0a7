import { sliceRuns, textOf } from '../document/block.js';
import { CONTEXT_LENGTH, type Change, type Span } from './change.js';
import { blocksOf, linesOfText } from '../reply/lines.js';
import type { Capture, LiveDocument, RangeLocation, LiveChange } from '../document/tracked-range.js';
import { proposeAsOne } from '../reply/propose.js';
import { cleanText } from '../reply/reply-text.js';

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

/** Whether what a change only adds at the ends of its span, such as a full stop, has since been put there. */
function isAlreadyAdded({ spans, edits }: Change, at: number, { block, from, to }: RangeLocation): boolean {
  const { prefix, suffix } = spans[at]!;
  return edits.some((edit) => {
    if (edit.type !== 'splice' || edit.span !== at || edit.to > edit.from) return false;
    const added = textOf(edit.runs);
    if (edit.from === 0)
      return block.text.endsWith(added, from) && !prefix.endsWith(added.slice(-CONTEXT_LENGTH));
    return (
      edit.to === to - from &&
      block.text.startsWith(added, to) &&
      !suffix.startsWith(added.slice(0, CONTEXT_LENGTH))
    );
  });
}

function hasSameRuns({ runs }: Span, { block, from, to }: RangeLocation): boolean {
  const now = sliceRuns(block.runs, from, to);
  return (
    now.length === runs.length &&
    now.every(({ text, style }, at) => text === runs[at]!.text && style === runs[at]!.style)
  );
}

export function track(change: Change, { ranges }: Pick<Capture, 'ranges'>): LiveChange {
  return { change, ranges: change.spans.map(({ block, from, to }) => ranges[block]!.slice(from, to)) };
}

export function release({ ranges }: Pick<LiveChange, 'ranges'>): void {
  for (const range of ranges) range.release();
}

/** Whether a change still fits the document, after all that was typed since it was captured. */
export function fitOf({ change, ranges }: LiveChange, live: LiveDocument): Fit {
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
    if (hasGrown(span, location) || isAlreadyAdded(change, at, location)) return 'changed';
    if (!hasSameRuns(span, location)) fit = 'restyled';
  }
  const cannotJoin = change.edits.some(
    ({ type, span }) => type === 'join' && !live.areNeighbours(ranges[span]!, ranges[span + 1]!),
  );
  return cannotJoin || (fit === 'restyled' && change.styled) ? 'changed' : fit;
}

/** A change that still fits, made to put `text` there instead. It has the same spans, so the same holds serve it. */
export function withText({ change, ranges }: LiveChange, text: string): Change {
  const [insertion] = change.edits;
  if (insertion?.type === 'insert' && change.spans[0]!.loose) {
    return { ...change, edits: [{ ...insertion, blocks: blocksOf(linesOfText(cleanText(text), false)) }] };
  }
  const locations = ranges.map((range) => range.locate()!);
  return proposeAsOne(
    locations.map(({ block }) => block),
    locations.map(({ from, to }, block) => ({ block, from, to })),
    cleanText(text),
  );
}
