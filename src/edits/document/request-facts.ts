import type { CellPlace, RequestFields, Scope, Segment } from '../../protocol/types.js';
import type { Block } from './block.js';
import type { CellOfBlock, Layout, Picture, Table } from './layout.js';
import { type Passage, emptyPassageOf, passagesOf, plainText, proseOf, wholeRanges } from './passage.js';
import { type TagMeaning, tagged } from './segments.js';
import { FLAGS, attributesOf, linkOf } from './style.js';
import type { Capture } from './tracked-range.js';

// Describes the document to a model: builds the fields of a request that list segments, tables and images.

/**
 * The things besides passages that a reply may refer to. Empty cells and images have ids, and a table is referred to
 * through one of its cells.
 */
export interface Nameable {
  tables: Table[];
  /** The empty cells of those tables, by ids such as `c1`. */
  emptyCells: Map<string, Passage>;
  pictures: Map<string, Picture>;
}

/**
 * Collects the tables, empty cells and images that are in or between the passages. Empty cells get ids such as `c1`,
 * and images get ids such as `i1`.
 */
export function nameableAround(passages: Passage[], blocks: Block[], layout: Layout, scope: Scope): Nameable {
  const tables = [...new Set(passages.flatMap(({ block }) => layout.cells[block]?.table ?? []))];
  const empty = tables.flatMap(({ contents }) =>
    [...contents.values()].flatMap((cellBlocks) =>
      cellBlocks.length === 1 && !blocks[cellBlocks[0]!]!.text ? cellBlocks : [],
    ),
  );
  const emptyCells = [...new Set(empty)].map((block, at) => emptyPassageOf(blocks, block, `c${at + 1}`));
  const [first, last] = [passages[0]?.block ?? 0, passages.at(-1)?.block ?? -2];
  // When a long document is sent in parts, each part gets the images up to the next part, and the first part
  // also gets those before it.
  const isProse = (block: Block) => proseOf([block]).length > 0;
  const from = scope === 'document' && blocks.findIndex(isProse) === first ? -1 : first;
  const next = scope === 'document' ? blocks.findIndex((block, at) => at > last && isProse(block)) : last;
  const to = next === -1 ? Infinity : next;
  const isIn = ({ after, isInline, caption }: Picture) =>
    (after >= from && (after < to || (isInline && after === last))) || caption === first;
  const pictures = layout.pictures.flatMap((picture, at) =>
    passages.length && isIn(picture) ? [[`i${at + 1}`, picture] as const] : [],
  );
  return {
    tables,
    emptyCells: new Map(emptyCells.map((cell) => [cell.id, cell])),
    pictures: new Map(pictures),
  };
}

function placeOf({ table, cell: { row, column, size } }: CellOfBlock): CellPlace {
  return {
    table: table.number,
    row: row + 1,
    column: column + 1,
    ...(size.row > 1 && { rowSpan: size.row }),
    ...(size.column > 1 && { columnSpan: size.column }),
  };
}

function segmentKindOf({ kind, frame }: Block): Segment['kind'] {
  if (kind !== 'paragraph') return kind === 'label' ? 'caption' : kind;
  return frame === 'none' ? undefined : frame === 'table' ? 'cell' : 'quote';
}

function namesOf(meaning: TagMeaning): string[] {
  if (meaning.type !== 'run') return [meaning.type];
  const attributes = attributesOf(meaning.style);
  const names = [
    ...FLAGS.filter((flag) => attributes[flag]),
    ...(linkOf(meaning.style) === undefined ? [] : ['link']),
  ];
  return names.length ? names : ['other'];
}

function segmentWithFacts(passage: Passage, layout: Layout, withLinks: boolean): Segment {
  const { source } = passage;
  const { text, meanings } = tagged(passage);
  const [kind, cell] = [segmentKindOf(source), layout.cells[passage.block]];
  const level = source.level ?? (source.list && source.depth + 1);
  const links = meanings.flatMap((meaning, at) => {
    const href = withLinks && meaning.type === 'run' ? linkOf(meaning.style) : undefined;
    return href === undefined ? [] : [[at + 1, href] as const];
  });
  return {
    id: passage.id,
    text,
    ...(kind && { kind }),
    ...(level && { level }),
    ...(source.list && { list: source.list }),
    ...(cell && { cell: placeOf(cell) }),
    ...(meanings.length > 0 && {
      tags: Object.fromEntries(meanings.map((meaning, at) => [at + 1, namesOf(meaning)])),
    }),
    ...(links.length > 0 && { links: Object.fromEntries(links) }),
  };
}

/**
 * Builds the request fields that describe some passages. Link URLs are sent only `withLinks`, since rewording
 * does not need them.
 */
export function requestFactsOf(
  passages: Passage[],
  { blocks, layout, scope }: { blocks: Block[]; layout: Layout; scope: Scope },
  withLinks: boolean,
): Pick<RequestFields, 'source' | 'segments' | 'images' | 'tables' | 'headingLevel'> {
  const { tables, emptyCells, pictures } = nameableAround(passages, blocks, layout, scope);
  const places = Array.from(emptyCells.values(), ({ id, block }) => ({
    id,
    ...placeOf(layout.cells[block]!),
  }));
  const headingLevel = blocks.slice(0, passages[0]?.block ?? 0).findLast(({ level }) => level)?.level;
  return {
    ...(headingLevel && { headingLevel }),
    source: plainText(passages),
    segments: passages.map((passage) => segmentWithFacts(passage, layout, withLinks)),
    images: Array.from(pictures, ([id, { after, alt, isInline }]) => {
      const before = passages.findLast(({ block }) => block <= after);
      return { id, ...(before && { after: before.id }), alt, ...(isInline && { inline: true as const }) };
    }),
    tables: tables.map(({ number, size, headers }) => ({
      table: number,
      rows: size.row,
      columns: size.column,
      headerRows: headers.row,
      emptyCells: places.filter(({ table }) => table === number),
    })),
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
