// Splits a tool's results into pages. MCP clients set a large result aside, or cut it, by its bytes or tokens.

import { type Described, type Item, itemsOf } from '../../prompts/view-items.js';
import { RteError } from '../../protocol/errors.js';
import type { RequestTable, RequestWrapper, Segment } from '../../protocol/types.js';

/** The size of one page, in bytes of JSON. That is about 8,000 to 10,000 tokens in any script. */
const PAGE_BYTES = 30_000;

/** The bytes of a value as an item of a JSON list. */
const bytesOf = (value: unknown) => Buffer.byteLength(JSON.stringify(value)) + 1;

/**
 * Takes items from the start while they fit on a page, and at least one. `contentOf` gives all that an item adds to the
 * page. The first item that is left over is `next`.
 */
export function pageOf<Item>(items: Item[], contentOf: (item: Item) => unknown = (item) => item) {
  // The rest of the result needs some room too: its version, the names of its fields, and `next`.
  let size = 1500;
  const end = items.findIndex((item, at) => (size += bytesOf(contentOf(item))) > PAGE_BYTES && at > 0);
  return end < 0 ? { taken: items } : { taken: items.slice(0, end), next: items[end] };
}

/** The words of a text as they are searched for: in any case, and with any spaces or quotation marks. */
export const searchable = (text: string) =>
  text.normalize().toLowerCase().replace(/\s+/g, ' ').replace(/[‘’]/g, "'").replace(/[“”]/g, '"');

export function pageOfDocuments(all: { key: string; title: string }[], from: string | undefined, find = '') {
  const start = from ? all.findIndex(({ key }) => key === from) : 0;
  if (start < 0)
    throw new RteError(
      'invalid-request',
      '"from" is no longer among the documents. List them from the start.',
    );
  const sought = searchable(find).trim();
  const { taken, next } = pageOf(
    all
      .slice(start)
      .filter(({ key, title }) => [key, title].some((text) => searchable(text).includes(sought))),
  );
  return { documents: taken, next: next?.key };
}

function append<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  if (!lists.get(key)?.push(value)) lists.set(key, [value]);
}

const rowOf = ({ table, row }: { table: number; row: number }) => `${table} ${row}`;

/** Groups the empty cells by row. Those of a row with no text go with the row above, or else with the first below. */
function emptyCellsByRow(segments: Segment[], tables: RequestTable[]) {
  const withText = new Set(segments.flatMap(({ cell }) => (cell ? rowOf(cell) : [])));
  const byRow = new Map<string, RequestTable['emptyCells']>();
  for (const { table, rows, emptyCells } of tables) {
    const names = Array.from({ length: rows }, (_row, at) => rowOf({ table, row: at + 1 }));
    let owner = names.find((name) => withText.has(name)) ?? '';
    const owners = names.map((name) => (owner = withText.has(name) ? name : owner));
    for (const cell of emptyCells) append(byRow, owners[cell.row - 1] ?? owner, cell);
  }
  return byRow;
}

/** The images and objects that follow each segment, by its id. Those before all text have the key `undefined`. */
function othersBySegment(facts: Described): Map<string | undefined, Item[]> {
  const others = new Map<string | undefined, Item[]>();
  let segment: string | undefined;
  for (const item of itemsOf(facts)) {
    if (item.type === 'segment') segment = item.id;
    else append(others, segment, item);
  }
  return others;
}

/**
 * Returns a page of the `wanted` segments, with the images and objects that follow them, the wrappers that start or end
 * there, their tables and the empty cells of their rows. With `isStart`, it also has what comes before all text.
 */
export function pageOfSegments(facts: Described, wanted: Segment[], isStart: boolean) {
  const { segments, images = [], tables = [], objects = [], wrappers = [] } = facts;
  const others = othersBySegment(facts);
  const wrappersAt = new Map<string, RequestWrapper[]>();
  for (const wrapper of wrappers)
    for (const id of new Set([wrapper.first, wrapper.last])) append(wrappersAt, id, wrapper);
  const emptyCells = emptyCellsByRow(segments, tables);
  const outlines = new Map(tables.map((table) => [table.table, { ...table, emptyCells: [] }]));
  const blankTables = new Map(tables.map((table) => [table.emptyCells[0]?.id, table]));
  const blankTablesOf = (items: { id: string }[]) => items.flatMap(({ id }) => blankTables.get(id) ?? []);
  const leading = (isStart && others.get(undefined)) || [];
  const counted = new Set<unknown>();
  const once = (part: unknown) => (part && !counted.has(part) ? (counted.add(part), [part]) : []);
  const { taken, next } = pageOf(wanted, (segment) => {
    const { id, cell } = segment;
    const beside = [...leading, ...(others.get(id) ?? [])];
    const shared = [
      ...beside,
      ...blankTablesOf(beside),
      ...[segment, ...beside].flatMap((item) => wrappersAt.get(item.id) ?? []),
      cell && outlines.get(cell.table),
      cell && emptyCells.get(rowOf(cell)),
    ];
    return [segment, ...shared.flatMap(once)];
  });
  const beside = [...leading, ...taken.flatMap(({ id }) => others.get(id) ?? [])];
  const ids = new Set([...taken, ...beside].map(({ id }) => id));
  const cells = taken.flatMap(({ cell }) => cell ?? []);
  const shownEmpty = [...new Set(cells.map(rowOf))].flatMap((row) => emptyCells.get(row) ?? []);
  const withText = [...new Set(cells.map(({ table }) => table))].map((table) => ({
    ...outlines.get(table)!,
    emptyCells: shownEmpty.filter((cell) => cell.table === table),
  }));
  return {
    segments: taken,
    images: images.filter(({ id }) => ids.has(id)),
    tables: [...withText, ...blankTablesOf(beside)],
    objects: objects.filter(({ id }) => ids.has(id)),
    wrappers: wrappers.filter(({ first, last }) => ids.has(first) || ids.has(last)),
    next: next?.id,
  };
}
