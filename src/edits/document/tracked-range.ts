import type { Scope, Suggestion } from '../../protocol/types.js';
import type { Block, BlockRange } from './block.js';
import type { Change, NewBlock } from '../changes/change.js';

/** Where some characters are now. */
export interface RangeLocation {
  block: Block;
  from: number;
  to: number;
  /** Equal for two locations in the same block. */
  key: object;
}

/** Follows some characters through typing, moving, deleting and undo, until it is released. */
export interface TrackedRange {
  /** A hold of its own on some of them. */
  slice(from: number, to: number): TrackedRange;
  /** Where they are, if all are still there and still side by side. */
  locate(): RangeLocation | undefined;
  /** Where the first block that has any of them has them. If none is left: the block they were last in. */
  locateLoosely(): RangeLocation | undefined;
  release(): void;
}

/** The document at one moment. */
export interface Reading {
  blocks: Block[];
  /** The `key` that a location in each block has. */
  keys: object[];
}

/** The same with a hold on each block. */
export interface Capture extends Reading {
  holds: TrackedRange[];
  selection: BlockRange[];
  /** The block that has the caret or the end of the selection. */
  caret: number;
}

/** A change, with a hold for each of its spans. */
export interface LiveChange {
  change: Change;
  holds: TrackedRange[];
}

/** What is drawn in the text for a pending suggestion. */
export interface Preview extends LiveChange {
  suggestion: Suggestion;
}

/** One entry of the undo stack. */
export type UndoStep = object;

export interface DocumentListener {
  /** After an edit. `isAffected` says whether a hold may be somewhere else, or hold something else. */
  edited(isAffected: (hold: TrackedRange) => boolean): void;
  /** A step is about to be undone or redone. */
  reverting(step: UndoStep): void;
  /** A step was undone, or redone. */
  reverted(step: UndoStep, isUndone: boolean): void;
  /** The whole content is about to be replaced: the last moment at which holds can be read. */
  replacing(): void;
  /** The whole content was replaced. */
  replaced(): void;
  /** The writer decided on a suggestion in the text. */
  decided(id: string, accepts: boolean): void;
  /** The writer moved to a suggestion in the text, or away from all. */
  visited(id: string | undefined): void;
}

export type OpenStructures = Record<'table' | 'quote' | 'code', boolean>;

/** All that the toolkit knows of an editor. */
export interface LiveDocument {
  readonly isReadOnly: boolean;
  /** Whether any text is selected. */
  readonly hasSelection: boolean;
  /** The same object until the document changes, so that what is worked out from it can be kept too. */
  read(): Reading;
  capture(): Capture;
  selectionHtml(): string;
  /** The plain text alone, which is cheaper than a capture. */
  textOf(scope: Scope): string;
  /** Whether the second hold's block directly follows the first's, with no text between the two. */
  areNeighbours(first: TrackedRange, second: TrackedRange): boolean;
  /** For sorting in document order: a path from the root. */
  positionOf(hold: TrackedRange): number[] | undefined;
  newUndoStep(): UndoStep;
  /** Runs `work` so that all it changes belongs to `step`. */
  transact(step: UndoStep, work: () => void): void;
  revert(direction: 'undo' | 'redo'): void;
  apply(placed: LiveChange): void;
  /** Inserts sanitised HTML at the end of the selection, and puts the caret behind it. */
  insertAtCaret(html: string): void;
  /** Selects from the first of the holds to the last. */
  select(holds: TrackedRange[]): void;
  show(previews: Preview[]): void;
  hide(ids: string[]): void;
  /** Scrolls to a preview and highlights it. With `focus`, the caret and the balloon go there too. */
  reveal(id: string, focus: boolean): void;
  /** Moves to the next preview after the caret, or the one before. */
  step(direction: 1 | -1): void;
  /** Keeps the selection visible while the focus is in a panel. */
  markSelection(isOn: boolean): void;
  /** Reads sanitised HTML. Structures of the kinds in `open` are read as their blocks, others are kept whole. */
  readHtml(html: string, open: OpenStructures): NewBlock[];
  imageSources(): Set<string>;
  listen(listener: DocumentListener): void;
}
