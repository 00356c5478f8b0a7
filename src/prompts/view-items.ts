// The things that a request shows a model, in document order, and the HTML that goes with them.

import type { RequestFields, RequestImage, RequestObject, RequestTable, Segment } from '../protocol/types.js';

export type Described = Pick<RequestFields, 'segments' | 'images' | 'tables' | 'objects' | 'wrappers'>;

export type Item =
  | ({ type: 'segment' } & Segment)
  | ({ type: 'image' } & RequestImage)
  | ({ type: 'object' } & RequestObject);

/** Lists the segments, images and objects. Those that follow a segment which is not among `segments` are left out. */
export function itemsOf({ segments, images = [], objects = [] }: Described): Item[] {
  const following = new Map<string | undefined, Item[]>();
  // An object says exactly what it follows, and an image only which segment. So objects come before images.
  const others: (Item & { after?: string })[] = [
    ...objects.map((object) => ({ type: 'object' as const, ...object })),
    ...images.map((image) => ({ type: 'image' as const, ...image })),
  ];
  for (const item of others) if (!following.get(item.after)?.push(item)) following.set(item.after, [item]);
  const items: Item[] = [];
  const waiting = [
    ...(following.get(undefined) ?? []),
    ...segments.map((segment): Item => ({ type: 'segment', ...segment })),
  ].reverse();
  for (let item; (item = waiting.pop());) {
    items.push(item);
    waiting.push(...(following.get(item.id) ?? []).toReversed());
    // An id that is repeated or follows itself must not make this loop endless.
    following.delete(item.id);
  }
  return items;
}

/** The table that a cell is in, whether that cell is a segment or empty. */
export function tableOf(id: string, { segments, tables = [] }: Described): RequestTable | undefined {
  const number = segments.find((segment) => segment.id === id)?.cell?.table;
  return tables.find(
    ({ table, emptyCells }) => table === number || emptyCells.some((cell) => cell.id === id),
  );
}

/** An object's HTML of up to this many characters is always shown, since it is all that tells objects apart. */
const SHORT_OBJECT = 300;

export const isAlwaysShown = (item: Item) =>
  item.type === 'object' && (item.html?.length ?? 0) <= SHORT_OBJECT;

/** How many characters of HTML a request has. */
export const sizeOfHtml = ({ segments, images = [], tables = [], objects = [] }: Described) =>
  [...segments, ...images, ...tables, ...objects].reduce((sum, { html }) => sum + (html?.length ?? 0), 0);

/** The items from the first to the last that some ids name. A wrapper names all in it, and a cell its whole table. */
export function itemsSpannedBy(
  ids: string[],
  sent: Described,
  withSubItems = false,
): { spanned: Item[]; named: Set<Item> } {
  const items = itemsOf(sent);
  const places = new Map(items.map(({ id }, at) => [id, at]));
  const cells = new Map(sent.segments.flatMap(({ id, cell }) => (cell ? [[id, cell.table] as const] : [])));
  // A caption stands for the table or the image before it.
  const holders = ids.flatMap((id) => {
    const [item, previous] = [items[places.get(id)!], items[places.get(id)! - 1]];
    return item?.type === 'segment' &&
      item.kind === 'caption' &&
      previous &&
      (previous.type === 'image' || cells.has(previous.id))
      ? previous.id
      : [];
  });
  ids = [...ids, ...holders];
  const tables = new Set(
    ids.flatMap((id) => cells.get(id) ?? (places.has(id) ? [] : (tableOf(id, sent)?.table ?? []))),
  );
  const listed = new Set(ids);
  const named = new Set([
    ...items.filter(({ id }) => listed.has(id) || tables.has(cells.get(id)!)),
    ...(sent.wrappers ?? []).flatMap(({ id, first, last }) =>
      listed.has(id) ? items.slice(places.get(first), places.get(last)! + 1) : [],
    ),
  ]);
  const isNamed = (item: Item) => named.has(item);
  const depthOf = (item?: Item) => (item?.type === 'segment' && item.list ? (item.level ?? 1) : 0);
  const last = items.findLastIndex(isNamed);
  for (
    let at = last + 1;
    withSubItems && depthOf(items[last]) && depthOf(items[at]) > depthOf(items[last]);
    at++
  )
    named.add(items[at]!);
  return {
    spanned: named.size ? items.slice(items.findIndex(isNamed), items.findLastIndex(isNamed) + 1) : [],
    named,
  };
}
