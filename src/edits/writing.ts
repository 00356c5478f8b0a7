import type { Block } from './document/block.js';
import type { Capture } from './document/tracked-range.js';
import type { Point, TreeElement } from './document/tree.js';

/** The text as the editor shows it, so with what was typed in suggest mode, for live checking. */
export interface ShownText {
  /** Absent while something is selected. */
  readonly caret: Point | undefined;
  /** An input method is at work, and redrawing the text would disturb it. */
  readonly isComposing: boolean;
  /** Those of the blocks that are still in the document, in its order. */
  present(elements: Iterable<TreeElement>): TreeElement[];
  blockOf(element: TreeElement): Block;
  capture(elements: TreeElement[]): Capture;
  close(): void;
}

export interface ShownTextListener {
  /** The writer changed the words of these blocks. */
  edited(elements: TreeElement[]): void;
  moved(): void;
  blurred(): void;
}

/** Grey text behind the caret, for autocomplete. It is gone with the next key, click or edit. */
export interface GreyText {
  /** The last words before the caret, if that is at the end of a block of prose which can be typed in. */
  lead(length: number): string | undefined;
  show(text: string): void;
  close(): void;
}

export interface GreyTextListener {
  typed(): void;
  /** Whatever is on its way is no longer wanted. */
  cancelled(): void;
}
