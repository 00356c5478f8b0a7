// Describes a position so that another person's editor finds it, although that may be a few edits ahead or behind.

import type { Model, ModelElement, ModelNode, ModelPosition } from 'ckeditor5';
import { OBJECT } from '../../edits/document/block.js';
import type { PeerSelection, TextPlace } from '../../protocol/collaboration.js';
import { findPlace } from '../value/held-selection.js';

/** How many characters on each side of a position describe it. */
const CONTEXT = 40;

/** The text of an element's own children, with one character for each offset. */
export const textOf = (element: ModelElement) =>
  Array.from(element.getChildren(), (child) => (child.is('$text') ? child.data : OBJECT)).join('');

export function textAround({ parent, offset }: ModelPosition): Pick<TextPlace, 'before' | 'after'> {
  const text = textOf(parent as ModelElement);
  return {
    before: text.slice(Math.max(0, offset - CONTEXT), offset),
    after: text.slice(offset, offset + CONTEXT),
  };
}

/** The writer's selection. It is undefined until they have put the caret into text. */
export function ownSelection({ document: { selection }, schema }: Model): PeerSelection | undefined {
  const placeOf = (position: ModelPosition | null) =>
    position && schema.checkChild(position, '$text')
      ? { path: [...position.path], ...textAround(position) }
      : undefined;
  const focus = selection.hasOwnRange ? placeOf(selection.focus) : undefined;
  return focus && { focus, anchor: selection.isCollapsed ? undefined : placeOf(selection.anchor) };
}

/** The blocks that hold text, among some nodes and inside them. */
export function textBlocksIn(nodes: Iterable<ModelNode>, model: Model): ModelElement[] {
  return [...nodes].flatMap((node) => {
    if (!node.is('element')) return [];
    return model.schema.checkChild(node, '$text') ? node : textBlocksIn(node.getChildren(), model);
  });
}

/** Finds a place by its path if the same words are there, and else by its words. */
export function positionOf(model: Model, { path, before, after }: TextPlace): ModelPosition | undefined {
  const root = model.document.getRoot()!;
  const node = path.slice(0, -1).reduce<ModelElement | undefined>((parent, offset) => {
    const child = parent && offset >= 0 && offset < parent.maxOffset ? parent.getChildAtOffset(offset) : null;
    return child?.is('element') ? child : undefined;
  }, root);
  const block = node && model.schema.checkChild(node, '$text') ? node : undefined;
  const byPath = block && model.createPositionAt(block, Math.max(0, Math.min(path.at(-1)!, block.maxOffset)));
  const there = byPath && textAround(byPath);
  // A space that was just typed at the end of a block is not shown to the others.
  const areAlike = (a: string, b: string) => a.trim().endsWith(b.trim()) || b.trim().endsWith(a.trim());
  if (
    there?.after.trim() === after.trim() &&
    areAlike(there.before, before) &&
    !there.before === !before.trim()
  )
    return byPath;
  const blocks = textBlocksIn(root.getChildren(), model);
  const found = findPlace(before + after, before.length, blocks.map(textOf));
  return found ? model.createPositionAt(blocks[found.nth]!, found.offset) : byPath;
}

const isEmptyParagraph = (node: ModelNode) =>
  node.is('element', 'paragraph') &&
  [...node.getChildren()].every((child) =>
    child.is('$text') ? !child.data.trim() : child.is('element', 'softBreak'),
  );

/** Whether a block is an empty paragraph that Markdown cannot hold. It holds an empty item, quote or cell. */
export function isUnwrittenBlock(block: ModelElement): boolean {
  if (!isEmptyParagraph(block)) return false;
  const [item, parent] = [block.getAttribute('listItemId'), block.parent!];
  if (item) return block.previousSibling?.getAttribute('listItemId') === item;
  return (
    parent.is('rootElement') || !!block.previousSibling || ![...parent.getChildren()].every(isEmptyParagraph)
  );
}
