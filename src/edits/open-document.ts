import type { Scope, Suggestion } from '../protocol/types.js';
import type { LiveChange } from './changes/change.js';
import type { Drawing } from './changes/kind.js';
import type { BlockList, Capture, TrackedRange } from './document/tracked-range.js';
import type { Schema, TreeElement } from './document/tree.js';

/** What is drawn in the text for a pending suggestion. */
export interface Preview extends LiveChange {
  suggestion: Suggestion;
  /** For one that the editor shows as made, in suggest mode. */
  drawings?: Drawing[];
}

/** One entry of the undo stack. */
export type UndoStep = object;

export interface DocumentReader {
  readonly schema: Schema;
  /** In suggest mode it is held: all that is read is the document without what was typed, as it stays. */
  readonly isHeld?: boolean;
  /** Whether any text is selected. */
  readonly hasSelection: boolean;
  /** The same object until the document changes, so that what is worked out from it can be kept too. */
  read(): BlockList;
  capture(): Capture;
  selectionHtml(): string;
  /** The plain text alone, which is cheaper than a capture. */
  textOf(scope: Scope): string;
  /** The elements that sanitised HTML stands for, outside the document. */
  parse(html: string): TreeElement[];
  toHtml(element: TreeElement): string;
  imageSources(): Set<string>;
}

export interface DocumentWriter {
  readonly isReadOnly: boolean;
  newUndoStep(): UndoStep;
  /** Runs `work` so that all it changes belongs to `step`. */
  transact(step: UndoStep, work: () => void): void;
  revert(direction: 'undo' | 'redo'): void;
  apply(change: LiveChange): void;
  /** Inserts sanitised HTML at the end of the selection, and puts the caret behind it. */
  insertAtCaret(html: string): void;
  /** Selects from the first of the ranges to the last. */
  select(ranges: TrackedRange[]): void;
}

/** What is drawn over the text, and never part of it. */
export interface DocumentView {
  show(previews: Preview[]): void;
  hide(ids: string[]): void;
  /** Does both as part of the edit that is under way, so that a keystroke is drawn once. */
  update(shown: Preview[], hidden: string[]): void;
  /** Scrolls to a preview and highlights it. With `focus`, the caret and the balloon go there too. */
  reveal(id: string, focus: boolean): void;
  /** Moves to the next preview after the caret, or the one before. */
  step(direction: 1 | -1): void;
  /** Keeps the selection visible while the focus is in a panel, as long as any `asker` wants that. */
  markSelection(isOn: boolean, asker: object): void;
}

/** The document in a running editor. */
export interface OpenDocument {
  reader: DocumentReader;
  writer: DocumentWriter;
  view: DocumentView;
}

export interface DocumentListener {
  /** After an edit. `isAffected` says whether a range may be somewhere else, or hold something else. */
  edited(isAffected: (range: TrackedRange) => boolean): void;
  /** A step is about to be undone or redone. */
  reverting(step: UndoStep): void;
  /** A step was undone, or redone. */
  reverted(step: UndoStep, isUndone: boolean): void;
  /** The whole content is about to be replaced: the last moment at which ranges can be read. */
  replacing(): void;
  /** The whole content was replaced. */
  replaced(): void;
  /** The writer decided on a suggestion in the text. */
  decided(id: string, accepts: boolean): void;
  mayDecide(id: string, accepts: boolean): boolean;
  /** The writer wants to see a suggestion's replies, or write one. */
  discussed(id: string): void;
  /** The writer says that an underlined word is right. */
  learnt(word: string): void;
  /** The writer moved to a suggestion in the text, or away from all. */
  visited(id: string | undefined): void;
}
