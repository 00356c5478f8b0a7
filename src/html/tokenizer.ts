// Splits HTML into tags, comments and text without building a tree, so that each token keeps its exact characters.
import { RAW_TEXT_TAGS } from './elements.js';

/** One token of HTML. A raw-text element, such as `<script>`, is a single `raw` token with its tags and content. So is an
 * equation, since no edit or merge may mix the parts of two.
 */
export interface MarkupToken {
  kind: 'text' | 'comment' | 'open' | 'close' | 'raw';
  /** The tag name in lower case. It is empty for text and comments. */
  name: string;
  html: string;
  /** The offset in the source at which the token starts. */
  from: number;
}

interface Attribute {
  name: string;
  /** The value as written, without its quotes. Character references are not decoded. */
  value: string;
  quote: string;
}

const SPACE = '\\t\\n\\f\\r ';
const ATTRIBUTE = `([^${SPACE}/>][^${SPACE}/>=]*)(?:[${SPACE}]*=[${SPACE}]*("[^"]*"?|'[^']*'?|[^${SPACE}>]*))?`;
const TAG_START = `<(/?)([a-z][^${SPACE}/>]*)`;
const MARKUP = new RegExp(
  `<!--(?:-?>|[^]*?(?:--!?>|$))|${TAG_START}(?:[${SPACE}/]+|${ATTRIBUTE})*>?|<[!?/][^>]*>?`,
  'gi',
);
const ATTRIBUTES = new RegExp(`^${TAG_START}|([${SPACE}]*)${ATTRIBUTE}`, 'gi');

/** A tag that is not one of MathML's own. Such a tag may end the equation early, or have raw text. */
const NOT_MATHML = new RegExp(
  `</?(?!(?:m(?!ath|enu|eta)[a-z]+|semantics|annotation|none)[${SPACE}/>])[a-z][^<>]*>?`,
  'gi',
);

/** The offset just after the equation whose content starts at `from`, or 0 if it holds more than MathML. */
function endOfMath(html: string, from: number): number {
  NOT_MATHML.lastIndex = from;
  return /^<\/math\s*>$/i.test(NOT_MATHML.exec(html)?.[0] ?? '') ? NOT_MATHML.lastIndex : 0;
}

/** The offset in the source just after a token. */
export const endOf = ({ from, html }: MarkupToken) => from + html.length;

/** The tokens of some HTML, which join to give it back exactly. Without `knowsRawText`, tags are found in any element. */
export function piecesOf(html: string, knowsRawText = true): MarkupToken[] {
  const pieces: MarkupToken[] = [];
  let at = 0;
  const add = (kind: MarkupToken['kind'], to: number, name = '') => {
    if (to > at) pieces.push({ kind, name, html: html.slice(at, to), from: at });
    MARKUP.lastIndex = at = to;
  };
  MARKUP.lastIndex = 0;
  for (let match; (match = MARKUP.exec(html));) {
    const [name, end] = [match[2]?.toLowerCase(), MARKUP.lastIndex];
    add('text', match.index);
    const mathEnd = name === 'math' && knowsRawText && !match[1] && endOfMath(html, end);
    if (!name) add('comment', end);
    else if (mathEnd) add('raw', mathEnd, name);
    else if (match[1] || !knowsRawText || !RAW_TEXT_TAGS.includes(name))
      add(match[1] ? 'close' : 'open', end, name);
    else {
      // In XHTML, `<script src="a.js"/>` is a whole element. It is read so unless an end tag follows for it.
      const maySelfClose = match[0].endsWith('/>');
      const closing = new RegExp(`</${maySelfClose ? '?' : ''}${name}(?=[${SPACE}/>])[^>]*>?|$`, 'gi');
      closing.lastIndex = end;
      const isEmpty = !closing.exec(html)![0].startsWith('</') && maySelfClose;
      add('raw', isEmpty ? end : closing.lastIndex, name);
    }
  }
  add('text', html.length);
  return pieces;
}

/** The start tag with which some HTML begins. */
export const startTagOf = (html: string) => html.match(MARKUP)![0];

/** Rewrites each attribute of a start tag. `change` returns its new source, `undefined` to keep it, or '' to drop it. */
export function withAttributes(
  tag: string,
  change: (attribute: Attribute, written: string) => string | void,
): string {
  return tag.replace(ATTRIBUTES, (all, _slash, _tag, space: string, name?: string, written: string = '') => {
    if (!name) return all;
    const quote = /^["']/.exec(written)?.[0] ?? '';
    const value = quote ? written.slice(1, written.endsWith(quote) ? -1 : undefined) : written;
    const whole = all.slice(space.length);
    const changed = change({ name: name.toLowerCase(), value, quote }, whole) ?? whole;
    return changed && space + changed;
  });
}

/** The HTML with each run of text replaced by `x`. Two versions that differ only in their words have the same shape. */
export const shapeOf = (html: string) => html.replace(/(^|>)(?!&nbsp;(?:<|$))[^<]+/g, '$1x');

/** The first word of a comment: `wp:list` for `<!-- wp:list {…} -->`, and `/wp:list` for `<!-- /wp:list -->`. */
export const commentName = (comment: string) => /^<!--\s*(\/?[\w:/-]*?)(?:\s|-->)/.exec(comment)?.[1];

/** The comments that are content in themselves, such as `<!--more-->`, and not half of a pair around a block. */
export function loneComments(html: string): MarkupToken[] {
  const comments = /<!--|<\?/.test(html) ? piecesOf(html).filter(({ kind }) => kind === 'comment') : [];
  const names = new Set(comments.map((comment) => commentName(comment.html)));
  return comments.filter(({ html: comment }) => {
    const name = commentName(comment) ?? '';
    const isPaired = names.has(name[0] === '/' ? name.slice(1) : `/${name}`);
    return /(?:\/--|\?)>$/.test(comment) || (comment.endsWith('-->') && !isPaired);
  });
}
