import type { Model, ModelElement, ModelNode, ModelPosition } from 'ckeditor5';
import type { Insertion } from './change.js';
import type { ModelTrackedRange } from '../../ckeditor/document/tracked-range.js';

export function anchorOf(track: ModelTrackedRange, { side }: Insertion): ModelElement {
  return track.locateLoosely(side === 'after' ? 'last' : 'first')!.key;
}

/** Where new blocks go. */
export function insertionPoint(
  model: Model,
  anchor: ModelElement,
  { side, placement }: Insertion,
): ModelPosition {
  if (placement === 'end') return model.createPositionAt(anchor.root, 'end');
  let node: ModelNode = anchor;
  if (placement === 'outside') {
    const isFrame = (ancestor: ModelNode) =>
      ancestor.is('element', 'table') || ancestor.is('element', 'blockQuote');
    node = (anchor.getAncestors() as ModelNode[]).find(isFrame) ?? anchor;
  }
  while (!model.schema.checkChild(node.parent as ModelElement, 'paragraph'))
    node = node.parent as ModelElement;

  // A new item goes after this one's further paragraphs and sub-list; any other block after the whole list.
  const neighbour = (of: ModelNode) => (side === 'after' ? of.nextSibling : of.previousSibling);
  const start = node;
  const isPassed = (next: ModelNode | null): next is ModelNode => {
    if (!start.hasAttribute('listItemId') || !next?.hasAttribute('listItemId')) return false;
    if (placement !== 'item' || next.getAttribute('listItemId') === start.getAttribute('listItemId'))
      return true;
    return (
      side === 'after' && Number(next.getAttribute('listIndent')) > Number(start.getAttribute('listIndent'))
    );
  };
  for (let next = neighbour(node); isPassed(next); next = neighbour(node)) node = next;
  return side === 'after' ? model.createPositionAfter(node) : model.createPositionBefore(node);
}
