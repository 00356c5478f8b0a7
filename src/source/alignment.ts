import { commonItems, matchBetween } from '../edits/diff/matching.js';
import { commentName, piecesOf, withAttributes } from './markup.js';
import type { Part, PlacedPart } from './parts.js';
import { type Decode, isObject } from './tokens.js';

/** The siblings in the source that a rendered part stands for. */
export interface Extent {
  first: PlacedPart;
  last: PlacedPart;
  /** With the pair of comments around them, as a block editor writes it. */
  from: number;
  to: number;
}

/** One empty block is like any other, so a new one is no copy. */
const EMPTY = /^(?:<[^>]*>)*&nbsp;(?:<[^>]*>)*$/;

function kindOf({ name, open }: Part): string {
  let classes: string[] = [];
  withAttributes(open, ({ name, value }) => {
    if (name === 'class') classes = value.match(/\S+/g) ?? [];
  });
  return ['', name, ...classes.sort()].join(' ');
}

/**
 * The runs and rules of a tree, each with what identifies it: its letters, or else what it is. Some empty elements are
 * not rendered, so `exactKeys` also tell an empty run by the element that it is in.
 */
function leavesOf<Kind extends Part>(root: Kind, decode: Decode) {
  const [leaves, keys, exactKeys]: [Kind[], string[], string[]] = [[], [], []];
  const visit = (part: Part, parent: Part) => {
    for (const child of part.children) visit(child, part);
    if (part.children.length) return;
    const pieces = piecesOf(part.html);
    const text = pieces.reduce((all, { kind, html }) => (kind === 'text' ? all + html : all), '');
    const letters = text.replace(/&#?\w+;?/g, decode).replace(/\s+/g, '');
    leaves.push(part as Kind);
    keys.push(
      letters ||
        ` ${(pieces.find(isObject) ?? pieces.find(({ kind }) => kind === 'open'))?.name ?? (/^t[dh]$/.test(parent.name) ? 'td' : '')}`,
    );
    exactKeys.push(keys.at(-1) === ' ' ? ` ${kindOf(parent)}` : keys.at(-1)!);
  };
  visit(root, root);
  return { leaves, keys, exactKeys };
}

/** Which part of the source each part of its rendering came from. The text is what the two have in common. */
export class Alignment {
  readonly #twins = new Map<Part, PlacedPart>();
  readonly #claimed = new Set<PlacedPart>();
  /** How many leaves with a twin a part of either tree has. */
  readonly #sizes = new Map<Part, number>();
  /** The first and last leaf in the source, for a rendered part all of whose text was found. */
  readonly #ends = new Map<Part, PlacedPart[]>();
  readonly #byHtml = new Map<string, Part>();

  constructor(source: PlacedPart, base: Part, decode: Decode) {
    const [own, rendered] = [leavesOf(source, decode), leavesOf(base, decode)];
    const exact = commonItems(own.exactKeys, rendered.exactKeys);
    for (const [inOwn, at] of matchBetween(exact, own.keys, rendered.keys, commonItems))
      this.#join(rendered.leaves[at]!, own.leaves[inOwn]!);
    // A table's caption and foot are rendered last, wherever they were written.
    const left = new Map<string, PlacedPart[]>();
    own.leaves.forEach((leaf, at) => {
      const key = own.keys[at]!;
      if (!this.#claimed.has(leaf) && key[0] !== ' ') left.set(key, [...(left.get(key) ?? []), leaf]);
    });
    const lost = new Set<Part>();
    rendered.leaves.forEach((leaf, at) => {
      if (this.#twins.has(leaf)) return;
      const twin = left.get(rendered.keys[at]!)?.shift();
      if (twin) this.#join(leaf, twin);
      else if (leaf.html !== '&nbsp;' && leaf.html) lost.add(leaf);
    });
    for (const leaf of this.#claimed)
      for (let part: PlacedPart | undefined = leaf; part; part = part.parent)
        this.#sizes.set(part, this.#sizeOf(part) + 1);
    this.#claimed.add(source);
    for (const child of base.children) this.#visit(child, lost);
  }

  /** The run, or the element of the same name, that a part was written as. */
  twinOf(part: Part): PlacedPart | undefined {
    return this.#twins.get(part);
  }

  /** A part of the rendering that is the same as this one. */
  find(part: Part): Part | undefined {
    return this.#ends.has(part) ? part : this.#byHtml.get(part.html);
  }

  /** The first and the last run in the source that a part has. */
  endsOf(part: Part): PlacedPart[] | undefined {
    return this.#ends.get(part);
  }

  extentOf(part: Part): Extent | undefined {
    const twin = this.#twins.get(part);
    let [first, last] = twin ? [twin, twin] : (this.#ends.get(part) ?? []);
    if (!first || !last) return undefined;
    if (first === last && !twin && part.children.length === 1) return this.extentOf(part.children[0]!);
    while (first.parent!.to < last.to) first = first.parent!;
    while (last.parent !== first.parent) {
      if (last.parent!.from > first.from) last = last.parent!;
      else first = first.parent!;
    }
    const siblings = first.parent!.children;
    const covered =
      first === last ? [first] : siblings.slice(siblings.indexOf(first), siblings.indexOf(last) + 1);
    const size = this.#sizeOf(part);
    if (covered.reduce((sum, sibling) => sum + this.#sizeOf(sibling), 0) !== size) return undefined;
    // A wrapper that was not rendered goes with its content, as do those of the part's own children.
    const inner = new Set<PlacedPart | undefined>();
    for (
      let only: Part | undefined = part;
      only;
      only = only.children.find((child) => this.#sizeOf(child) === size)
    )
      inner.add(this.#twins.get(only));
    for (let parent: PlacedPart = first.parent!; this.#sizeOf(parent) === size; parent = parent.parent!) {
      if (this.#claimed.has(parent) && !inner.has(parent)) break;
      first = last = parent;
    }
    return { first, last, ...withComments(first, last) };
  }

  #sizeOf(part: Part): number {
    return this.#sizes.get(part) ?? 0;
  }

  #join(part: Part, twin: PlacedPart): void {
    this.#twins.set(part, twin);
    this.#claimed.add(twin);
  }

  #visit(part: Part, lost: Set<Part>): void {
    const leaf = this.#twins.get(part);
    let [first, last, size] = [leaf, leaf, leaf ? 1 : 0];
    for (const child of part.children) {
      this.#visit(child, lost);
      if (lost.has(child)) lost.add(part);
      const [start, end] = this.#ends.get(child) ?? [];
      if (start && (!first || start.from < first.from)) first = start;
      if (end && (!last || end.from > last.from)) last = end;
      size += this.#sizeOf(child);
    }
    this.#sizes.set(part, size);
    if (!first || !last || lost.has(part)) return;
    this.#ends.set(part, [first, last]);
    if (!EMPTY.test(part.html)) this.#byHtml.set(part.html, part);
    for (let { parent } = first; !leaf && parent && this.#sizeOf(parent) <= size; parent = parent.parent) {
      const isWhole = this.#sizeOf(parent) === size && parent.to >= last.to;
      if (isWhole && parent.name === part.name && !this.#claimed.has(parent)) return this.#join(part, parent);
    }
  }
}

function withComments(first: PlacedPart, last: PlacedPart): { from: number; to: number } {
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
