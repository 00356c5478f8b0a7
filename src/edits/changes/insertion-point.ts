import { oneOf } from '../../protocol/checks.js';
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
import { type ElementName, findElement } from './element-name.js';
import type { Site } from './kind.js';

/** Where blocks go, beside another. */
export interface Place {
  side: Side;
  /** `item` continues the list; `beside` leaves it; `outside` also leaves a table or quote; `end` is the document's. */
  placement: 'item' | 'beside' | 'outside' | 'end';
}

export const PLACE_FIELDS = {
  side: oneOf('before', 'after'),
  placement: oneOf('item', 'beside', 'outside', 'end'),
};

/** The block or the image to stand beside. If the writer has split the block since, that is its outer part. */
export function neighbourOf({ span, image, side }: ElementName & Place, site: Site): TreeElement | undefined {
  return findElement({ span, image }, site, side === 'after' ? 'last' : 'first');
}

export function insertionPoint(neighbour: TreeElement, { side, placement }: Place, schema: Schema): Point {
  const root = rootOf(neighbour);
  if (placement === 'end') return { parent: root, offset: root.maxOffset };
  const isFrame = ({ name }: TreeElement) => name === 'table' || name === 'blockQuote';
  let node = (placement === 'outside' && ancestryOf(neighbour).findLast(isFrame)) || neighbour;
  while (!schema.allowsChild(node.parent!, 'paragraph')) node = node.parent!;

  // A new item goes after this one's further paragraphs and sub-list; any other block after the whole list.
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

/** A place to draw at: inside the neighbouring block where there is one, since between list items the view has none. */
export function drawnPoint({ parent, offset }: Point, side: Side, schema: Schema): Point {
  const block = parent.getChildAtOffset(side === 'after' ? offset - 1 : offset);
  if (!holdsText(block, schema) || block.name === 'codeBlock') return { parent, offset };
  return { parent: block, offset: side === 'after' ? block.maxOffset : 0 };
}
