import type { Warning } from '../../protocol/types.js';
import { BLOCK_BREAK } from '../document/block.js';
import type { Capture, TrackedRange } from '../document/tracked-range.js';
import type { Schema } from '../document/tree.js';
import type { Site } from './kind.js';
import { type Edit, effectOf } from './kinds.js';
import type { Span } from './span.js';

/** A difference as people see it: whole words out, whole words in. */
export interface Mark {
  span: number;
  from: number;
  to: number;
  text: string;
}

/** All that one suggestion does. Plain JSON, and independent of the other changes from the same reply. */
export interface Change {
  spans: Span[];
  edits: Edit[];
  marks: Mark[];
  warnings: Warning[];
  /** Its formatting was dictated by the reply, so it cannot be worked out again from the text alone. */
  styled?: true;
  reason?: string;
}

/** A change in the open document, with a tracked range for each of its spans. */
export interface LiveChange {
  change: Change;
  ranges: TrackedRange[];
}

export function track(change: Change, { ranges }: Pick<Capture, 'ranges'>): LiveChange {
  return { change, ranges: change.spans.map(({ block, from, to }) => ranges[block]!.slice(from, to)) };
}

export const siteOf = ({ change, ranges }: LiveChange, schema: Schema): Site => ({
  spans: change.spans,
  ranges,
  schema,
});

/** Whether it alters which blocks there are. */
export function isStructural({ edits }: Change): boolean {
  return edits
    .map(effectOf)
    .some(
      ({ block, adds, replaces }) => block ?? adds ?? replaces?.runs.some((run) => run.text === BLOCK_BREAK),
    );
}

/** One change that does all of these, which must be in document order. */
export function combine(changes: Change[]): Change {
  const all: Change = { ...changes[0]!, spans: [], edits: [], marks: [], warnings: [] };
  for (const { spans, edits, marks, warnings } of changes) {
    const shift = <Item extends { span: number }>(item: Item) => ({
      ...item,
      span: item.span + all.spans.length,
    });
    all.edits.push(...edits.map(shift));
    all.marks.push(...marks.map(shift));
    all.spans.push(...spans);
    all.warnings.push(...warnings.filter(({ code }) => all.warnings.every((known) => known.code !== code)));
  }
  return all;
}
