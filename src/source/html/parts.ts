// Cuts HTML into its top-level parts, so that two versions can be compared as lists of strings. It only counts tags
// and builds no tree, which makes it about ten times as fast as `parseBlocks`. Where tags overlap or are left open, the
// blocks that they reach stay in one part.

import { CLOSES_PARAGRAPH_TAGS, SOURCE_BLOCK_TAGS } from '../../html/blocks.js';
import { VOID_TAGS, names } from '../../html/elements.js';
import { type MarkupToken, commentName, endOf, piecesOf } from '../../html/tokenizer.js';

/** A block with the pairs of comments around it, a comment on its own, or the inline content between blocks. */
export interface Part {
  /** The part as it was written, with the white space before it. The parts of some HTML join to give it back. */
  html: string;
  /** The tag name of a block, and '' for any other part. */
  name: string;
  /** For a block, the offsets in `html` between which its content stands. */
  inside?: [from: number, to: number];
}

const BLOCKS = new Set(SOURCE_BLOCK_TAGS);
const VOID = new Set(VOID_TAGS);
const CLOSES_PARAGRAPH = new Set([...CLOSES_PARAGRAPH_TAGS, 'table']);
/** A browser carries these elements on into the next block if they are not closed, but never out of a table. */
const CARRIED = new Set(names('a b big code em font i nobr s small strike strong tt u'));
const SIBLINGS = [/^li$/, /^d[dt]$/, /^t[dh]$/, /^tr$/, /^t(?:body|head|foot)$/];

/** The indexes of the tokens with which a top-level block starts and ends. */
interface Extent {
  first: number;
  last: number;
}

/** Whether a start tag closes the outermost open element, whose end tag was left out. */
function closesOutermost(name: string, open: string[]): boolean {
  if (open[0] === 'p') return open.length === 1 && CLOSES_PARAGRAPH.has(name);
  return (
    SIBLINGS.some((pattern) => pattern.test(name) && pattern.test(open[0]!)) &&
    !open.some((inner) => CARRIED.has(inner) || /^(?:[oud]l|table)$/.test(inner))
  );
}

function blocksIn(tokens: MarkupToken[]): Extent[] {
  const blocks: Extent[] = [];
  let open: string[] = [];
  let first = 0;
  const end = (last: number) => BLOCKS.has(tokens[first]!.name) && blocks.push({ first, last });
  tokens.forEach(({ kind, name, html }, at) => {
    if (kind === 'open') {
      if (open.length && BLOCKS.has(name) && closesOutermost(name, open)) {
        end(at - 1);
        open = [];
      }
      if (!open.length) first = at;
      if (!VOID.has(name) && !html.endsWith('/>')) open.push(name);
      else if (!open.length) end(at);
    } else if (kind === 'close') {
      const depth = open.lastIndexOf(name);
      if (depth < 0) return;
      if (depth === open.length - 1) open.pop();
      else {
        const inner = open.splice(depth).slice(1);
        const stays = (each: string) => CARRIED.has(each) || (!BLOCKS.has(name) && BLOCKS.has(each));
        if (!/^t(?:able|[dhr])$/.test(name)) open.push(...inner.filter(stays));
      }
      if (!open.length) end(at);
    }
  });
  if (open.length) end(tokens.length - 1);
  return blocks;
}

const isSpace = (token: MarkupToken | undefined) =>
  token?.kind === 'text' && !/[^\t\n\f\r ]/.test(token.html);

/** Widens a block over each pair of comments like `<!-- x -->…<!-- /x -->` directly around it. */
function withCommentPairs({ first, last }: Extent, tokens: MarkupToken[]): Extent {
  for (;;) {
    const before = first - (isSpace(tokens[first - 1]) ? 2 : 1);
    const after = last + (isSpace(tokens[last + 1]) ? 2 : 1);
    const [start, end] = [tokens[before], tokens[after]];
    const isPair =
      start?.kind === 'comment' &&
      end?.kind === 'comment' &&
      commentName(end.html) === `/${commentName(start.html)}`;
    if (!isPair) return { first, last };
    [first, last] = [before, after];
  }
}

export function partsOf(html: string): Part[] {
  const tokens = piecesOf(html);
  const parts: Part[] = [];
  let [from, next] = [0, 0];
  const add = (to: number, name = '', inside?: Part['inside']) => {
    if (to > from) parts.push({ html: html.slice(from, to), name, inside });
    from = to;
  };
  /** Adds what stands before the token at index `until`, except for white space at its end. */
  const addGap = (until: number) => {
    const shown = tokens.slice(next, until).filter((token) => !isSpace(token));
    for (const token of shown.every(({ kind }) => kind === 'comment') ? shown : shown.slice(-1))
      add(endOf(token));
  };
  for (const block of blocksIn(tokens)) {
    const [start, end, { first, last }] = [
      tokens[block.first]!,
      tokens[block.last]!,
      withCommentPairs(block, tokens),
    ];
    addGap(first);
    const isClosed = end.kind === 'close' && end.name === start.name;
    add(endOf(tokens[last]!), start.name, [endOf(start) - from, (isClosed ? end.from : endOf(end)) - from]);
    next = last + 1;
  }
  addGap(tokens.length);
  add(html.length);
  return parts;
}

/** The parts of the last two documents. A merge asks for those of its two versions several times. */
let recent: [html: string, parts: readonly Part[]][] = [];

/** As `partsOf`, for a whole document. */
export function documentPartsOf(html: string): readonly Part[] {
  const found = recent.find(([known]) => known === html) ?? [html, partsOf(html)];
  recent = [found, ...recent.filter((other) => other !== found)].slice(0, 2);
  return found[1];
}

/** A block's HTML in three pieces: what stands before its content, the content, and what stands after it. */
export function piecesAround({ html, inside: [from, to] = [0, 0] }: Part): [string, string, string] {
  return [html.slice(0, from), html.slice(from, to), html.slice(to)];
}
