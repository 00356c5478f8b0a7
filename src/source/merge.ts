// Merges the writer's edits into the source that the page gave. It is a three-way merge of the source, its rendering
// at load (the base) and the rendering now. A "rendering" is the HTML that CKEditor writes for its model.

import { piecesOf, shapeOf } from '../html/tokenizer.js';
import { Alignment } from './alignment.js';
import { LoadChecks, type Loader } from './checks.js';
import { Flows } from './flows.js';
import type { Format } from './format.js';
import { claimEdgeSpaces, isPreformatted, spelt } from './html/edge-spaces.js';
import { mergeRuns, typedSplice } from './html/run.js';
import { mergeStartTag } from './html/start-tag.js';
import { Output } from './output.js';
import { type Pair, Pairing, areOfOneFamily, hasStayed } from './pairing.js';
import { type Patch, type Splice, inOrder, patched, spliced, textOf } from './patches.js';
import { Sections, SECTION_FALLBACKS } from './sections.js';
import { Siblings } from './siblings.js';
import { type BlockNode, type SourceNode, pathTo } from './tree.js';
import { BlockWriter } from './writer.js';

/**
 * The source that a page gave, together with the editor's rendering of it at load. Given a later rendering, `merge`
 * makes the same changes in the source. It compares states and follows no operations, so undoing an edit gives back
 * the original characters.
 */
export class Source {
  /** The blocks of the source. Its `html` is the masked text, on which the merge works. */
  readonly #tree: SourceNode;
  readonly #pairing = new Pairing();
  readonly #alignment: Alignment;
  readonly #checks: LoadChecks;
  readonly #flows: Flows;
  readonly #writer: BlockWriter;
  readonly #siblings: Siblings;
  readonly #output: Output;
  /**
   * The splices already worked out, by node of a later rendering. A block that has not been edited since the last
   * merge is the same node, so it is not merged again.
   */
  readonly #merged = new WeakMap<BlockNode, { before: BlockNode; splices: Splice[] | undefined }>();
  /** The fallback for malformed HTML, made when it is first needed. */
  #sections: Sections | undefined;

  constructor(
    readonly html: string,
    private readonly base: BlockNode,
    private readonly loader: Loader,
    private readonly format: Format,
  ) {
    this.#tree = format.parse();
    this.#output = new Output(html, this.#tree.html, loader);
    this.#alignment = new Alignment(this.#tree, base, loader.decode);
    claimEdgeSpaces(this.#tree, base, (node) => this.#alignment.counterpartOf(node));
    const text = this.#tree.html;
    this.#checks = new LoadChecks(loader, format);
    this.#flows = new Flows(this.#pairing, this.#alignment, { decode: loader.decode, spell: format.spell });
    this.#writer = new BlockWriter(text, this.#alignment, this.#pairing, this.#flows, format);
    this.#siblings = new Siblings(text, this.#alignment, this.#flows, this.#writer, this.#checks, format);
  }

  /** Returns the source with the differences between the base and `next` applied. */
  merge(next: BlockNode): string {
    return patched(this.html, this.patchesTo(next));
  }

  /** The smallest sorted patches that make the source load as `next`. A split is one insertion, and a join one removal. */
  patchesTo(next: BlockNode): Patch[] {
    const whole = () => [{ from: 0, to: this.html.length, parts: [spelt(next, this.format.spell)] }];
    return this.#output.patchesOf(this.#merge(next) ?? whole(), whole);
  }

  /** Tries the most faithful way first: small splices, and then whole top-level sections. */
  #merge(next: BlockNode): Splice[] | undefined {
    this.#flows.follow(this.base, next);
    const pairs = this.#pairsOf(this.base, next, '');
    const splices = this.#splicesOf(pairs, '');
    if (splices && !this.#tree.isMisnested) return splices;
    // The splices were checked on excerpts. Misnested tags can affect blocks outside an excerpt, so in such a source
    // an edit that changes tags is also checked by loading the whole document.
    const [text, shown] = [this.#tree.html, shapeOf(next.html)];
    const loadsRight = (attempt: Splice[]) => {
      const html = textOf(text, spliced(attempt, this.#tree));
      const shape = shapeOf(html);
      const isTextOnly = attempt === splices && shape === shapeOf(text) && shown === shapeOf(this.base.html);
      return isTextOnly || this.#checks.once(shape + shown, () => this.#checks.loadAlike(html, next.html));
    };
    if (splices && loadsRight(splices)) return splices;
    this.#sections ??= new Sections(
      this.#tree,
      this.base,
      this.#alignment,
      this.#writer,
      this.#checks,
      this.format,
    );
    for (const fallback of SECTION_FALLBACKS) {
      const coarse = this.#sections.merge(pairs, fallback);
      if (loadsRight(coarse)) return coarse;
    }
    return undefined;
  }

  /**
   * The splices that turn the source of `before` into `after`, or `undefined` if that fails and the caller must write
   * the node anew. `path` holds the start tags of the node's ancestors in the rendering.
   */
  #splicesFor(before: BlockNode, after: BlockNode, path: string): Splice[] | undefined {
    if (before.html === after.html) return [];
    if (!areOfOneFamily(before, after)) return undefined;
    // Where text has moved between blocks, the result for a node can change while the node does not.
    const isSettled = !this.#flows.involves(after);
    const known = this.#merged.get(after);
    if (isSettled && known?.before === before) return known.splices;
    const splices = before.name ? this.#element(before, after, path) : this.#run(before, after, path);
    if (isSettled) this.#merged.set(after, { before, splices });
    else this.#merged.delete(after);
    return splices;
  }

  /** Patches an element: its children, and also its start and end tag if its name or attributes changed. */
  #element(before: BlockNode, after: BlockNode, path: string): Splice[] | undefined {
    const inside = this.#splicesOf(this.#pairsOf(before, after, path + before.open), path + before.open);
    if (!inside || before.open === after.open) return inside;
    const counterpart = this.#alignment.counterpartOf(before);
    if (!counterpart?.open) return undefined;
    const { from, to, open, close } = counterpart;
    const tag = mergeStartTag(open, before.open, after.open, this.format.spell(after.open, true));
    const splices = [{ from, to: from + open.length, parts: [tag] }, ...inside];
    if (before.name !== after.name && !open.endsWith('/>'))
      splices.push({ from: to - close.length, to, parts: [after.close] });
    const agrees = () =>
      this.#checks.agree(
        {
          path: pathTo(counterpart.parent),
          before: counterpart.html,
          after: textOf(this.#tree.html, spliced(splices, counterpart)),
        },
        { path, before: before.html, after: after.html },
      );
    return this.#checks.once(`${from}${after.open}`, agrees) ? splices : undefined;
  }

  /** Pairs the children of two versions of an element, and works out the splices for each pair. */
  #pairsOf(before: BlockNode, after: BlockNode, path: string): Pair[] {
    const pairs = this.#pairing.of(before, after);
    for (const pair of pairs) {
      const old = pair.before ?? pair.origin;
      pair.splices = old && pair.after && this.#splicesFor(old, pair.after, path);
    }
    return pairs;
  }

  /** Collects the splices for a list of siblings. Returns `undefined` if one cannot be written or if two overlap. */
  #splicesOf(pairs: Pair[], path: string): Splice[] | undefined {
    // Siblings that were added, removed or could not be patched are written and checked as one range, together with
    // the unchanged sibling on each side.
    const isChanged = (at: number) => !!pairs[at] && !hasStayed(pairs[at]);
    const isInvolved = (at: number) =>
      isChanged(at) ||
      (!!pairs[at] &&
        (isChanged(at - 1) || isChanged(at + 1)) &&
        !!this.#alignment.extentOf(pairs[at].before!));
    const splices: Splice[] = [];
    for (let at = 0; at < pairs.length;) {
      const start = at;
      // Two unchanged siblings in a row separate two ranges: the first ends one, and the second starts the next.
      while (isInvolved(at) && (at === start || isChanged(at) || isChanged(at - 1))) at++;
      const own = at > start ? this.#siblings.splicesFor(pairs.slice(start, at), path) : pairs[at++]!.splices;
      if (!own) return undefined;
      for (const splice of own) splices.push(splice);
    }
    return inOrder(splices);
  }

  /**
   * Patches a run of text and inline markup. It merges character by character where that loads correctly, and
   * otherwise replaces the whole run with CKEditor's HTML.
   */
  #run(before: BlockNode, after: BlockNode, path: string): Splice[] | undefined {
    const counterpart = this.#alignment.counterpartOf(before);
    if (!counterpart) return undefined;
    const { from, to, html: written, parent } = counterpart;
    // `<td/>` has no inside for text to go into.
    if (parent!.open.endsWith('/>')) return undefined;
    const ownPath = pathTo(parent);
    const rules = {
      decode: this.loader.decode,
      spell: this.format.spell,
      keepsSpaces: isPreformatted(ownPath),
    };
    const flow = this.#flows.of(after);
    // Where the source spells a run and its parent's tag just as CKEditor does, CKEditor's HTML needs no check.
    const isAsRendered = written === before.html && !!parent!.open && path.endsWith(parent!.open);
    const typed = isAsRendered && !flow && typedSplice(counterpart, after.html);
    if (typed) return [typed];
    const fresh = rules.spell(after.html, rules.keepsSpaces);
    const agrees = (html: string) =>
      (isAsRendered && html === fresh) ||
      this.#checks.agree(
        { path: ownPath, before: written, after: html },
        { path, before: before.html, after: after.html },
      );
    const hasGivenText = this.#flows.involves(before);
    const attempt = (takesTags: boolean) =>
      flow || hasGivenText
        ? flow
        : mergeRuns([{ source: counterpart, rendered: before.html }], [after.html], {
            ...rules,
            takesTags,
          })?.[0];
    for (const takesTags of [false, true]) {
      const merged = attempt(takesTags);
      if (!merged) continue;
      const { html, parts, readsRight, isTextOnly } = merged;
      // Matching text usually saves the slow check by loading. It is not proof enough where CSS changes how white
      // space is treated, or where the run has become empty.
      const isPlain = readsRight && !/white-space/i.test(ownPath + written) && after.html !== '&nbsp;';
      const isRight = isPlain
        ? isTextOnly || this.#checks.once(`${from}${shapeOf(html)}${shapeOf(after.html)}`, () => agrees(html))
        : agrees(html);
      if (isRight) return [{ from, to, parts }];
    }
    // The run is replaced as a whole. The writer never saw its comments, so they are kept after it.
    const comments = piecesOf(hasGivenText && !flow ? '' : written)
      .filter(({ kind, html }) => kind === 'comment' && !after.html.includes(html))
      .map((comment) => ({ from: from + comment.from, to: from + comment.from + comment.html.length }));
    const parts = [fresh, ...comments];
    const html = textOf(this.#tree.html, parts);
    return this.#checks.once(`${from}!${shapeOf(html)}`, () => agrees(html))
      ? [{ from, to, parts }]
      : undefined;
  }
}
