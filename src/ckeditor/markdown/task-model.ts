// How the model holds a task: each block of the list item has the `<li>`'s attribute.

import type { Model, ModelElement, ModelNode, ModelWriter } from 'ckeditor5';
import { continuesItem, listIndentOf } from '../../edits/document/list-separator.js';
import { TASK } from '../../source/markdown/attributes.js';
import { ITEM_KEY, readHtml, writeHtml } from '../content/html-attributes.js';
import { asTree } from '../model-tree.js';

export type TaskState = 'open' | 'done';

export const taskOf = (block: ModelElement) => readHtml(block, ITEM_KEY, 'attributes', TASK);

export const startsItem = (block: ModelElement) =>
  block.hasAttribute('listItemId') && !continuesItem(asTree(block));

/** The blocks of the list item that `block` is in, without its sub-items. Outside a list, only `block`. */
function blocksOfItem(block: ModelElement): ModelElement[] {
  const [id, indent] = [block.getAttribute('listItemId'), listIndentOf(asTree(block))];
  const along = (step: 'previousSibling' | 'nextSibling') => {
    const found: ModelElement[] = [];
    for (let node: ModelNode | null = block[step]; id && node?.is('element'); node = node[step]) {
      if (node.getAttribute('listItemId') === id) found.push(node);
      else if (listIndentOf(asTree(node)) <= indent) break;
    }
    return found;
  };
  return [...along('previousSibling').reverse(), block, ...along('nextSibling')];
}

export function setTask(writer: ModelWriter, block: ModelElement, state: TaskState | undefined): void {
  for (const each of blocksOfItem(block)) writeHtml(writer, each, ITEM_KEY, 'attributes', TASK, state);
}

/** The first blocks of the selected items that can be tasks, and the selected paragraphs that could become one. */
export function selectedItems({ document, schema }: Model): ModelElement[] {
  const starts = Array.from(document.selection.getSelectedBlocks(), (block) => blocksOfItem(block)[0]!);
  return [...new Set(starts)].filter(
    (block) => block.name === 'paragraph' && schema.checkAttribute(block, 'listType'),
  );
}
