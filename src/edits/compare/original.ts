import type { Change } from '../changes/change.js';
import type { Drawing } from '../changes/kind.js';
import type { Run } from '../document/block.js';
import type { BlockList, TrackedRange } from '../document/tracked-range.js';
import type { Schema, TreeElement } from '../document/tree.js';

/**
 * A run of an original block's characters that are still adjacent. It started at offset `from` in the original
 * block, and is now at offset `at` in `element`.
 */
export interface SurvivingText {
  from: number;
  length: number;
  element: TreeElement;
  at: number;
}

/** A copy of the document from before it was edited, linked to the live tree that has been edited since. */
export interface Original {
  readonly schema: Schema;
  readonly root: TreeElement;
  /** The text blocks of the copy. */
  readonly list: BlockList;
  /** The live element that an element of the copy was made from. It may have been moved or deleted since. */
  liveOf(copy: TreeElement): TreeElement;
  /** The copy of a live element, or undefined if the element is new. */
  copyOf(live: TreeElement): TreeElement | undefined;
  /**
   * Set if two versions are compared, as opposed to what a person has just typed. A text block that was both moved and
   * edited is then expressed as just that, where suggest mode draws it as removed and added. And an edit at the edge of
   * a block is a difference of its own, whatever happened beside that block.
   */
  readonly isByContent?: boolean;
  /** The index in `list` of a block of the copy, or -1. */
  indexOf(block: TreeElement): number;
  /** Whether a live element, or anything in it, may have changed since the copy was made. */
  isTouched(live: TreeElement): boolean;
  /** The current runs of a live block. They are cached until the block changes. */
  runsOf(live: TreeElement): Run[];
  /**
   * Where the characters of an original block are now, in their original order. Deleted characters are left
   * out.
   */
  survivingTextOf(block: number): SurvivingText[];
}

/** An editor in which edits can be tried out without changing the document, and then reverted without a trace. */
export interface Sandbox {
  /**
   * Opens the sandbox: from now on, edits change only what the editor shows. Returns a copy of the document,
   * with `ranges` that track its blocks in the editor.
   */
  open(): Original & { ranges: TrackedRange[] };
  /** Runs `work` without adding its edits to the undo stack. */
  withoutUndo(work: () => void): void;
  /** Closes the sandbox: reverts all edits made in it, so that the editor shows the document again. */
  close(): void;
  /**
   * Runs `work`, which closes the sandbox and opens it again, so that the user sees only the result. The selection
   * stays at its words, or goes to what has changed if the work `reverts` a step.
   */
  rebuild<Result>(how: 'keeps-undo' | 'clears-undo' | 'reverts', work: () => Result): Result;
  /** Copies the document as the editor shows it. */
  copyShown(): TreeElement;
  /** Whether an input method is composing text, during which the editor's content must not be rebuilt. */
  readonly isComposing: boolean;
  listener: SandboxListener | undefined;
}

export interface SandboxListener {
  /** Called after each edit in the sandbox, before the editor renders it. */
  edited(step: object): void;
  /**
   * Called to undo or redo a step from before the last rebuild, which the editor cannot revert itself. Reverting the
   * step `reverting` must bring back what is shown now.
   */
  revert(step: object, reverting: object): void;
  /** Called just before the page replaces the editor's content. `replaced` is called afterwards. */
  replacing(): void;
  replaced(): void;
  blurred(): void;
}

/** One independent difference between the original and the edited document. */
export interface Difference {
  /** The change that makes this difference, with offsets that refer to the original. */
  change: Change;
  /** The drawings that show the difference, with offsets that refer to the edited tree. */
  drawings: Drawing[];
}
