import type { BlockType } from '../changes/block-type.js';
import type { Style } from '../document/style.js';

/**
 * The new side of a diff: the text that a reply proposes for one or more passages, and what the reply says
 * about formatting.
 */
export interface NewText {
  /** The text, with `BLOCK_BREAK` between blocks. */
  text: string;
  /** Returns the style for the character at `index`, given the style that it would inherit from the old text. */
  restyle?: (index: number, inherited: Style) => Style;
  /**
   * The block offsets of the passage's inline objects, in their order in `text`. It is set only if the text
   * contains all of them.
   */
  objects?: number[];
  /** For each block of the text, how its type differs from the type of the first passage. */
  types?: (BlockType | undefined)[];
}
