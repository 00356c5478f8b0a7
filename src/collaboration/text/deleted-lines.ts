// Words that someone types in a line of Markdown while another deletes that line would run into the markup of the next
// one. So the text remembers where lines were deleted, and every copy shows such words on a line of their own.

import * as Y from 'yjs';
import { hashOf } from '../../edits/document/hash.js';
import { leadOf, linesOf } from './markdown-atoms.js';
import { Indexed } from './plan.js';
import { type Insertion, type Span, sliceOf } from './sequence.js';
import { slotOf } from './slots.js';

/** The ids of a line's first character and of its end, and what is written before and after words between those. */
type Line = [
  client: number,
  clock: number,
  endClient: number,
  endClock: number,
  before: string,
  after: string,
];

/** How many lines are remembered. Each costs a look-up whenever the text is read. */
const MOST_LINES = 200;

const isLine = (value: unknown): value is Line =>
  Array.isArray(value) &&
  [0, 1, 2, 3].every((at) => Number.isSafeInteger(value[at]) && value[at] >= 0) &&
  [4, 5].every((at) => typeof value[at] === 'string');

const holds = ({ client, clock }: Y.ID, length: number, id: [number, number]) =>
  client === id[0] && clock <= id[1] && id[1] < clock + length;

export class DeletedLines {
  constructor(private readonly text: Y.Text) {}

  /** Remembers the lines in some ranges of the spans, which are being deleted. */
  note(spans: Span[], ranges: { from: number; to: number }[]): void {
    const [lines, indexed] = [this.#lines, new Indexed(spans, sliceOf)];
    if (!lines || !ranges.length) return;
    const source = spans.map(({ html }) => html).join('');
    const found: [first: number, last: number, before: string, after: string][] = [];
    for (const { from, to } of ranges) {
      const [start, gone] = [from && source.lastIndexOf('\n', from - 1) + 1, source.slice(from, to)];
      // An item or a heading that loses all its text loses the space after its marker too.
      if (
        start < from &&
        /^ .+[\r\n]$/.test(gone + source[to]) &&
        leadOf(source.slice(start, to)).length > from - start
      )
        found.push([from, to, ' ', '']);
      if (start < from || !gone.endsWith('\n')) continue;
      const [above, below] = [/^(?:[ >]*\r?\n)?/.exec(gone)![0], /\n(\r?\n)$/.exec(gone)?.[1] ?? ''];
      for (const { from: at, line, end } of linesOf(gone).filter(({ line }) => /[^\s>]/.test(line))) {
        const lead = leadOf(line);
        const first = from + (lead || !at ? at : at - 1);
        found.push([first, from + at + line.length, above + lead.replace(/[^\s>]$/, '$& '), end + below]);
      }
    }
    for (const [first, last, before, after] of found.slice(0, MOST_LINES)) {
      const [a, b] = [first, last].map((at) => indexed.slice(at, at + 1)[0]!.id) as [Y.ID, Y.ID];
      lines.set(`${a.client} ${a.clock}`, [a.client, a.clock, b.client, b.clock, before, after]);
    }
    for (const key of [...lines.keys()].slice(0, -MOST_LINES)) lines.delete(key);
  }

  /** The spans, with markup around words in a deleted line, and without formatting that has nothing left to format. */
  repaired(spans: Span[]): Insertion[] {
    let pieces: Insertion[] = spans;
    for (const [key, [, , , , before, after], items] of this.#occupied()) {
      const isInside = (piece: Insertion) =>
        'id' in piece &&
        items.some((item) =>
          holds(item.id, item.length, [(piece as Span).id.client, (piece as Span).id.clock]),
        );
      const inside = pieces.filter(isInside);
      const [from, to] = [pieces.indexOf(inside[0]!), pieces.indexOf(inside.at(-1)!) + 1];
      if (from < 0 || to - from > inside.length) continue;
      const first = inside.findIndex(({ html, origin }) => html.trim() && !slotOf(origin!));
      // A new number or checkbox is left out in any case, since `before` has those.
      const words = inside.filter(({ html }, at) => first >= 0 && (at >= first || /[*_~`[]/.test(html)));
      const frame = (html: string, side: number) =>
        html && words.length && !words.at(-1)!.html.endsWith('\n')
          ? [{ html, origin: { name: hashOf(`${key} ${side}`), offset: 0 } }]
          : [];
      pieces = [
        ...pieces.slice(0, from),
        ...frame(before, 0),
        ...words,
        ...frame(after, 1),
        ...pieces.slice(to),
      ];
    }
    return pieces;
  }

  /** Forgets the lines that have content. Call it once their repairs are written down, or the writer has filled one. */
  settle(): void {
    for (const [key] of this.#occupied()) this.#lines!.delete(key);
  }

  /** Forgets the lines that start or end in some deleted content, which is being put back. */
  restore(spans: Span[]): void {
    const isRestored = (end: [number, number]) => spans.some(({ id, html }) => holds(id, html.length, end));
    for (const [key, line] of [...(this.#lines ?? [])])
      if (isLine(line) && (isRestored([line[0], line[1]]) || isRestored([line[2], line[3]])))
        this.#lines!.delete(key);
  }

  get #lines(): Y.Map<unknown> | undefined {
    const lines: unknown = this.text.getAttribute('deleted');
    return lines instanceof Y.Map ? lines : undefined;
  }

  /** The lines that have content, with its items. They are in the same order in every copy. */
  #occupied(): [key: string, line: Line, items: Y.Item[]][] {
    const { store } = this.text.doc!;
    const found: [string, Line, Y.Item[]][] = [];
    for (const [key, line] of this.#lines ?? []) {
      if (!isLine(line) || line[1] >= Y.getState(store, line[0])) continue;
      const items: Y.Item[] = [];
      let item: Y.Item | null = Y.getItem(store, Y.createID(line[0], line[1]));
      for (; item && !holds(item.id, item.length, [line[2], line[3]]); item = item.right)
        if (!item.deleted) items.push(item);
      if (item && items.length) found.push([key, line, items]);
    }
    return found.sort(([a], [b]) => (a < b ? -1 : 1));
  }
}
