import type { BlockType } from '../changes/block-type.js';
import type { Style } from '../document/style.js';

/** The text a reply proposes for one or more passages, and what it says about formatting. */
export interface NewText {
  /** With `BLOCK_BREAK` between blocks. */
  text: string;
  /** Given the style a character would inherit from the old text, the style it gets. */
  restyle?: (index: number, inherited: Style) => Style;
  /** When the text places every object of its passage: their offsets in the block, in the order of the text. */
  objects?: number[];
  /** For each of its blocks, how its type differs from that of the first passage. */
  types?: (BlockType | undefined)[];
}
