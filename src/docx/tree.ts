// The Word export's view of the HTML tree.
import { type ParseObserver, parseHtml } from '../html/parse.js';
import { type HtmlAttributes, type HtmlElement, type HtmlNode, isElement } from '../html/tree.js';
import { RteError } from '../protocol/errors.js';
import { MOST_CHARACTERS, MOST_LEVELS, partCounter, tooLarge } from './limits.js';

export function integerOf({ attributes }: HtmlElement, name: string): number | undefined {
  const value = parseInt(attributes[name] ?? '', 10);
  return Number.isSafeInteger(value) ? value : undefined;
}

/** All the text in a node, with a space between the cells of a table row. */
export function textOf(node: HtmlNode): string {
  return isElement(node) ? node.children.map(textOf).join(node.name === 'tr' ? ' ' : '') : node;
}

/** The parser adds `<html>` and `<body>`, which do not count towards the limit on depth. */
const ADDED_LEVELS = 2;

/**
 * Parses a page, and gives up as soon as a limit is passed. `targets` are the ids that links point at, and
 * `images` has the attributes of each image.
 */
export function readTree(html: string): {
  root: HtmlElement;
  targets: Set<string>;
  images: HtmlAttributes[];
} {
  if (html.length > MOST_CHARACTERS) throw tooLarge(MOST_CHARACTERS, 'characters');
  const countElement = partCounter('elements');
  const [targets, images] = [new Set<string>(), [] as HtmlAttributes[]];
  const observer: ParseObserver = {
    onElement(name, attributes) {
      countElement();
      if (name === 'a' && attributes.href?.startsWith('#')) targets.add(fragmentOf(attributes.href));
      if (name === 'img') images.push(attributes);
    },
    onDepth(depth) {
      if (depth <= MOST_LEVELS + ADDED_LEVELS) return;
      throw new RteError(
        'document-too-deep',
        `The HTML is nested more than ${MOST_LEVELS} elements deep. Look for tags that are never closed.`,
      );
    },
  };
  const options = { isWholePage: true, entersNoscript: true, withParents: true, observer };
  const root = parseHtml(html.replace(/^\ufeff/, ''), options).find(isElement)!;
  return { root, targets, images };
}

/** The id that a link such as `#a%20b` points at. */
export function fragmentOf(href: string): string {
  try {
    return decodeURIComponent(href.slice(1));
  } catch {
    return href.slice(1);
  }
}
