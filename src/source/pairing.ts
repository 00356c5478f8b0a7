// Works out what became of an element's children between two renderings: which stayed, moved, came or went.

import { pairBlocks } from '../edits/diff/block-pairing.js';
import { type Match, commonItems, matchBetween, sharedEnds, uniqueMatches } from '../edits/diff/matching.js';
import type { Splice } from './patches.js';
import type { BlockNode } from './tree.js';

/**
 * One child in two renderings. A child that kept its place has both `before` and `after`, a removed child has only
 * `before`, and a child that is new in this place has only `after`.
 */
export interface Pair {
  before?: BlockNode;
  after?: BlockNode;
  /** For a child that has moved to this place, the same child in the earlier rendering. */
  origin?: BlockNode;
  /** Whether a child that is gone from this place is the `origin` of another. */
  hasMoved?: boolean;
  /**
   * The splices that turn the source of `before`, or of `origin`, into `after`. The merge sets them, unless the child
   * was added or removed, or has to be written anew.
   */
  splices?: Splice[];
}

/** Whether a child is still in its place, and is either unchanged or could be patched. */
export const hasStayed = ({ before, splices }: Pair) => !!before && !!splices;

const familyOf = (name: string) => name.replace(/^h\d$/, 'p').replace(/^ol$/, 'ul').replace(/^th$/, 'td');

/**
 * Elements of one family can be renamed into each other and keep their content: paragraphs and headings, `<ul>` and
 * `<ol>`, `<td>` and `<th>`.
 */
export const areOfOneFamily = (a: BlockNode, b: BlockNode) =>
  a.name === b.name || familyOf(a.name) === familyOf(b.name);

/** Whether every child, edited or not, is still at its old index. This is the usual case, and needs no search. */
function areInPlace(base: BlockNode[], next: BlockNode[]): boolean {
  let known: Set<string> | undefined;
  const isNew = ({ html }: BlockNode) => !(known ??= new Set(base.map((node) => node.html))).has(html);
  const hasStayed = (before: BlockNode, after: BlockNode) =>
    before.id === after.id &&
    (!!before.id || before.html === after.html || (before.name === after.name && isNew(after)));
  return base.length === next.length && base.every((before, at) => hasStayed(before, next[at]!));
}

/** Pairs the children of the base rendering with those of a later one. The result is in document order. */
function pairsOf(base: BlockNode[], next: BlockNode[]): Pair[] {
  if (areInPlace(base, next)) return base.map((before, at) => ({ before, after: next[at] }));
  // First each new child looks for its origin anywhere among the old children, by the strongest evidence first: the
  // same id and HTML, then the same HTML, then the same id.
  const origins = new Map<BlockNode, BlockNode>();
  const taken = new Set<BlockNode>();
  const take = (after: BlockNode, before?: BlockNode) =>
    before && origins.set(after, before) && taken.add(before);
  const pass = (
    keyOf: (node: BlockNode) => unknown,
    fits?: (before: BlockNode, after: BlockNode) => boolean,
  ) => {
    const free = new Map<unknown, BlockNode[]>();
    for (const node of base) {
      const key = !taken.has(node) && keyOf(node);
      if (key && !free.get(key)?.push(node)) free.set(key, [node]);
    }
    for (const node of next) {
      const found = origins.has(node) ? undefined : free.get(keyOf(node));
      if (found?.[0] && (fits?.(found[0], node) ?? true)) take(node, found.shift());
    }
  };
  const htmlOf = ({ html }: BlockNode) => html;
  if (base.some(({ id }) => id))
    pass(
      ({ id }) => id,
      (before, after) => before.html === after.html,
    );
  else for (const [from, to] of commonItems(base.map(htmlOf), next.map(htmlOf))) take(next[to]!, base[from]);
  pass(htmlOf);
  pass(({ id }) => id, areOfOneFamily);

  // The longest chain of children that kept their order has stayed, and the other children with an origin have
  // moved. Between those that stayed, the children with no origin are paired by likeness.
  const isFree = (node: BlockNode) => !taken.has(node) && !origins.has(node);
  const inPlace = uniqueMatches<BlockNode>(
    base,
    next.map((node) => origins.get(node)),
  );
  const matches = matchBetween(inPlace, base, next, (old, fresh) =>
    pairBlocks(old, fresh, {
      blocksWere: 'replaced',
      likeness(before, after) {
        if (!isFree(before) || !isFree(after)) return 0;
        // A list has the id of its first item. When that item leaves the list, the rest is still more like the list.
        if (before.name !== after.name && (before.id ?? after.id)) return before.id === after.id ? 0.5 : 0;
        // Lists of equal length pair by position, and their HTML may be a whole document long, so it is not read.
        const [head, tail] = old.length === fresh.length ? [0, 0] : sharedEnds(before.html, after.html);
        return 1 + head + tail;
      },
    }),
  );
  const pairs: Pair[] = [];
  let [from, to] = [0, 0];
  for (const [inBase, inNext] of [...matches, [base.length, next.length] as Match]) {
    for (; to < inNext; to++) pairs.push({ after: next[to], origin: origins.get(next[to]!) });
    for (; from < inBase; from++) pairs.push({ before: base[from], hasMoved: taken.has(base[from]!) });
    if (from < base.length) pairs.push({ before: base[from++], after: next[to++] });
  }
  return pairs;
}

/** Remembers the pairs of each element of a later rendering, which stays the same node until it is edited. */
export class Pairing {
  readonly #known = new WeakMap<BlockNode, { before: BlockNode; pairs: Pair[] }>();

  of(before: BlockNode, after: BlockNode): Pair[] {
    if (this.#known.get(after)?.before !== before)
      this.#known.set(after, { before, pairs: pairsOf(before.children, after.children) });
    return this.#known.get(after)!.pairs;
  }
}
