import { STRAY_HEADER, gridOf } from '../edits/document/grid.js';
import { LIST_SEPARATOR } from '../edits/document/list-separator.js';
import type { Attributes } from '../edits/document/style.js';
import { MARKUP, NOTE_LINK } from '../edits/document/notes.js';
import { noteLinkOf, plainCopyOf } from '../html/note-links.js';
import { CONTAINER_TAGS } from '../html/blocks.js';
import { EQUATION } from '../edits/document/equations.js';
import { writeMathml } from '../html/clean-mathml.js';
import { writeHtml } from '../html/serialise.js';
import { type HtmlElement, type HtmlNode, wordsIn } from '../html/tree.js';
import { RteError } from '../protocol/errors.js';
import { newId } from '../protocol/ids.js';
import { declarationsOf, declaredFormat, formatIn, otherAttributes } from './attributes.js';
import {
  Character,
  HeadlessElement,
  type HeadlessNode,
  SCHEMA,
  charactersOf,
  isCustomElement,
} from './nodes.js';
import { boxOf, isBoxTag } from './markdown-boxes.js';
import { EMBED_TAGS, FORMAT_TAGS, LABEL_TAGS, isBlockTag, isObjectTag } from './tags.js';
import { modelNameOf } from '../edits/document/general-html.js';
import { withCollapsedSpace } from './white-space.js';

const MOST_CELLS = 100_000;
const IMAGE_ATTRIBUTES = ['src', 'alt', 'width', 'height'];

const elementsNamed = ({ children }: HtmlElement, pattern: RegExp) =>
  children.filter((child): child is HtmlElement => typeof child !== 'string' && pattern.test(child.name));

const firstIn = (parent: HtmlElement, name: string): HtmlElement | undefined =>
  elementsNamed(parent, /./).reduce<HtmlElement | undefined>(
    (found, child) => found ?? (child.name === name ? child : firstIn(child, name)),
    undefined,
  );

const hasClass = ({ attributes }: HtmlElement, name: string) => attributes.class?.split(/\s+/).includes(name);
const isInline = (node: HeadlessNode) => node instanceof Character || SCHEMA.isInline(node);
const holdsBlocks = (element: HtmlElement): boolean =>
  elementsNamed(element, /./).some((child) => isBlockTag(child.name) || holdsBlocks(child));

function imageOf(name: string, image: HtmlElement, format: Attributes, children?: HeadlessNode[]) {
  const stated = Object.entries(image.attributes).filter(([key]) => IMAGE_ATTRIBUTES.includes(key));
  // The editor writes the ratio of an image's width and height by itself.
  const own = {
    ...Object.fromEntries(stated),
    ...otherAttributes(image, ...IMAGE_ATTRIBUTES, 'aspect-ratio'),
  };
  return new HeadlessElement(name, { ...format, ...own }, children);
}

/**
 * Wraps each run of inline nodes in a block from `newBlock`. A node for which `standsAlone` is true is not wrapped,
 * unless it follows other inline nodes.
 */
function inBlocks(
  flow: HeadlessNode[],
  newBlock: (line: HeadlessNode[]) => HeadlessElement,
  standsAlone: (node: HeadlessNode) => boolean,
): HeadlessElement[] {
  const blocks: HeadlessElement[] = [];
  let line: HeadlessNode[] = [];
  const flush = () => {
    if (line.some((node) => !(node instanceof Character) || node.data.trim())) blocks.push(newBlock(line));
    line = [];
  };
  for (const node of flow) {
    if (isInline(node) && (line.length || !standsAlone(node))) line.push(node);
    else {
      flush();
      blocks.push(node as HeadlessElement);
    }
  }
  flush();
  return blocks;
}

const paragraph = (line?: HeadlessNode[]) => new HeadlessElement('paragraph', {}, line);
const orParagraph = (blocks: HeadlessElement[]) => (blocks.length ? blocks : [paragraph()]);

const blocksIn = ({ children }: HtmlElement, format: Attributes) =>
  inBlocks(flowOf(children, format), paragraph, isCustomElement);

/** Converts an element that holds text, such as a paragraph or a heading. A block nested in it splits it in two. */
function textBlocks(name: string, element: HtmlElement, format: Attributes, known: string[] = []) {
  const flow = flowOf(element.children, format);
  // A line break keeps only the formatting that the text after it has.
  flow.forEach((node, at) => {
    const next = flow[at + 1];
    if (!('name' in node && node.name === 'softBreak' && next instanceof Character)) return;
    const isShared = ([key, value]: [string, unknown]) =>
      JSON.stringify(next.attributes[key]) === JSON.stringify(value);
    node.attributes = Object.fromEntries(node.getAttributes().filter(isShared));
  });
  const given = declarationsOf(element)['text-align'] ?? element.attributes.align ?? '';
  const alignment =
    /^(?:paragraph|heading\d|htmlDivParagraph)$/.test(name) &&
    /^(?:left|right|center|justify)$/.test(given) &&
    given;
  const attributes = alignment
    ? { alignment, ...otherAttributes(element, ...known, 'text-align', 'align') }
    : otherAttributes(element, ...known);
  const newBlock = (line: HeadlessNode[]) => new HeadlessElement(name, attributes, line);
  return flow.every(isInline) ? [newBlock(flow)] : inBlocks(flow, newBlock, () => false);
}

function listAttributesOf(list: HtmlElement): Attributes {
  const { start, reversed } = list.attributes;
  const listStyle = declarationsOf(list)['list-style-type'];
  return {
    ...(listStyle && { listStyle }),
    ...(start && start !== '1' && { listStart: start }),
    ...(reversed !== undefined && { listReversed: true }),
    ...otherAttributes(list, 'list-style-type', 'start', 'reversed'),
  };
}

/** The attributes of a table or a `<figure>`, apart from the class `table` or `image`, which the editor drops. */
function attributesBesideKind(figure: HtmlElement | undefined, kind: string): Attributes {
  const classes = figure?.attributes.class?.split(/\s+/).filter((name) => name !== kind) ?? [];
  return figure
    ? otherAttributes({ ...figure, attributes: { ...figure.attributes, class: classes.join(' ') } })
    : {};
}

/** The attributes that a block image has for the link around it. */
function linkIn(figure: HtmlElement): Attributes {
  const link = elementsNamed(figure, /^a$/).find((each) => firstIn(each, 'img'));
  if (link?.attributes.href === undefined) return {};
  const { linkHref, htmlA } = formatIn(link, {});
  return { linkHref, ...(htmlA !== undefined && { htmlLinkAttributes: htmlA }) };
}

function itemOf(item: HtmlElement, list: HtmlElement | undefined, format: Attributes): HeadlessElement[] {
  const own = {
    listItemId: newId(),
    listIndent: 0,
    listType: list?.name === 'ol' ? 'numbered' : 'bulleted',
    ...(list && listAttributesOf(list)),
    ...otherAttributes(item),
  };
  const blocks = blocksIn(item, { ...format, ...declaredFormat(item).format });
  if (!blocks[0] || blocks[0].hasAttribute('listIndent')) blocks.unshift(paragraph());
  return blocks.map((block) =>
    block.hasAttribute('listIndent') ? indented(block) : withAttributes(block, own),
  );
}

function withAttributes(block: HeadlessElement, attributes: Attributes): HeadlessElement {
  block.setAttributes(attributes);
  return block;
}

const indented = (block: HeadlessElement) =>
  withAttributes(block, { listIndent: Number(block.getAttribute('listIndent')) + 1 });

function itemsOf(list: HtmlElement, format: Attributes): HeadlessElement[] {
  return elementsNamed(list, /^(?:li|[ou]l)$/).flatMap((child, at) =>
    child.name === 'li'
      ? itemOf(child, list, format)
      : itemsOf(child, format).map((block) => (at ? indented(block) : block)),
  );
}

const captionsIn = (format: Attributes, ...holders: HtmlElement[]) =>
  holders
    .flatMap((holder) => elementsNamed(holder, /caption$/))
    .map(({ children }) => {
      const line = flowOf(children, format).flatMap((node) =>
        isInline(node) ? node : (node as HeadlessElement).children,
      );
      return new HeadlessElement('caption', {}, line.filter(isInline));
    });

function tableOf(table: HtmlElement, format: Attributes, figure?: HtmlElement): HeadlessElement {
  const [head, body, foot] = [/^thead$/, /^tbody$/, /^tfoot$/].map((section) =>
    elementsNamed(table, section).flatMap((each) => elementsNamed(each, /^tr$/)),
  );
  const rows = [head!, body!, foot!].flat();
  let places = 0;
  const headers = new Set<unknown>();
  const cellOf = (cell: HtmlElement) => {
    const spans = ['colspan', 'rowspan']
      .map((name) => [name, Number(cell.attributes[name])] as const)
      .filter(([, span]) => span > 1);
    // The size is checked before the table is laid out, because the layout takes time for every position that a merged
    // cell covers.
    const { colspan = 1, rowspan = 1 } = Object.fromEntries(spans);
    assertFewCells((places += colspan * Math.min(rowspan, rows.length)));
    const attributes = { ...Object.fromEntries(spans), ...otherAttributes(cell, 'colspan', 'rowspan') };
    const blocks = blocksIn(cell, { ...format, ...declaredFormat(cell).format });
    const element = new HeadlessElement('tableCell', attributes, orParagraph(blocks));
    if (cell.name === 'th') headers.add(element);
    return element;
  };
  const cellsIn = (row: HtmlElement) => elementsNamed(row, /^t[dh]$/);
  const isHeading = (row: HtmlElement) =>
    !elementsNamed(row, /^td$/).length && cellsIn(row).length === cellsIn(rows[0]!).length;
  const headingRows = head!.length || [...rows, table].findIndex((row) => row === table || !isHeading(row));
  // As in CKEditor, the rows of the footer have no say in which columns are headers.
  const bodyRows = rows.slice(headingRows, rows.length - foot!.length);
  const leadingHeaders = bodyRows.map((row) => {
    const cells = cellsIn(row);
    const first = cells.findIndex(({ name }) => name === 'td');
    return cells
      .slice(0, first < 0 ? undefined : first)
      .reduce((sum, cell) => sum + (Number(cell.attributes.colspan) || 1), 0);
  });
  // A row that a header cell reaches down into has fewer of its own, so the first row decides if any cell does.
  const reachesDown = bodyRows.some((row) =>
    elementsNamed(row, /^th$/).some(({ attributes }) => attributes.rowspan),
  );
  const headingColumns = leadingHeaders.reduce(
    (least, count) => (reachesDown ? least : Math.min(least, count)),
    leadingHeaders[0] ?? 0,
  );
  const attributes = {
    ...(headingRows > 0 && { headingRows }),
    ...(headingColumns > 0 && { headingColumns }),
    ...attributesBesideKind(table, 'table'),
    ...attributesBesideKind(figure, 'table'),
  };
  const made = withFullRows(
    new HeadlessElement('table', attributes, [
      ...rows.map((row) => new HeadlessElement('tableRow', otherAttributes(row), cellsIn(row).map(cellOf))),
      ...captionsIn(format, table, ...(figure ? [figure] : [])),
    ]),
  );
  for (const { element, row, column } of gridOf(made).cells)
    if (headers.has(element) && row >= headingRows && column >= headingColumns)
      (element as HeadlessElement).setAttributes({ [STRAY_HEADER]: true });
  return made;
}

function assertFewCells(count: number): void {
  if (count > MOST_CELLS)
    throw new RteError(
      'document-too-large',
      `A table has over ${MOST_CELLS.toLocaleString('en')} cells. Split it.`,
    );
}

/** Pads short rows with empty cells, as CKEditor does. */
function withFullRows(table: HeadlessElement): HeadlessElement {
  const { rows, cells, size } = gridOf(table);
  assertFewCells(size.row * size.column);
  const missing = rows.map(() => size.column);
  for (const cell of cells)
    for (let row = cell.row; row < Math.min(rows.length, cell.row + cell.size.row); row++)
      missing[row]! -= cell.size.column;
  (rows as HeadlessElement[]).forEach((row, at) => {
    const added = Array.from(
      { length: missing[at]! },
      () => new HeadlessElement('tableCell', {}, [paragraph()]),
    );
    row.splice(row.maxOffset, row.maxOffset, added);
  });
  return table;
}

function blocksOf(element: HtmlElement, outer: Attributes): HeadlessElement[] {
  const { name } = element;
  const { format: declared, known } = declaredFormat(element);
  const format = { ...outer, ...declared };
  const made = (as: string, content?: HeadlessNode[]) => [
    new HeadlessElement(as, otherAttributes(element), content),
  ];
  const [table, image] = ['table', 'img'].map((tag) =>
    name === 'figure' && hasClass(element, tag.replace('img', 'image')) ? firstIn(element, tag) : undefined,
  );
  if (table || name === 'table') return [tableOf(table ?? element, format, table && element)];
  if (image) {
    const attributes = { ...attributesBesideKind(element, 'image'), ...linkIn(element) };
    return [imageOf('imageBlock', image, attributes, captionsIn(format, element))];
  }
  if (name === 'p') return textBlocks('paragraph', element, format, known);
  if (/^h\d$/.test(name)) return textBlocks(name.replace('h', 'heading'), element, format, known);
  if (name === 'ul' || name === 'ol') return itemsOf(element, format);
  if (name === 'li') return itemOf(element, undefined, format);
  if (name === 'blockquote') return made('blockQuote', orParagraph(blocksIn(element, format)));
  if (name === 'hr') return made('horizontalLine');
  if (
    name === 'section' &&
    element.attributes.class &&
    !wordsIn(element).trim() &&
    !elementsNamed(element, /./).length
  )
    return [new HeadlessElement('rteWidget', { source: { ...element, children: [] } })];
  if (name === 'div' && 'data-rte-box' in element.attributes)
    return [new HeadlessElement('rteBlockBox', { source: element })];
  if (name === 'div' && !holdsBlocks(element)) return textBlocks('htmlDivParagraph', element, format, known);
  if (LABEL_TAGS.has(name)) return textBlocks(modelNameOf(name), element, format, known);
  if (CONTAINER_TAGS.includes(name)) return made(modelNameOf(name), blocksIn(element, format));
  if (name !== 'pre') return blocksIn(element, format);
  const [code] = elementsNamed(element, /^code$/);
  const content = element.children.filter((child) =>
    typeof child === 'string' ? child.trim() : child.name === 'code' || child.children.length > 0,
  );
  if (!code || content.length > 1) return textBlocks('htmlPre', element, format, known);
  const language = /language-(\S+)/.exec(code.attributes.class ?? '')?.[1] ?? 'plaintext';
  return [new HeadlessElement('codeBlock', { language }, charactersOf(wordsIn(element), {}))];
}

/** Converts HTML nodes into one flat list of characters, inline objects and blocks, in document order. */
function flowOf(nodes: HtmlNode[], format: Attributes): HeadlessNode[] {
  let previous: HtmlElement | undefined;
  return nodes.flatMap((node): HeadlessNode[] => {
    const followsList = typeof node !== 'string' && /^[ou]l$/.test(node.name) && previous?.name === node.name;
    if (typeof node !== 'string' || node.trim()) previous = typeof node === 'string' ? undefined : node;
    if (followsList) return [new HeadlessElement(LIST_SEPARATOR), ...blocksOf(node, format)];
    if (typeof node === 'string') return charactersOf(node, format);
    const { name, attributes, children } = node;
    if (isBoxTag(node)) return [boxOf(node, format)];
    if (noteLinkOf(node))
      return [new HeadlessElement(NOTE_LINK, { ...format, [MARKUP]: [plainCopyOf(node)] })];
    if (name === 'math') return [new HeadlessElement(EQUATION, { ...format, mathml: writeMathml(node) })];
    if (name === 'br') return charactersOf('\n', format);
    if (name === 'img') return [imageOf('imageInline', node, format)];
    if (isBlockTag(name)) return blocksOf(node, format);
    // CKEditor keeps an empty `<a>`, `<i>` or `<span>` that has attributes, because it may be an icon or a link target.
    const isEmpty = /^(?:a|i|span)$/.test(name) && children.every((child) => child === '');
    if (isObjectTag(name) || (isEmpty && Object.keys(attributes).length > 0)) {
      const as = isEmpty || EMBED_TAGS.has(name) ? 'htmlObject' : 'htmlCustomElement';
      const ruby = name === 'ruby' && { htmlElementName: name, htmlContent: writeHtml(children) };
      return [new HeadlessElement(as, { ...format, ...ruby, source: node })];
    }
    return flowOf(children, FORMAT_TAGS.has(name) ? formatIn(node, format) : format);
  });
}

/** Converts parsed HTML into the model elements that CKEditor would make of it with this editor's plugins. */
export const elementsOfHtml = (nodes: HtmlNode[]): HeadlessElement[] =>
  blocksIn({ name: 'div', attributes: {}, children: withCollapsedSpace(nodes) }, {});
