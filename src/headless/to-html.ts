import { EQUATION } from '../edits/document/equations.js';
import { parseMathml } from '../html/clean-mathml.js';
import { textOf } from '../edits/document/block.js';
import { runsIn } from '../edits/document/block-reader.js';
import { STRAY_HEADER, gridOf } from '../edits/document/grid.js';
import { LIST_SEPARATOR } from '../edits/document/list-separator.js';
import type { Attributes } from '../edits/document/style.js';
import { htmlAttributesKey, modelNameOf, tagAttributesOf, tagOf } from '../edits/document/general-html.js';
import { CONTAINER_TAGS } from '../html/blocks.js';
import { parseStyle, writeStyle } from '../html/style.js';
import type { HtmlElement, HtmlNode } from '../html/tree.js';
import { NOTE_LINK, markupOf } from '../edits/document/notes.js';
import { COLOURS } from './attributes.js';
import { boxTagOf, isBox } from './markdown-boxes.js';
import {
  Character,
  type HeadlessElement,
  type HeadlessNode,
  INLINE_STYLES,
  isCustomElement,
} from './nodes.js';
import { keepsSpaces } from './white-space.js';

type Tag = Omit<HtmlElement, 'children'>;

const TAGS = new Map(Object.entries(INLINE_STYLES).map(([tag, style]) => [style, tag]));

function tagFor(
  element: HeadlessElement,
  name: string,
  children: HtmlNode[],
  own: Attributes = {},
): HtmlElement {
  const stated = Object.entries(own).flatMap(([key, value]) =>
    value === undefined ? [] : [[key, `${value as string}`] as const],
  );
  const attributes = {
    ...tagAttributesOf(element.getAttribute(htmlAttributesKey(name))),
    ...Object.fromEntries(stated),
  };
  return { name, attributes, children };
}

function ownAttributesOf({
  name,
  attributes: { src, alt, width, height, htmlImgAttributes },
}: HeadlessElement): Attributes {
  const ratio =
    name === 'imageBlock' && width && height ? `aspect-ratio:${width as string}/${height as string};` : '';
  return {
    style: ratio + (tagAttributesOf(htmlImgAttributes).style ?? '') || undefined,
    src,
    alt,
    width,
    height,
  };
}

/** Adds a CSS declaration to the `style` that an element has from General HTML Support. */
function styled(tag: HtmlElement, property: string, value: unknown): HtmlElement {
  if (typeof value !== 'string') return tag;
  const style = writeStyle(
    Object.entries({ ...parseStyle(tag.attributes.style ?? ''), [property]: value }).sort(),
  );
  return { ...tag, attributes: { ...tag.attributes, style } };
}

const imageTag = (image: HeadlessElement) => tagFor(image, 'img', [], ownAttributesOf(image));

/** The tag of an opaque element, which is written as it was read. */
const keptTagOf = (element: HeadlessElement) =>
  element.name === EQUATION
    ? parseMathml(element.attributes.mathml as string)
    : isBox(element)
      ? boxTagOf(element)
      : element.name === NOTE_LINK
        ? markupOf(element)
        : (element.attributes.source as HtmlElement | undefined);

function linked({ attributes }: HeadlessElement, image: HtmlElement): HtmlElement {
  const { linkHref: href, htmlLinkAttributes } = attributes;
  return typeof href === 'string'
    ? { name: 'a', attributes: { ...tagAttributesOf(htmlLinkAttributes), href }, children: [image] }
    : image;
}

/**
 * The formatting tags around a node, from the outermost. As in CKEditor, the link and the colours come first, and the others are sorted
 * by name.
 */
function tagsAround({ attributes }: HeadlessNode): Tag[] {
  const { linkHref, htmlA } = attributes;
  const tags = Object.entries(attributes).flatMap(([key, value]): Tag[] => {
    const name = key !== 'htmlContent' && (TAGS.get(key) ?? tagOf(key));
    // A link or a flag and the attributes of its tag are written as one tag.
    const isMerged =
      name === 'a' ? linkHref !== undefined : !!name && TAGS.has(key) && modelNameOf(name) in attributes;
    return name && !isMerged ? [{ name, attributes: tagAttributesOf(value) }] : [];
  });
  const link =
    typeof linkHref === 'string'
      ? [{ name: 'a', attributes: { ...tagAttributesOf(htmlA), href: linkHref } }]
      : [];
  const colours = Object.entries(COLOURS).flatMap(([key, property]): [string, string][] =>
    attributes[key] ? [[property, attributes[key] as string]] : [],
  );
  const colour = colours.length ? [{ name: 'span', attributes: { style: writeStyle(colours.sort()) } }] : [];
  return [...link, ...colour, ...tags.sort((a, b) => a.name.localeCompare(b.name))];
}

/** Whether only custom elements other than ruby lie between `at` and a space or the end. CKEditor looks past them. */
function meetsGap(children: HeadlessNode[], at: number): boolean {
  let next = at + 1;
  while (isCustomElement(children[next])) next++;
  const after = children[next];
  return !after || (next > at + 1 && after instanceof Character && after.data === ' ');
}

function inlineHtml(block: HeadlessElement, tagName: string): HtmlNode[] {
  const { children } = block;
  const line: HtmlNode[] = [];
  const isPreformatted = keepsSpaces(tagFor(block, tagName, []));
  for (const [at, node] of children.entries()) {
    // A space at the start of a line or the end of a block would collapse, so it is written as a no-break space.
    const startsLine = !at || (children[at - 1] as HeadlessElement).name === 'softBreak';
    const isAtEdge = !isPreformatted && (startsLine || meetsGap(children, at));
    let siblings = line;
    for (const tag of tagsAround(node)) {
      const last = siblings.at(-1);
      const isOpen =
        typeof last === 'object' && JSON.stringify({ ...last, children: undefined }) === JSON.stringify(tag);
      if (!isOpen) siblings.push({ ...tag, children: [] });
      siblings = (siblings.at(-1) as HtmlElement).children;
    }
    siblings.push(
      node instanceof Character
        ? isAtEdge && node.data === ' '
          ? '\u00a0'
          : node.data
        : node.name === 'softBreak'
          ? isPreformatted
            ? '\n'
            : tagFor(node, 'br', [])
          : (keptTagOf(node) ?? imageTag(node)),
    );
  }
  return line.length ? line : ['\u00a0'];
}

const elementsIn = ({ children }: HeadlessElement, name?: string) =>
  (children as HeadlessElement[]).filter((child) => !name || child.name === name);

/**
 * Removes the `<p>` around the only paragraph of a table cell or list item if it has no attributes, as CKEditor does.
 */
function withoutLoneParagraph(nodes: HtmlNode[]): HtmlNode[] {
  const [first, ...rest] = nodes as HtmlElement[];
  const isBare =
    first?.name === 'p' &&
    !Object.keys(first.attributes).length &&
    rest.every(({ name }) => /^[ou]l$/.test(name));
  return isBare ? [...first.children, ...rest] : nodes;
}

function figureOf(element: HeadlessElement, kind: string, content: HtmlElement): HtmlElement {
  const captions = elementsIn(element, 'caption').map((caption) =>
    tagFor(caption, 'figcaption', inlineHtml(caption, 'figcaption')),
  );
  const figure = tagFor(element, 'figure', [content, ...captions]);
  return {
    ...figure,
    attributes: { ...figure.attributes, class: `${kind} ${figure.attributes.class ?? ''}`.trim() },
  };
}

function tableHtml(table: HeadlessElement): HtmlElement {
  const headingRows = Number(table.attributes.headingRows ?? 0);
  const inHeaderColumn = new Set(
    gridOf(table).cells.flatMap(({ element, column }) =>
      column < Number(table.attributes.headingColumns) ? element : [],
    ),
  );
  const rows = elementsIn(table, 'tableRow').map((row, at) => {
    const cells = elementsIn(row).map((cell) => {
      const { colspan, rowspan } = cell.attributes;
      return tagFor(
        cell,
        at < headingRows || inHeaderColumn.has(cell) || cell.hasAttribute(STRAY_HEADER) ? 'th' : 'td',
        withoutLoneParagraph(htmlOfElements(elementsIn(cell))),
        {
          colspan,
          rowspan,
        },
      );
    });
    return tagFor(row, 'tr', cells);
  });
  const sections = [
    tagFor(table, 'thead', rows.slice(0, headingRows)),
    tagFor(table, 'tbody', rows.slice(headingRows)),
  ];
  return figureOf(
    table,
    'table',
    tagFor(
      table,
      'table',
      sections.filter(({ children }) => children.length),
    ),
  );
}

function blockHtml(block: HeadlessElement): HtmlElement {
  const { name, attributes } = block;
  if (name === 'table') return tableHtml(block);
  if (name === 'imageBlock') return figureOf(block, 'image', linked(block, imageTag(block)));
  if (name === 'blockQuote') return tagFor(block, 'blockquote', htmlOfElements(elementsIn(block)));
  if (name === 'horizontalLine') return tagFor(block, 'hr', []);
  if (attributes.source) return keptTagOf(block)!;
  const tag = name === 'htmlDivParagraph' ? 'div' : tagOf(name);
  if (tag === 'dt' || tag === 'dd')
    return tagFor(block, tag, withoutLoneParagraph(htmlOfElements(elementsIn(block))));
  if (CONTAINER_TAGS.includes(tagOf(name) ?? ''))
    return tagFor(block, tag!, htmlOfElements(elementsIn(block)));
  if (name !== 'codeBlock') {
    const own = tag ?? name.replace('heading', 'h').replace('paragraph', 'p');
    return styled(tagFor(block, own, inlineHtml(block, own)), 'text-align', attributes.alignment);
  }
  return tagFor(block, 'pre', [
    tagFor(block, 'code', [textOf(runsIn(block))], { class: `language-${attributes.language as string}` }),
  ]);
}

/**
 * Converts model blocks to HTML nodes. The model's lists are flat, so they are nested here. `depth` is the `listIndent`
 * of the list level that is being written.
 */
export function htmlOfElements(blocks: HeadlessElement[], depth = 0): HtmlNode[] {
  const html: HtmlElement[] = [];
  const depthOf = (block?: HeadlessElement) => Number(block?.attributes.listIndent ?? -1);
  let previous: HtmlElement | undefined;
  for (let at = 0; at < blocks.length;) {
    const first = blocks[at++]!;
    if (depthOf(first) < depth) {
      if (first.name !== LIST_SEPARATOR) html.push(blockHtml(first));
      previous = undefined;
      continue;
    }
    const item = [first];
    while (depthOf(blocks[at]) > depth || blocks[at]?.attributes.listItemId === first.attributes.listItemId)
      item.push(blocks[at++]!);
    const { listType, listStyle, listStart: start, listReversed } = first.attributes;
    const own = { reversed: listReversed ? 'reversed' : undefined, start };
    const list = styled(
      tagFor(first, listType === 'numbered' ? 'ol' : 'ul', [], own),
      'list-style-type',
      listStyle,
    );
    if (JSON.stringify({ ...previous, children: [] }) !== JSON.stringify(list)) html.push((previous = list));
    previous!.children.push(tagFor(first, 'li', withoutLoneParagraph(htmlOfElements(item, depth + 1))));
  }
  return html;
}
