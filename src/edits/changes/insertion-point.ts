import { count, oneOf, optional } from '../../protocol/checks.js';
import {
  type Point,
  type Schema,
  type Side,
  type TreeElement,
  ancestryOf,
  holdsText,
  pointBeside,
  rootOf,
  siblingOf,
} from '../document/tree.js';
import { isWrapper } from '../document/nameable.js';
import { type ElementName, findElement } from './address.js';
import type { Site } from './kind.js';

/** Where inserted or moved blocks go, relative to a neighbouring block. */
export interface Place {
  side: Side;
  /**
   * `item` continues the neighbour's list, and `beside` goes outside that list. `outside` also leaves any table
   * or quote, and `end` is the end of the document.
   */
  placement: 'item' | 'beside' | 'outside' | 'end';
  /** If set, the neighbour is the wrapper this many levels above the block or image. */
  up?: number;
  sign?: string;
  /** How many ancestors the neighbour had. If it has been put into a box since, the blocks go beside that box. */
  depth?: number;
}

export const PLACE_FIELDS = {
  side: oneOf('before', 'after'),
  placement: oneOf('item', 'beside', 'outside', 'end'),
  up: optional(count),
  depth: optional(count),
};

/** The format version that introduced wrappers as neighbours, and references to objects that are no images. */
export const OBJECTS_SINCE = 4;

/** Whether an edit refers to its neighbour in one of the ways that `OBJECTS_SINCE` introduced. */
export const isBesideObject = ({ up, image }: ElementName) => !!(up ?? image?.name);

/**
 * The block or image that an edit places blocks beside. If the block has been split since, this is the part on
 * that side.
 */
export function neighbourOf(
  { span, image, up, sign, side }: ElementName & Place,
  site: Site,
): TreeElement | undefined {
  return findElement({ span, image, up, sign }, site, side === 'after' ? 'last' : 'first');
}

/** The point at which blocks are inserted, given their neighbour and their placement. */
export function insertionPoint(
  neighbour: TreeElement,
  { side, placement, up, depth = Infinity }: Place,
  schema: Schema,
): Point {
  const root = rootOf(neighbour);
  if (placement === 'end') return { parent: root, offset: root.maxOffset };
  const isFrame = ({ name }: TreeElement) => name === 'table' || name === 'blockQuote';
  let node = (placement === 'outside' && ancestryOf(neighbour).findLast(isFrame)) || neighbour;
  while (node.parent!.parent && isWrapper(node.parent!) && ancestryOf(node).length - 1 > depth)
    node = node.parent!;
  while (!up && !schema.allowsChild(node.parent!, 'paragraph')) node = node.parent!;

  // A new list item skips the neighbour's further paragraphs and sub-items. Any other block skips the whole
  // list.
  const start = node;
  const isPassed = (next: TreeElement | undefined): next is TreeElement => {
    if (!start.hasAttribute('listItemId') || !next?.hasAttribute('listItemId')) return false;
    if (placement !== 'item' || next.getAttribute('listItemId') === start.getAttribute('listItemId'))
      return true;
    return (
      side === 'after' && Number(next.getAttribute('listIndent')) > Number(start.getAttribute('listIndent'))
    );
  };
  for (let next = siblingOf(node, side); isPassed(next); next = siblingOf(node, side)) node = next;
  return pointBeside(node, side);
}

/**
 * The point at which to draw a preview of blocks inserted at a point. It is inside the adjacent text block if
 * possible, because the view has no valid position between list items.
 */
export function drawnPoint({ parent, offset }: Point, side: Side, schema: Schema): Point {
  const block = parent.getChildAtOffset(side === 'after' ? offset - 1 : offset);
  if (!holdsText(block, schema) || block.name === 'codeBlock') return { parent, offset };
  return { parent: block, offset: side === 'after' ? block.maxOffset : 0 };
}
