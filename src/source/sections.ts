// The coarse fallback of the merge. It is used where small patches fail, mostly for malformed HTML whose tags reach
// from one block into the next.

import { shapeOf } from '../html/tokenizer.js';
import type { Alignment } from './alignment.js';
import type { LoadChecks } from './checks.js';
import type { Format } from './format.js';
import { spelt } from './html/edge-spaces.js';
import { missingEndOf, parseBlocks } from './html/parse.js';
import { type Pair, hasStayed } from './pairing.js';
import { type Part, type Splice, inOrder, spliced, textOf } from './patches.js';
import { commentsLeftIn } from './siblings.js';
import type { BlockNode, SourceNode } from './tree.js';
import type { BlockWriter } from './writer.js';

/**
 * Which sections may be written anew, in the order in which this is tried: the edited ones that do not load correctly
 * on their own, any that do not, and all.
 */
export const SECTION_FALLBACKS = ['edited', 'unsound', 'all'] as const;
type SectionFallback = (typeof SECTION_FALLBACKS)[number];

/** A range of whole top-level elements in the source, with the top-level blocks that CKEditor renders for it. */
interface Section {
  from: number;
  to: number;
  blocks: BlockNode[];
}

/**
 * A paragraph that is appended to a section as a test. If the section leaves a tag open, this paragraph takes on its
 * formatting or lands inside it, and the check by loading fails.
 */
const PROBE = '<p>x</p>';

/**
 * Merges section by section. A section keeps its source if that loads correctly on its own, and is otherwise
 * rewritten.
 */
export class Sections {
  readonly #sections: Section[] = [];

  constructor(
    private readonly source: SourceNode,
    base: BlockNode,
    alignment: Alignment,
    private readonly writer: BlockWriter,
    private readonly checks: LoadChecks,
    private readonly format: Format,
  ) {
    const topOf = (node: SourceNode): SourceNode => (node.parent === source ? node : topOf(node.parent!));
    // Blocks whose ranges in the source overlap share a section. A block whose text was not found in the source came
    // from one of its neighbours or from between them, so it shares a section with both.
    let isAfterUnknown = false;
    for (const block of base.children) {
      const [first, last] = alignment.endsOf(block)?.map(topOf) ?? [];
      const section = { from: first?.from ?? 0, to: last?.to ?? 0, blocks: [block] };
      if (!first && this.#sections.length) section.from = this.#sections.at(-1)!.to;
      for (let joins = isAfterUnknown || !first; this.#sections.length; joins = false) {
        if (!joins && section.from >= this.#sections.at(-1)!.to) break;
        const { from, to, blocks } = this.#sections.pop()!;
        [section.from, section.to] = [Math.min(section.from, from), Math.max(section.to, to)];
        section.blocks.unshift(...blocks);
      }
      this.#sections.push(section);
      isAfterUnknown = !first;
    }
    if (isAfterUnknown) this.#sections.at(-1)!.to = source.to;
  }

  /** Merges the pairs of top-level blocks. The source between the sections always stays, and so do lone comments. */
  merge(pairs: Pair[], fallback: SectionFallback): Splice[] {
    const { html } = this.source;
    let next = 0;
    return this.#sections.map(({ from, to, blocks }) => {
      const start = next;
      while (pairs[next]!.before !== blocks.at(-1)) next++;
      const own = pairs.slice(start, ++next);
      const added = [];
      while (pairs[next] && !pairs[next]!.before) added.push(pairs[next++]!);
      const inside = own.every(hasStayed) ? inOrder(own.flatMap((pair) => pair.splices!)) : undefined;
      const kept = inside && spliced(inside, { from, to });
      const after = own.filter((pair) => pair.after);
      const isSpared = fallback === 'edited' && inside?.length === 0;
      const body = isSpared ? kept! : this.#partsOf(after, fallback, kept);
      const comments = after.length ? commentsLeftIn(html, { from, to }, body) : [];
      const isFollowedAsBefore = !added.length && (!pairs[next] || hasStayed(pairs[next]!));
      const end = isFollowedAsBefore ? '' : missingEndOf(parseBlocks(textOf(html, body), true));
      return { from, to, parts: [...body, end, ...comments, ...this.#partsOf(added, fallback)] };
    });
  }

  /** The first of these that loads correctly: the patched source `kept`, each block's own source, or CKEditor's HTML. */
  #partsOf(pairs: Pair[], fallback: SectionFallback, kept?: Part[]): Part[] {
    const rendered = pairs.map(({ after }) => after!.html).join('');
    const anew = () => pairs.map(({ after }) => spelt(after!, this.format.spell));
    if (fallback === 'all' || !rendered) return anew();
    const standsAlone = (parts: Part[]) => {
      const html = textOf(this.source.html, parts);
      return this.checks.once(shapeOf(html) + PROBE + shapeOf(rendered), () =>
        this.checks.loadAlike(html + missingEndOf(parseBlocks(html, true)) + PROBE, rendered + PROBE),
      );
    };
    if (kept && standsAlone(kept)) return kept;
    const rewritten = pairs.flatMap((pair) => this.writer.write(pair, false));
    return standsAlone(rewritten) ? rewritten : anew();
  }
}
