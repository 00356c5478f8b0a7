import { type Check, count, fields, listOf, optional, text } from '../../protocol/checks.js';
import { type Run, type Shape, readable, textOf } from '../document/block.js';
import { attributesOf } from '../document/style.js';

export interface NewRun extends Run {
  /** For an object that moves: its offset in the span. */
  objectAt?: number;
  /** For a `BLOCK_BREAK`: the shape of the block it starts. */
  shape?: Shape;
}

/** Structures such as tables and quotes travel as sanitised `html`; their `runs` are then for display only. */
export interface NewBlock {
  runs: Run[];
  shape?: Shape;
  html?: string;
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
  fields({ text, style: isStyle, objectAt: optional(count), shape: optional(isShape) }),
);

export function bulletOf({ shape }: Pick<NewBlock, 'shape'>): string {
  return shape?.attributes.listItemId ? '• ' : '';
}

/** New blocks as text. With `bullets`, list items are shown as such. */
export function blocksText(blocks: NewBlock[], bullets = false): string {
  return blocks.map((block) => (bullets ? bulletOf(block) : '') + readable(textOf(block.runs))).join('\n\n');
}
