import { type Check, count, fields, listOf, optional, text } from '../../protocol/checks.js';
import { type Run, type Shape, readable, textOf } from '../document/block.js';
import { type Attributes, attributesOf } from '../document/style.js';
import { type BlockType, isBlockType } from './block-type.js';

// The JSON forms in which edits store the content that they add.

/** A run of text that an edit inserts. */
export interface NewRun extends Run {
  /** If the run is an existing inline object that moves here, that object's offset in the span. */
  objectAt?: number;
  /** If the run is a `BLOCK_BREAK`, the type of the block that it starts. */
  type?: BlockType;
  /** What format version 1 stored instead of `type`. */
  shape?: Shape;
}

/**
 * A block that an `insert` edit adds. A structure such as a table or a quote is given as sanitised `html`, and
 * `runs` is then only for display.
 */
export interface NewBlock {
  runs: Run[];
  shape?: Shape;
  html?: string;
  /**
   * The runs of each text block in `html`. They may carry formatting from the document that the reply could not
   * express in HTML.
   */
  texts?: Run[][];
}

/**
 * The path to any element, starting from a span's block: first `up` through ancestors, then `along` siblings,
 * then `down` into children. Paths start from a span because only text can be tracked and anchored.
 */
export interface Address {
  span: number;
  /** If the span's block has been split since, the path starts from its last part instead of its first. */
  last?: true;
  /** How many levels to go up. */
  up?: number;
  /** How many siblings to go forward, or back if negative. */
  along?: number;
  /** The offsets of the children to descend into, one for each level. */
  down?: number[];
  /** The name that the target must have, as a check. It is omitted if the target is the span's block itself. */
  name?: string;
  /** For an element that moves: it must directly follow the one that moves before it, or the order would change. */
  adjoins?: true;
}

/**
 * The name and attributes that an element has or should get. An attribute value of `null` removes the
 * attribute.
 */
export interface Form {
  name?: string;
  attributes: Attributes;
  /**
   * A block of the list item that the element belongs to. The item's id cannot be stored instead, as it changes
   * with every load.
   */
  item?: Address;
}

export interface NewElement extends Form {
  name: string;
  children: NewNode[];
  /** Set if the element holds text, as a paragraph or a heading does. */
  isText?: true;
}

/**
 * A node that an edit inserts: text, a new element, or, with `same`, an existing element that moves here
 * unchanged.
 */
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

/** The plain text of new blocks. With `bullets`, each list item starts with a bullet. */
export function blocksText(blocks: NewBlock[], bullets = false): string {
  return blocks.map((block) => (bullets ? bulletOf(block) : '') + readable(textOf(block.runs))).join('\n\n');
}
