// The HTML of blocks as a model is shown it. A block that its segment describes fully is "plain", and needs none.

import { escapeAttribute } from '../../html/serialise.js';
import { sortedValue } from '../../html/style.js';
import { piecesOf, withAttributes } from '../../html/tokenizer.js';
import { type GeneralHtmlValue, htmlAttributesKey, tagAttributesOf, tagOf } from './general-html.js';
import { hashOf } from './hash.js';
import { continuesItem } from './list-separator.js';
import { FLAGS, canonicalJson } from './style.js';
import { type TreeElement, type TreeNode, isElement } from './tree.js';

/** Writes sibling elements as the editor would. */
export type ToHtml = (...elements: TreeElement[]) => string;

const PLAIN_ELEMENT =
  /^(?:paragraph|heading\d|codeBlock|caption|htmlSummary|softBreak|horizontalLine|table|tableRow|tableCell)$/;
/** The attributes that a request states in other fields, or that never reach the HTML. */
const STATED = new RegExp(
  `^(?:${FLAGS.join('|')}|linkHref|language|headingRows|colspan|rowspan|list(?:Type|Indent|Item\\w+)|selection:.*)$`,
);
/** The values that the editor gives a list which has no such attribute in its HTML. */
export const LIST_DEFAULTS: Record<string, string> = {
  listStyle: 'default',
  listStart: '1',
  listReversed: 'false',
};

/** The `id` attribute of a heading. */
export function anchorOf(element: TreeElement): string | undefined {
  const level = /^heading(\d)$/.exec(element.name)?.[1];
  const held =
    level && (element.getAttribute(htmlAttributesKey(`h${level}`)) as GeneralHtmlValue | undefined);
  return held ? held.attributes?.id : undefined;
}

export function isPlain(node: TreeNode): boolean {
  const onlyAnchor = isElement(node) && canonicalJson({ attributes: { id: anchorOf(node) } });
  const isStated = ([name, value]: [string, unknown]) =>
    STATED.test(name) || LIST_DEFAULTS[name] === String(value) || canonicalJson(value) === onlyAnchor;
  if (![...node.getAttributes()].every(isStated)) return false;
  return !isElement(node) || (PLAIN_ELEMENT.test(node.name) && [...node.getChildren()].every(isPlain));
}

/** A longer value, such as a picture's data, is shown as a short stand-in, which a reply may repeat. */
const LONGEST_VALUE = 500;

export const shortened = (value: string) => (value.length > LONGEST_VALUE ? `kept:${hashOf(value)}` : value);

/** The only character references that the editor writes. */
const WRITTEN_ENTITIES: Record<string, string> = {
  '&amp;': '&',
  '&lt;': '<',
  '&gt;': '>',
  '&quot;': '"',
  '&nbsp;': '\u00a0',
};

/** Writes a start tag in one fixed order, so that the page and the headless document show a block alike. */
function tidyTag(tag: string, name: string): string {
  const attributes: string[] = [];
  withAttributes(tag, ({ name, value }) => {
    const shown = shortened(
      sortedValue(
        name,
        value.replace(/&\w+;/g, (entity) => WRITTEN_ENTITIES[entity] ?? entity),
      ),
    );
    attributes.push(` ${name}="${escapeAttribute(shown)}"`);
  });
  return `<${name}${attributes.sort().join('')}${tag.endsWith('/>') ? '/' : ''}>`;
}

/** The HTML of one block. A further block of a list item is written without the list around it. */
export function markupOf(element: TreeElement, toHtml: ToHtml): string {
  const html = toHtml(element);
  const isFurther = element.hasAttribute('listItemId') && continuesItem(element);
  return piecesOf(isFurther ? html.replace(/^<[ou]l\b[^>]*><li\b[^>]*>|<\/li><\/[ou]l>$/g, '') : html)
    .map(({ kind, name, html }) => (kind === 'open' ? tidyTag(html, name) : html))
    .join('');
}

/** The tag of a wrapper. For an element of a page's own plugin, it is the element's name. */
export const tagOfWrapper = ({ name }: TreeElement) =>
  name === 'blockQuote' ? 'blockquote' : (tagOf(name) ?? name);

export function attributesOfWrapper(element: TreeElement): Record<string, string> {
  const attributes = tagAttributesOf(element.getAttribute(htmlAttributesKey(tagOfWrapper(element))));
  return Object.fromEntries(
    Object.entries(attributes)
      .map(([name, value]): [string, string] => [name, shortened(sortedValue(name, value))])
      .sort(),
  );
}
