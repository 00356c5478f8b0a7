import type { Change } from '../changes/change.js';
import type { Drawing } from '../changes/kind.js';
import type { Run } from '../document/block.js';
import type { BlockList, TrackedRange } from '../document/tracked-range.js';
import type { Schema, TreeElement } from '../document/tree.js';

/** Characters of an original block that are still side by side: from `from` there, and from `at` in `element`. */
export interface SurvivingText {
  from: number;
  length: number;
  element: TreeElement;
  at: number;
}

/** A copy of the document as it was, beside the tree that has been edited since. */
export interface Original {
  readonly schema: Schema;
  readonly root: TreeElement;
  /** The blocks of the copy. */
  readonly list: BlockList;
  /** The element that one of the copy was made from, wherever that is by now. */
  liveOf(copy: TreeElement): TreeElement;
  copyOf(live: TreeElement): TreeElement | undefined;
  indexOf(block: TreeElement): number;
  /** Whether it may have changed, or anything in it. */
  isTouched(live: TreeElement): boolean;
  /** Of a block as it is now. They are read again only after it has changed. */
  runsOf(live: TreeElement): Run[];
  /** In order, and without those that were deleted. */
  survivingTextOf(block: number): SurvivingText[];
}

/** An editor in which edits can be tried out, and then taken back without a trace. */
export interface Scratchpad {
  /** From now on the document stays as it is, whatever the editor shows. `ranges` follow its blocks. */
  open(): Original & { ranges: TrackedRange[] };
  /** Runs `work` so that undo will not take it back. */
  withoutUndo(work: () => void): void;
  /** Makes the editor show the document again. */
  close(): void;
  /** Notes where the caret is, and returns the function that puts it back among the same words. */
  saveCaret(): () => void;
  /** An input method is in the middle of a word, and must not be disturbed. */
  readonly isComposing: boolean;
  listener: SandboxListener | undefined;
}

export interface SandboxListener {
  /** The editor has changed, and is about to be drawn. */
  edited(): void;
  /** The page is about to give it another document. */
  replacing(): void;
  replaced(): void;
  blurred(): void;
}

/** One thing that was done to the document. */
export interface Difference {
  /** It fits the original. */
  change: Change;
  /** They fit the edited tree. */
  drawings: Drawing[];
}
