import { type Check, count, fields, listOf, optional, text } from '../../protocol/checks.js';
import { type Run, type Shape, readable, textOf } from '../document/block.js';
import { attributesOf } from '../document/style.js';
import { type BlockType, isBlockType } from './block-type.js';

export interface NewRun extends Run {
  /** For an object that moves: its offset in the span. */
  objectAt?: number;
  /** For a `BLOCK_BREAK`: the type of the block it starts. */
  type?: BlockType;
  /** The same in version 1 of the stored format. */
  shape?: Shape;
}

/** Structures such as tables and quotes travel as sanitised `html`; their `runs` are then for display only. */
export interface NewBlock {
  runs: Run[];
  shape?: Shape;
  html?: string;
  /** The text of each block in `html`. It may have formatting that the reply could not write. */
  texts?: Run[][];
}

const isStyle: Check = (value) => {
  try {
    return typeof value === 'string' && fields({})(attributesOf(value));
  } catch {
    return false;
  }
};
export const isShape = fields({ name: text, attributes: fields({}) });
export const areRuns = listOf(
  fields({
    text,
    style: isStyle,
    objectAt: optional(count),
    shape: optional(isShape),
    type: optional(isBlockType),
  }),
);

export function bulletOf({ shape }: Pick<NewBlock, 'shape'>): string {
  return shape?.attributes.listItemId ? '• ' : '';
}

/** New blocks as text. With `bullets`, list items are shown as such. */
export function blocksText(blocks: NewBlock[], bullets = false): string {
  return blocks.map((block) => (bullets ? bulletOf(block) : '') + readable(textOf(block.runs))).join('\n\n');
}
