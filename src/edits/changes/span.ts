import { type Block, type BlockRange, type NoteLinkPlace, type Run, sliceRuns } from '../document/block.js';
import { type Equations, equationsBetween } from '../document/equations.js';

/** A range of text that a change depends on, with its content and offsets from when the change was made. */
export interface Span extends BlockRange {
  runs: Run[];
  /** The equations among the runs, which have only an `OBJECT` for each. */
  equations?: Equations;
  /** The text just before the span, within its block. `suffix` is the text just after it. */
  prefix: string;
  suffix: string;
  /**
   * A loose span refers to a whole block, as the place for an edit or a comment, and stays valid when the
   * block's text changes.
   */
  loose?: true;
  /**
   * An optional span is one of many, as in "replace all". If its text changes it is skipped, and the rest still
   * applies.
   */
  optional?: true;
  /** The marks and backlinks of footnotes, by their offsets in the span, so that a card can say what it removes. */
  noteLinks?: NoteLinkPlace[];
}

/** How many characters of context a span keeps on each side, for display and for noticing edits beside it. */
export const CONTEXT_LENGTH = 48;

export function spanOf(source: Block, { block, from, to }: BlockRange): Span {
  const noteLinks = source.noteLinks
    ?.filter(([at]) => from <= at && at < to)
    .map(([at, kind]): NoteLinkPlace => [at - from, kind]);
  const equations = equationsBetween(source.equations, from, to);
  return {
    block,
    from,
    to,
    runs: sliceRuns(source.runs, from, to),
    ...(equations && { equations }),
    prefix: source.text.slice(Math.max(0, from - CONTEXT_LENGTH), from),
    suffix: source.text.slice(to, to + CONTEXT_LENGTH),
    ...(!!noteLinks?.length && { noteLinks }),
  };
}

export const wholeSpanOf = (source: Block, block: number): Span =>
  spanOf(source, { block, from: 0, to: source.text.length });

export const looseSpanOf = (source: Block, block: number): Span => ({
  ...wholeSpanOf(source, block),
  loose: true,
});
