// What the alignment needs to know about HTML: the keys by which leaves are matched, and which comments belong to a block.

import { commentName, piecesOf, withAttributes } from '../../html/tokenizer.js';
import { unmasked } from './masks.js';
import { type Decode, isObject } from './tokens.js';
import type { BlockNode, SourceNode } from '../tree.js';

/** An element's name and sorted classes, which tell one empty element from another. */
function kindOf({ name, open }: BlockNode): string {
  let classes: string[] = [];
  withAttributes(open, ({ name, value }) => {
    if (name === 'class') classes = value.match(/\S+/g) ?? [];
  });
  return ['', name, ...classes.sort()].join(' ');
}

/**
 * The leaves of a tree (runs, and void blocks such as `<hr>`), each with a key to match it by. The key is the leaf's
 * text without white space or, if it has no text, a space and the name of an element in it. CKEditor drops some
 * empty elements, so `exactKeys` also tell empty runs apart by their parent element.
 */
export function leavesOf<Kind extends BlockNode>(root: Kind, decode: Decode) {
  const [leaves, keys, exactKeys]: [Kind[], string[], string[]] = [[], [], []];
  const visit = (node: BlockNode, parent: BlockNode) => {
    for (const child of node.children) visit(child, node);
    if (node.children.length) return;
    const pieces = piecesOf(node.html);
    const text = pieces.reduce((all, { kind, html }) => (kind === 'text' ? all + html : all), '');
    const letters = unmasked(text)
      .replace(/&#?\w+;?/g, decode)
      .replace(/\s+/g, '');
    leaves.push(node as Kind);
    keys.push(
      letters ||
        ` ${(pieces.find(isObject) ?? pieces.find(({ kind }) => kind === 'open'))?.name ?? (/^t[dh]$/.test(parent.name) ? 'td' : '')}`,
    );
    exactKeys.push(keys.at(-1) === ' ' ? ` ${kindOf(parent)}` : keys.at(-1)!);
  };
  visit(root, root);
  return { leaves, keys, exactKeys };
}

/**
 * The offsets of some siblings, widened over each pair of comments like `<!-- x -->…<!-- /x -->` directly around
 * them.
 */
export function withComments(first: SourceNode, last: SourceNode): { from: number; to: number } {
  const { comments, html, from: offset } = first.parent!;
  const isBlank = (from: number, to: number) => !html.slice(from - offset, to - offset).trim();
  let [from, to] = [first.from, last.to];
  let next = comments.findIndex((comment) => comment.from >= to);
  for (let previous = comments.findLastIndex((comment) => comment.from < from); ; previous--, next++) {
    const [start, end] = [comments[previous], comments[next]];
    if (!start || !end || commentName(end.html) !== `/${commentName(start.html)}`) break;
    if (!isBlank(start.from + start.html.length, from) || !isBlank(to, end.from)) break;
    [from, to] = [start.from, end.from + end.html.length];
  }
  return { from, to };
}
