// Writes the source for a range of sibling blocks in which some were added, removed, moved or changed in type.

import { loneComments, shapeOf } from '../html/tokenizer.js';
import type { Alignment, Extent } from './alignment.js';
import type { LoadChecks } from './checks.js';
import type { Format } from './format.js';
import type { Pair } from './pairing.js';
import { missingEndOf } from './html/parse.js';
import { type BlockNode, pathTo } from './tree.js';
import { type Patch, patched } from './patches.js';

/** A pair of siblings, together with the result of merging their differences into the source. */
export interface MergedPair extends Pair {
  /**
   * The patches that turn the source of `before`, or of `origin` for a moved block, into `after`. They are absent if
   * the block was added or removed, or has to be written anew.
   */
  patches?: Patch[];
}

/** Whether a block is still in its place, and is either unchanged or could be patched. */
export const hasStayed = ({ before, patches }: MergedPair) => !!before && !!patches;

/**
 * How much of the source's own spelling an attempt gives up. The levels are tried in order, until one loads
 * correctly.
 */
const enum Fallback {
  /** Keeps the source wherever it can. */
  None,
  /** Also adds the tags that the unchanged neighbours were written without, such as an omitted `</p>`. */
  AddOmittedTags,
  /** Also writes the changed blocks exactly as CKEditor does. */
  RewriteChanged,
  /** Also writes their unchanged neighbours exactly as CKEditor does. */
  RewriteNeighbours,
}

/** An unchanged neighbour with more characters than this is checked without its content, to keep the check quick. */
const LONG = 3000;
const SPACE = /[\t\n\f\r ]/;

/** Writes changed blocks, and reuses the original source for as much of them as it can. */
export class BlockWriter {
  constructor(
    private readonly source: string,
    private readonly alignment: Alignment,
    private readonly checks: LoadChecks,
    private readonly format: Format,
  ) {}

  /**
   * One patch that replaces a range of siblings, or `undefined` if no attempt loads correctly. `pairs` include the
   * unchanged neighbour on each side, where there is one. `path` holds their ancestors' start tags in the rendering.
   */
  patchFor(pairs: MergedPair[], path: string): Patch | undefined {
    const extents = pairs.map(({ before }) => before && this.alignment.extentOf(before));
    const known = extents.filter((extent) => !!extent);
    if (!known.length || known.length < pairs.filter(({ before }) => before).length) return undefined;
    if (known.some(({ from }, at) => at && from < known[at - 1]!.to)) return undefined;
    const [from, to] = [known[0]!.from, known.at(-1)!.to];
    const separator = this.#separatorNear(known);

    for (let fallback = Fallback.None; fallback <= Fallback.RewriteNeighbours; fallback++) {
      // `written.html` is the patch. `before` and `after`, here and in `rendered`, are the excerpts for the check.
      const written = { html: '', before: '', after: '' };
      const rendered = { path, before: '', after: '' };
      let [at, question, isFirst] = [from, `${from} ${to}`, true];
      pairs.forEach((pair, nth) => {
        const extent = extents[nth];
        const own = this.#htmlOf(pair, extent, fallback);
        const gap = extent ? this.source.slice(at, extent.from) : '';
        const isSpaced = !isFirst && pair.after;
        const lead = !extent
          ? isSpaced
            ? separator
            : ''
          : pair.after
            ? gap
            : gap.replace(/[\t\n\f\r ]+$/, '');
        // A block that becomes the first takes over the indent of the old first block, so it needs none of its own.
        const joint = isFirst
          ? lead.replace(/^[\t\n\f\r ]+/, '')
          : extent?.from === from && isSpaced
            ? separator
            : lead;
        const tags = fallback < Fallback.RewriteNeighbours ? this.#tagsOfLong(pair, extent) : undefined;
        written.html += joint + own;
        written.after += joint + (tags?.[0] ?? own);
        written.before += gap + (tags?.[0] ?? (extent ? this.source.slice(extent.from, extent.to) : ''));
        rendered.before += tags?.[1] ?? pair.before?.html ?? '';
        rendered.after += tags?.[1] ?? pair.after?.html ?? '';
        question += hasStayed(pair)
          ? `=${fallback}`
          : `|${extent?.from}${shapeOf(own)}${shapeOf(pair.after?.html ?? '')}`;
        at = extent?.to ?? at;
        isFirst &&= !written.html;
      });
      const excerpt = { ...written, path: pathTo(known[0]!.first.parent) };
      if (this.checks.once(question, () => this.checks.agree(excerpt, rendered)))
        return { from, to, html: written.html };
    }
    return undefined;
  }

  /** Writes a node with CKEditor's tags, but keeps the original source of each unchanged child. */
  #rewrite(node: BlockNode): string {
    if (!node.name) return this.format.spell(node.html);
    const [open, close] = [this.format.spell(node.open), node.close];
    return open + node.children.map((child) => this.reuse(child, true)).join('') + close;
  }

  /**
   * The original source of a node that the document already had at load. Any other node is written anew.
   * `hasComments` says whether a copy also gets the pair of comments that enclosed the original.
   */
  reuse(node: BlockNode, hasComments: boolean): string {
    const same = this.alignment.find(node);
    if (same && !node.name) return this.alignment.counterpartOf(same)!.html;
    return (same && this.#moved(same, [], hasComments || same === node)) ?? this.#rewrite(node);
  }

  /**
   * The patched source of a block, for use in another place. It is `undefined` if the block has no element of its
   * own in the source.
   */
  #moved(origin: BlockNode, patches: Patch[], hasComments: boolean): string | undefined {
    const extent = this.alignment.extentOf(origin);
    if (!extent?.first.name || !extent.last.name) return undefined;
    const { first, last, from, to } = extent;
    const html = patched(this.source, patches, first.from, last.to) + missingEndOf(last);
    return hasComments ? this.source.slice(from, first.from) + html + this.source.slice(last.to, to) : html;
  }

  /**
   * The source for one sibling of the range. `extent` is where the sibling stood, and is absent for one that is new
   * here.
   */
  #htmlOf(pair: MergedPair, extent: Extent | undefined, fallback: Fallback): string {
    const { before, after, origin, patches } = pair;
    const usesRendering =
      fallback >= (hasStayed(pair) ? Fallback.RewriteNeighbours : Fallback.RewriteChanged);
    if (!extent) {
      if (usesRendering) return after!.html;
      return (origin && patches && this.#moved(origin, patches, true)) ?? this.reuse(after!, false);
    }
    const { first, last, from, to } = extent;
    const old = this.source.slice(first.from, last.to);
    // A removed paragraph may only have been joined to its neighbour, and the writer never saw its comments, so they
    // are kept. A removed container, such as a table, takes its comments with it.
    if (!after) return before!.children[0]?.name ? '' : loneComments(old).join('');
    let html: string;
    if (patches && !usesRendering) {
      html = patched(this.source, patches, first.from, last.to);
      if (fallback) html = last.name ? html + missingEndOf(last) : after.open + html + after.close;
    } else {
      const fresh = (html = usesRendering ? after.html : this.#rewrite(after));
      html += loneComments(old)
        .filter((comment) => !fresh.includes(comment))
        .join('');
    }
    return this.source.slice(from, first.from) + html + this.source.slice(last.to, to);
  }

  /** For a long unchanged neighbour, its tags without content: first as in the source, then as rendered. */
  #tagsOfLong(pair: MergedPair, extent: Extent | undefined): [string, string] | undefined {
    const { before } = pair;
    const counterpart =
      hasStayed(pair) && before!.html.length > LONG && this.alignment.counterpartOf(before!);
    if (!counterpart || counterpart !== extent?.first || !counterpart.close) return undefined;
    return [counterpart.open + counterpart.close, before!.open + before!.close];
  }

  /**
   * The line break and indent that precede the last of these siblings in the source, to put before new siblings too.
   */
  #separatorNear(extents: Extent[]): string {
    const end = extents.at(-1)!.from;
    let start = end;
    while (start && SPACE.test(this.source[start - 1]!)) start--;
    const space = this.source.slice(start, end);
    return space.includes('\n') ? space : '';
  }
}
