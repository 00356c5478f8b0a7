import { Alignment } from './alignment.js';
import { BlockWriter, type MergedPair, hasStayed } from './blocks.js';
import { Checks, type Loader } from './checks.js';
import { piecesOf, shapeOf } from './markup.js';
import { pairsOf } from './pairing.js';
import { type Part, type PlacedPart, parseParts, pathTo } from './parts.js';
import { type Patch, inOrder, patched } from './patches.js';
import { mergeRun } from './run.js';
import { Sections } from './sections.js';
import { mergeStartTag } from './start-tag.js';

/** An element can take another name of its family and keep its content. */
const familyOf = ({ name }: Part) => name.replace(/^h\d$/, 'p').replace('ol', 'ul').replace(/^th$/, 'td');

/**
 * The HTML that a page gave, beside the editor's rendering of it. Given a later rendering, it makes the same changes
 * in the source. It compares states and follows no operations, so whatever is undone is as it was given.
 */
export class Source {
  readonly #tree: PlacedPart;
  readonly #alignment: Alignment;
  readonly #checks: Checks;
  readonly #blocks: BlockWriter;
  readonly #merged = new WeakMap<Part, { before: Part; patches: Patch[] | undefined }>();
  #sections: Sections | undefined;

  constructor(
    readonly html: string,
    private readonly base: Part,
    private readonly loader: Loader,
  ) {
    this.#tree = parseParts(html, true);
    this.#alignment = new Alignment(this.#tree, base, loader.decode);
    this.#checks = new Checks(loader);
    this.#blocks = new BlockWriter(html, this.#alignment, this.#checks);
  }

  merge(next: Part): string {
    const pairs = this.#pairsOf(this.base, next, '');
    const patches = this.#patchesOf(pairs, '');
    const loadsRight = (html: string) =>
      this.#checks.once(shapeOf(html) + shapeOf(next.html), () => this.#checks.loadAlike(html, next.html));
    if (patches) {
      const html = patched(this.html, patches);
      if (!this.#tree.isTangled) return html;
      // Tangled tags can reach beyond any excerpt, so a change to the tags is checked on the whole.
      const isTextOnly =
        shapeOf(html) === shapeOf(this.html) && shapeOf(next.html) === shapeOf(this.base.html);
      if (isTextOnly || loadsRight(html)) return html;
    }
    this.#sections ??= new Sections(this.#tree, this.base, this.#alignment, this.#blocks, this.#checks);
    for (const keepsBlocks of [true, false]) {
      const html = this.#sections.merge(pairs, keepsBlocks);
      if (loadsRight(html)) return html;
    }
    return next.html;
  }

  /** What turns the source of `before` into `after`. Nothing if the element around them has to be written anew. */
  #patchesFor(before: Part, after: Part, path: string): Patch[] | undefined {
    if (before.html === after.html) return [];
    if (familyOf(before) !== familyOf(after)) return undefined;
    if (this.#merged.get(after)?.before !== before) {
      const patches = before.name ? this.#element(before, after, path) : this.#run(before, after, path);
      this.#merged.set(after, { before, patches });
    }
    return this.#merged.get(after)!.patches;
  }

  #element(before: Part, after: Part, path: string): Patch[] | undefined {
    const inside = this.#patchesOf(this.#pairsOf(before, after, path + before.open), path + before.open);
    if (!inside || before.open === after.open) return inside;
    const twin = this.#alignment.twinOf(before);
    if (!twin?.open) return undefined;
    const { from, to, open, close } = twin;
    const start = { from, to: from + open.length, html: mergeStartTag(open, before.open, after.open) };
    const end = { from: to - close.length, to, html: before.name === after.name ? close : after.close };
    const patches = [start, ...inside, end];
    const agrees = () =>
      this.#checks.agree(
        { path: pathTo(twin.parent), before: twin.html, after: patched(this.html, patches, from, to) },
        { path, before: before.html, after: after.html },
      );
    return this.#checks.once(`${from}${after.open}`, agrees) ? patches : undefined;
  }

  #pairsOf(before: Part, after: Part, path: string): MergedPair[] {
    const pairs: MergedPair[] = pairsOf(before.children, after.children);
    for (const pair of pairs) {
      const old = pair.before ?? pair.origin;
      pair.patches = old && pair.after && this.#patchesFor(old, pair.after, path);
    }
    return pairs;
  }

  #patchesOf(pairs: MergedPair[], path: string): Patch[] | undefined {
    // Siblings that came or went are written and checked together with their neighbours.
    const isChanged = (at: number) => !!pairs[at] && !hasStayed(pairs[at]);
    const isInvolved = (at: number) =>
      isChanged(at) ||
      (!!pairs[at] &&
        (isChanged(at - 1) || isChanged(at + 1)) &&
        !!this.#alignment.extentOf(pairs[at].before!));
    const patches: Patch[] = [];
    for (let at = 0; at < pairs.length;) {
      const start = at;
      // Between two neighbours that stayed, one stretch ends and the next begins.
      while (isInvolved(at) && (at === start || isChanged(at) || isChanged(at - 1))) at++;
      const own = at > start ? [this.#blocks.patchFor(pairs.slice(start, at), path)] : pairs[at++]!.patches!;
      for (const patch of own) {
        if (!patch) return undefined;
        patches.push(patch);
      }
    }
    return inOrder(patches);
  }

  #run(before: Part, after: Part, path: string): Patch[] | undefined {
    const twin = this.#alignment.twinOf(before);
    if (!twin) return undefined;
    const { from, to, html: written, parent } = twin;
    const ownPath = pathTo(parent);
    if (written === before.html && parent!.open && path.endsWith(parent!.open))
      return [{ from, to, html: after.html }];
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
    );
    if (merged) {
      const { html, readsRight, isTextOnly } = merged;
      // Where white space counts, or nothing else is left, equal characters do not prove enough.
      const isPlain = readsRight && !/white-space/i.test(style) && after.html !== '&nbsp;';
      const isRight = isPlain
        ? isTextOnly || this.#checks.once(`${from}${shapeOf(html)}${shapeOf(after.html)}`, () => agrees(html))
        : agrees(html);
      if (isRight) return [{ from, to, html }];
    }
    const comments = piecesOf(written).filter(
      ({ html }) => html.startsWith('<!--') && !after.html.includes(html),
    );
    const html = after.html + comments.map((comment) => comment.html).join('');
    return this.#checks.once(`${from}!${shapeOf(html)}`, () => agrees(html))
      ? [{ from, to, html }]
      : undefined;
  }
}
