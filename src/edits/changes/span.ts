import { type Block, type BlockRange, type Run, sliceRuns } from '../document/block.js';

/** The text a change depends on, as it was when the change was made. */
export interface Span extends BlockRange {
  runs: Run[];
  /** The text on each side, within its block. */
  prefix: string;
  suffix: string;
  /** It only marks a place, for a new block or a comment, so its words may change. */
  loose?: true;
  /** It is one of many alike. If its words change, the others are still applied. */
  optional?: true;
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

export const wholeSpanOf = (source: Block, block: number): Span =>
  spanOf(source, { block, from: 0, to: source.text.length });

export const looseSpanOf = (source: Block, block: number): Span => ({
  ...wholeSpanOf(source, block),
  loose: true,
});
