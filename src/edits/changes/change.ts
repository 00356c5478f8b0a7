import type { Warning } from '../../protocol/types.js';
import { type Block, type BlockRange, type Run, type Shape, sliceRuns } from '../document/block.js';

/** The text a change depends on, as it was when the change was made. */
export interface Span extends BlockRange {
  runs: Run[];
  /** The text on each side, within its block. */
  prefix: string;
  suffix: string;
  /** It only marks a place, for a new block or a comment, so its words may change. */
  loose?: true;
}

export interface NewRun extends Run {
  /** For an object that moves: its offset in the span. */
  objectAt?: number;
  /** For a `BLOCK_BREAK`: the shape of the block it starts. */
  shape?: Shape;
}

/** Structures such as tables and quotes travel as sanitised `html`; their `runs` are then for display only. */
export interface NewBlock {
  runs: Run[];
  shape?: Shape;
  html?: string;
}

export interface Splice {
  type: 'splice';
  span: number;
  from: number;
  to: number;
  runs: NewRun[];
}

export interface Insertion {
  type: 'insert';
  span: number;
  side: 'before' | 'after';
  /** `item` continues the list; `beside` leaves it; `outside` also leaves a table or quote; `end` is the document's. */
  placement: 'item' | 'beside' | 'outside' | 'end';
  blocks: NewBlock[];
}

/** `span` indexes the change's spans, and offsets count from that span's start. `join` takes in the next span's block. */
export type Edit =
  | Splice
  | Insertion
  | { type: 'join' | 'remove'; span: number }
  | { type: 'reshape'; span: number; shape: Shape };

/** A difference as people see it: whole words out, whole words in. */
export interface Mark {
  span: number;
  from: number;
  to: number;
  text: string;
}

/** All that one suggestion does. Plain JSON, and independent of the other changes from the same reply. */
export interface Change {
  spans: Span[];
  edits: Edit[];
  marks: Mark[];
  warnings: Warning[];
  /** Its formatting was dictated by the reply, so it cannot be worked out again from the text alone. */
  styled?: true;
  reason?: string;
}

/** How much text is kept on each side of a span, to show it in context and to find it again. */
export const CONTEXT_LENGTH = 48;

export function spanOf(source: Block, { block, from, to }: BlockRange): Span {
  return {
    block,
    from,
    to,
    runs: sliceRuns(source.runs, from, to),
    prefix: source.text.slice(Math.max(0, from - CONTEXT_LENGTH), from),
    suffix: source.text.slice(to, to + CONTEXT_LENGTH),
  };
}

/** One change that does all of these, which must be in document order. */
export function combine(changes: Change[]): Change {
  const all: Change = { ...changes[0]!, spans: [], edits: [], marks: [], warnings: [] };
  for (const { spans, edits, marks, warnings } of changes) {
    const shift = <Item extends { span: number }>(item: Item) => ({
      ...item,
      span: item.span + all.spans.length,
    });
    all.edits.push(...edits.map(shift));
    all.marks.push(...marks.map(shift));
    all.spans.push(...spans);
    all.warnings.push(...warnings.filter(({ code }) => all.warnings.every((known) => known.code !== code)));
  }
  return all;
}
