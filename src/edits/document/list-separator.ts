// The tree has no element for a list: its items are siblings with attributes. So two lists in a row need an empty
// element between them, which is neither shown nor written as HTML.

import type { Attributes } from './style.js';
import { type TreeElement, isElement, pointBeside, siblingOf } from './tree.js';
import { type TreeWriter, removeElement } from './tree-writer.js';

export const LIST_SEPARATOR = 'listSeparator';

/** How deeply a block is nested in lists, from 0. It is -1 for a block in no list. */
export const listIndentOf = (block: TreeElement) => Number(block.getAttribute('listIndent') ?? -1);

/** Whether a block belongs to the same list item as an earlier block. Only sub-items can stand between the two. */
export function continuesItem(block: TreeElement): boolean {
  let previous = block.previousSibling;
  while (isElement(previous) && listIndentOf(previous) > listIndentOf(block))
    previous = previous.previousSibling;
  return previous?.getAttribute('listItemId') === block.getAttribute('listItemId');
}

/** The nearest block, from `start` backwards, that is nested no deeper than `indent`. */
function backTo(indent: number, start: TreeElement | undefined): TreeElement | undefined {
  let block = start;
  while (block && listIndentOf(block) > indent) block = siblingOf(block, 'before');
  return block;
}

/** Whether `next` would continue the list of `previous` if nothing stood between them. */
export function isBetweenLists(previous: TreeElement | undefined, next: TreeElement | undefined): boolean {
  const last = next && listIndentOf(next) >= 0 && backTo(listIndentOf(next), previous);
  return (
    !!last &&
    listIndentOf(last) === listIndentOf(next) &&
    last.getAttribute('listType') === next.getAttribute('listType')
  );
}

/** The attributes of a separator before `item`. Between two nested lists, it is a block of the item that holds them. */
export function separatorAttributesFor(item: TreeElement): Attributes {
  const holder = listIndentOf(item) > 0 ? backTo(listIndentOf(item) - 1, item) : undefined;
  return Object.fromEntries(
    [...(holder?.getAttributes() ?? [])].filter(([key]) => /^list|^html(?:Li|[OU]l)Attributes$/.test(key)),
  );
}

/** Runs `work`, which takes `block` from its place, and keeps the lists before and after that place apart. */
export function keepingListsApart(writer: TreeWriter, block: TreeElement, work: () => void): void {
  const next = listIndentOf(block) < 0 ? siblingOf(block, 'after') : undefined;
  work();
  if (next && isBetweenLists(siblingOf(next, 'before'), next))
    writer.insert([writer.create(LIST_SEPARATOR)], pointBeside(next, 'before'));
}

export const removeBlock = (writer: TreeWriter, block: TreeElement) =>
  keepingListsApart(writer, block, () => removeElement(writer, block));
