import type { Attributes, Style } from './style.js';

/** Stands for an inline image or widget. */
export const OBJECT = '\ufffc';
export const SOFT_BREAK = '\n';
/** Stands for the boundary between two blocks, where several are read as one text. */
export const BLOCK_BREAK = '\u2029';
/** A character that is part of a longer word. In scripts written without spaces, that would be a whole sentence. */
export const JOINING = /[^\P{L}\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]|\p{N}|\p{M}/u;

export interface Run {
  text: string;
  style: Style;
}

/** A paragraph, heading, list item, cell or caption. An index into `text` is an offset in the editor's model. */
export interface Block {
  text: string;
  runs: Run[];
  /** A `label`, such as a caption, can be neither split nor joined. */
  kind: 'paragraph' | 'heading' | 'item' | 'code' | 'label';
  /** The nesting level of a list item, else 0. */
  depth: number;
  /** A heading's level. */
  level?: number;
  /** The kind of list that it is in. */
  list?: 'bulleted' | 'numbered';
  /** The nearest structure around it. */
  frame: 'none' | 'table' | 'quote';
  /** Equal for blocks with the same parent. */
  parent: number;
  /** Nothing stands between it and the block before. */
  follows: boolean;
}

/** A stretch of one block, which is named by its place in a list of blocks. */
export interface BlockRange {
  block: number;
  from: number;
  to: number;
}

/** The element a block should be, where a reply says so: a heading or a list item. */
export interface Shape {
  name: string;
  attributes: Attributes;
}

/** One style for each UTF-16 unit of the runs. */
export function stylesOf(runs: Run[]): Style[] {
  return runs.flatMap(({ text, style }) => new Array<Style>(text.length).fill(style));
}

export function runsOf(text: string, styles: Style[]): Run[] {
  const runs: Run[] = [];
  for (let from = 0, to = 1; from < text.length; to++) {
    if (to < text.length && styles[to] === styles[from]) continue;
    runs.push({ text: text.slice(from, to), style: styles[from]! });
    from = to;
  }
  return runs;
}

export function sliceRuns(runs: Run[], from: number, to: number): Run[] {
  let start = 0;
  return runs.flatMap(({ text, style }) => {
    const part = text.slice(Math.max(0, from - start), Math.max(0, to - start));
    start += text.length;
    return part ? [{ text: part, style }] : [];
  });
}

export function textOf(runs: Pick<Run, 'text'>[]): string {
  return runs.map((run) => run.text).join('');
}

/** Text as people and resolvers see it. */
export function readable(text: string): string {
  return text.replaceAll(OBJECT, '').replaceAll(BLOCK_BREAK, '\n\n');
}

export function isBlank(text: string): boolean {
  return !/\S/.test(text);
}
