// Merges the writer's edits into the HTML source that the page gave. It is a three-way merge of the source, its
// rendering at load (the base) and the rendering now. A "rendering" is the HTML that CKEditor writes for its model.

import { piecesOf, shapeOf } from '../html/tokenizer.js';
import { Alignment } from './alignment.js';
import { BlockWriter, type MergedPair, hasStayed } from './blocks.js';
import { LoadChecks, type Loader } from './checks.js';
import { pairsOf } from './pairing.js';
import type { Format } from './format.js';
import { type BlockNode, type SourceNode, pathTo } from './tree.js';
import { type Patch, inOrder, patched } from './patches.js';
import { mergeRun } from './html/run.js';
import { Sections } from './sections.js';
import { mergeStartTag } from './html/start-tag.js';

/**
 * Elements of one family can be renamed into each other and keep their content: paragraphs and headings, `<ul>` and
 * `<ol>`, `<td>` and `<th>`.
 */
const familyOf = ({ name }: BlockNode) =>
  name.replace(/^h\d$/, 'p').replace('ol', 'ul').replace(/^th$/, 'td');

/**
 * The HTML that a page gave, together with the editor's rendering of it at load. Given a later rendering, `merge`
 * makes the same changes in the source. It compares states and follows no operations, so undoing an edit gives back
 * the original characters.
 */
export class Source {
  readonly #tree: SourceNode;
  readonly #alignment: Alignment;
  readonly #checks: LoadChecks;
  readonly #blocks: BlockWriter;
  /**
   * The patches already worked out, by node of a later rendering. A block that has not been edited since the last
   * merge is the same node, so it is not merged again.
   */
  readonly #merged = new WeakMap<BlockNode, { before: BlockNode; patches: Patch[] | undefined }>();
  /** The fallback for malformed HTML, made when it is first needed. */
  #sections: Sections | undefined;

  constructor(
    readonly html: string,
    private readonly base: BlockNode,
    private readonly loader: Loader,
    private readonly format: Format,
  ) {
    this.#tree = format.parse();
    this.#alignment = new Alignment(this.#tree, base, loader.decode);
    this.#checks = new LoadChecks(loader, format);
    this.#blocks = new BlockWriter(html, this.#alignment, this.#checks, format);
  }

  /** Returns the source with the differences between the base and `next` applied. */
  merge(next: BlockNode): string {
    return patched(this.html, this.patchesTo(next));
  }

  /** The sorted patches that make the source load as `next`. */
  patchesTo(next: BlockNode): Patch[] {
    return this.#merge(next);
  }

  /**
   * Tries the most faithful way
   * first: small patches, then whole top-level sections, and as a last resort `next` as CKEditor wrote it.
   */
  #merge(next: BlockNode): Patch[] {
    const pairs = this.#pairsOf(this.base, next, '');
    const patches = this.#patchesOf(pairs, '');
    const loadsRight = (html: string) =>
      this.#checks.once(shapeOf(html) + shapeOf(next.html), () => this.#checks.loadAlike(html, next.html));
    if (patches) {
      const html = patched(this.html, patches);
      if (!this.#tree.isMisnested) return patches;
      // The patches were checked on excerpts. Misnested tags can affect blocks outside an excerpt, so in such a
      // source an edit that changes tags is also checked by loading the whole document.
      const isTextOnly =
        shapeOf(html) === shapeOf(this.html) && shapeOf(next.html) === shapeOf(this.base.html);
      if (isTextOnly || loadsRight(html)) return patches;
    }
    this.#sections ??= new Sections(this.#tree, this.base, this.#alignment, this.#blocks, this.#checks);
    for (const keepsBlocks of [true, false]) {
      const coarse = this.#sections.merge(pairs, keepsBlocks);
      if (loadsRight(patched(this.html, coarse))) return coarse;
    }
    return [{ from: 0, to: this.html.length, html: this.format.spell(next.html) }];
  }

  /**
   * The patches that turn the source of `before` into `after`, or `undefined` if patching fails and the caller must
   * write the node anew. `path` holds the start tags of the node's ancestors in the rendering.
   */
  #patchesFor(before: BlockNode, after: BlockNode, path: string): Patch[] | undefined {
    if (before.html === after.html) return [];
    if (familyOf(before) !== familyOf(after)) return undefined;
    if (this.#merged.get(after)?.before !== before) {
      const patches = before.name ? this.#element(before, after, path) : this.#run(before, after, path);
      this.#merged.set(after, { before, patches });
    }
    return this.#merged.get(after)!.patches;
  }

  /** Patches an element: its children, and also its start and end tag if its name or attributes changed. */
  #element(before: BlockNode, after: BlockNode, path: string): Patch[] | undefined {
    const inside = this.#patchesOf(this.#pairsOf(before, after, path + before.open), path + before.open);
    if (!inside || before.open === after.open) return inside;
    const counterpart = this.#alignment.counterpartOf(before);
    if (!counterpart?.open) return undefined;
    const { from, to, open, close } = counterpart;
    const start = { from, to: from + open.length, html: mergeStartTag(open, before.open, after.open) };
    const end = { from: to - close.length, to, html: before.name === after.name ? close : after.close };
    const patches = [start, ...inside, end];
    const agrees = () =>
      this.#checks.agree(
        {
          path: pathTo(counterpart.parent),
          before: counterpart.html,
          after: patched(this.html, patches, from, to),
        },
        { path, before: before.html, after: after.html },
      );
    return this.#checks.once(`${from}${after.open}`, agrees) ? patches : undefined;
  }

  /** Pairs the children of two versions of an element, and works out the patches for each pair. */
  #pairsOf(before: BlockNode, after: BlockNode, path: string): MergedPair[] {
    const pairs: MergedPair[] = pairsOf(before.children, after.children);
    for (const pair of pairs) {
      const old = pair.before ?? pair.origin;
      pair.patches = old && pair.after && this.#patchesFor(old, pair.after, path);
    }
    return pairs;
  }

  /** Collects the patches for a list of siblings. Returns `undefined` if one cannot be written or if two overlap. */
  #patchesOf(pairs: MergedPair[], path: string): Patch[] | undefined {
    // Siblings that were added, removed or could not be patched are written and checked as one range, together with
    // the unchanged sibling on each side.
    const isChanged = (at: number) => !!pairs[at] && !hasStayed(pairs[at]);
    const isInvolved = (at: number) =>
      isChanged(at) ||
      (!!pairs[at] &&
        (isChanged(at - 1) || isChanged(at + 1)) &&
        !!this.#alignment.extentOf(pairs[at].before!));
    const patches: Patch[] = [];
    for (let at = 0; at < pairs.length;) {
      const start = at;
      // Two unchanged siblings in a row separate two ranges: the first ends one, and the second starts the next.
      while (isInvolved(at) && (at === start || isChanged(at) || isChanged(at - 1))) at++;
      const own = at > start ? [this.#blocks.patchFor(pairs.slice(start, at), path)] : pairs[at++]!.patches!;
      for (const patch of own) {
        if (!patch) return undefined;
        patches.push(patch);
      }
    }
    return inOrder(patches);
  }

  /**
   * Patches a run of text and inline markup. It merges character by character where that loads correctly, and
   * otherwise replaces the whole run with CKEditor's HTML.
   */
  #run(before: BlockNode, after: BlockNode, path: string): Patch[] | undefined {
    const counterpart = this.#alignment.counterpartOf(before);
    if (!counterpart) return undefined;
    const { from, to, html: written, parent } = counterpart;
    const ownPath = pathTo(parent);
    // The source spells this run and its parent's tag just as CKEditor does, so there is nothing to preserve.
    if (written === before.html && parent!.open && path.endsWith(parent!.open))
      return [{ from, to, html: this.format.spell(after.html) }];
    const agrees = (html: string) =>
      this.#checks.agree(
        { path: ownPath, before: written, after: html },
        { path, before: before.html, after: after.html },
      );
    const style = ownPath + written;
    const merged = mergeRun(
      written,
      before.html,
      after.html,
      this.loader.decode,
      /<pre\b|white-space:\s*pre/i.test(ownPath),
      (html) => this.format.spell(html),
    );
    if (merged) {
      const { html, readsRight, isTextOnly } = merged;
      // Matching text usually saves the slow check by loading. It is not proof enough where CSS changes how white
      // space is treated, or where the run has become empty.
      const isPlain = readsRight && !/white-space/i.test(style) && after.html !== '&nbsp;';
      const isRight = isPlain
        ? isTextOnly || this.#checks.once(`${from}${shapeOf(html)}${shapeOf(after.html)}`, () => agrees(html))
        : agrees(html);
      if (isRight) return [{ from, to, html }];
    }
    // The run is replaced as a whole. The writer never saw its comments, so they are kept after it.
    const comments = piecesOf(written).filter(
      ({ html }) => html.startsWith('<!--') && !after.html.includes(html),
    );
    const html = this.format.spell(after.html) + comments.map((comment) => comment.html).join('');
    return this.#checks.once(`${from}!${shapeOf(html)}`, () => agrees(html))
      ? [{ from, to, html }]
      : undefined;
  }
}
