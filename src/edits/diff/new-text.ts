import type { Shape } from '../document/block.js';
import type { Style } from '../document/style.js';

/** The text a reply proposes for one or more passages, and what it says about formatting. */
export interface NewText {
  /** With `BLOCK_BREAK` between blocks. */
  text: string;
  /** Given the style a character would inherit from the old text, the style it gets. */
  restyle?: (index: number, inherited: Style) => Style;
  /** When the text places every object of its passage: their offsets in the block, in the order of the text. */
  objects?: number[];
  /** The shape of each of its blocks. */
  shapes?: (Shape | undefined)[];
}
