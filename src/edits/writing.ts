import type { Block } from './document/block.js';
import type { Capture } from './document/tracked-range.js';
import type { Point, TreeElement } from './document/tree.js';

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
   * Returns the last words before the caret, or undefined unless the caret is at the end of an editable block
   * of prose.
   */
  lead(length: number): string | undefined;
  show(text: string): void;
  close(): void;
}

export interface GreyTextListener {
  typed(): void;
  /** Called when a completion that was requested but has not arrived yet is no longer wanted. */
  cancelled(): void;
}
