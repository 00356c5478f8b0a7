// Writes a block that is new, or that could not be patched, with as much of the source as still fits it.

import type { Alignment, Extent } from './alignment.js';
import type { Flows } from './flows.js';
import type { Format } from './format.js';
import { isPreformatted } from './html/edge-spaces.js';
import { missingEndOf } from './html/parse.js';
import { mergeStartTag } from './html/start-tag.js';
import type { Pair, Pairing } from './pairing.js';
import { type Part, type Splice, sliceOf, spliced } from './patches.js';
import type { BlockNode, SourceNode } from './tree.js';

/** What stands before and after some content. */
type Frame = [before: Part[], after: Part[]];

const SPACE = /[\t\n\f\r ]/;
const framed = ([before, after]: Frame, content: Part[]) => [...before, ...content, ...after];

export class BlockWriter {
  constructor(
    private readonly source: string,
    private readonly alignment: Alignment,
    private readonly pairing: Pairing,
    private readonly flows: Flows,
    private readonly format: Format,
  ) {}

  /** The white space that ends at an offset of the source, if it has a line break, and so is there for the layout. */
  indentBefore(end: number): string {
    let start = end;
    while (start && SPACE.test(this.source[start - 1]!)) start--;
    const space = this.source.slice(start, end);
    return space.includes('\n') ? space : '';
  }

  /**
   * The source for the later version of a pair, without the comments around it if it stays in its place. `sibling` is
   * a block of the base beside it, whose wrappers a block with no origin takes on.
   */
  write(pair: Pair, keepsSpaces: boolean, sibling?: BlockNode): Part[] {
    const { before, origin, splices } = pair;
    const node = pair.after!;
    const old = before ?? origin;
    const kept = old && splices && this.#kept(old, splices, !before);
    if (kept) return kept;
    if (!node.name) {
      const same = this.alignment.find(node);
      const found = same && this.alignment.counterpartOf(same);
      return (
        this.flows.of(node)?.parts ?? [found ? sliceOf(found) : this.format.spell(node.html, keepsSpaces)]
      );
    }
    if (old?.name === node.name) return this.#element(node, old, this.pairing.of(old, node), keepsSpaces);
    const model = this.#modelFor(node);
    const same = model?.html === node.html ? model : this.alignment.find(node);
    return (
      (same && this.#kept(same, [], !old && (same === node || !sibling))) ??
      this.#element(node, model, undefined, keepsSpaces, sibling)
    );
  }

  /** The patched source of a node. It is `undefined` for a block that has no element of its own in the source. */
  #kept(node: BlockNode, splices: Splice[], hasComments: boolean): Part[] | undefined {
    const extent = this.alignment.extentOf(node);
    if (!extent || (node.name && !(extent.first.name && extent.last.name))) return undefined;
    const { first, last, from, to } = extent;
    const parts = [...spliced(splices, { from: first.from, to: last.to }), missingEndOf(last)];
    return hasComments ? [{ from, to: first.from }, ...parts, { from: last.to, to }] : parts;
  }

  /** The element of the base that a new element was split off from, or that had its text before. */
  #modelFor(node: BlockNode): BlockNode | undefined {
    // Where elements of this name are nested, the model is as many of them above its run as the node is above its own.
    let [leaf, depth] = [node, 0];
    for (; leaf.children[0]; leaf = leaf.children[0]) if (leaf.name === node.name) depth++;
    let model = this.flows.originOf(leaf);
    while (model && (model.name !== node.name || --depth)) model = this.alignment.parentOf(model);
    return model;
  }

  /** Writes an element with the tags of its `model`. `pairs` are given if it takes the model's place. */
  #element(
    node: BlockNode,
    model: BlockNode | undefined,
    pairs: Pair[] | undefined,
    keepsSpaces: boolean,
    sibling?: BlockNode,
  ): Part[] {
    keepsSpaces ||= isPreformatted(node.open);
    const own = model && this.alignment.counterpartOf(model);
    const spelt = this.format.spell(node.open, true);
    let frame: Frame = [[spelt], [node.close]];
    if (own?.open && node.close) {
      frame = this.#frameOf(own, keepsSpaces);
      const open = mergeStartTag(own.open, model!.open, node.open, spelt).replace(/\s*\/>$/, '>');
      if (open !== own.open) frame[0][0] = open;
    }
    // A run that the source had in an element of its own, as in `<li><p>`, gets that element here too.
    const wrapped = (model ?? (sibling?.name === node.name ? sibling : undefined))?.children[0];
    if (!model && this.#wrapperOf(wrapped) && node.close) {
      const layout = this.#frameOf(
        this.alignment.counterpartOf(sibling!) ?? this.#wrapperOf(wrapped)!,
        keepsSpaces,
      );
      frame = [
        [spelt, layout[0][1]!],
        [layout[1][0]!, node.close],
      ];
    }

    const children = (pairs ?? node.children.map((after): Pair => ({ after }))).filter(({ after }) => after);
    const extents = children.map((pair) => this.#extentFor(pair));
    const content = children.flatMap((pair, at) => {
      const [previous, extent] = [extents[at - 1], extents[at]];
      let parts = this.write(
        pair.before ? { ...pair, before: undefined, origin: pair.before } : pair,
        keepsSpaces,
      );
      const wrapper = !pair.after!.name && !pair.splices && !at && this.#wrapperOf(wrapped);
      if (wrapper) parts = framed(this.#frameOf(wrapper, keepsSpaces), parts);
      if (!at) return parts;
      const siblings = extent?.first.parent!.children ?? [];
      if (previous && extent && siblings[siblings.indexOf(extent.first) - 1] === previous.last)
        return [{ from: previous.to, to: extent.from }, ...parts];
      return [keepsSpaces ? '' : this.indentBefore((extent ?? previous)?.from ?? 0), ...parts];
    });
    // What stands between the tags and the children, such as the start of a template's loop, stays with the element.
    if (pairs && own?.open && own.close) {
      const [first, last] = [extents[0], extents.at(-1)];
      if (first?.first === own.children[0])
        frame[0][1] = { from: own.from + own.open.length, to: first!.from };
      if (last?.last === own.children.at(-1)) frame[1][0] = { from: last!.to, to: own.to - own.close.length };
    }
    return framed(frame, content);
  }

  /** Where a child stood in the source, if it is written with all that it had there. */
  #extentFor({ before, origin, after, splices }: Pair): Extent | undefined {
    const old = splices ? (before ?? origin) : this.#modelFor(after!);
    return old && (splices || old.html === after!.html) ? this.alignment.extentOf(old) : undefined;
  }

  /** The paragraph around a run in the source, if CKEditor renders the run without it. */
  #wrapperOf(run: BlockNode | undefined): SourceNode | undefined {
    const first = run?.name === '' ? this.alignment.extentOf(run)?.first : undefined;
    return first?.name === 'p' && first.open ? first : undefined;
  }

  /** The tags of an element of the source, each with the line break and indent on its inner side. */
  #frameOf({ name, open, close, from, to, children }: SourceNode, keepsSpaces: boolean): Frame {
    const indent = (end: number) => (keepsSpaces || !children[0]!.html ? '' : this.indentBefore(end));
    return [
      [{ from, to: from + open.length }, indent(children[0]!.from)],
      close ? [indent(to - close.length), { from: to - close.length, to }] : ['', `</${name}>`],
    ];
  }
}
