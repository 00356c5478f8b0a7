// Writes the blocks of a Word file as HTML in the editor's own style.

import { OBJECT, textOf } from '../../edits/document/block.js';
import type { Work } from '../../edits/work.js';
import { contentsOf } from '../../html/contents.js';
import { REFERENCE, START, UNLISTED } from '../../html/numbering-attributes.js';
import { escapeAttribute, escapeLikeBrowser, writeHtml } from '../../html/serialise.js';
import { writeStyle } from '../../html/style.js';
import type { Place } from '../../numbering/counter.js';
import {
  type Attributes,
  HEADING_STYLES,
  LABEL_STYLE,
  areOfOneNumbering,
  attributesOf,
  attributesOfList,
  labelStyleOf,
  placeOfList,
} from '../../numbering/markup.js';
import {
  type Block,
  type ListPlace,
  type Look,
  type Note,
  type Paragraph,
  type Picture,
  type ParagraphPiece,
  type Table,
  columnsOf,
  isTable,
  plainTextOf,
} from './model.js';
import { hasContent } from './versions.js';

/** The tag for each kind of formatting, outermost first. */
const TAGS: [keyof Look, string][] = [
  ['highlight', 'mark'],
  ['code', 'code'],
  ['italic', 'i'],
  ['strikethrough', 's'],
  ['bold', 'strong'],
  ['subscript', 'sub'],
  ['superscript', 'sup'],
  ['underline', 'u'],
];

const CAPITALS = { all: 'text-transform:uppercase;', small: 'font-variant:small-caps;' };

const attribute = (name: string, value: string | number | false | undefined) =>
  value || value === 0 ? ` ${name}="${escapeAttribute(String(value), escapeLikeBrowser)}"` : '';

const attributesFrom = (attributes: Attributes) =>
  Object.entries(attributes)
    .map(([name, value]) => attribute(name, value))
    .join('');

/** A label of up to this many characters fits beside a list. */
const SHORT_LABEL = 4;

const imageOf = ({ stored = {}, alt, title, width, height }: Picture) =>
  `<img${Object.entries(stored)
    .map(([name, value]) => attribute(name, value))
    .join(
      '',
    )}${attribute('alt', alt) || ' alt=""'}${attribute('title', title)}${attribute('width', width)}${attribute('height', height)}>`;

function tagsOf(look: Look): string[] {
  const tags = look.linkHref
    ? [`a${attribute('href', look.linkHref)}${attribute(REFERENCE, look.reference)}`]
    : [];
  if (look.capitals) tags.push(`span${attribute('style', CAPITALS[look.capitals])}`);
  for (const [name, tag] of TAGS) if (look[name]) tags.push(tag);
  return tags;
}

/** The pieces that have text, without the white space at the start and end of the paragraph. */
function trimmed(pieces: ParagraphPiece[]): ParagraphPiece[] {
  const shows = ({ text }: ParagraphPiece) => /\S/.test(text);
  const kept = pieces
    .slice(pieces.findIndex(shows), pieces.findLastIndex(shows) + 1)
    .filter(({ text }) => text);
  return kept.map((piece, at) => {
    if (at && at < kept.length - 1) return piece;
    const text = at ? piece.text : piece.text.trimStart();
    return { ...piece, text: at === kept.length - 1 ? text.trimEnd() : text };
  });
}

/** The HTML of a paragraph's content. Adjacent pieces share the outer tags that they have in common. */
function inlineOf(pieces: ParagraphPiece[], markOf: (note: Note) => string): string {
  let [html, open] = ['', [] as string[]];
  const changeTo = (tags: string[]) => {
    let shared = 0;
    while (shared < open.length && open[shared] === tags[shared]) shared++;
    for (const tag of open.slice(shared).reverse()) html += `</${tag.split(' ', 1)[0]}>`;
    for (const tag of tags.slice(shared)) html += `<${tag}>`;
    open = tags;
  };
  let base = '';
  const shown = trimmed(pieces);
  for (const [at, { text, look, picture, equation, ruby, note }] of shown.entries()) {
    if (note) {
      changeTo([]);
      html += markOf(note);
      continue;
    }
    if (ruby && !picture && !equation) {
      // The editor keeps a ruby as one object, so all of it has the look of its first piece.
      if (!base) changeTo(tagsOf(look));
      base += text;
      if (shown[at + 1]?.ruby === ruby && shown[at + 1]!.text !== OBJECT) continue;
      html += `<ruby>${escapeLikeBrowser(base)}<rt>${escapeLikeBrowser(ruby.reading)}</rt></ruby>`;
      base = '';
      continue;
    }
    changeTo(tagsOf(picture ? { linkHref: look.linkHref } : look));
    html += picture
      ? imageOf(picture)
      : (equation?.mathml ?? escapeLikeBrowser(text).replaceAll('\n', '<br>').replaceAll('\t', ' '));
  }
  changeTo([]);
  return html;
}

/** Whether a paragraph holds just one picture, and so becomes a `<figure>`. */
const isPicture = ({ pieces, role }: Paragraph) =>
  !role.heading && !role.list && pieces.some(({ picture }) => picture) && textOf(pieces).trim() === OBJECT;

interface OpenList {
  tag: string;
  place: ListPlace;
  /** The number that the next item must have to continue this list. */
  next: number;
  /** For a list of clauses, their place in the numbering. */
  clauses?: Place;
  /** The place that a list within this one would go on from. */
  inherited?: Place;
}

/** Writes one version of a file as HTML. Unless `addOutline` has numbered it, each list is a plain one. */
export class HtmlWriter {
  /** The bookmarks that links point to, and that the writer has not come to yet. */
  readonly #unplaced: Set<string>;
  /** Bookmarks that have been passed, and become ids on the next paragraph that is written. */
  #waiting: string[] = [];

  constructor(
    targets: Set<string>,
    private readonly markOf: (note: Note) => string,
  ) {
    this.#unplaced = new Set(targets);
  }

  *write(blocks: Block[], isInCell = false): Work<string> {
    const lists: OpenList[] = [];
    let [html, isQuoted, count] = ['', false, 0];
    const closeLists = (level = 0) => {
      while (lists.length && lists.at(-1)!.place.level >= level) html += `</li></${lists.pop()!.tag}>`;
    };
    const quote = (wanted: boolean) => {
      if (wanted === isQuoted) return;
      closeLists();
      isQuoted = wanted;
      html += wanted ? '<blockquote>' : '</blockquote>';
    };
    const shown = blocks.filter((block) => isTable(block) || block.role.ruled || hasContent(block.pieces));
    for (let at = 0; at < blocks.length; at++) {
      if (++count % 64 === 0) yield;
      const [block, next] = [blocks[at]!, blocks[at + 1]];
      if (isTable(block)) {
        quote(false);
        closeLists();
        html += yield* this.#table(block);
        continue;
      }
      const { role, pieces } = block;
      this.#noteBookmarks(block);
      if (block.entries) {
        quote(false);
        closeLists();
        html += writeHtml([contentsOf(block.entries, role.contents!.levels)], escapeLikeBrowser);
        continue;
      }
      if (!hasContent(pieces) && !role.list && !block.numeral) {
        if (!role.ruled) continue;
        quote(false);
        closeLists();
        html += '<hr>';
        continue;
      }
      const isInItem = role.continues && lists.length > 0;
      if (!isInItem) quote(!!role.quoted);
      if (role.list) {
        closeLists(role.list.level + 1);
        const open = lists.at(-1);
        if (open?.place.level === role.list.level && !goesOn(open, role.list, block))
          closeLists(role.list.level);
        if (lists.at(-1)?.place.level === role.list.level) html += '</li>';
        else html += opening(lists, role.list, block);
        lists.at(-1)!.next++;
        const hasMore = next && !isTable(next) && next.role.continues && hasContent(next.pieces);
        const [own, line] = this.#line(block);
        html += hasMore ? `<li${own}><p>${line}</p>` : `<li${own}>${line}`;
        continue;
      }
      if (!isInItem) closeLists();
      // A code block holds only text, so its pictures and the marks of its notes follow it.
      const inline = role.code ? pieces.filter(({ picture, note }) => picture ?? note) : pieces;
      const [own, line] = this.#line({ ...block, pieces: inline });
      if (role.code) {
        html += `<pre${own}><code>${escapeLikeBrowser(plainTextOf(pieces).replaceAll(OBJECT, ''))}</code></pre>`;
        if (inline.length) html += `<p>${line}</p>`;
      } else if (isPicture(block)) {
        const isCaptioned =
          next && !isTable(next) && next.role.caption && !isPicture(next) && hasContent(next.pieces);
        if (isCaptioned) this.#noteBookmarks(next);
        const caption = isCaptioned ? this.#line(blocks[++at] as Paragraph) : undefined;
        const id = /^ id="[^"]*"/;
        html += `<figure class="image"${id.exec(own)?.[0] ?? ''}>${line}`;
        html += caption
          ? `<figcaption${id.exec(caption[0])?.[0] ?? ''}>${caption[1]}</figcaption></figure>`
          : '</figure>';
      } else {
        const tag = role.heading ? `h${role.heading}` : 'p';
        const isBare = isInCell && shown.length === 1 && tag === 'p' && !own && !isQuoted;
        html += isBare ? line : `<${tag}${own}>${line}</${tag}>`;
      }
    }
    quote(false);
    closeLists();
    return html;
  }

  #noteBookmarks({ pieces }: Paragraph): void {
    for (const { anchor } of pieces)
      if (anchor?.of === 'bookmark' && this.#unplaced.delete(anchor.name)) this.#waiting.push(anchor.name);
  }

  /** The attributes and the content of a paragraph's element. */
  #line(paragraph: Paragraph): [string, string] {
    const { role, pieces } = paragraph;
    const [labelStyles, numbering] = numberingOf(paragraph);
    const [id, ...further] = this.#waiting.splice(0);
    const align = !role.list && role.align ? `text-align:${role.align};` : '';
    return [
      attribute('id', id) +
        attribute('dir', role.rtl && 'rtl') +
        numbering +
        attribute('style', labelStyles + align),
      further.map((name) => `<a${attribute('id', name)}></a>`).join('') + inlineOf(pieces, this.markOf),
    ];
  }

  *#table({ rows, rtl }: Table): Work<string> {
    const columns = rows.map(columnsOf);
    const places = rows.map(({ cells }, row) => new Map(cells.map((cell, at) => [columns[row]![at]!, cell])));
    const isMerged = (row: number, column: number) => {
      const [cell, above] = [places[row]?.get(column), places[row - 1]?.get(column)];
      return !!cell?.isContinued && above?.colspan === cell.colspan;
    };
    let headers = rows.findIndex(({ isHeader }) => !isHeader);
    if (headers < 0) headers = rows.length;
    // A `rowspan` cannot cross from `<thead>` to `<tbody>`, so the header grows to include the rows of its merged
    // cells.
    while (headers && columns[headers]?.some((column) => isMerged(headers, column))) headers++;

    const lines: string[] = [];
    for (const [row, cells] of places.entries()) {
      let line = '';
      for (const [column, { blocks, colspan }] of cells) {
        if (isMerged(row, column)) continue;
        const all = [...blocks];
        let rowspan = 1;
        while (isMerged(row + rowspan, column))
          for (const block of places[row + rowspan++]!.get(column)!.blocks) all.push(block);
        const tag = row < headers ? 'th' : 'td';
        const spans =
          attribute('colspan', colspan > 1 && colspan) + attribute('rowspan', rowspan > 1 && rowspan);
        line += `<${tag}${spans}>${yield* this.write(all, true)}</${tag}>`;
      }
      lines.push(`<tr>${line}</tr>`);
      yield;
    }
    const section = (tag: string, own: string[]) => (own.length ? `<${tag}>${own.join('')}</${tag}>` : '');
    const sections = section('thead', lines.slice(0, headers)) + section('tbody', lines.slice(headers));
    return `<figure class="table"><table${attribute('dir', rtl && 'rtl')}>${sections}</table></figure>`;
  }
}

function goesOn({ place, next, clauses }: OpenList, { marker }: ListPlace, { count, numeral }: Paragraph) {
  if (numeral ?? clauses) return !!numeral && !!clauses && areOfOneNumbering(clauses, numeral.place);
  return place.marker === marker && (marker === 'bullet' || (count ?? next) === next);
}

function opening(lists: OpenList[], place: ListPlace, { count = place.start, numeral }: Paragraph): string {
  const tag = place.marker === 'bullet' ? 'ul' : 'ol';
  const outer = lists.at(-1)?.inherited;
  const inherited = tag === 'ul' ? placeOfList({}, outer) : numeral?.place;
  lists.push({ tag, place, next: count, clauses: numeral?.place, inherited });
  if (tag === 'ul') return '<ul>';
  const own = attributesFrom(attributesOfList(numeral?.place, outer));
  // A label stands in the list's padding, which a browser makes only wide enough for a short one.
  const width = numeral && lists.length === 1 ? widthOf(numeral.label) : 0;
  if (numeral)
    return `<ol${own}${attribute('style', width > SHORT_LABEL && `padding-inline-start:${width + 2}ch;`)}>`;
  const style = place.marker !== 'decimal' && `list-style-type:${place.marker};`;
  return `<ol${own}${attribute('start', count !== 1 && count)}${attribute('style', style)}>`;
}

/** About how many digits would be as wide as a label. Chinese and Japanese characters are as wide as two. */
const widthOf = (label: string) => label.replace(/[\u2e80-\uffef]/g, '00').length;

/** The styles and the attributes with which a heading or an item shows its number. */
function numberingOf({ role: { heading }, numeral, isUnlisted }: Paragraph): [string, string] {
  const unlisted = attribute(UNLISTED, isUnlisted && 'true');
  if (!numeral) return ['', unlisted];
  const { place, label } = numeral;
  return [
    writeStyle(Object.entries({ ...(heading && HEADING_STYLES), [LABEL_STYLE]: labelStyleOf(label) })),
    attributesFrom(heading ? attributesOf(place, heading - 1) : {}) +
      attribute(START, place.start) +
      unlisted,
  ];
}
