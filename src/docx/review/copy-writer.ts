import { depthOf } from '../../edits/changes/block-type.js';
import type { Run } from '../../edits/document/block.js';
import { attributesOf } from '../../edits/document/style.js';
import { type TreeElement, childElements, pointBeside, siblingOf } from '../../edits/document/tree.js';
import { type TreeWriter, removeElement } from '../../edits/document/tree-writer.js';
import { Character, CopiedElement, type CopiedNode, charactersOf } from './copy-nodes.js';

/** Casts one of the engine's generic elements to the class that it is an instance of. */
export const asCopied = (element: TreeElement) => element as CopiedElement;

const cloneOf = (node: CopiedNode): CopiedNode =>
  node instanceof Character
    ? new Character(node.data, node.attributes)
    : new CopiedElement(node.name, node.attributes, node.children.map(cloneOf));

export const WRITER: Omit<TreeWriter, 'parse'> = {
  create: (name, attributes) => new CopiedElement(name, attributes),
  clone: (element) => cloneOf(asCopied(element)) as CopiedElement,
  insert(content, { parent, offset }) {
    const styleIn = ({ style }: Run) => (parent.name === 'codeBlock' ? {} : attributesOf(style));
    const nodes = content.flatMap((item) =>
      'text' in item ? charactersOf(item.text, styleIn(item)) : asCopied(item),
    );
    asCopied(parent).splice(offset, offset, nodes);
  },
  remove: (parent, from, to) => void asCopied(parent).splice(from, Math.max(from, to)),
  move(element, { parent, offset }) {
    const at = offset - Number(parent === element.parent && element.startOffset < offset);
    WRITER.remove(element.parent!, element.startOffset, element.startOffset + 1);
    asCopied(parent).splice(at, at, [asCopied(element)]);
  },
  format(parent, from, to, attributes) {
    for (const node of asCopied(parent).children.slice(from, to))
      if (node instanceof Character || node.name === 'softBreak') node.setAttributes(attributes);
  },
  split({ parent, offset }) {
    const rest = new CopiedElement(
      parent.name,
      asCopied(parent).attributes,
      asCopied(parent).splice(offset, parent.maxOffset),
    );
    WRITER.insert([rest], pointBeside(parent, 'after'));
  },
  merge(element) {
    const next = asCopied(siblingOf(element, 'after')!);
    asCopied(element).splice(element.maxOffset, element.maxOffset, next.splice(0, next.maxOffset));
    WRITER.remove(next.parent!, next.startOffset, next.startOffset + 1);
  },
  rename: (element, name) => void (asCopied(element).name = name),
  setAttributes: (element, attributes) => asCopied(element).setAttributes(attributes),
};

/**
 * Repairs a document as CKEditor's post-fixers do: removes empty quotes, and indents no list item more than one level
 * deeper than the previous one.
 */
export function runPostFixers(element: CopiedElement, writer: TreeWriter): void {
  const open: { stated: number; depth: number }[] = [];
  for (const child of childElements(element).map(asCopied)) {
    runPostFixers(child, writer);
    const stated = depthOf(child);
    while (open.length && open.at(-1)!.stated >= stated) open.pop();
    const depth = Math.min(stated, (open.at(-1)?.depth ?? -1) + 1);
    if (stated >= 0) child.setAttributes({ listIndent: open[open.push({ stated, depth }) - 1]!.depth });
  }
  if (element.name === 'blockQuote' && !element.childCount) removeElement(writer, element);
}
