// When a suggestion is accepted while its author types on, the document gets an earlier version of it. What the author
// has typed since is then the difference between the document and what they were shown.

import type { Change } from '../changes/change.js';
import type { Drawing } from '../changes/kind.js';
import { textElementsIn } from '../document/block-reader.js';
import { type Schema, type TreeElement, comparePaths } from '../document/tree.js';
import { differencesByContent } from './by-content.js';

/** A range of a document's text, counted from its start, with one character between two blocks. */
type Stretch = [from: number, to: number];

/** How far apart two drawings of one edit may be. A new line can be drawn on either side of a block's end. */
const TOLERANCE = 2;

/** Returns a function that gives the stretches of drawings in the tree `root`. */
export function stretchesIn(root: TreeElement, schema: Schema): (drawings: Drawing[]) => Stretch[] {
  const starts = new Map<TreeElement, number>();
  let length = 0;
  for (const element of textElementsIn(root, schema)) {
    starts.set(element, length);
    length += element.maxOffset + 1;
  }
  const offsetOf = (parent: TreeElement, offset: number) => {
    if (starts.has(parent)) return starts.get(parent)! + offset;
    const path = [...parent.getPath(), offset];
    return [...starts].find(([element]) => comparePaths(element.getPath(), path) >= 0)?.[1] ?? length;
  };
  return (drawings) => drawings.map(({ parent, from, to }) => [offsetOf(parent, from), offsetOf(parent, to)]);
}

/** A copy of what suggest mode showed, with the stretches of each typed suggestion in it, by id. */
export interface ShownCopy {
  root: TreeElement;
  stretches: Map<string, Stretch[]>;
}

/**
 * The changes that the document under `root` needs to show the suggestions `ids` as they were shown. Differences
 * elsewhere are other people's edits, and are left out. `covered` are `ids` and the suggestions beside them that the
 * changes include too.
 */
export function remainderOfTyping(
  root: TreeElement,
  shown: ShownCopy,
  ids: string[],
  schema: Schema,
): { changes: Change[]; covered: Set<string> } {
  const stretchesOf = stretchesIn(shown.root, schema);
  const differences = differencesByContent(root, shown.root, schema).map(({ change, drawings }) => {
    const own = stretchesOf(drawings);
    const touches = ([from, to]: Stretch) =>
      own.some(([start, end]) => start <= to + TOLERANCE && from <= end + TOLERANCE);
    return { change, near: [...shown.stretches].flatMap(([id, each]) => (each.some(touches) ? id : [])) };
  });
  const covered = new Set(ids);
  // A set's iteration also visits what is added on the way.
  for (const id of covered)
    for (const { near } of differences) if (near.includes(id)) near.forEach((other) => covered.add(other));
  const changes = differences.flatMap(({ change, near }) =>
    near.some((id) => covered.has(id)) ? change : [],
  );
  return { changes, covered };
}
