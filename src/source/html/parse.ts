// Parses HTML into a tree of blocks that remembers where each block was written. It serves both the page's source and
// CKEditor's rendering.

import { CLOSES_PARAGRAPH_TAGS, SOURCE_BLOCK_TAGS, TABLE_PART_TAGS } from '../../html/blocks.js';
import { isVoid } from '../../html/elements.js';
import { type MarkupToken, endOf, piecesOf } from '../../html/tokenizer.js';
import type { SourceNode } from '../tree.js';
import { isSelfClosed } from './masks.js';

/** A pattern that matches any of the space-separated tag names in `list`. */
const names = (list: string) => new RegExp(`^(?:${list.replaceAll(' ', '|')})$`);
const TABLE_PART = TABLE_PART_TAGS.join(' ');
const isBlock = names(SOURCE_BLOCK_TAGS.join(' '));
const closesParagraph = names(CLOSES_PARAGRAPH_TAGS.join(' '));
const isTablePart = names(`${TABLE_PART} table`);
const holdsOnlyTableParts = names('table tbody thead tfoot tr');
const holdsText = names('p h[1-6] li d[dt] t[dh]');
const isFormatting = names('a b big code em font i nobr s small strike strong tt u');
/** The search for an open element to close stops at these elements, much like the "scopes" of the HTML standard. */
const SCOPE = names('t[dh] caption table button object template');
const LIST_SCOPE = names('t[dh] caption table [oud]l menu blockquote section figure details');
const SUBLIST = /\s*<[ou]l[\s>]/iy;
const TABLE_SCOPE = names('table');

/**
 * HTML's implied end tags. A start tag that matches `starts` closes the nearest open element that matches `ends`,
 * unless an element that matches `scope` lies in between.
 */
const ENDS: [starts: RegExp, ends: RegExp, scope: RegExp][] = [
  [names('li'), names('li'), LIST_SCOPE],
  [names('d[dt]'), names('d[dt]'), LIST_SCOPE],
  [names(TABLE_PART), names('t[dh] caption colgroup'), TABLE_SCOPE],
  [names('tr tbody thead tfoot'), names('tr'), TABLE_SCOPE],
  [names('tbody thead tfoot'), names('tbody thead tfoot'), TABLE_SCOPE],
  [closesParagraph, names('p'), SCOPE],
  [names('h[1-6]'), names('h[1-6]'), /./],
];

/** An element whose start tag the parser has read, and whose end it has not reached. */
interface OpenElement {
  name: string;
  open: string;
  from: number;
  /** The content so far. A finished inline element with no block inside is stored as a single `raw` token. */
  content: (SourceNode | MarkupToken)[];
  isMisnested?: boolean;
}

const isNode = (item: SourceNode | MarkupToken): item is SourceNode => 'children' in item;

/**
 * Parses HTML into a tree of blocks with their offsets. It follows a browser's parser only for common markup, which
 * is safe because the merge checks its results by loading them. With `isSource`, the white space at either end of a
 * run, and the comments between it and a block, are left out of the run, so that editing it does not touch them.
 */
export function parseBlocks(html: string, isSource = false): SourceNode {
  const stack: OpenElement[] = [{ name: '#root', open: '', from: 0, content: [] }];
  const top = () => stack.at(-1)!;
  const nodeOf = (name: string, from: number, to: number, open = '', close = ''): SourceNode => {
    return { name, open, close, from, to, html: html.slice(from, to), children: [], comments: [] };
  };

  /** Makes the node for an element that ends at offset `at`, and groups its inline content into runs. */
  function finish(
    { name, open, from, content, isMisnested }: OpenElement,
    at: number,
    close = '',
  ): SourceNode {
    const trims = isSource && name !== 'pre';
    // Where the end tag is omitted, the trailing white space is the next tag's indent, and not part of this element.
    const least = content.findLast(isNode)?.to ?? from;
    while (trims && open && !close && at > least && /[\t\n\f\r ]/.test(html[at - 1]!)) at--;
    const node = nodeOf(name, from, at + close.length, open, close);
    const isGap = (piece: MarkupToken) =>
      trims && (piece.kind === 'comment' || (piece.kind === 'text' && !/[^\t\n\f\r ]/.test(piece.html)));
    // A comment in a block of text goes where that text goes. So does PHP, which prints a part of the text.
    const holdsOnlyText = holdsText.test(name) && !content.some(isNode);
    const isInRun = (piece: MarkupToken) =>
      !isGap(piece) || (holdsOnlyText ? /^<[!?]/ : /^<\?/).test(piece.html);
    let run: MarkupToken[] = [];
    const endRun = () => {
      const [first, last] = run.every(isGap) ? [] : [run.find(isInRun), run.findLast(isInRun)];
      for (const piece of run) {
        const isInside = first && piece.from >= first.from && piece.from <= last!.from;
        if (piece.kind === 'comment' && !isInside) node.comments.push(piece);
      }
      run = [];
      if (!first) return;
      let [start, end] = [first.from, endOf(last!)];
      while (trims && /[\t\n\f\r ]/.test(html[start]!)) start++;
      while (trims && /[\t\n\f\r ]/.test(html[end - 1]!)) end--;
      node.children.push(nodeOf('', start, end));
      isMisnested ||= holdsOnlyTableParts.test(name);
    };
    for (const item of content) {
      if (isNode(item)) endRun();
      if (isNode(item)) node.children.push(item);
      else run.push(item);
    }
    endRun();
    // An empty element gets an empty run, so that text typed into it has a place in the source.
    if (!node.children.length && !isVoid(name)) node.children.push(nodeOf('', at, at));
    for (const child of node.children) child.parent = node;
    node.isMisnested = isMisnested || node.children.some((child) => child.isMisnested);
    return node;
  }

  /** Closes the open element at `depth` of the stack and all elements inside it. `tag` is its end tag, if written. */
  function closeAt(depth: number, at: number, tag = ''): void {
    while (stack.length > depth) {
      const open = stack.pop()!;
      const close = stack.length === depth ? tag : '';
      open.isMisnested ||= !close && isFormatting.test(open.name) && !open.open.endsWith('/>');
      if (isBlock.test(open.name) || open.content.some(isNode)) top().content.push(finish(open, at, close));
      else {
        const { from, name } = open;
        top().content.push({ kind: 'raw', name, from, html: html.slice(from, at + close.length) });
        top().isMisnested ||= open.isMisnested;
      }
    }
  }

  /** The stack depth of the nearest open element that `matches`, or 0 if there is none within `scope`. */
  function depthOf(matches: (name: string) => boolean, scope: RegExp): number {
    const depth = stack.findLastIndex(({ name }) => matches(name) || scope.test(name));
    return depth > 0 && matches(stack[depth]!.name) ? depth : 0;
  }

  function start(piece: MarkupToken): void {
    const { name, from } = piece;
    const push = (name: string, open = '') => stack.push({ name, open, from, content: [] });
    if (isBlock.test(name)) {
      for (const [starts, ends, scope] of ENDS) {
        const depth = starts.test(name) && depthOf((open) => ends.test(open), scope);
        if (depth) closeAt(depth, from);
      }
      if (/^t[dhr]$/.test(name) && top().name === 'table') push('tbody');
      if (/^t[dh]$/.test(name) && /^t(?:body|head|foot)$/.test(top().name)) push('tr');
      if (name !== 'table' && isTablePart.test(name) !== holdsOnlyTableParts.test(top().name))
        top().isMisnested = true;
    } else if (name === 'a' && depthOf((open) => open === 'a', SCOPE)) top().isMisnested = true;
    push(name, piece.html);
    if (isVoid(name) || isSelfClosed(piece)) closeAt(stack.length - 1, endOf(piece));
  }

  function end(piece: MarkupToken): void {
    const { name, from } = piece;
    const isHeading = (name: string) => /^h[1-6]$/.test(name);
    const scope = isTablePart.test(name) ? TABLE_SCOPE : isBlock.test(name) ? SCOPE : isBlock;
    const depth = depthOf((open) => open === name || (isHeading(open) && isHeading(name)), scope);
    if (depth) return closeAt(depth, from, piece.html);
    // With no start tag, a browser reads `</p>` as an empty paragraph and `</br>` as a line break. It ignores other
    // stray end tags, so they are treated as comments.
    if (name === 'p') top().content.push(finish({ name, open: '', from, content: [] }, from, piece.html));
    else top().content.push(name === 'br' ? piece : { ...piece, kind: 'comment' });
    top().isMisnested ||= stack.some((open) => open.name === name);
  }

  /**
   * Whether an item's end tag is followed by a list that stands directly in the outer list, as many editors write it.
   * That list loads as a part of the item, so the item is kept open.
   */
  function precedesSublist(piece: MarkupToken): boolean {
    SUBLIST.lastIndex = endOf(piece);
    return (
      piece.name === 'li' && top().name === 'li' && /^[ou]l$/.test(stack.at(-2)!.name) && SUBLIST.test(html)
    );
  }

  for (const piece of piecesOf(html)) {
    // The editor never shows a `<meta>`, so it is kept as a comment is.
    if (piece.name === 'meta' || (piece.kind === 'close' && precedesSublist(piece)))
      top().content.push({ ...piece, kind: 'comment' });
    else if (piece.kind === 'open') start(piece);
    else if (piece.kind === 'close') end(piece);
    else top().content.push(piece);
  }
  closeAt(1, html.length);
  return finish(top(), html.length);
}

/** The end tags that a node was written without, and that it needs before other content can follow it. */
export function missingEndOf({ name, open, close, children, comments }: SourceNode): string {
  if (close || !name || isVoid(name) || open.endsWith('/>')) return '';
  const isClosedEarly = comments.some((comment) => comment.name === name);
  return missingEndOf(children.at(-1)!) + (open && !isClosedEarly ? `</${name}>` : '');
}
