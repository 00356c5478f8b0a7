// Classic content, as WordPress stored it before it had blocks: a blank line ends a paragraph, and a single newline is a
// line break. WordPress adds the tags only when it publishes the post, in `wpautop()`.

import { isVoid } from '../../html/elements.js';
import { mayBePost } from '../../html/post-signs.js';
import { type MarkupToken, endOf, piecesOf } from '../../html/tokenizer.js';
import { parseBlocks } from '../html/parse.js';
import { documentPartsOf } from '../html/parts.js';
import { withTemplateTags } from '../html/template-tags.js';
import type { SourceNode } from '../tree.js';

export const BLANK_LINE = /\n[\t\r ]*\n/;
/** The elements in which blank lines make paragraphs, besides the top level. */
export const TAKES_PARAGRAPHS = /^(?:blockquote|div|li|td|dd|section|article|aside)$/;
const SPACES = /[\t\n\f\r ]+/g;
/** The comments at which WordPress cuts a post, for its excerpt or into pages. */
export const CUT = /^<!--(?:more(?: [^]*)?|nextpage)-->$/;

const [LINE_START, LINE_END] = [/(?<=(?:^|\n)[\t\r ]*)/y, /[\t\r ]*(?:\n|$)/y];

function isAt(pattern: RegExp, text: string, offset: number): boolean {
  pattern.lastIndex = offset;
  return pattern.test(text);
}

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
    isAt(LINE_START, html, token.from) && isAt(LINE_END, html, endOf(token));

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

const BARE_TEXT = /(?:^|>)\s*[^\s<]/;
/** Front matter, or the tags of a whole page. No post has them. */
const NO_POST = /^\s*(?:---|\+\+\+)\r?\n|<(?:!doctype|html|head|body)[\s>]/i;

/**
 * Whether some HTML is plainly classic: it has top-level text that only blank lines or `<!--more-->` divide. As HTML,
 * that text would run together, which no author means. Template tags are not such text.
 */
export function looksClassic(source: string): boolean {
  if (!mayBePost(source) || NO_POST.test(source)) return false;
  // Most HTML has nothing but blocks at its top level, which is far quicker to see than the tree is to build.
  if (documentPartsOf(source).every(({ name, html }) => name || !BARE_TEXT.test(html))) return false;
  const text = withTemplateTags(source, () => '<!---->').replace(/(<br\b[^<>]*>)\s+/gi, '$1');
  const tree = parseBlocks(text, true);
  // Old pages divide their text with `<p>` alone, which WordPress never stores.
  if (tree.children.some(({ name, open, close }) => name === 'p' && open && !close)) return false;
  return barePartsIn(tree).some((parts) => parts.length > 1 && parts.some(({ hasBareText }) => hasBareText));
}
