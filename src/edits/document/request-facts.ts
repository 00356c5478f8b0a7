// Describes the document to a model: builds the fields of a request that list its segments and what is around them.

import type { CellPlace, RequestFields, RequestObject, Scope, Segment } from '../../protocol/types.js';
import type { Block } from './block.js';
import { isImage } from './images.js';
import type { CellOfBlock, Layout, Picture, Table } from './layout.js';
import { continuesItem } from './list-separator.js';
import { type ToHtml, anchorOf, attributesOfWrapper, isPlain, markupOf, tagOfWrapper } from './markup.js';
import { type Nameable, isTermOrDefinition, nameableAround } from './nameable.js';
import { type Passage, passagesOf, plainText, sourcePassagesOf, wholeRanges } from './passage.js';
import { type TagMeaning, tagged } from './segments.js';
import { FLAGS, attributesOf, linkOf } from './style.js';
import type { Capture } from './tracked-range.js';
import type { TreeElement } from './tree.js';

type Facts = Pick<
  RequestFields,
  'source' | 'segments' | 'images' | 'tables' | 'objects' | 'wrappers' | 'headingLevel'
>;

interface Described {
  blocks: Block[];
  layout: Layout;
  scope: Scope;
  /** The image that the writer has selected. */
  selected?: Picture;
}

/** A request with more characters of text than this has no HTML, which could take it past the server's size limit. */
const MOST_WITH_HTML = 1_000_000;

function placeOf({ table, cell: { row, column, size } }: CellOfBlock): CellPlace {
  return {
    table: table.number,
    row: row + 1,
    column: column + 1,
    ...(size.row > 1 && { rowSpan: size.row }),
    ...(size.column > 1 && { columnSpan: size.column }),
  };
}

const KINDS: Record<string, Segment['kind']> = { htmlDt: 'term', htmlDd: 'definition' };

function segmentKindOf({ kind, frame }: Block, [element, parent]: TreeElement[]): Segment['kind'] {
  if (element!.name === 'htmlSummary') return 'summary';
  if (kind === 'paragraph' && isTermOrDefinition(parent!)) return KINDS[parent!.name];
  if (kind !== 'paragraph') return kind === 'label' ? 'caption' : kind;
  return frame === 'none' ? undefined : frame === 'table' ? 'cell' : 'quote';
}

/** The server takes no longer name for a tag. */
const LONGEST_NAME = 40;

function namesOf(meaning: TagMeaning, { equations }: Block): string[] {
  const equation = meaning.type === 'object' && equations?.[meaning.offset];
  if (equation)
    return [
      'object',
      'equation',
      equation.length > LONGEST_NAME ? `${equation.slice(0, LONGEST_NAME - 1).toWellFormed()}…` : equation,
    ];
  if (meaning.type !== 'run') return [meaning.type];
  const attributes = attributesOf(meaning.style);
  const names = [
    ...FLAGS.filter((flag) => attributes[flag]),
    ...(attributes.fontColor ? ['color'] : []),
    ...((attributes.htmlMark ?? attributes.fontBackgroundColor) ? ['highlight'] : []),
    ...(linkOf(meaning.style) === undefined ? [] : ['link']),
  ];
  return names.length ? names : ['other'];
}

/** A segment's text starts at its first word, so only the HTML shows how the first line of code is indented. */
const isIndented = ({ source }: Passage) => source.kind === 'code' && /^\n*[ \t]/.test(source.text);

function segmentWithFacts(passage: Passage, layout: Layout, isInstructed: boolean): Segment {
  const { source } = passage;
  const { text, meanings } = tagged(passage);
  const [ancestry, cell] = [layout.ancestries[passage.block]!, layout.cells[passage.block]];
  const [kind, element] = [segmentKindOf(source, ancestry), ancestry[0]!];
  const language = element.name === 'codeBlock' && String(element.getAttribute('language'));
  const anchor = isInstructed && anchorOf(element);
  const level = source.level ?? (source.list && source.depth + 1);
  const links = meanings.flatMap((meaning, at) => {
    const href = isInstructed && meaning.type === 'run' ? linkOf(meaning.style) : undefined;
    return href === undefined ? [] : [[at + 1, href] as const];
  });
  return {
    id: passage.id,
    text,
    ...(kind && { kind }),
    ...(level && { level }),
    ...(source.list && { list: source.list }),
    ...(source.list && continuesItem(element) && { continues: true }),
    ...(language && language !== 'plaintext' && { language }),
    ...(anchor && { anchor }),
    ...(cell && { cell: placeOf(cell) }),
    ...(meanings.length > 0 && {
      tags: Object.fromEntries(meanings.map((meaning, at) => [at + 1, namesOf(meaning, source)])),
    }),
    ...(links.length > 0 && { links: Object.fromEntries(links) }),
  };
}

/** Lists the objects and wrappers, with which a request accounts for every block. */
function structureOf(
  { inOrder, pictures, wrappers }: Nameable,
  { cells }: Layout,
  htmlOf: (element: TreeElement) => { html?: string },
): Pick<Facts, 'objects' | 'wrappers'> {
  const ids = new Map<Passage | Picture, string>(Array.from(pictures, ([id, picture]) => [picture, id]));
  const tablesWithText = new Set(
    inOrder.map((named) => 'id' in named && named.text && cells[named.block]?.table),
  );
  const objects: RequestObject[] = [];
  let after: string | undefined;
  for (const named of inOrder) {
    const id = 'id' in named ? named.id : ids.get(named)!;
    const place = after && { after };
    if (!('id' in named)) {
      if (named.kind !== 'image')
        objects.push({ id, ...place, kind: named.kind, ...htmlOf(named.ancestry[0]!) });
    } else if (!named.text) {
      // A table without text has no segment that would say where it is, so its first cell is listed as an object.
      const { table } = cells[named.block]!;
      if (tablesWithText.has(table)) continue;
      tablesWithText.add(table);
      objects.push({ id, ...place, kind: 'table' });
    }
    ids.set(named, (after = id));
  }
  // The segment's kind says all that there is to say of a bare `<dt>` or `<dd>`.
  const isImplied = (element: TreeElement) =>
    isTermOrDefinition(element) && element.childCount === 1 && ![...element.getAttributes()].length;
  return {
    objects,
    wrappers: [...wrappers].flatMap(([id, { element, content }]) => {
      const listed = content.flatMap((named) => ids.get(named) ?? []);
      if (isImplied(element) || !listed.length) return [];
      const [tag, attributes] = [tagOfWrapper(element), attributesOfWrapper(element)];
      return { id, tag, attributes, first: listed[0]!, last: listed.at(-1)! };
    }),
  };
}

/**
 * Builds the request fields that describe some passages. Give `toHtml` if the writer gave an instruction. Only then does
 * the request have addresses, attributes and HTML, since rewording needs none of them.
 */
export function requestFactsOf(
  passages: Passage[],
  { blocks, layout, scope, selected }: Described,
  toHtml?: ToHtml,
): Facts {
  const names = nameableAround(passages, blocks, layout, scope);
  const places = Array.from(names.emptyCells.values(), ({ id, block }) => ({
    id,
    ...placeOf(layout.cells[block]!),
  }));
  const headingLevel = blocks.slice(0, passages[0]?.block ?? 0).findLast(({ level }) => level)?.level;
  const source = plainText(sourcePassagesOf(passages, scope));
  const withHtml = !!toHtml && source.length <= MOST_WITH_HTML;
  const sent = new Map(passages.map((passage) => [passage.block, passage]));

  /** A block's HTML is part of that of the table or the image that it is in. */
  const htmlOf = (element: TreeElement, isWhole = true) => {
    const { parent } = element;
    const isPart = /^table(?:Cell)?$/.test(parent!.name) || isImage(parent!);
    return withHtml && !isPart && !(isWhole && isPlain(element)) ? { html: markupOf(element, toHtml) } : {};
  };
  const htmlOfImage = ({ isInline, after, ancestry }: Picture) =>
    isInline && sent.has(after) ? {} : htmlOf(ancestry[Number(isInline)]!);
  const isSentWhole = ({ contents }: Table) =>
    [...contents.values()].flat().every((block) => sent.get(block)?.whole ?? !blocks[block]!.text.trim());
  return {
    ...(headingLevel && { headingLevel }),
    source,
    segments: passages.map((passage) => ({
      ...segmentWithFacts(passage, layout, !!toHtml),
      ...htmlOf(layout.ancestries[passage.block]![0]!, passage.whole && !isIndented(passage)),
    })),
    images: [...names.pictures].flatMap(([id, picture]) => {
      if (picture.kind !== 'image') return [];
      const before = passages.findLast(({ block }) => block <= picture.after);
      return {
        id,
        ...(before && { after: before.id }),
        alt: picture.alt,
        ...(picture.isInline && { inline: true as const }),
        ...(picture === selected && { selected: true as const }),
        ...htmlOfImage(picture),
      };
    }),
    tables: names.tables.map((table) => ({
      table: table.number,
      rows: table.size.row,
      columns: table.size.column,
      headerRows: table.headers.row,
      emptyCells: places.filter((place) => place.table === table.number),
      ...htmlOf(table.table, isSentWhole(table)),
    })),
    ...(withHtml && structureOf(names, layout, htmlOf)),
  };
}

/**
 * Builds the request fields that hold the text of the selection and of the document. Every request has them,
 * whatever its scope.
 */
export function textFieldsOf(
  { blocks, selection }: Capture,
  selectionHtml: () => string,
): Pick<RequestFields, 'selectionText' | 'documentText' | 'snapshot'> {
  const selected = passagesOf(blocks, selection);
  const [text, wholeText] = [plainText(selected), plainText(passagesOf(blocks, wholeRanges(blocks)))];
  const hasSelection = selected.length > 0;
  return {
    selectionText: text,
    documentText: wholeText,
    snapshot: { hasSelection, rangeHTML: hasSelection ? selectionHtml() : '', text, wholeText },
  };
}
