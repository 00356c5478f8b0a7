import type { ViewDocumentFragment, ViewElement } from 'ckeditor5';
import type { HtmlElement } from '../../html/tree.js';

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
