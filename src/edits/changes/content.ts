import { type Check, count, fields, listOf, optional, text } from '../../protocol/checks.js';
import { type Run, type Shape, readable, textOf } from '../document/block.js';
import { type Attributes, attributesOf } from '../document/style.js';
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

/** Any element, named by the way to it from a span's block, since only text can be followed and found again. */
export interface Address {
  span: number;
  /** If that block has been split since, the way starts at its last part. */
  last?: true;
  up?: number;
  /** So many siblings on, or back. */
  along?: number;
  /** Then into these children. */
  down?: number[];
  /** What must be there, unless it is the block itself. */
  name?: string;
}

/** What an element is, or becomes. Among its attributes, `null` removes one. */
export interface Form {
  name?: string;
  attributes: Attributes;
  /** It belongs to the same list item as this. An item's id is another each time that a document is loaded. */
  item?: Address;
}

export interface NewElement extends Form {
  name: string;
  children: NewNode[];
  /** Set for a paragraph, a heading or the like. */
  isText?: true;
}

/** Content as plain JSON. With `same`, an element of the document moves here as it is. */
export type NewNode = Run | NewElement | { same: Address };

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
