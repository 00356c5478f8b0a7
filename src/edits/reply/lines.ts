import type { NewBlock } from '../changes/content.js';
import type { NewText } from '../diff/new-text.js';
import {
  BLOCK_BREAK,
  type Run,
  SOFT_BREAK,
  type Shape,
  isBlank,
  sliceRuns,
  stylesOf,
  textOf,
} from '../document/block.js';
import { PLAIN, extendStyle } from '../document/style.js';

/** A line of a reply. Lines are aligned rather than blocks, since a reply's line ends may mean either. */
export interface Line {
  runs: Run[];
  text: string;
  /** A blank line, or the start of the reply, comes before it. Otherwise it follows a soft break. */
  opensBlock: boolean;
  shape?: Shape;
  /** A structure that can only be added as a whole. */
  html?: string;
}

function linesIn(runs: Run[]): Line[] {
  const text = textOf(runs);
  let end = 0;
  return Array.from(text.matchAll(/\S(?:[^\n]*\S)?/g), ({ 0: line, index }) => {
    const opensBlock = end === 0 || /\n\s*\n/.test(text.slice(end, index));
    end = index + line.length;
    return { runs: sliceRuns(runs, index, end), text: line, opensBlock };
  });
}

/** `standsForBlocks`: the text answers several blocks, so if it has no blank line, its single newlines part them. */
export function linesOfText(text: string, standsForBlocks: boolean): Line[] {
  const lines = linesIn([{ text, style: PLAIN }]);
  const usesSingleNewlines = standsForBlocks && !lines.slice(1).some((line) => line.opensBlock);
  return usesSingleNewlines ? lines.map((line) => ({ ...line, opensBlock: true })) : lines;
}

export function linesOfBlocks(blocks: NewBlock[]): Line[] {
  return blocks.flatMap(({ runs, shape, html }): Line[] => {
    if (html) return [{ runs, text: textOf(runs), opensBlock: true, html }];
    return linesIn(runs).map((line, at) => ({ ...line, opensBlock: at === 0, ...(shape && { shape }) }));
  });
}

export function blocksOf(lines: Line[]): NewBlock[] {
  const blocks: NewBlock[] = [];
  for (const { runs, opensBlock, shape, html } of lines) {
    const open = opensBlock ? undefined : blocks.at(-1);
    if (open) open.runs.push({ text: SOFT_BREAK, style: PLAIN }, ...runs);
    else blocks.push({ runs: [...runs], ...(shape && { shape }), ...(html && { html }) });
  }
  return blocks.filter(({ runs, html }) => html ?? !isBlank(textOf(runs)));
}

/** A reply's own formatting only ever adds: the model did not see the document's, so its absence means nothing. */
export function newTextOf(lines: Line[]): NewText {
  const blocks = blocksOf(lines);
  const runs = blocks.flatMap((block, at) =>
    at ? [{ text: BLOCK_BREAK, style: PLAIN }, ...block.runs] : block.runs,
  );
  const text = textOf(runs);
  const shapes = blocks.map((block) => block.shape);
  if (runs.every((run) => run.style === PLAIN) && !shapes.some(Boolean)) return { text };
  const styles = stylesOf(runs);
  return { text, shapes, restyle: (index, inherited) => extendStyle(inherited, styles[index]!) };
}
