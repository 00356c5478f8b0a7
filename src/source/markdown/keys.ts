// Strings by which blocks are compared, whichever way they are spelt.

import { oncePer } from '../../edits/once-per.js';
import type { Block, Mark, Run } from './tree.js';

// These control characters cannot be mistaken for text, since the editor holds none.
const [FORMAT, OBJECT, BREAK] = ['\u0001', '\u0002', '\u0003'];
const BLANKS = /[ \u00a0]{2,}/g;
const EDGES = new RegExp(`[ \u00a0]*(^|${BREAK}|$)[ \u00a0]*`, 'g');
const LAST_BREAKS = new RegExp(`${BREAK}+$`);

export const markKeyOf = ({ type, url, title }: Mark) =>
  type === 'link' ? `link ${url} ${title ?? ''}` : type;

export const isCode = ({ marks }: Run) => marks.some(({ type }) => type === 'code');

/** What tells one object in the text from another. */
export const objectKeyOf = ({ type, text, url, title }: Run) =>
  `${OBJECT}${type} ${text} ${url ?? ''} ${title ?? ''}${OBJECT}`;

/** The text with its formatting. That of white space is left out, since Markdown can hold it only between words. */
function inlineKeyOf(runs: Run[]): string {
  let [key, format] = ['', ''];
  for (const run of runs) {
    if (run.type === 'hidden') continue;
    if (run.type === 'break') {
      key += BREAK;
      continue;
    }
    // In code, each space counts.
    const text =
      run.type !== 'text'
        ? objectKeyOf(run)
        : isCode(run)
          ? run.text.replace(/[ \u00a0]/g, OBJECT)
          : run.text;
    const start = text.search(/[^ \u00a0]/);
    const own = start < 0 ? format : [...new Set(run.marks.map(markKeyOf))].sort().join();
    key += own === format ? text : text.slice(0, start) + FORMAT + own + FORMAT + text.slice(start);
    format = own;
  }
  return key;
}

/** The content as a reader sees it, for whom repeated spaces, and spaces at the edge of a line, make no difference. */
export const inlineReadingOf = (runs: Run[]) =>
  inlineKeyOf(runs).replace(BLANKS, ' ').replace(EDGES, '$1').replace(LAST_BREAKS, '');

/** Whether a block is a paragraph that shows nothing. Markdown has no such block, but the editor has after Enter. */
export const isBlank = oncePer(
  ({ type, runs }: Block) => type === 'paragraph' && runs!.every((run) => !inlineReadingOf([run])),
);

export const isShown = (block: Block) => block.type !== 'definition' && !isBlank(block);

/** A block's type with its attributes. Left alignment is the default, which the editor does not tell from none. */
export function headOf({ type, level, start, checked, label, align }: Block): string {
  const columns = align?.map((each) => each ?? 'left').join();
  return `${type} ${level ?? start ?? checked ?? columns ?? (label || '')}`;
}

function describe(block: Block, content: string, ofChild: (child: Block) => string): string {
  const children = block.children.filter(isShown).map(ofChild).join('');
  return `<${headOf(block)}${FORMAT}${content}${children}${FORMAT}>`;
}

/** It is equal for two blocks exactly if the editor holds the same for both. */
export const keyOf: (block: Block) => string = oncePer((block: Block) =>
  describe(block, block.runs ? inlineKeyOf(block.runs) : (block.text ?? ''), keyOf),
);

/** It is equal for two blocks if a reader sees no difference. */
export const readingOf: (block: Block) => string = oncePer((block: Block) =>
  describe(block, block.runs ? inlineReadingOf(block.runs) : (block.text ?? ''), readingOf),
);

/** The structure of a block, which stays the same while only its words change. */
export const outlineOf: (block: Block) => string = oncePer((block: Block) =>
  describe(
    block,
    block.type === 'box'
      ? block.text!
      : String(!block.runs?.some((run) => inlineReadingOf([run])) && !block.text),
    outlineOf,
  ),
);

export const wordsOf = (block: Block): string =>
  block.runs?.map(({ text }) => text).join('') ?? block.text ?? block.children.map(wordsOf).join(' ');
