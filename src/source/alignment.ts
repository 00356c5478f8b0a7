// Finds which node of the source each node of the base rendering came from. CKEditor changes tags, attributes and
// white space on loading, but not the letters. So the leaves of the two trees are matched by their text, and the
// elements above them by the leaves that they contain.

import { commonItems, matchBetween } from '../edits/diff/matching.js';
import { leavesOf, withComments } from './html/leaves.js';
import type { Decode } from './html/tokens.js';
import type { BlockNode, SourceNode } from './tree.js';

/** The range of sibling nodes in the source that one rendered node came from. */
export interface Extent {
  first: SourceNode;
  last: SourceNode;
  /** The offsets include any pair of comments around the nodes, such as `<!-- wp:list -->` and `<!-- /wp:list -->`. */
  from: number;
  to: number;
}

/**
 * Matches an empty rendered block. All of them look alike, so a new one must not be taken for a copy of an old one.
 */
const EMPTY = /^(?:<[^>]*>)*&nbsp;(?:<[^>]*>)*$/;

/** Maps the nodes of the base rendering to the nodes of the source that they came from. */
export class Alignment {
  /** For each rendered node, its counterpart in the source, if it has one. */
  readonly #counterparts = new Map<BlockNode, SourceNode>();
  /** The source nodes that are the counterpart of a rendered node, and the source's root. */
  readonly #claimed = new Set<SourceNode>();
  /** For a node of either tree, how many matched leaves it contains. */
  readonly #leafCounts = new Map<BlockNode, number>();
  /** For a rendered node whose text was all found in the source, its first and last leaf there. */
  readonly #ends = new Map<BlockNode, SourceNode[]>();
  /** The rendered nodes that were found in the source, by their HTML. It lets a copied block reuse its source. */
  readonly #byHtml = new Map<string, BlockNode>();
  readonly #parents = new Map<BlockNode, BlockNode>();

  constructor(source: SourceNode, base: BlockNode, decode: Decode) {
    const [own, rendered] = [leavesOf(source, decode), leavesOf(base, decode)];
    const exact = commonItems(own.exactKeys, rendered.exactKeys);
    for (const [inOwn, at] of matchBetween(exact, own.keys, rendered.keys, commonItems))
      this.#join(rendered.leaves[at]!, own.leaves[inOwn]!);
    // Leaves that are out of order get a second chance: CKEditor renders a table's caption and foot last, wherever
    // the source has them.
    const left = new Map<string, SourceNode[]>();
    own.leaves.forEach((leaf, at) => {
      const key = own.keys[at]!;
      if (!this.#claimed.has(leaf) && key[0] !== ' ') left.set(key, [...(left.get(key) ?? []), leaf]);
    });
    // The rendered nodes with content that was not found in the source.
    const lost = new Set<BlockNode>();
    rendered.leaves.forEach((leaf, at) => {
      if (this.#counterparts.has(leaf)) return;
      const counterpart = left.get(rendered.keys[at]!)?.shift();
      if (counterpart) this.#join(leaf, counterpart);
      else if (leaf.html !== '&nbsp;' && leaf.html) lost.add(leaf);
    });
    for (const leaf of this.#claimed)
      for (let node: SourceNode | undefined = leaf; node; node = node.parent)
        this.#leafCounts.set(node, this.#leafCountOf(node) + 1);
    this.#claimed.add(source);
    for (const child of base.children) this.#visit(child, lost);
  }

  /** The run, or the element of the same name, in the source that a rendered node came from. */
  counterpartOf(node: BlockNode): SourceNode | undefined {
    return this.#counterparts.get(node);
  }

  /** The element around a node of the base rendering, unless that is the root. */
  parentOf(node: BlockNode): BlockNode | undefined {
    return this.#parents.get(node);
  }

  /** The node of the base rendering that is this node or has the same HTML, provided that its source is known. */
  find(node: BlockNode): BlockNode | undefined {
    return this.#ends.has(node) ? node : this.#byHtml.get(node.html);
  }

  /** The first and last leaf in the source that a rendered node came from. */
  endsOf(node: BlockNode): SourceNode[] | undefined {
    return this.#ends.get(node);
  }

  /**
   * The siblings in the source that hold all of a rendered node's content and nothing else, or `undefined` if there
   * are no such siblings. With `isRemoved`, the only row of a `<tfoot>` or the like has the extent of that section.
   */
  extentOf(node: BlockNode, isRemoved = false): Extent | undefined {
    const counterpart = this.#counterparts.get(node);
    let [first, last] = counterpart ? [counterpart, counterpart] : (this.#ends.get(node) ?? []);
    if (!first || !last) return undefined;
    if (first === last && !counterpart && node.children.length === 1) return this.extentOf(node.children[0]!);
    while (first.parent!.to < last.to) first = first.parent!;
    while (last.parent !== first.parent) {
      if (last.parent!.from > first.from) last = last.parent!;
      else first = first.parent!;
    }
    const siblings = first.parent!.children;
    const covered =
      first === last ? [first] : siblings.slice(siblings.indexOf(first), siblings.indexOf(last) + 1);
    const size = this.#leafCountOf(node);
    if (covered.reduce((sum, sibling) => sum + this.#leafCountOf(sibling), 0) !== size) return undefined;
    // The extent grows over each wrapper that holds only this content, if CKEditor dropped that wrapper or rendered
    // it inside this node. Removing or moving the node then takes the wrapper along.
    const inner = new Set<SourceNode | undefined>();
    for (
      let only: BlockNode | undefined = node;
      only;
      only = only.children.find((child) => this.#leafCountOf(child) === size)
    )
      inner.add(this.#counterparts.get(only));
    for (
      let parent: SourceNode = first.parent!;
      this.#leafCountOf(parent) === size;
      parent = parent.parent!
    ) {
      if ((this.#claimed.has(parent) && !inner.has(parent)) || /^(?:html|body)$/.test(parent.name)) break;
      if (node.name === 'tr' && !isRemoved) break;
      first = last = parent;
    }
    return { first, last, ...withComments(first, last) };
  }

  #leafCountOf(node: BlockNode): number {
    return this.#leafCounts.get(node) ?? 0;
  }

  #join(node: BlockNode, counterpart: SourceNode): void {
    this.#counterparts.set(node, counterpart);
    this.#claimed.add(counterpart);
  }

  /**
   * Works up from the leaves of a rendered node. An element's counterpart is the innermost unclaimed source element
   * that has the same name and the same matched leaves.
   */
  #visit(node: BlockNode, lost: Set<BlockNode>): void {
    const leaf = this.#counterparts.get(node);
    let [first, last, size] = [leaf, leaf, leaf ? 1 : 0];
    for (const child of node.children) {
      this.#parents.set(child, node);
      this.#visit(child, lost);
      if (lost.has(child)) lost.add(node);
      const [start, end] = this.#ends.get(child) ?? [];
      if (start && (!first || start.from < first.from)) first = start;
      if (end && (!last || end.from > last.from)) last = end;
      size += this.#leafCountOf(child);
    }
    this.#leafCounts.set(node, size);
    if (!first || !last || lost.has(node)) return;
    this.#ends.set(node, [first, last]);
    if (!EMPTY.test(node.html)) this.#byHtml.set(node.html, node);
    for (
      let { parent } = first;
      !leaf && parent && this.#leafCountOf(parent) <= size;
      parent = parent.parent
    ) {
      const isWhole = this.#leafCountOf(parent) === size && parent.to >= last.to;
      if (isWhole && parent.name === node.name && !this.#claimed.has(parent)) return this.#join(node, parent);
    }
  }
}
