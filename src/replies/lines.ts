import type { NewBlock } from '../edits/changes/content.js';
import type { NewText } from '../edits/diff/new-text.js';
import {
  BLOCK_BREAK,
  type Run,
  SOFT_BREAK,
  isBlank,
  sliceRuns,
  stylesOf,
  textOf,
} from '../edits/document/block.js';
import type { Passage } from '../edits/document/passage.js';
import { PLAIN, type Style, extendStyle } from '../edits/document/style.js';
import type { ReplyBlock } from './new-blocks.js';
import { type Retypes, typesFor } from './stated-types.js';

/** A line of a reply. Lines are aligned rather than blocks, since a reply's line ends may mean either. */
export interface Line extends ReplyBlock {
  text: string;
  /** A blank line, or the start of the reply, comes before it. Otherwise it follows a soft break. */
  opensBlock: boolean;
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

export function linesOfBlocks(blocks: ReplyBlock[]): Line[] {
  return blocks.flatMap((block): Line[] => {
    if (block.html) return [{ ...block, text: textOf(block.runs), opensBlock: true }];
    return linesIn(block.runs).map((line, at) => ({ ...block, ...line, opensBlock: at === 0 }));
  });
}

export function blocksOf(lines: Line[]): NewBlock[] {
  const blocks: NewBlock[] = [];
  for (const { runs, opensBlock, shape, html, texts } of lines) {
    const open = opensBlock ? undefined : blocks.at(-1);
    if (open) open.runs.push({ text: SOFT_BREAK, style: PLAIN }, ...runs);
    else blocks.push({ runs: [...runs], ...(shape && { shape }), ...(html && { html, texts }) });
  }
  return blocks.filter(({ runs, html }) => html ?? !isBlank(textOf(runs)));
}

/** A reply's own formatting only ever adds: what it leaves unsaid, the model may not have seen. */
export function newTextOf(lines: Line[], passage: Passage, retypes: Retypes = 'paragraphs'): NewText {
  const blocks = blocksOf(lines);
  const runs = blocks.flatMap((block, at) =>
    at ? [{ text: BLOCK_BREAK, style: PLAIN }, ...block.runs] : block.runs,
  );
  const text = textOf(runs);
  const stated = lines.filter(({ opensBlock }, at) => opensBlock || !at).map(({ type }) => type);
  const types = typesFor(passage, stated, retypes);
  if (runs.every((run) => run.style === PLAIN) && !types.some(Boolean)) return { text };
  const styles = stylesOf(runs);
  const restyle = (index: number, inherited: Style) =>
    retypes === 'any' ? extendStyle(styles[index]!, inherited) : extendStyle(inherited, styles[index]!);
  return { text, types, restyle };
}
