import type { Form } from '../changes/content.js';
import type { Run } from '../document/block.js';
import { runOfWords } from '../document/block-reader.js';
import { continuesItem } from '../document/list-separator.js';
import { type Attributes, attributeChanges, canonicalJson } from '../document/style.js';
import { type TreeElement, type TreeNode, isElement } from '../document/tree.js';

// Reads and compares the content of nodes, ignoring the attributes that the editor maintains by itself.

/**
 * Matches the attributes that the editor derives by itself: the caret's formatting, a bullet's look and an
 * upload's state.
 */
const DERIVED = /^(?:selection:|listItem(?!Id$)|upload)/;

export const contentAttributes = (node: TreeNode): Attributes =>
  Object.fromEntries([...node.getAttributes()].filter(([key]) => !DERIVED.test(key)));

/** The name and attributes that turn element `old` into `now`. What is the same in both is left out. */
export function formChange(old: TreeElement, now: TreeElement): Form {
  const attributes = attributeChanges(contentAttributes(old), contentAttributes(now));
  return { ...(old.name !== now.name && { name: now.name }), attributes };
}

/**
 * A string that is equal for two nodes exactly if they have the same names, attributes and content. The ids of list
 * items differ with every load, so only the way in which they group blocks counts. With `trims`, spaces at the end of
 * an element do not count either.
 */
export function fingerprintOf(node: TreeNode, trims = false): string {
  const attributes = contentAttributes(node);
  if (!isElement(node)) return `${canonicalJson(attributes)}${node.data.length} ${node.data}`;
  if (attributes.listItemId) attributes.listItemId = continuesItem(node);
  // Text with equal attributes may be several nodes, because CKEditor compares their values by identity.
  let [content, style, text] = ['', '', ''];
  const endText = () => {
    if (text) content += `${style}${text.length} ${text}`;
    text = '';
  };
  for (const child of node.getChildren()) {
    const next = isElement(child) ? '' : canonicalJson(contentAttributes(child))!;
    if (next !== style) endText();
    style = next;
    if (isElement(child)) content += fingerprintOf(child, trims);
    else text += child.data;
  }
  if (trims) text = text.replace(/ +$/, '');
  endText();
  return `<${node.name}${canonicalJson(attributes)}${content}>`;
}

/** The runs of text and the inline objects between two offsets of a block. */
export function contentBetween(block: TreeElement, from: number, to: number): (Run | TreeElement)[] {
  let end = 0;
  return [...block.getChildren()].flatMap((child): (Run | TreeElement)[] => {
    const start = end;
    end += child.offsetSize;
    if (Math.max(start, from) >= Math.min(end, to)) return [];
    const run = runOfWords(child);
    return [
      run ? { ...run, text: run.text.slice(Math.max(0, from - start), to - start) } : (child as TreeElement),
    ];
  });
}
