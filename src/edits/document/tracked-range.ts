import type { Block, BlockRange } from './block.js';
import type { TreeElement } from './tree.js';

/** The current position of a tracked range: offsets `from` and `to` in `element`, whose content is `block`. */
export interface RangeLocation {
  element: TreeElement;
  block: Block;
  from: number;
  to: number;
}

/** Follows specific characters of the document through typing, moving, deleting and undo, until it is released. */
export interface TrackedRange {
  /** Creates a separate range over some of the characters. It must be released separately. */
  slice(from: number, to: number): TrackedRange;
  /** The range's location, or undefined unless all its characters are still in the document and adjacent. */
  locate(): RangeLocation | undefined;
  /**
   * The location of what is left of the range, in the first (or last) block that has any of it. If all its
   * characters were deleted, this is an empty range at the start of the block that they were in, provided that
   * the block still exists.
   */
  locateLoosely(end?: 'first' | 'last'): RangeLocation | undefined;
  release(): void;
}

/** A range that has no location, used for an optional span that was not found. */
export const NOWHERE: TrackedRange = {
  slice: () => NOWHERE,
  locate: () => undefined,
  locateLoosely: () => undefined,
  release() {},
};

/** A snapshot of the document's text blocks, in document order. */
export interface BlockList {
  blocks: Block[];
  /** The element of each block. */
  elements: TreeElement[];
}

/** A snapshot of the blocks, together with the selection and a tracked range over each block. */
export interface Capture extends BlockList {
  ranges: TrackedRange[];
  selection: BlockRange[];
  /** The index of the block that contains the caret or the end of the selection. */
  caret: number;
  /** The selected image or other object, if the selection consists of just that. */
  object?: TreeElement;
}

export function release({ ranges }: { ranges: TrackedRange[] }): void {
  for (const range of ranges) range.release();
}

/** The path from the root to the start of a range, for sorting ranges in document order. */
export function positionOf(range: TrackedRange): number[] | undefined {
  const location = range.locateLoosely();
  return location && [...location.element.getPath(), location.from];
}
