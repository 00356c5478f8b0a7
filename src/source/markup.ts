/** A stretch of HTML as a browser's tokenizer reads it. An element whose content is not markup is one `raw` piece. */
export interface Piece {
  kind: 'text' | 'comment' | 'open' | 'close' | 'raw';
  /** In lower case. */
  name: string;
  html: string;
  from: number;
}

interface Attribute {
  name: string;
  /** With its entities as they were written. */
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
const RAW_TEXT = /^(?:script|style|textarea|title|xmp|iframe|noembed|noframes)$/;

export const isVoid = (name: string) =>
  /^(?:area|base|br|col|embed|frame|hr|img|input|link|meta|param|source|track|wbr)$/.test(name);

export const endOf = ({ from, html }: Piece) => from + html.length;

export function piecesOf(html: string, knowsRawText = true): Piece[] {
  const pieces: Piece[] = [];
  let at = 0;
  const add = (kind: Piece['kind'], to: number, name = '') => {
    if (to > at) pieces.push({ kind, name, html: html.slice(at, to), from: at });
    MARKUP.lastIndex = at = to;
  };
  MARKUP.lastIndex = 0;
  for (let match; (match = MARKUP.exec(html));) {
    const [name, end] = [match[2]?.toLowerCase(), MARKUP.lastIndex];
    add('text', match.index);
    if (!name) add('comment', end);
    else if (match[1] || !knowsRawText || !RAW_TEXT.test(name)) add(match[1] ? 'close' : 'open', end, name);
    else {
      const closing = new RegExp(`</${name}(?=[${SPACE}/>])[^>]*>?|$`, 'gi');
      closing.lastIndex = end;
      closing.exec(html);
      add('raw', closing.lastIndex, name);
    }
  }
  add('text', html.length);
  return pieces;
}

/** The start tag with which some HTML begins. */
export const startTagOf = (html: string) => html.match(MARKUP)![0];

/** A start tag in which each attribute is what `change` returns: nothing to keep it, and '' to drop it. */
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

/** The tags alone, with a letter for each text. Typing does not change it. */
export const shapeOf = (html: string) => html.replace(/(^|>)(?!&nbsp;(?:<|$))[^<]+/g, '$1x');

/** `wp:list` for both `<!-- wp:list {…} -->` and, after a slash, `<!-- /wp:list -->`. */
export const commentName = (comment: string) => /^<!--\s*(\/?[\w:/-]*?)(?:\s|-->)/.exec(comment)?.[1];

/** The comments that stand for something themselves, unlike a pair that marks the start and end of a block. */
export function loneComments(html: string): string[] {
  const comments = html.includes('<!--') ? piecesOf(html).filter(({ kind }) => kind === 'comment') : [];
  const names = new Set(comments.map((comment) => commentName(comment.html)));
  return comments
    .map((comment) => comment.html)
    .filter((comment) => {
      const name = commentName(comment) ?? '';
      const isPaired = names.has(name[0] === '/' ? name.slice(1) : `/${name}`);
      return comment.endsWith('/-->') || (comment.endsWith('-->') && !isPaired);
    });
}
