// Carries a typed change over to a text in which someone else has edited the words beside it. Its span is only there to
// find the place, so a change to that span need not cost the person what they have typed.

import { JOINING, isBlank, textOf } from '../document/block.js';
import { wordsAround } from './draft-edits.js';
import type { Capture, RangeLocation, TrackedRange } from '../document/tracked-range.js';
import type { Change } from '../changes/change.js';
import type { Edit } from '../changes/kinds.js';
import { type Span, spanOf } from '../changes/span.js';

type Replacement = Extract<Edit, { type: 'splice' | 'graft' }>;

/** Whether an edit replaces a range with content that refers to no other offset. */
const isMovable = (edit: Edit): edit is Replacement =>
  edit.type === 'graft' || (edit.type === 'splice' && edit.runs.every((run) => run.objectAt === undefined));

function located(
  block: TrackedRange,
  from: number,
  to: number,
  locate = (range: TrackedRange) => range.locate(),
): RangeLocation | undefined {
  const range = block.slice(from, to);
  const location = locate(range);
  range.release();
  return location && location.to > location.from ? location : undefined;
}

/** Where a point of a block is now. `previous` and `next` are the characters that were on its two sides. */
function pointNow(block: TrackedRange, at: number, previous = '', next = ''): RangeLocation | undefined {
  const before = located(block, 0, at, (range) => range.locateLoosely('last'));
  const after = located(block, at, Infinity, (range) => range.locateLoosely());
  const followsWord = !isBlank(previous);
  const hasPrevious = at > 0 && !!located(block, at - 1, at);
  // If the word before the point was replaced, the point belongs after the new word.
  const isByAfter = !before || (followsWord && !hasPrevious);
  const place = (isByAfter ? (after ?? before) : before) ?? block.locateLoosely();
  if (!place) return undefined;
  const { text } = place.block;
  let offset = !at ? 0 : !isByAfter ? place.to : after ? after.from : text.length;
  if (followsWord && isBlank(next)) while (offset && isBlank(text[offset - 1]!)) offset--;
  const isInWord = () => JOINING.test(text[offset - 1] ?? '') && JOINING.test(text[offset] ?? '');
  if (!JOINING.test(previous) || !JOINING.test(next)) while (isInWord()) offset += followsWord ? 1 : -1;
  return { ...place, from: offset, to: offset };
}

/** Where the range that an edit replaces is now, or undefined if someone else has changed that very text. */
function rangeNow(edit: Replacement, span: Span, block: TrackedRange): RangeLocation | undefined {
  const [text, at] = [span.prefix + textOf(span.runs) + span.suffix, span.prefix.length + edit.from];
  return edit.to > edit.from
    ? located(block, span.from + edit.from, span.from + edit.to)
    : pointNow(block, span.from + edit.from, text[at - 1], text[at]);
}

/**
 * Returns the change with its spans and offsets as they are in `capture`, or undefined if text that it replaces or
 * formats has changed. `blocks[n]` tracks the whole block of `spans[n]` since the change was made. The result has no
 * marks, and is only meant to be applied.
 */
export function rebased(change: Change, blocks: TrackedRange[], capture: Capture): Change | undefined {
  const edits = [...change.edits];
  const spans = change.spans.map((span, at): Span | undefined => {
    const own = change.edits.filter((edit) => edit.span === at);
    if (span.loose || !own.length || !own.every(isMovable)) {
      const range = blocks[at]!.slice(span.from, span.to);
      const location = span.loose ? range.locateLoosely() : range.locate();
      range.release();
      if (!location) return undefined;
      return {
        ...span,
        block: capture.elements.indexOf(location.element),
        from: location.from,
        to: location.to,
      };
    }
    const ranges = own.map((edit) => rangeNow(edit, span, blocks[at]!));
    const [first] = ranges;
    if (!first || !ranges.every((range): range is RangeLocation => range?.element === first.element))
      return undefined;
    const words = wordsAround(first.block, {
      block: capture.elements.indexOf(first.element),
      from: Math.min(...ranges.map(({ from }) => from)),
      to: Math.max(...ranges.map(({ to }) => to)),
    });
    own.forEach((edit, nth) => {
      const { from, to } = ranges[nth]!;
      edits[change.edits.indexOf(edit)] = { ...edit, from: from - words.from, to: to - words.from };
    });
    return spanOf(first.block, words);
  });
  return spans.every((span) => !!span) ? { ...change, spans, edits, marks: [] } : undefined;
}
