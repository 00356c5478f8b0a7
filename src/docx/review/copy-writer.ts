import { depthOf } from '../../edits/changes/block-type.js';
import type { Run } from '../../edits/document/block.js';
import { attributesOf } from '../../edits/document/style.js';
import { type TreeElement, childElements, pointBeside, siblingOf } from '../../edits/document/tree.js';
import { type TreeWriter, removeElement } from '../../edits/document/tree-writer.js';
import { Character, HeadlessElement, type HeadlessNode, charactersOf } from './copy-nodes.js';

/** Casts one of the engine's generic elements to the headless class that it is an instance of. */
export const asHeadless = (element: TreeElement) => element as HeadlessElement;

const cloneOf = (node: HeadlessNode): HeadlessNode =>
  node instanceof Character
    ? new Character(node.data, node.attributes)
    : new HeadlessElement(node.name, node.attributes, node.children.map(cloneOf));

export const WRITER: Omit<TreeWriter, 'parse'> = {
  create: (name, attributes) => new HeadlessElement(name, attributes),
  clone: (element) => cloneOf(asHeadless(element)) as HeadlessElement,
  insert(content, { parent, offset }) {
    const styleIn = ({ style }: Run) => (parent.name === 'codeBlock' ? {} : attributesOf(style));
    const nodes = content.flatMap((item) =>
      'text' in item ? charactersOf(item.text, styleIn(item)) : asHeadless(item),
    );
    asHeadless(parent).splice(offset, offset, nodes);
  },
  remove: (parent, from, to) => void asHeadless(parent).splice(from, Math.max(from, to)),
  move(element, { parent, offset }) {
    const at = offset - Number(parent === element.parent && element.startOffset < offset);
    WRITER.remove(element.parent!, element.startOffset, element.startOffset + 1);
    asHeadless(parent).splice(at, at, [asHeadless(element)]);
  },
  format(parent, from, to, attributes) {
    for (const node of asHeadless(parent).children.slice(from, to))
      if (node instanceof Character || node.name === 'softBreak') node.setAttributes(attributes);
  },
  split({ parent, offset }) {
    const rest = new HeadlessElement(
      parent.name,
      asHeadless(parent).attributes,
      asHeadless(parent).splice(offset, parent.maxOffset),
    );
    WRITER.insert([rest], pointBeside(parent, 'after'));
  },
  merge(element) {
    const next = asHeadless(siblingOf(element, 'after')!);
    asHeadless(element).splice(element.maxOffset, element.maxOffset, next.splice(0, next.maxOffset));
    WRITER.remove(next.parent!, next.startOffset, next.startOffset + 1);
  },
  rename: (element, name) => void (asHeadless(element).name = name),
  setAttributes: (element, attributes) => asHeadless(element).setAttributes(attributes),
};

/**
 * Repairs a document as CKEditor's post-fixers do: removes empty quotes, and indents no list item more than one level
 * deeper than the previous one.
 */
export function runPostFixers(element: HeadlessElement, writer: TreeWriter): void {
  const open: { stated: number; depth: number }[] = [];
  for (const child of childElements(element).map(asHeadless)) {
    runPostFixers(child, writer);
    const stated = depthOf(child);
    while (open.length && open.at(-1)!.stated >= stated) open.pop();
    const depth = Math.min(stated, (open.at(-1)?.depth ?? -1) + 1);
    if (stated >= 0) child.setAttributes({ listIndent: open[open.push({ stated, depth }) - 1]!.depth });
  }
  if (element.name === 'blockQuote' && !element.childCount) removeElement(writer, element);
}
