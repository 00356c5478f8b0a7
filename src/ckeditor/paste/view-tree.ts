import type { ViewDocumentFragment, ViewDowncastWriter, ViewElement, ViewNode } from 'ckeditor5';
import { type HtmlElement, type HtmlNode, isElement } from '../../html/tree.js';

export type ViewParent = ViewElement | ViewDocumentFragment;

/** All descendant elements, in document order. The result is an array, so the caller may change the tree meanwhile. */
export const elementsIn = (parent: ViewParent): ViewElement[] =>
  [...parent.getChildren()].flatMap((child) => (child.is('element') ? [child, ...elementsIn(child)] : []));

/** A copy as plain data, with the attributes in one order. A fragment becomes a `<div>`. */
export const treeOf = (parent: ViewParent): HtmlElement => ({
  name: parent.name ?? 'div',
  attributes: parent.is('element') ? Object.fromEntries([...parent.getAttributes()].sort()) : {},
  children: [...parent.getChildren()].flatMap((child) =>
    child.is('$text') ? child.data : child.is('element') && child.name !== '$comment' ? treeOf(child) : [],
  ),
});

/** The reverse of `treeOf`. An empty element stays empty. */
export function viewOf(node: HtmlNode, writer: ViewDowncastWriter): ViewNode {
  if (!isElement(node)) return writer.createText(node);
  const children = node.children.map((child) => viewOf(child, writer));
  return Object.assign(writer.createContainerElement(node.name, node.attributes, children), {
    getFillerOffset: () => null,
  });
}
