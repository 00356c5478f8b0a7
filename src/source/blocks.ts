import type { Alignment, Extent } from './alignment.js';
import type { Checks } from './checks.js';
import { loneComments, shapeOf } from './markup.js';
import type { Pair } from './pairing.js';
import { type Part, missingEndOf, pathTo } from './parts.js';
import { type Patch, patched } from './patches.js';

export interface MergedPair extends Pair {
  /** What turns the source of `before`, or of `origin`, into `after`. Absent if only writing it anew does. */
  patches?: Patch[];
}

export const hasStayed = ({ before, patches }: MergedPair) => !!before && !!patches;

/** How much of the source a try gives up, in the order in which they are made. */
const enum Sacrifice {
  Nothing,
  /** Neighbours get the tags that they were written without. */
  OpenEnds,
  /** What changed is as CKEditor writes it. */
  Changed,
  /** So are its neighbours. */
  Neighbours,
}

/** Only the tags of a longer neighbour are checked. */
const LONG = 3000;
const SPACE = /[\t\n\f\r ]/;

/** Writes a stretch of siblings of which some came, went, moved or became something else. */
export class BlockWriter {
  constructor(
    private readonly source: string,
    private readonly alignment: Alignment,
    private readonly checks: Checks,
  ) {}

  /** `pairs` begin and end with the neighbours that stayed, and `path` leads to them in the rendering. */
  patchFor(pairs: MergedPair[], path: string): Patch | undefined {
    const extents = pairs.map(({ before }) => before && this.alignment.extentOf(before));
    const known = extents.filter((extent) => !!extent);
    if (!known.length || known.length < pairs.filter(({ before }) => before).length) return undefined;
    if (known.some(({ from }, at) => at && from < known[at - 1]!.to)) return undefined;
    const [from, to] = [known[0]!.from, known.at(-1)!.to];
    const separator = this.#separatorNear(known);

    for (let sacrifice = Sacrifice.Nothing; sacrifice <= Sacrifice.Neighbours; sacrifice++) {
      const written = { html: '', before: '', after: '' };
      const rendered = { path, before: '', after: '' };
      let [at, question, isFirst] = [from, `${from} ${to}`, true];
      pairs.forEach((pair, nth) => {
        const extent = extents[nth];
        const own = this.#htmlOf(pair, extent, sacrifice);
        const gap = extent ? this.source.slice(at, extent.from) : '';
        const isSpaced = !isFirst && pair.after;
        const lead = !extent
          ? isSpaced
            ? separator
            : ''
          : pair.after
            ? gap
            : gap.replace(/[\t\n\f\r ]+$/, '');
        // What comes to stand first takes the place of what stood there, and so needs no indent of its own.
        const joint = isFirst
          ? lead.replace(/^[\t\n\f\r ]+/, '')
          : extent?.from === from && isSpaced
            ? separator
            : lead;
        const tags = sacrifice < Sacrifice.Neighbours ? this.#tagsOfLong(pair, extent) : undefined;
        written.html += joint + own;
        written.after += joint + (tags?.[0] ?? own);
        written.before += gap + (tags?.[0] ?? (extent ? this.source.slice(extent.from, extent.to) : ''));
        rendered.before += tags?.[1] ?? pair.before?.html ?? '';
        rendered.after += tags?.[1] ?? pair.after?.html ?? '';
        question += hasStayed(pair)
          ? `=${sacrifice}`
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

  /** CKEditor's tags, around the source of all inside them that is as it was. */
  #rewrite({ open, close, children, html }: Part): string {
    return children.length ? open + children.map((child) => this.reuse(child, true)).join('') + close : html;
  }

  /** The source of a part that the document had already, else the part written anew. */
  reuse(part: Part, hasComments: boolean): string {
    const same = this.alignment.find(part);
    if (same && !part.name) return this.alignment.twinOf(same)!.html;
    return (same && this.#moved(same, [], hasComments || same === part)) ?? this.#rewrite(part);
  }

  #moved(origin: Part, patches: Patch[], hasComments: boolean): string | undefined {
    const extent = this.alignment.extentOf(origin);
    if (!extent?.first.name || !extent.last.name) return undefined;
    const { first, last, from, to } = extent;
    const html = patched(this.source, patches, first.from, last.to) + missingEndOf(last);
    return hasComments ? this.source.slice(from, first.from) + html + this.source.slice(last.to, to) : html;
  }

  #htmlOf(pair: MergedPair, extent: Extent | undefined, sacrifice: Sacrifice): string {
    const { before, after, origin, patches } = pair;
    const isOwn = sacrifice >= (hasStayed(pair) ? Sacrifice.Neighbours : Sacrifice.Changed);
    if (!extent) {
      if (isOwn) return after!.html;
      return (origin && patches && this.#moved(origin, patches, true)) ?? this.reuse(after!, false);
    }
    const { first, last, from, to } = extent;
    const old = this.source.slice(first.from, last.to);
    // A paragraph that went may have been joined to another, and the writer never saw its comments.
    if (!after) return before!.children[0]?.name ? '' : loneComments(old).join('');
    let html: string;
    if (patches && !isOwn) {
      html = patched(this.source, patches, first.from, last.to);
      if (sacrifice) html = last.name ? html + missingEndOf(last) : after.open + html + after.close;
    } else {
      const fresh = (html = isOwn ? after.html : this.#rewrite(after));
      html += loneComments(old)
        .filter((comment) => !fresh.includes(comment))
        .join('');
    }
    return this.source.slice(from, first.from) + html + this.source.slice(last.to, to);
  }

  #tagsOfLong(pair: MergedPair, extent: Extent | undefined): [string, string] | undefined {
    const { before } = pair;
    const twin = hasStayed(pair) && before!.html.length > LONG && this.alignment.twinOf(before!);
    if (!twin || twin !== extent?.first || !twin.close) return undefined;
    return [twin.open + twin.close, before!.open + before!.close];
  }

  /** The line breaks and indent that the source has between such siblings. */
  #separatorNear(extents: Extent[]): string {
    const end = extents.at(-1)!.from;
    let start = end;
    while (start && SPACE.test(this.source[start - 1]!)) start--;
    const space = this.source.slice(start, end);
    return space.includes('\n') ? space : '';
  }
}
