// Classic content, as WordPress stored it before it had blocks: a blank line ends a paragraph, and a single newline is a
// line break. WordPress adds the tags only when it publishes the post, in `wpautop()`.

import { isVoid } from '../../html/elements.js';
import { type MarkupToken, endOf, piecesOf } from '../../html/tokenizer.js';
import { parseBlocks } from '../html/parse.js';
import type { SourceNode } from '../tree.js';

export const BLANK_LINE = /\n[\t\r ]*\n/;
/** The elements in which blank lines make paragraphs, besides the top level. */
export const TAKES_PARAGRAPHS = /^(?:blockquote|div|li|td|dd|section|article|aside)$/;
const SPACES = /[\t\n\f\r ]+/g;
/** The comments at which WordPress cuts a post, for its excerpt or into pages. */
export const CUT = /^<!--(?:more(?: [^]*)?|nextpage)-->$/;

/** A paragraph that has no tags, or a comment such as `<!--more-->` on a line of its own. */
export interface BarePart {
  from: number;
  to: number;
  isCut?: boolean;
  /** The ranges of white space that make a line break. */
  breaks: [from: number, to: number][];
  /** Whether it has text outside every inline element. */
  hasBareText?: boolean;
}

/** Divides the text and inline markup between two blocks. `offset` is where it stands in the source. */
function partsOf(html: string, offset: number): BarePart[] {
  const parts: BarePart[] = [];
  let part: BarePart | undefined;
  // The newline that becomes a line break if more of the paragraph follows it.
  let pending: BarePart['breaks'][number] | undefined;
  let [depth, isAfterBreak] = [0, false];
  const add = (from: number, to: number) => {
    if (!part) parts.push((part = { from: offset + from, to: 0, breaks: [] }));
    else if (pending) part.breaks.push(pending);
    [part.to, pending, isAfterBreak] = [offset + to, undefined, false];
    return part;
  };
  const addText = ({ from, html: text }: MarkupToken) => {
    let at = 0;
    for (const { 0: space, index } of [...text.matchAll(SPACES), { 0: '', index: text.length }]) {
      if (index > at) add(from + at, from + index).hasBareText ||= !depth;
      at = index + space.length;
      if (!depth && BLANK_LINE.test(space)) part = undefined;
      else if (!isAfterBreak && space.includes('\n')) pending ??= [offset + from + index, offset + from + at];
    }
  };
  const isOnOwnLine = (token: MarkupToken) =>
    !html.slice(html.lastIndexOf('\n', token.from) + 1, token.from).trim() &&
    /^[\t\r ]*(?:\n|$)/.test(html.slice(endOf(token)));

  for (const token of piecesOf(html)) {
    const { kind, name, from } = token;
    if (kind === 'text') addText(token);
    else if (kind === 'comment') {
      if (depth || !CUT.test(token.html) || !isOnOwnLine(token)) continue;
      parts.push({ from: offset + from, to: offset + endOf(token), isCut: true, breaks: [] });
      part = undefined;
    } else if (kind === 'close' && !depth) continue;
    else if (part || name !== 'style') {
      if (kind === 'close') depth--;
      // A newline in `<select>`, `<video>` or `<svg>` only lays out the markup.
      if (/^(?:option|optgroup|select|source|track|param|video|audio|object|svg|path|g)$/.test(name) && depth)
        pending = undefined;
      add(from, endOf(token));
      if (kind === 'open' && !isVoid(name) && !token.html.endsWith('/>')) depth++;
      isAfterBreak = name === 'br';
    }
  }
  return parts;
}

/** For each stretch of an element's content that lies between its child elements, the parts of that stretch. */
export function barePartsIn({ html, from, open, close, children }: SourceNode): BarePart[][] {
  const stretches: BarePart[][] = [];
  let at = open.length;
  const last = { from: from + html.length - close.length, to: 0 };
  for (const child of [...children.filter(({ name }) => name), last]) {
    const stretch = html.slice(at, child.from - from);
    if (stretch.trim()) stretches.push(partsOf(stretch, from + at));
    at = child.to - from;
  }
  return stretches;
}

/**
 * Whether some HTML is plainly classic: it has top-level text that only blank lines or `<!--more-->` divide. As HTML,
 * that text would run together, which no author means.
 */
export const looksClassic = (source: string) =>
  (BLANK_LINE.test(source) || /\n<!--(?:more|nextpage)/.test(source)) &&
  barePartsIn(parseBlocks(source, true)).some(
    (parts) => parts.length > 1 && parts.some(({ hasBareText }) => hasBareText),
  );
