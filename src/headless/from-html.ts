import type { Attributes } from '../edits/document/style.js';
import { htmlAttributesKey } from '../edits/document/tree.js';
import {
  type HtmlElement,
  type HtmlNode,
  WRAPPER_TAGS,
  isBlockNode,
  wordsIn,
} from '../edits/reply/clean-html.js';
import { newId } from '../protocol/ids.js';
import { Character, HeadlessElement, type HeadlessNode, INLINE_STYLES, charactersOf } from './nodes.js';

const SYNONYMS = new Map(Object.entries({ b: 'strong', em: 'i', del: 's', strike: 's' }));

const elementsNamed = ({ children }: HtmlElement, pattern: RegExp) =>
  children.filter((child): child is HtmlElement => typeof child !== 'string' && pattern.test(child.name));

/** The attributes that the model has no name for, kept under the key that CKEditor would give them. */
function otherAttributes({ name, attributes }: HtmlElement, ...known: string[]): Attributes {
  const others = Object.entries(attributes).filter(([key]) => !known.includes(key));
  return others.length ? { [htmlAttributesKey(name)]: { attributes: Object.fromEntries(others) } } : {};
}

function imageOf(
  name: string,
  image: HtmlElement,
  attributes: Attributes,
  children?: HeadlessNode[],
): HeadlessElement {
  const { src, alt } = image.attributes;
  const own = { src, ...(alt !== undefined && { alt }), ...otherAttributes(image, 'src', 'alt') };
  return new HeadlessElement(name, { ...attributes, ...own }, children);
}

function styleOfTag(element: HtmlElement): Attributes {
  const name = SYNONYMS.get(element.name) ?? element.name;
  if (Object.hasOwn(INLINE_STYLES, name)) return { [INLINE_STYLES[name]!]: true };
  if (name !== 'a') return { [`html:${name}`]: { attributes: element.attributes } };
  const { href, ...others } = element.attributes;
  if (href === undefined) return {};
  return { linkHref: href, ...(Object.keys(others).length > 0 && { htmlA: { attributes: others } }) };
}

function inlineOf(nodes: HtmlNode[], style: Attributes = {}): HeadlessNode[] {
  return nodes.flatMap((node) => {
    if (typeof node === 'string') return charactersOf(node.replace(/[ \t\r\n]+/g, ' '), style);
    if (node.name === 'br') return charactersOf('\n', style);
    if (node.name === 'img') return [imageOf('imageInline', node, style)];
    return inlineOf(node.children, { ...style, ...styleOfTag(node) });
  });
}

/** Without the spaces that a browser would not show. */
function lineOf(nodes: HtmlNode[]): HeadlessNode[] {
  const isSpace = (node?: HeadlessNode) => node instanceof Character && node.data === ' ';
  const isEdge = (node?: HeadlessNode) =>
    !node || (node instanceof HeadlessElement && node.name === 'softBreak');
  const line = inlineOf(nodes)
    .filter((node, at, all) => !(isSpace(node) && isSpace(all[at - 1])))
    .filter((node, at, all) => !(isSpace(node) && (isEdge(all[at - 1]) || isEdge(all[at + 1]))));
  return line.length === 1 && (line[0] as Character).data === '\u00a0' ? [] : line;
}

const orParagraph = (blocks: HeadlessElement[]) =>
  blocks.length ? blocks : [new HeadlessElement('paragraph')];

function itemsOf(list: HtmlElement): HeadlessElement[] {
  return elementsNamed(list, /^li$/).flatMap((item) => {
    const listType = list.name === 'ol' ? 'numbered' : 'bulleted';
    const own = {
      listItemId: newId(),
      listIndent: 0,
      listType,
      ...otherAttributes(list),
      ...otherAttributes(item),
    };
    const blocks = orParagraph(elementsOfHtml(item.children));
    for (const block of blocks) {
      const depth = block.getAttribute('listIndent');
      block.setAttributes(typeof depth === 'number' ? { listIndent: depth + 1 } : own);
    }
    return blocks;
  });
}

const captionsIn = (...holders: HtmlElement[]) =>
  holders
    .flatMap((holder) => elementsNamed(holder, /caption$/))
    .map(({ children }) => new HeadlessElement('caption', {}, lineOf(children)));

function tableOf(table: HtmlElement, figure?: HtmlElement): HeadlessElement {
  const rows = elementsNamed(table, /^t(?:head|body|foot)$/).flatMap((section) =>
    elementsNamed(section, /^tr$/),
  );
  const cellOf = (cell: HtmlElement) => {
    const spans = ['colspan', 'rowspan']
      .map((name) => [name, Number(cell.attributes[name])] as const)
      .filter(([, span]) => span > 1);
    const attributes = { ...Object.fromEntries(spans), ...otherAttributes(cell, 'colspan', 'rowspan') };
    return new HeadlessElement('tableCell', attributes, orParagraph(elementsOfHtml(cell.children)));
  };
  const headingRows = [...rows, table].findIndex(
    (row) => row === table || elementsNamed(row, /^td$/).length > 0,
  );
  return new HeadlessElement(
    'table',
    { ...(headingRows > 0 && { headingRows }), ...otherAttributes(table) },
    [
      ...rows.map(
        (row) =>
          new HeadlessElement('tableRow', otherAttributes(row), elementsNamed(row, /^t[dh]$/).map(cellOf)),
      ),
      ...captionsIn(table, ...(figure ? [figure] : [])),
    ],
  );
}

function blockOf(element: HtmlElement): HeadlessElement[] {
  const { name, children } = element;
  const made = (as: string, content?: HeadlessNode[]) => [
    new HeadlessElement(as, otherAttributes(element), content),
  ];
  const [table, image] =
    name === 'figure' ? [elementsNamed(element, /^table$/)[0], elementsNamed(element, /^img$/)[0]] : [];
  if (table || name === 'table') return [tableOf(table ?? element, table && element)];
  if (image) return [imageOf('imageBlock', image, {}, captionsIn(element))];
  if (/^(?:p|h[1-6])$/.test(name))
    return made(name.replace('h', 'heading').replace(/^p$/, 'paragraph'), lineOf(children));
  if (name === 'ul' || name === 'ol') return itemsOf(element);
  if (name === 'blockquote') return made('blockQuote', orParagraph(elementsOfHtml(children)));
  if (name === 'hr') return made('horizontalLine');
  if (name !== 'pre') return elementsOfHtml(children);
  const language =
    /language-(\S+)/.exec(elementsNamed(element, /^code$/)[0]?.attributes.class ?? '')?.[1] ?? 'plaintext';
  return [new HeadlessElement('codeBlock', { language }, charactersOf(wordsIn(element), {}))];
}

/** Reads the HTML that the editor's own features stand for, into the elements that CKEditor would make of it. */
export function elementsOfHtml(nodes: HtmlNode[]): HeadlessElement[] {
  const blocks: HeadlessElement[] = [];
  let loose: HtmlNode[] = [];
  const flush = () => {
    const line = lineOf(loose);
    if (line.length) blocks.push(new HeadlessElement('paragraph', {}, line));
    loose = [];
  };
  for (const node of nodes) {
    if (typeof node === 'string' || !(isBlockNode(node) || WRAPPER_TAGS.includes(node.name)))
      loose.push(node);
    else {
      flush();
      blocks.push(...blockOf(node));
    }
  }
  flush();
  return blocks;
}
