import { type DefaultTreeAdapterTypes, defaultTreeAdapter, parse } from 'parse5';
import { RteError } from '../protocol/errors.js';
import { MOST_CHARACTERS, MOST_LEVELS, partCounter, tooLarge } from './limits.js';

export type Element = DefaultTreeAdapterTypes.Element;
export type Node = DefaultTreeAdapterTypes.ChildNode;

export const isElement = (node: Node): node is Element => 'tagName' in node;

export const attributeOf = (element: Element, name: string) =>
  element.attrs.find((attribute) => attribute.name === name)?.value;

export const childrenOf = (element: Element, ...tags: string[]): Element[] =>
  element.childNodes.filter((node): node is Element => isElement(node) && tags.includes(node.tagName));

export function integerOf(element: Element, name: string): number | undefined {
  const value = parseInt(attributeOf(element, name) ?? '', 10);
  return Number.isSafeInteger(value) ? value : undefined;
}

export function textOf(node: Node): string {
  if (isElement(node)) return node.childNodes.map(textOf).join(node.tagName === 'tr' ? ' ' : '');
  return 'value' in node ? node.value : '';
}

/** Parses as a browser does, and gives up as soon as a limit is passed. `targets` are the ids that links point at. */
export function readTree(html: string): { root: Element; targets: Set<string>; images: Element[] } {
  if (html.length > MOST_CHARACTERS) throw tooLarge(MOST_CHARACTERS, 'characters');
  const countElement = partCounter('elements');
  const [targets, images] = [new Set<string>(), [] as Element[]];
  // The parser's own <html> and <body> do not count.
  let depth = -2;
  const treeAdapter: typeof defaultTreeAdapter = {
    ...defaultTreeAdapter,
    createElement(...parts) {
      countElement();
      const element = defaultTreeAdapter.createElement(...parts);
      const href = element.tagName === 'a' && attributeOf(element, 'href');
      if (href && href.startsWith('#')) targets.add(fragmentOf(href));
      if (element.tagName === 'img') images.push(element);
      return element;
    },
    onItemPush() {
      if (++depth <= MOST_LEVELS) return;
      throw new RteError(
        'document-too-deep',
        `The HTML is nested more than ${MOST_LEVELS} elements deep. Look for tags that are never closed.`,
      );
    },
    onItemPop: () => depth--,
  };
  const { childNodes } = parse(html.replace(/^\ufeff/, ''), { treeAdapter, scriptingEnabled: false });
  return { root: childNodes.find(isElement)!, targets, images };
}

export function fragmentOf(href: string): string {
  try {
    return decodeURIComponent(href.slice(1));
  } catch {
    return href.slice(1);
  }
}
