// The Word export's view of the HTML tree.
import { noteLinkOf } from '../html/note-links.js';
import { CONTENTS_ROLE, REFERENCE } from '../html/numbering-attributes.js';
import { type ParseObserver, parseHtml } from '../html/parse.js';
import { type HtmlAttributes, type HtmlElement, type HtmlNode, isElement } from '../html/tree.js';
import { fragmentOf } from '../html/fragment.js';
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
 * `quoted` those of them whose text a cross-reference repeats. `images` has the attributes of each image.
 */
export function readTree(html: string): {
  root: HtmlElement;
  targets: Set<string>;
  quoted: Set<string>;
  /** Whether it has a cross-reference or a table of contents. */
  hasFields: boolean;
  images: HtmlAttributes[];
} {
  if (html.length > MOST_CHARACTERS) throw tooLarge(MOST_CHARACTERS, 'characters');
  const countElement = partCounter('elements');
  const [targets, images] = [new Set<string>(), [] as HtmlAttributes[]];
  const quoted = new Set<string>();
  let hasFields = false;
  const observer: ParseObserver = {
    onElement(name, attributes) {
      countElement();
      if (name === 'a' && attributes.href?.startsWith('#') && !noteLinkOf({ name, attributes, children: [] }))
        targets.add(fragmentOf(attributes.href));
      if (attributes[REFERENCE] === 'text' && attributes.href) quoted.add(fragmentOf(attributes.href));
      hasFields ||= !!attributes[REFERENCE] || attributes.role === CONTENTS_ROLE;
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
  return { root, targets, quoted, hasFields, images };
}

/** The first element with each id. */
export function elementsById(parent: HtmlElement, found = new Map<string, HtmlElement>()) {
  for (const element of parent.children.filter(isElement)) {
    const { id } = element.attributes;
    if (id && !found.has(id)) found.set(id, element);
    elementsById(element, found);
  }
  return found;
}
