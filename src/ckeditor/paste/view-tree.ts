import type { ViewDocumentFragment, ViewElement } from 'ckeditor5';

export type ViewParent = ViewElement | ViewDocumentFragment;

/** In the order of the document. It is a list, so the tree may change while it is gone through. */
export const elementsIn = (parent: ViewParent): ViewElement[] =>
  [...parent.getChildren()].flatMap((child) => (child.is('element') ? [child, ...elementsIn(child)] : []));
