import { PANELS } from '../../panels/index.js';

const NOT_CONTENT = [...PANELS.values()]
  .map(({ tag }) => tag)
  .concat('rte-widget')
  .join();

/** The text areas that `RichTextEditor` has replaced, by editor. They are siblings of the editor, and not children. */
export const adoptedFields = new WeakMap<Element, HTMLTextAreaElement>();

const isContentNode = (node: Node) => !(node instanceof Element && node.matches(NOT_CONTENT));
const contentNodes = (element: Element) => [...element.childNodes].filter(isContentNode);

/**
 * The element's only child, if it has just one. A `<textarea>` or `<template>` supplies the content only if it is the
 * only child, and is otherwise part of the content.
 */
function soleChild(element: Element): ChildNode | undefined {
  const nodes = contentNodes(element).filter(
    (node) => node instanceof Element || (node instanceof Text && node.data.trim()),
  );
  return nodes.length === 1 ? nodes[0] : undefined;
}

export function textareaOf(element: Element): HTMLTextAreaElement | undefined {
  const child = soleChild(element);
  return adoptedFields.get(element) ?? (child instanceof HTMLTextAreaElement ? child : undefined);
}

/** The HTML that an element's children stand for. */
export function childMarkup(element: Element): string {
  const child = soleChild(element);
  if (child instanceof HTMLTemplateElement) return child.innerHTML.trim();
  const { content } = document.createElement('template');
  // In a template's document, a copied image loads nothing and runs no handler.
  const holder = content.ownerDocument.createElement('div');
  holder.append(...contentNodes(element).map((node) => content.ownerDocument.importNode(node, true)));
  return holder.innerHTML.trim();
}

/**
 * Calls `listener` when the page changes the children that hold the element's content, as a Turbo morph does. The
 * observer needs no stopping, since it is collected together with the element.
 */
export function watchChildren(element: Element, listener: () => void): void {
  const isContent = ({ target, type, addedNodes, removedNodes }: MutationRecord) => {
    if (target === element)
      return type === 'childList' && [...addedNodes, ...removedNodes].some(isContentNode);
    let child = target;
    while (child.parentNode && child.parentNode !== element) child = child.parentNode;
    return isContentNode(child);
  };
  const observer = new MutationObserver((records) => {
    if (!records.some(isContent)) return;
    observe();
    listener();
  });
  const observe = () => {
    const child = soleChild(element);
    for (const node of child instanceof HTMLTemplateElement ? [element, child.content] : [element])
      observer.observe(node, { subtree: true, childList: true, characterData: true, attributes: true });
  };
  observe();
  // A morph also resets a text area's `value`, which is no mutation.
  element.addEventListener('turbo:morph-element', ({ target }) => target === element && listener());
}
