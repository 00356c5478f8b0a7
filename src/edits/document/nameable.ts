// What a reply can refer to besides passages, and the ids by which it does.

import type { Scope } from '../../protocol/types.js';
import { type Block, isBlank, readable } from './block.js';
import { isImage } from './images.js';
import type { Layout, Picture, Table } from './layout.js';
import { type Passage, emptyPassageOf, proseOf } from './passage.js';
import type { TreeElement } from './tree.js';

/** An element that only groups blocks, such as a `<div>` or a quote. */
export interface Wrapper {
  element: TreeElement;
  /** The passages, empty cells, images and objects in it, at any depth and in document order. */
  content: (Passage | Picture)[];
}

export interface Nameable {
  /** A table is referred to through one of its cells. */
  tables: Table[];
  /** The empty cells of those tables, by ids such as `c1`. */
  emptyCells: Map<string, Passage>;
  /** Images by ids such as `i1`, and other objects by ids such as `o1`. */
  pictures: Map<string, Picture>;
  /** By ids such as `w1`, from the outermost. A wrapper is left out if the request has only a part of its text. */
  wrappers: Map<string, Wrapper>;
  /** The passages, empty cells, images and objects, in document order. */
  inOrder: (Passage | Picture)[];
}

/** Whatever an id in a reply can stand for. */
export type Named = Passage | Picture | Wrapper;

/** The element that something stands for, followed by its ancestors. */
export const ancestryOfNamed = (named: Passage | Picture, { ancestries }: Layout): TreeElement[] =>
  'id' in named ? ancestries[named.block]! : named.ancestry;

/** Whether an element that is around blocks is a wrapper, and not the root, an image or part of a table. */
export const isWrapper = (element: TreeElement) =>
  !!element.parent && !isImage(element) && !/^table(?:Row|Cell)?$/.test(element.name);

/** Whether an element is the `<dt>` or `<dd>` of a definition list. */
export const isTermOrDefinition = ({ name }: { name: string }) => name === 'htmlDt' || name === 'htmlDd';

/** The wrappers around something, from the outermost. Those in a table count as part of that table. */
function wrappersAround(named: Passage | Picture, layout: Layout): TreeElement[] {
  const ancestry = ancestryOfNamed(named, layout);
  const isInBlock = !('id' in named) && named.isInline && named.kind === 'image';
  const table = ancestry.findLastIndex(({ name }) => name === 'table');
  return ancestry
    .slice(Math.max(isInBlock ? 2 : 1, table))
    .filter(isWrapper)
    .reverse();
}

function wrappersOf(inOrder: (Passage | Picture)[], blocks: Block[], layout: Layout): Map<string, Wrapper> {
  const whole = new Set(inOrder.flatMap((named) => ('id' in named && named.whole ? named.block : [])));
  const all = new Map<TreeElement, Wrapper>();
  for (const named of inOrder)
    for (const element of wrappersAround(named, layout)) {
      if (!all.has(element)) all.set(element, { element, content: [] });
      all.get(element)!.content.push(named);
    }
  /** Whether the request has all of a wrapper's text, from one of its blocks on in one direction. */
  const isSent = (element: TreeElement, block: number, step: number) => {
    for (; layout.ancestries[block]?.includes(element); block += step)
      if (!whole.has(block) && !isBlank(readable(blocks[block]!.text))) return false;
    return true;
  };
  const wrappers = [...all.values()].filter(({ element, content: [first] }) => {
    const block = 'id' in first! ? first.block : first!.after;
    return isSent(element, block, -1) && isSent(element, block + 1, 1);
  });
  return new Map(wrappers.map((wrapper, at) => [`w${at + 1}`, wrapper]));
}

/** Collects what is in or between the passages. */
export function nameableAround(passages: Passage[], blocks: Block[], layout: Layout, scope: Scope): Nameable {
  const [first, last] = [passages[0]?.block ?? 0, passages.at(-1)?.block ?? -2];
  // When a long document is sent in parts, each part gets what lies up to the next part, and the first part also gets
  // what lies before it.
  const isProse = (block: Block) => proseOf([block]).length > 0;
  const from = scope === 'document' && !blocks.slice(0, first).some(isProse) ? -1 : first;
  const next = scope === 'document' ? blocks.findIndex((block, at) => at > last && isProse(block)) : last;
  const to = next === -1 ? Infinity : next;

  const cells = passages.length ? layout.cells.slice(Math.max(0, from), Math.max(to, last + 1)) : [];
  const tables = [...new Set(cells.flatMap((cell) => cell?.table ?? []))];
  const empty = tables.flatMap(({ contents }) =>
    [...contents.values()].flatMap((cellBlocks) =>
      cellBlocks.length === 1 && !blocks[cellBlocks[0]!]!.text ? cellBlocks : [],
    ),
  );
  const emptyCells = [...new Set(empty)].map((block, at) => emptyPassageOf(blocks, block, `c${at + 1}`));

  const isIn = ({ after, isInline, caption }: Picture) =>
    (after >= from && (after < to || (isInline && after === last))) || caption === first;
  const counts = { i: 0, o: 0 };
  const pictures = layout.pictures.flatMap((picture) => {
    const prefix = picture.kind === 'image' ? 'i' : 'o';
    const id = `${prefix}${++counts[prefix]}`;
    return passages.length && isIn(picture) ? [[id, picture] as const] : [];
  });
  const placeOf = (named: Passage | Picture) => ('id' in named ? named.block : named.after + 0.5);
  const inOrder = [...passages, ...emptyCells, ...pictures.map(([, picture]) => picture)].sort(
    (a, b) => placeOf(a) - placeOf(b),
  );
  return {
    tables,
    emptyCells: new Map(emptyCells.map((cell) => [cell.id, cell])),
    pictures: new Map(pictures),
    wrappers: wrappersOf(inOrder, blocks, layout),
    inOrder,
  };
}
