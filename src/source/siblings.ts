// Writes the source for a range of sibling blocks in which some were added, removed, moved or changed in type.

import { endOf, loneComments, shapeOf } from '../html/tokenizer.js';
import type { Alignment, Extent } from './alignment.js';
import type { LoadChecks } from './checks.js';
import type { Flows } from './flows.js';
import type { Format } from './format.js';
import { isPreformatted, spelt } from './html/edge-spaces.js';
import { missingEndOf } from './html/parse.js';
import { type Pair, hasStayed } from './pairing.js';
import { type Part, type Slice, type Splice, spliced, textOf } from './patches.js';
import { type BlockNode, pathTo } from './tree.js';
import type { BlockWriter } from './writer.js';

/**
 * How much of the source's own spelling an attempt gives up. The levels are tried in order, until one loads
 * correctly.
 */
const enum Fallback {
  /** Keeps the source wherever it can. */
  None,
  /** Also adds the tags that the unchanged neighbours were written without, such as an omitted `</p>`. */
  AddOmittedTags,
  /** Also writes the changed blocks as CKEditor does. */
  RewriteChanged,
  /** Also writes their unchanged neighbours as CKEditor does. */
  RewriteNeighbours,
}

const LONE_BREAK = /^<br\b[^>]*>$/i;
const SPACE = /[\t\n\f\r ]/;

/** The comments in a range of the source that are content in themselves, and that are in none of the `parts`. */
export function commentsLeftIn(source: string, { from, to }: Slice, parts: Part[]): Slice[] {
  return loneComments(source.slice(from, to))
    .map((comment) => ({ from: from + comment.from, to: from + endOf(comment) }))
    .filter((comment) =>
      parts.every((part) => typeof part === 'string' || part.from > comment.from || part.to < comment.to),
    );
}

export class Siblings {
  constructor(
    private readonly source: string,
    private readonly alignment: Alignment,
    private readonly flows: Flows,
    private readonly writer: BlockWriter,
    private readonly checks: LoadChecks,
    private readonly format: Format,
  ) {}

  /**
   * The splices that replace a range of siblings, or `undefined` if no attempt loads correctly. `pairs` include the
   * unchanged neighbour on each side, where there is one. `path` holds their ancestors' start tags in the rendering.
   */
  splicesFor(pairs: Pair[], path: string): Splice[] | undefined {
    const near = this.#withoutDistant(pairs);
    const splice = near.length < pairs.length && this.#attempt(near, path, Fallback.RewriteChanged);
    if (splice) return [splice, ...pairs.flatMap((pair) => (near.includes(pair) ? [] : pair.splices!))];
    const whole = this.#attempt(pairs, path, Fallback.RewriteNeighbours);
    return whole && [whole];
  }

  /**
   * The pairs without the neighbours that have another parent in the source, and so need not be touched. CKEditor makes
   * siblings of the rows of `<tbody>` and `<tfoot>`, for example, and of the blocks in and after a link.
   */
  #withoutDistant(pairs: Pair[]): Pair[] {
    const parentOf = (pair: Pair) => this.#extentOf(pair)?.first.parent;
    const inner = pairs.filter((pair) => pair.before && !hasStayed(pair));
    // New blocks between two neighbours go into the parent of the first. If the second's parent contains that, only the
    // second half of a split does.
    const isSplit = !!pairs[1]?.after && !!this.flows.originOf(pairs[1].after);
    const [first, last] = [parentOf(inner[0] ?? pairs[0]!), parentOf(inner.at(-1) ?? pairs.at(-1)!)];
    const isOutside =
      !inner.length && !isSplit && first && last && last.from <= first.from && first.to <= last.to;
    const parent = isOutside ? last : (first ?? last);
    const isNeighbour = (pair: Pair, at: number) => hasStayed(pair) && (!at || at === pairs.length - 1);
    // A bare `<br>` beside a removed block may load otherwise afterwards, which is no reason to rewrite it.
    const bare = pairs.filter((pair, at) => isNeighbour(pair, at) && !this.#extentOf(pair)!.first.name);
    const isRemoval = pairs.every((pair, at) => isNeighbour(pair, at) || !pair.after);
    const spared = isRemoval && bare.length === 1 && LONE_BREAK.test(this.#extentOf(bare[0]!)!.first.html);
    return pairs.filter(
      (pair, at) => !isNeighbour(pair, at) || (parentOf(pair) === parent && !(spared && pair === bare[0])),
    );
  }

  #extentOf({ before, after }: Pair): Extent | undefined {
    return before && this.alignment.extentOf(before, !after);
  }

  #attempt(pairs: Pair[], path: string, lastFallback: Fallback): Splice | undefined {
    const extents = pairs.map((pair) => this.#extentOf(pair));
    const known = extents.filter((extent) => !!extent);
    if (!known.length || known.length < pairs.filter(({ before }) => before).length) return undefined;
    if (known.some(({ from }, at) => at && from < known[at - 1]!.to)) return undefined;
    const [from, to] = [known[0]!.from, known.at(-1)!.to];
    const separator = this.writer.indentBefore(known.at(-1)!.from);
    const text = (parts: Part[]) => textOf(this.source, parts);
    const keepsSpaces = isPreformatted(path);
    const crossings = this.#crossingsIn(pairs, extents);

    for (let fallback = Fallback.None; fallback <= lastFallback; fallback++) {
      let sibling = pairs.find(({ before }) => before)!.before!;
      const contents = pairs.map((pair, nth) =>
        this.#contentOf(pair, extents[nth], fallback, keepsSpaces, (sibling = pair.before ?? sibling)),
      );
      // `before` and `after`, here and in `rendered`, are the excerpts for the check.
      const written = { path: pathTo(known[0]!.first.parent), before: '', after: '' };
      const rendered = { path, before: '', after: '' };
      const parts: Part[] = [];
      let [at, question] = [from, `${from} ${to}`];
      pairs.forEach((pair, nth) => {
        const extent = extents[nth];
        const own = extent
          ? this.#withComments(pair, extent, contents[nth]!, contents, fallback)
          : contents[nth]!;
        const gap = { from: at, to: extent?.from ?? at };
        const isFirst = !written.after;
        const isSpaced = !isFirst && pair.after && (!extent || extent.from === from);
        // A block that becomes the first takes over the indent of the old first block, so it needs none of its own.
        let [joint, trail]: [Part, Part] = [
          isSpaced ? separator : this.#trimmed(gap, isFirst, !pair.after),
          '',
        ];
        const crossed = crossings.get(nth);
        if (crossed && !extent) joint = crossed;
        else if (crossed) [joint, trail] = [isFirst ? '' : separator, this.#trimmed(crossed, false, true)];
        else if (extent && [...crossings.values()].some(({ to }) => to === extent.from)) joint = separator;
        const tags = fallback < Fallback.RewriteNeighbours ? this.#tagsOf(pair, extent) : undefined;
        const html = tags ?? text(own);
        parts.push(joint);
        for (const part of own) parts.push(part);
        parts.push(trail);
        written.after += text([joint]) + html + text([trail]);
        written.before += text([gap]) + (tags ?? (extent ? text([extent]) : ''));
        rendered.before += tags ?? pair.before?.html ?? '';
        rendered.after += tags ?? pair.after?.html ?? '';
        question += hasStayed(pair)
          ? `=${fallback}`
          : `|${extent?.from}${shapeOf(html)}${shapeOf(pair.after?.html ?? '')}`;
        at = extent?.to ?? at;
      });
      if (this.checks.once(question, () => this.checks.agree(written, rendered))) return { from, to, parts };
    }
    return undefined;
  }

  /**
   * Text stays on its side of a comment or a template tag that stands between two blocks. It would cross over where the
   * second half of a split or joined block counts as the old one. This gives the gap for each pair that needs another
   * place for it: before a new first half, or after a joined block.
   */
  #crossingsIn(pairs: Pair[], extents: (Extent | undefined)[]): Map<number, Slice> {
    const crossings = new Map<number, Slice>();
    const startsIn = ({ after }: Pair, { from, to }: Extent) => {
      const start = after && this.flows.originOf(after);
      const at = (start && this.alignment.counterpartOf(start)?.from) ?? -1;
      return from <= at && at < to;
    };
    let last = -1;
    extents.forEach((extent, nth) => {
      if (!extent) return;
      const [previous, pair, start] = [extents[last], pairs[nth]!, last + 1];
      last = nth;
      const gap = { from: previous?.to ?? extent.from, to: extent.from };
      if (!pair.after || !textOf(this.source, [gap]).trim()) return;
      const isHalf = (each: Pair) =>
        startsIn(each, extent) || (!!each.after!.id && each.after!.id === pair.before!.id);
      const half = pairs.slice(start, nth).findIndex(isHalf);
      if (half >= 0) crossings.set(start + half, gap);
      else if (start === nth && !pairs[nth - 1]!.after && startsIn(pair, previous!)) crossings.set(nth, gap);
    });
    return crossings;
  }

  #trimmed({ from, to }: Slice, trimsStart: boolean, trimsEnd: boolean): Slice {
    while (trimsStart && from < to && SPACE.test(this.source[from]!)) from++;
    while (trimsEnd && from < to && SPACE.test(this.source[to - 1]!)) to--;
    return { from, to };
  }

  /** The source for one sibling. `extent` is where the sibling stood, and is absent for one that is new here. */
  #contentOf(
    pair: Pair,
    extent: Extent | undefined,
    fallback: Fallback,
    keepsSpaces: boolean,
    sibling: BlockNode,
  ): Part[] {
    const { after, splices } = pair;
    if (!after) return [];
    if (fallback >= (hasStayed(pair) ? Fallback.RewriteNeighbours : Fallback.RewriteChanged))
      return [spelt(after, this.format.spell, undefined, keepsSpaces)];
    if (!extent || !splices) return this.writer.write(pair, keepsSpaces, sibling);
    const { first, last } = extent;
    const parts = spliced(splices, { from: first.from, to: last.to });
    if (!fallback) return parts;
    return last.name
      ? [...parts, missingEndOf(last)]
      : [this.format.spell(after.open, true), ...parts, after.close];
  }

  /**
   * Adds the comments of the block that stood at `extent` to its new `content`: the pair around it, and those inside it
   * that no sibling has taken along. The writer never saw them, and a removed paragraph may only have been joined to its
   * neighbour. A removed container, such as a table, takes its comments with it.
   */
  #withComments(pair: Pair, extent: Extent, content: Part[], siblings: Part[][], fallback: Fallback): Part[] {
    const { first, last, from, to } = extent;
    const given: Part[] = [];
    const collect = (node: BlockNode) => {
      if (!node.name && this.flows.involves(node)) given.push(this.alignment.counterpartOf(node)!);
      node.children.forEach(collect);
    };
    const isWhole = hasStayed(pair) && fallback < Fallback.RewriteNeighbours;
    let left = isWhole ? [] : commentsLeftIn(this.source, { from: first.from, to: last.to }, []);
    if (left.length) {
      if (fallback < Fallback.RewriteChanged) collect(pair.before!);
      const isGone = pair.hasMoved || (!pair.after && pair.before!.children[0]?.name && !given.length);
      left = isGone
        ? []
        : commentsLeftIn(this.source, { from: first.from, to: last.to }, [...given, ...siblings.flat()]);
    }
    return pair.after ? [{ from, to: first.from }, ...content, ...left, { from: last.to, to }] : left;
  }

  /**
   * The tags of a neighbour that has both, and is sound within. Its content cannot affect its siblings, and is left out
   * of the check, which would be slow for a long one, and fail for one that CKEditor does not load as it writes it.
   */
  #tagsOf(pair: Pair, extent: Extent | undefined): string | undefined {
    const isWhole = hasStayed(pair) && extent!.first === extent!.last;
    const own = isWhole && extent!.first.name === pair.before!.name ? extent!.first : undefined;
    return own?.open && own.close && !own.isMisnested ? own.open + own.close : undefined;
  }
}
