// The shared text as Yjs holds it: a `Y.Text` in which each tag is one embed. This module reads and writes it by the ids
// of its items, because an index cannot say on which side of deleted content an insertion belongs.
//
// Yjs cannot move or revive an item, so moved and restored content is a copy. The list of copies records what each
// stands for, its origin, so that content which two people moved or restored at once is shown once.

import * as Y from 'yjs';
import { firstIndexWhere } from '../../edits/binary-search.js';
import type { Patch } from '../../source/patches.js';
import type { Piece, Tag } from './nesting.js';
import { RangeSet } from './ranges.js';

/** What some content stands for. A tag has the length 1, and each character of a text has the next offset. */
export interface Origin {
  /** The Yjs client that first wrote the content, or a string that is the same for everyone who writes it. */
  name: number | string;
  offset: number;
}

/** Content that is to be inserted. It has an origin if it is a copy. */
export type Insertion = Piece & { origin?: Origin };

/** Content that is or was in the shared text, with the Yjs id of its first item. */
export interface Span extends Piece {
  id: Y.ID;
  origin: Origin;
  /** Set on a no-break space that was all the content of its block. */
  isFiller?: boolean;
}

/** Where content goes: directly after or before the item with an id, or at the very start. */
export type Place = { after: Y.ID } | { before: Y.ID } | undefined;

type Copy = [client: number, clock: number, length: number, name: Origin['name'], offset: number];

export const lengthOf = ({ html, tag }: Piece) => (tag ? 1 : html.length);
export const lastIdOf = (span: Span) => Y.createID(span.id.client, span.id.clock + lengthOf(span) - 1);

/** A part of a span of text. A tag cannot be cut. */
export function sliceOf(span: Span, from: number, to: number): Span {
  if (span.tag || (!from && to === span.html.length)) return span;
  const { id, origin } = span;
  return {
    html: span.html.slice(from, to),
    id: Y.createID(id.client, id.clock + from),
    origin: { name: origin.name, offset: origin.offset + from },
  };
}

export function originsOf(spans: Span[]): RangeSet {
  const origins = new RangeSet();
  for (const span of spans) origins.add(span.origin.name, span.origin.offset, lengthOf(span));
  return origins;
}

/** The parts of the spans whose origin is in the set, or with `isIn` false, those whose origin is not. */
export const byOrigin = (spans: Span[], origins: RangeSet, isIn: boolean): Span[] =>
  spans.flatMap((span) =>
    origins
      .divide(span.origin.name, span.origin.offset, lengthOf(span))
      .flatMap((part) => (part.isIn === isIn ? sliceOf(span, part.from, part.to) : [])),
  );

// Anyone who may write can put anything into a Yjs document, so what is read from it is checked.
const isTag = (value: Partial<Record<keyof Tag, unknown>> | null): value is Tag =>
  typeof value?.html === 'string' &&
  value.html !== '' &&
  typeof (value.start ?? value.end ?? value.single ?? '') === 'string' &&
  value.start !== null &&
  value.end !== null;
const isCopy = (value: unknown): value is Copy =>
  Array.isArray(value) && [0, 1, 2, 4].every((at) => Number.isSafeInteger(value[at]) && value[at] >= 0);

const NOT_BLANK = /[^\t\n\f\r ]/;

/** An item's text or tag. It is '' for a deleted item, and for any other content. */
function contentOf({ deleted, content }: Pick<Y.Item, 'deleted' | 'content'>): string | Tag {
  if (deleted) return '';
  if (content instanceof Y.ContentString) return content.str;
  return content instanceof Y.ContentEmbed && isTag(content.embed) ? content.embed : '';
}

export class Sequence {
  constructor(readonly text: Y.Text) {}

  /** Changes with every edit: an insertion raises a client's clock, and a deletion alone shortens the text. */
  get version(): string {
    const { store } = this.text.doc!;
    return `${[...store.clients.keys()].reduce((sum, client) => sum + Y.getState(store, client), 0)} ${this.text.length}`;
  }

  /** The content in order. Of several copies of one origin, `spans` has the first and `repeated` the others. */
  read(): { spans: Span[]; repeated: Span[] } {
    const copies = this.#copiesByClient();
    const [spans, repeated, seen] = [[] as Span[], [] as Span[], new RangeSet()];
    for (let item = this.text._start; item; item = item.right) {
      for (const [span, isCopied] of spansOf(item, copies)) {
        const { name, offset } = span.origin;
        if (!isCopied) spans.push(span);
        for (const { from, to, isIn } of isCopied ? seen.divide(name, offset, lengthOf(span)) : []) {
          (isIn ? repeated : spans).push(sliceOf(span, from, to));
          if (!isIn) seen.add(name, offset + from, to - from);
        }
      }
    }
    return { spans, repeated };
  }

  /** All content as one string, and an outline that stays the same while only words change. It allocates little. */
  flatten(): { source: string; outline: unknown[] } {
    const outline: unknown[] = [this.text.getAttribute('free'), this.#copies?.length];
    let source = '';
    for (let item = this.text._start; item; item = item.right) {
      const content = contentOf(item);
      if (typeof content === 'object') outline.push(content);
      else if (!content) continue;
      // For each text between two tags, the outline says whether it is more than white space.
      else if (typeof outline.at(-1) !== 'boolean') outline.push(NOT_BLANK.test(content));
      else outline[outline.length - 1] ||= NOT_BLANK.test(content);
      source += typeof content === 'object' ? content.html : content;
    }
    return { source, outline };
  }

  /** What a transaction that has just ended did to the flattened source. Of a single tag, only the first version counts. */
  patchesOf({ beforeState, deleteSet }: Y.Transaction): Patch[] {
    const patches: Patch[] = [];
    const [oldSingles, newSingles] = [new Set<string>(), new Set<string>()];
    const isFirst = (seen: Set<string>, id?: string) => id === undefined || (!seen.has(id) && !!seen.add(id));
    let at = 0;
    for (let item = this.text._start; item; item = item.right) {
      const isNew = item.id.clock >= (beforeState.get(item.id.client) ?? 0);
      if (item.deleted && (isNew || !Y.isDeleted(deleteSet, item.id))) continue;
      const content = contentOf({ content: item.content, deleted: false });
      const { html, single }: Tag = typeof content === 'object' ? content : { html: content };
      const wasShown = !isNew && isFirst(oldSingles, single);
      const isShown = !item.deleted && isFirst(newSingles, single);
      if (wasShown && isShown) at += html.length;
      else if (isShown) patches.push({ from: at, to: at, html });
      else if (wasShown) patches.push({ from: at, to: (at += html.length), html: '' });
    }
    return patches;
  }

  /** The text between the two tags around an offset of the flattened source, with those tags and its own offset. */
  textAt(offset: number): { from: number; left?: Span; spans: Span[]; right?: Span } {
    let [items, from, at] = [[] as Y.Item[], 0, 0];
    let [left, item]: (Y.Item | null)[] = [null, this.text._start];
    for (; item; item = item.right) {
      const content = contentOf(item);
      if (typeof content === 'object') {
        if (at >= offset) break;
        [left, items, from] = [item, [], (at += content.html.length)];
      } else if (content) {
        items.push(item);
        at += content.length;
      }
    }
    const copies = this.#copiesByClient();
    const read = (each?: Y.Item | null) => (each ? spansOf(each, copies).map(([span]) => span) : []);
    return { from, left: read(left)[0], spans: items.flatMap(read), right: read(item)[0] };
  }

  /** Inserts content, and returns it as spans. */
  insert(transaction: Y.Transaction, place: Place, insertions: Insertion[]): Span[] {
    const { store, clientID } = transaction.doc;
    const copies: Copy[] = [];
    let left: Y.Item | null = null;
    if (place && 'after' in place) left = Y.getItemCleanEnd(transaction, store, place.after);
    else if (place) left = Y.getItemCleanStart(transaction, place.before).left;
    const spans = insertions.map((insertion): Span => {
      const { html, tag, origin } = insertion;
      const id = Y.createID(clientID, Y.getState(store, clientID));
      const right: Y.Item | null = left ? left.right : this.text._start;
      const content = tag ? new Y.ContentEmbed(tag) : new Y.ContentString(html);
      left = new Y.Item(id, left, left?.lastId ?? null, right, right?.id ?? null, this.text, null, content);
      left.integrate(transaction, 0);
      const last = copies.at(-1);
      const goesOn =
        last &&
        last[1] + last[2] === id.clock &&
        last[3] === origin?.name &&
        last[4] + last[2] === origin.offset;
      if (goesOn) last[2] += lengthOf(insertion);
      else if (origin) copies.push([clientID, id.clock, lengthOf(insertion), origin.name, origin.offset]);
      return { html, tag, id, origin: origin ?? { name: clientID, offset: id.clock } };
    });
    if (copies.length) this.#copies?.push(copies);
    return spans;
  }

  /** A span cut wherever something has since been inserted into it, which can happen even after its deletion. */
  partsOf(transaction: Y.Transaction, span: Span): Span[] {
    const { client, clock } = span.id;
    const parts: Span[] = [];
    for (let at = 0; at < lengthOf(span);) {
      const { length } = Y.getItemCleanStart(transaction, Y.createID(client, clock + at));
      parts.push(sliceOf(span, at, Math.min(at + length, lengthOf(span))));
      at += length;
    }
    return parts;
  }

  /** Whether there is text directly before or after a span. */
  touchesText(transaction: Y.Transaction, span: Span): boolean {
    const { prev } = Y.getItemCleanStart(transaction, span.id);
    const { next } = Y.getItemCleanEnd(transaction, transaction.doc.store, lastIdOf(span));
    return [prev, next].some((item) => item?.content instanceof Y.ContentString);
  }

  remove(transaction: Y.Transaction, span: Span): void {
    Y.getItemCleanEnd(transaction, transaction.doc.store, lastIdOf(span));
    for (const { id } of this.partsOf(transaction, span))
      Y.getItemCleanStart(transaction, id).delete(transaction);
  }

  get #copies(): Y.Array<unknown> | undefined {
    const copies: unknown = this.text.getAttribute('copies');
    return copies instanceof Y.Array ? copies : undefined;
  }

  /** Each client's copies, in the order of their clocks. */
  #copiesByClient(): Map<number, Copy[]> {
    const byClient = new Map<number, Copy[]>();
    for (const copy of this.#copies?.toArray().filter(isCopy) ?? [])
      if (!byClient.get(copy[0])?.push(copy)) byClient.set(copy[0], [copy]);
    for (const copies of byClient.values()) copies.sort((a, b) => a[1] - b[1]);
    return byClient;
  }
}

/** An item's content, cut where its client's copies start and end. It tells for each part whether that is a copy. */
function spansOf(item: Y.Item, copiesByClient: Map<number, Copy[]>): [Span, isCopied: boolean][] {
  const [content, { id }] = [contentOf(item), item];
  if (!content) return [];
  const tag = typeof content === 'object' ? content : undefined;
  const span: Span = {
    html: tag?.html ?? (content as string),
    tag,
    id,
    origin: { name: id.client, offset: id.clock },
  };
  const [{ clock }, length, copies] = [id, lengthOf(span), copiesByClient.get(id.client) ?? []];
  let low = firstIndexWhere(copies.length, (nth) => copies[nth]![1] + copies[nth]![2] > clock);
  const parts: [Span, boolean][] = [];
  let at = 0;
  for (; low < copies.length && copies[low]![1] < clock + length; low++) {
    const [, start, count, name, offset] = copies[low]!;
    const [from, to] = [Math.max(at, start - clock), Math.min(length, start + count - clock)];
    if (to <= from) continue;
    if (from > at) parts.push([sliceOf(span, at, from), false]);
    parts.push([
      { ...sliceOf(span, from, to), origin: { name, offset: offset + clock + from - start } },
      true,
    ]);
    at = to;
  }
  return at < length ? [...parts, [sliceOf(span, at, length), false]] : parts;
}
