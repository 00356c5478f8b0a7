import type { ViewDocumentFragment, ViewElement } from 'ckeditor5';

export type ViewParent = ViewElement | ViewDocumentFragment;

/** All descendant elements, in document order. The result is an array, so the caller may change the tree meanwhile. */
export const elementsIn = (parent: ViewParent): ViewElement[] =>
  [...parent.getChildren()].flatMap((child) => (child.is('element') ? [child, ...elementsIn(child)] : []));
