// Works out the Word formatting of an HTML element from its tag, its inline CSS and the formatting that it inherits.

import { UNLISTED } from '../html/numbering-attributes.js';
import type { HtmlElement } from '../html/tree.js';
import { type Css, colorOf, twipsOf } from './css.js';
import type { Mark, TextLook } from './review/marks.js';

/** A link with a `field` is a cross-reference, and is written as a field with that instruction. */
export type Link = { url: string } | { bookmark: string; field?: string };

/** The formatting of text. Child elements inherit it, as in CSS. */
export interface TextFormat extends TextLook {
  color?: string;
  fill?: string;
  capitals?: boolean;
  smallCapitals?: boolean;
  link?: Link;
  /** Whether white space is kept as it is written, as in `<pre>`. */
  verbatim?: boolean;
  /** In an export with suggestions, the tracked change that this text belongs to. */
  mark?: Mark;
}

/** Where an item stands in Word's numbering: the list definition, the list that uses it, and the level from 0. */
export interface ListPlace {
  reference: string;
  instance: number;
  level: number;
  /** For a heading or a clause, the indent that its level has in the list definition. */
  indent?: number;
}

export interface ListItem {
  place: ListPlace;
  /** Whether a paragraph of this item has been given the bullet or number yet. */
  hasMarker: boolean;
  hasSublist: boolean;
}

/** The formatting of paragraphs. Lengths are in twips. */
export interface BlockFormat {
  /** The width available between the page's margins, or within the table cell. */
  width: number;
  indent: number;
  style?: string;
  align?: 'left' | 'right' | 'center' | 'both' | 'start' | 'end';
  /** If no direction is stated, each paragraph takes that of most of its letters. */
  direction?: 'ltr' | 'rtl';
  fill?: string;
  keepNext?: boolean;
  isQuoted?: boolean;
  item?: ListItem;
  /** In an export with suggestions, the tracked changes to the paragraph's end and to its type. */
  mark?: Mark;
}

/** Indents are capped so that the text keeps at least this width, which is one inch. */
const LEAST_ROOM = 1440;

const tableOf = <Value>(groups: [tags: string, value: Value][]) =>
  new Map(groups.flatMap(([tags, value]) => tags.split(' ').map((tag) => [tag, value] as const)));

const TEXT_TAGS = tableOf<TextFormat>([
  ['b strong th dt summary', { bold: true }],
  ['i em cite dfn var address', { italic: true }],
  ['u ins', { underline: true }],
  ['s strike del', { strike: true }],
  ['sub', { script: 'sub' }],
  ['sup', { script: 'super' }],
  ['code kbd samp tt', { code: true }],
  ['mark', { fill: 'FFFF00' }],
  ['pre listing xmp textarea', { verbatim: true }],
]);

const PARAGRAPH_STYLES = tableOf<string>([
  ...[1, 2, 3, 4, 5, 6].map((level): [string, string] => [`h${level}`, `Heading${level}`]),
  ['blockquote', 'Quote'],
  ['pre listing xmp', 'HTMLPreformatted'],
  ['caption figcaption', 'Caption'],
]);

const ALIGNMENTS = tableOf<BlockFormat['align']>([
  ['left', 'left'],
  ['right', 'right'],
  ['center middle', 'center'],
  ['justify', 'both'],
  ['start', 'start'],
  ['end', 'end'],
]);

export const fillOf = (element: HtmlElement, css: Css) =>
  colorOf(css.get('background-color') ?? css.get('background') ?? element.attributes.bgcolor);

export function textFormatOf(element: HtmlElement, css: Css, outer: TextFormat): TextFormat {
  const own = TEXT_TAGS.get(element.name);
  if (!own && !css.size && element.name !== 'font') return outer;
  const format = { ...outer, ...own };
  const weight = css.get('font-weight');
  if (weight && weight !== 'inherit') format.bold = weight.startsWith('bold') || Number(weight) >= 600;
  const slant = css.get('font-style');
  if (slant && slant !== 'inherit') format.italic = slant !== 'normal';
  // As in CSS, `text-decoration` can cancel the element's own line, but not a line that an ancestor draws.
  const lines = css.get('text-decoration-line') ?? css.get('text-decoration');
  if (lines) format.underline = outer.underline || lines.includes('underline');
  if (lines) format.strike = outer.strike || lines.includes('line-through');
  const script = css.get('vertical-align');
  if (script === 'sub' || script === 'super') format.script = script;
  const [transform, variant] = [
    css.get('text-transform'),
    css.get('font-variant-caps') ?? css.get('font-variant'),
  ];
  if (transform) format.capitals = transform === 'uppercase';
  if (variant) format.smallCapitals = variant.includes('small-caps');
  const space = css.get('white-space');
  if (space) format.verbatim = ['pre', 'pre-wrap', 'break-spaces'].includes(space);
  format.color = colorOf(css.get('color') ?? element.attributes.color) ?? outer.color;
  return format;
}

/** The block's indent plus `by`, capped so that room is left for text. */
export function indented(format: BlockFormat, by: number): number {
  return Math.max(0, Math.min(format.indent + by, format.width - LEAST_ROOM));
}

export function blockFormatOf(element: HtmlElement, css: Css, outer: BlockFormat): BlockFormat {
  const { name: tagName } = element;
  const align = css.get('text-align') ?? (tagName === 'table' ? '' : element.attributes.align);
  const direction = css.get('direction') ?? element.attributes.dir?.toLowerCase();
  const isCell = tagName === 'td' || tagName === 'th';
  const margin = isCell ? 0 : twipsOf(css.get('margin-left') ?? css.get('margin-right'), outer.width);
  const inset = tagName === 'blockquote' || tagName === 'dd' ? 360 : 0;
  return {
    ...outer,
    // Word's table of contents lists every paragraph in a heading style.
    style: element.attributes[UNLISTED] ? 'Title' : (PARAGRAPH_STYLES.get(tagName) ?? outer.style),
    align: ALIGNMENTS.get(align?.toLowerCase() ?? tagName) ?? outer.align,
    direction:
      direction === 'rtl' || direction === 'ltr' ? direction : direction ? undefined : outer.direction,
    fill: fillOf(element, css) ?? outer.fill,
    isQuoted: outer.isQuoted || tagName === 'blockquote',
    indent: indented(outer, margin || inset),
  };
}
