import { PANELS } from '../../panels/index.js';

const NOT_CONTENT = [...PANELS.values()]
  .map(({ tag }) => tag)
  .concat('rte-widget')
  .join();

/** The text areas that `RichTextEditor` has replaced, by editor. They are siblings of the editor, and not children. */
export const adoptedFields = new WeakMap<Element, HTMLTextAreaElement>();

const isContentNode = (node: Node) => !(node instanceof Element && node.matches(NOT_CONTENT));
const contentNodes = (element: Element) => [...element.childNodes].filter(isContentNode);

type Holder = HTMLTextAreaElement | HTMLTemplateElement;

const holders = new WeakMap<Element, Holder>();
const isHolder = (node: unknown) =>
  node instanceof HTMLTextAreaElement || node instanceof HTMLTemplateElement;

/**
 * The `<textarea>` or `<template>` that holds an element's content. It must be the only child at first, and is
 * otherwise part of the content. From then on it stays the holder until another of its kind takes its place, since a
 * validator may add a message beside it, and a script may remove it as a fallback that is no longer needed.
 */
function holderOf(element: Element): Holder | undefined {
  const known = holders.get(element);
  if (known?.parentNode === element) return known;
  const nodes = contentNodes(element).filter(
    (node) => node instanceof Element || (node instanceof Text && node.data.trim()),
  );
  const candidates = known ? nodes.filter(({ nodeName }) => nodeName === known.nodeName) : nodes;
  const holder = candidates.length === 1 && isHolder(candidates[0]) ? candidates[0] : known;
  // While the page is being parsed, further children may follow.
  if (holder && document.readyState !== 'loading') holders.set(element, holder);
  return holder;
}

export function textareaOf(element: Element): HTMLTextAreaElement | undefined {
  const holder = holderOf(element);
  return adoptedFields.get(element) ?? (holder instanceof HTMLTextAreaElement ? holder : undefined);
}

/** The HTML that an element's children stand for. */
export function childMarkup(element: Element): string {
  const holder = holderOf(element);
  if (holder instanceof HTMLTemplateElement) return holder.innerHTML.trim();
  const { content } = document.createElement('template');
  // In a template's document, a copied image loads nothing and runs no handler.
  const copy = content.ownerDocument.createElement('div');
  copy.append(...contentNodes(element).map((node) => content.ownerDocument.importNode(node, true)));
  return copy.innerHTML.trim();
}

/**
 * Calls `listener` when the page changes the markup in the element's holder, or when Turbo morphs the element. Other
 * changes to plain children are ignored, because they cannot be told from what a browser extension adds. The observer
 * needs no stopping, since it is collected together with the element.
 */
export function watchChildren(element: Element, listener: () => void): void {
  const observer = new MutationObserver(() => {
    const old = markup;
    if ((markup = observe()) !== old) listener();
  });
  const observe = () => {
    const holder = holderOf(element);
    if (!holder) return undefined;
    observer.observe(element, { childList: true });
    const content = holder instanceof HTMLTemplateElement ? holder.content : holder;
    observer.observe(content, {
      subtree: true,
      childList: true,
      characterData: true,
      attributes: content !== holder,
    });
    return holder.innerHTML;
  };
  let markup = observe();
  element.addEventListener('turbo:morph-element', ({ target }) => target === element && listener());
}
