import type { Block, BlockRange } from './block.js';
import type { TreeElement } from './tree.js';

/** Where some characters are now. */
export interface RangeLocation {
  element: TreeElement;
  block: Block;
  from: number;
  to: number;
}

/** Follows some characters through typing, moving, deleting and undo, until it is released. */
export interface TrackedRange {
  /** A range of its own over some of them. */
  slice(from: number, to: number): TrackedRange;
  /** Where they are, if all are still there and still side by side. */
  locate(): RangeLocation | undefined;
  /** Where the first block that has any of them has them, or the last. If none is left: the block they were last in. */
  locateLoosely(end?: 'first' | 'last'): RangeLocation | undefined;
  release(): void;
}

/** Stands for characters that were not found. */
export const NOWHERE: TrackedRange = {
  slice: () => NOWHERE,
  locate: () => undefined,
  locateLoosely: () => undefined,
  release() {},
};

/** The document at one moment. */
export interface BlockList {
  blocks: Block[];
  /** The element of each block. */
  elements: TreeElement[];
}

/** The same with the selection, and with a tracked range over each block. */
export interface Capture extends BlockList {
  ranges: TrackedRange[];
  selection: BlockRange[];
  /** The block that has the caret or the end of the selection. */
  caret: number;
  /** An image or another object, if that is all that is selected. */
  object?: TreeElement;
}

export function release({ ranges }: { ranges: TrackedRange[] }): void {
  for (const range of ranges) range.release();
}

/** For sorting in document order: a path from the root. */
export function positionOf(range: TrackedRange): number[] | undefined {
  const location = range.locateLoosely();
  return location && [...location.element.getPath(), location.from];
}
