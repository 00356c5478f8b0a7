import type { Equations } from './equations.js';
import type { Attributes, Style } from './style.js';

/** The placeholder character for an inline image or widget in a block's text. */
export const OBJECT = '\ufffc';
export const SOFT_BREAK = '\n';
/** The character that marks a boundary between blocks, where several blocks are treated as one text. */
export const BLOCK_BREAK = '\u2029';
/**
 * Matches a character that continues a word: a letter, digit or combining mark. Letters of scripts written
 * without spaces are excluded, or a whole sentence would count as one word.
 */
export const JOINING = /[^\P{L}\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]|\p{N}|\p{M}/u;

/** A piece of text that has the same formatting throughout. */
export interface Run {
  text: string;
  style: Style;
}

/**
 * A snapshot of an element that holds text, such as a paragraph, heading, list item or caption. An index into
 * `text` equals the offset in the editor's model.
 */
export interface Block {
  text: string;
  runs: Run[];
  /** The base text of each `OBJECT` that is a `<ruby>`, by its offset. It is absent if there is none. */
  rubies?: Map<number, Run>;
  /** The offset of each `OBJECT` that is a footnote's mark or backlink. It is absent if there is none. */
  noteLinks?: NoteLinkPlace[];
  /** It is absent if the block has no equation. */
  equations?: Equations;
  /** A `label` is any other element with text, such as a caption. It can be neither split nor joined. */
  kind: 'paragraph' | 'heading' | 'item' | 'code' | 'label';
  /** The nesting level of a list item, else 0. */
  depth: number;
  /** A heading's level. */
  level?: number;
  /** The type of list that the block is in, if any. */
  list?: 'bulleted' | 'numbered';
  /** Whether the block is inside a table or a quote. If it is in both, the nearer one counts. */
  frame: 'none' | 'table' | 'quote';
  /** A number that identifies the parent element, so that siblings can be recognised. */
  parent: number;
  /** Whether the block's previous sibling is a text block, with no image, table or the like between them. */
  follows: boolean;
}

export type NoteLinkPlace = [offset: number, kind: 'mark' | 'backlink'];

/** A range of text within one block. `block` is the block's index in the document's list of blocks. */
export interface BlockRange {
  block: number;
  from: number;
  to: number;
}

/** The element name and attributes for a block that a reply wrote as a heading or a list item. */
export interface Shape {
  name: string;
  attributes: Attributes;
}

/** Expands runs into one style for each UTF-16 code unit. `runsOf` is the inverse. */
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

/**
 * Converts internal text into what people and models see: objects are dropped, and block breaks become blank
 * lines.
 */
export function readable(text: string): string {
  return text.replaceAll(OBJECT, '').replaceAll(BLOCK_BREAK, '\n\n');
}

export function isBlank(text: string): boolean {
  return !/\S/.test(text);
}
