import { JOINING, sliceRuns, textOf } from '../document/block.js';
import { equationsBetween } from '../document/equations.js';
import { findImage } from '../document/images.js';
import type { RangeLocation, TrackedRange } from '../document/tracked-range.js';
import type { Schema, TreeElement } from '../document/tree.js';
import { type Change, type LiveChange, effectsOf, isWording, siteOf } from './change.js';
import { kindOf } from './kinds.js';
import type { Span } from './span.js';

/**
 * How well a change or a span matches the current document:
 * - `intact`: it can be applied as it is.
 * - `restyled`: the text is the same but its formatting differs, so the edits must be computed again.
 * - `changed`: the text was edited, or the edit is impossible or already made.
 * - `missing`: the text is gone.
 */
type Fit = 'intact' | 'restyled' | 'changed' | 'missing';

/** Whether text typed at either end of the span has made it part of a longer word. */
function hasGrown({ runs, prefix, suffix }: Span, { block, from, to }: RangeLocation): boolean {
  const quote = textOf(runs);
  const grew = (edge = '', oldNeighbour = '', newNeighbour = '') =>
    JOINING.test(edge) && JOINING.test(newNeighbour) && !JOINING.test(oldNeighbour);
  return grew(quote[0], prefix.at(-1), block.text[from - 1]) || grew(quote.at(-1), suffix[0], block.text[to]);
}

function hasSameRuns({ runs }: Span, { block, from, to }: RangeLocation): boolean {
  const now = sliceRuns(block.runs, from, to);
  return (
    now.length === runs.length &&
    now.every(({ text, style }, at) => text === runs[at]!.text && style === runs[at]!.style)
  );
}

export function fitOfSpan(span: Span, range: TrackedRange): Fit {
  const location = span.loose ? range.locateLoosely() : range.locate();
  if (!location) {
    const remains = range.locateLoosely();
    return remains && remains.to > remains.from ? 'changed' : 'missing';
  }
  if (span.loose) return 'intact';
  // A span with no text refers to an empty block, such as a cell, and no longer fits once that has been filled.
  if (hasGrown(span, location) || (!span.runs.length && location.block.text)) return 'changed';
  const equations = span.equations && equationsBetween(location.block.equations, location.from, location.to);
  if (JSON.stringify(equations) !== JSON.stringify(span.equations)) return 'changed';
  return hasSameRuns(span, location) ? 'intact' : 'restyled';
}

const isLost = (fit: Fit) => fit === 'changed' || fit === 'missing';

/** The change without its edits and marks on optional spans whose text has changed or gone. */
export function remainderOf({ change, ranges }: LiveChange): Change {
  if (!change.compound) return change;
  const lost = change.spans.map((span, at) => span.optional && isLost(fitOfSpan(span, ranges[at]!)));
  const remains = ({ span }: { span: number }) => !lost[span];
  return { ...change, edits: change.edits.filter(remains), marks: change.marks.filter(remains) };
}

/** The image that a comment refers to, if the change is such a comment and the image is still there. */
export function imageOf({ change, ranges }: LiveChange): TreeElement | undefined {
  const block = change.image && ranges[0]?.locateLoosely()?.element;
  return block && findImage(change.image!, block);
}

/** Checks whether a change still fits the document, after everything that was edited since it was made. */
export function fitOf(live: LiveChange, schema: Schema): Fit {
  const { change, ranges } = live;
  if (change.image) return imageOf(live) ? 'intact' : 'missing';
  // A change with no edits is a comment, which stays valid as long as any of its text is left.
  if (!change.edits.length)
    return ranges.some((range) => (range.locateLoosely()?.to ?? 0) > 0) ? 'intact' : 'missing';
  const fits = change.spans.map((span, at) => fitOfSpan(span, ranges[at]!));
  const loss = fits.find((fit, at) => isLost(fit) && !change.spans[at]!.optional);
  if (loss) return loss;

  const [{ edits }, site] = [remainderOf(live), siteOf(live, schema)];
  if (edits.some((edit) => kindOf(edit).fits?.(edit, site) === false)) return 'changed';
  if (edits.every((edit) => kindOf(edit).isDone?.(edit, site))) return 'changed';
  if (!fits.includes('restyled')) return 'intact';
  if (isWording(change)) return change.styled ? 'changed' : 'restyled';
  // From here on, the change does more than reword, and some of its text has been reformatted. A replacement in that
  // text still carries the old formatting, so it must be computed again. That is possible only for an optional span
  // (one match of a replace-all). For any other span, the change no longer fits.
  const stale = effectsOf(change).filter(({ span, replaces }) => fits[span] === 'restyled' && replaces);
  return stale.some(({ span }) => !change.spans[span]!.optional)
    ? 'changed'
    : stale.length
      ? 'restyled'
      : 'intact';
}
