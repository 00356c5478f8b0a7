import type { Form } from '../changes/content.js';
import type { Run } from '../document/block.js';
import { runOfWords } from '../document/block-reader.js';
import { type Attributes, attributeChanges, styleOf } from '../document/style.js';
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

/** A string that is equal for two nodes exactly if they have the same names, attributes and content. */
export function fingerprintOf(node: TreeNode): string {
  const content = isElement(node)
    ? [node.name, ...Array.from(node.getChildren(), fingerprintOf)].join('<')
    : node.data;
  return `${styleOf(Object.entries(contentAttributes(node)))}${content}>`;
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
