import type { Scope, Suggestion } from '../protocol/types.js';
import type { Change, LiveChange } from './changes/change.js';
import type { Drawing } from './changes/kind.js';
import type { Block } from './document/block.js';
import type { BlockList, Capture, TrackedRange } from './document/tracked-range.js';
import type { Point, Schema, TreeElement } from './document/tree.js';
import type { TreeWriter } from './document/tree-writer.js';

// The interfaces through which the queue and the AI use a running editor, without depending on CKEditor.

/** A pending suggestion, as passed to the view to be drawn in the text. */
export interface Preview extends LiveChange {
  suggestion: Suggestion;
  /**
   * Ready-made drawings, for a suggestion that suggest mode shows as already applied. Others are drawn from
   * their change.
   */
  drawings?: Drawing[];
}

/** One entry of the undo stack. */
export type UndoStep = object;

/** Reduces what comes from outside to what Markdown can hold. */
export interface MarkdownLimits {
  reduceHtml(html: string): string;
  /** Returns `undefined` if nothing is left of the change. `elements` are the blocks that its spans refer to. */
  reduceChange(change: Change, elements: TreeElement[]): Change | undefined;
}

/** Reads the document in a running editor. */
export interface DocumentReader {
  readonly schema: Schema;
  /**
   * True in suggest mode. `read()` and `capture()` then return the original document, without what the user
   * typed.
   */
  readonly isSandboxed?: boolean;
  /** Set if the document is Markdown. */
  readonly markdown?: MarkdownLimits;
  /** Whether any text is selected. */
  readonly hasSelection: boolean;
  /**
   * Returns the document's blocks. The result is the same object until the document changes, so it can key a
   * cache.
   */
  read(): BlockList;
  /**
   * Returns the blocks with the selection and a tracked range over each block. The caller must release the
   * ranges.
   */
  capture(): Capture;
  /** As `read()` and `capture()`, for what the editor shows. In suggest mode that includes the user's typing. */
  readShown(): BlockList;
  captureShown(): Capture;
  selectionHtml(): string;
  /** Returns the plain text of the selection or the document, which is cheaper than a capture. */
  textOf(scope: Scope): string;
  /** Parses sanitised HTML into elements that are not attached to the document. */
  parse(html: string): TreeElement[];
  toHtml(...elements: TreeElement[]): string;
  /** Returns the blocks of `read()` in a copy of the whole tree, which later edits do not change. */
  copy(): BlockList;
  /** Runs `work` with a writer for trees outside the document. Its `parse()` loads HTML as a document is loaded. */
  draft<Result>(work: (writer: TreeWriter) => Result): Result;
  imageSources(): Set<string>;
}

/** Edits the document in a running editor. */
export interface DocumentWriter {
  readonly isReadOnly: boolean;
  newUndoStep(): UndoStep;
  /** Runs each of `works` as a change of its own. All belong to the undo step `step`, and are rendered together. */
  transact(step: UndoStep, ...works: (() => void)[]): void;
  revert(direction: 'undo' | 'redo'): void;
  apply(change: LiveChange): void;
  /** Inserts sanitised HTML at the end of the selection, and puts the caret after it. */
  insertAtCaret(html: string): void;
  /** Selects from the start of the first range to the end of the last. */
  select(ranges: TrackedRange[]): void;
}

/** Draws previews and highlights in the editor. Nothing drawn here becomes part of the document's content. */
export interface DocumentView {
  show(previews: Preview[]): void;
  hide(ids: string[]): void;
  /** Shows and hides previews as part of the edit in progress, so that a keystroke is rendered only once. */
  update(shown: Preview[], hidden: string[]): void;
  /** Scrolls to a preview and highlights it. With `focus`, it also moves the caret there and opens the balloon. */
  reveal(id: string, focus: boolean): void;
  /** Moves to the first preview after the caret (1) or before it (-1). */
  step(direction: 1 | -1): void;
  /** Puts the caret after the selected words, so that the next key does not replace them. */
  collapseSelection(): void;
  /**
   * Keeps the selection highlighted while the focus is in a panel. The highlight stays until every `asker` has
   * turned it off.
   */
  markSelection(isOn: boolean, asker: object): void;
}

/** The document in a running editor. */
export interface OpenDocument {
  reader: DocumentReader;
  writer: DocumentWriter;
  view: DocumentView;
}

/** The events that a running editor reports to the review. */
export interface DocumentListener {
  /** Called after an edit. `isAffected` tells whether the edit may have moved a range or changed its content. */
  edited(isAffected: (range: TrackedRange) => boolean): void;
  /** Called just before a step is undone or redone. */
  reverting(step: UndoStep): void;
  /** Called after a step was undone (`isUndone`) or redone. */
  reverted(step: UndoStep, isUndone: boolean): void;
  /**
   * Called just before the whole content is replaced, which is the last moment at which tracked ranges are
   * valid.
   */
  replacing(): void;
  /** Called after the whole content was replaced. */
  replaced(): void;
  /** Called when the user accepts or rejects a suggestion from within the text. */
  decided(id: string, accepts: boolean): void;
  mayDecide(id: string, accepts: boolean): boolean;
  /** Called when the user asks to see a suggestion's replies, or to write one. */
  discussed(id: string): void;
  /** Called when the user adds an underlined word to their dictionary. */
  learnt(word: string): void;
  /** Called when the user moves to a suggestion in the text, or, with no id, away from all suggestions. */
  visited(id: string | undefined): void;
}

// The interfaces through which the writing aids, live checking and autocomplete, use a running editor.

/** Gives live checking the text as the editor shows it, which includes what the user typed in suggest mode. */
export interface ShownText {
  /** The caret's position. It is undefined while a range is selected. */
  readonly caret: Point | undefined;
  /** Whether an input method is composing text. Redrawing the text then would disturb the composition. */
  readonly isComposing: boolean;
  /** Returns the given blocks that are still in the document, in document order. */
  present(elements: Iterable<TreeElement>): TreeElement[];
  blockOf(element: TreeElement): Block;
  capture(elements: TreeElement[]): Capture;
  close(): void;
}

export interface ShownTextListener {
  /** Called when the user has changed the text of these blocks. */
  edited(elements: TreeElement[]): void;
  moved(): void;
  blurred(): void;
}

/** Shows autocomplete's proposal as grey text after the caret. The next key, click or edit removes that text. */
export interface GreyText {
  /**
   * Returns up to `length` characters of the text before the caret, which may reach back into earlier blocks. Returns
   * undefined unless the caret is at the end of an editable block of prose.
   */
  lead(length: number): string | undefined;
  show(text: string): void;
  close(): void;
}

export interface GreyTextListener {
  typed(): void;
  /** Called on any key, edit, caret move or blur. A completion that is scheduled or requested is no longer wanted. */
  cancelled(): void;
}
