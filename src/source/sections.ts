// The coarse fallback of the merge. It is used where small patches fail, mostly for malformed HTML whose tags reach
// from one block into the next.

import { loneComments, shapeOf } from '../html/tokenizer.js';
import type { Alignment } from './alignment.js';
import { type BlockWriter, type MergedPair, hasStayed } from './blocks.js';
import type { LoadChecks } from './checks.js';
import { missingEndOf, parseBlocks } from './html/parse.js';
import type { BlockNode, SourceNode } from './tree.js';
import { type Patch, inOrder, patched } from './patches.js';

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

  /**
   * Merges the pairs of top-level blocks. If `keepsBlocks` is false, every section is written as CKEditor does, and
   * only its standalone comments and the source between the sections are kept.
   */
  merge(pairs: MergedPair[], keepsBlocks: boolean): Patch[] {
    const { html } = this.source;
    let next = 0;
    return this.#sections.map(({ from, to, blocks }) => {
      const start = next;
      while (pairs[next]!.before !== blocks.at(-1)) next++;
      const own = pairs.slice(start, ++next);
      const added = [];
      while (pairs[next] && !pairs[next]!.before) added.push(pairs[next++]!.after!);
      const inside = own.every(hasStayed) && inOrder(own.flatMap((pair) => pair.patches!));
      const kept = inside ? patched(html, inside, from, to) : undefined;
      const after = own.flatMap((pair) => pair.after ?? []);
      const body = this.#htmlOf(after, keepsBlocks, kept);
      const comments = after.length
        ? loneComments(html.slice(from, to)).filter((comment) => !body.includes(comment))
        : [];
      const isFollowedAsBefore = !added.length && (!pairs[next] || hasStayed(pairs[next]!));
      const end = isFollowedAsBefore ? '' : missingEndOf(parseBlocks(body, true));
      return { from, to, html: body + end + comments.join('') + this.#htmlOf(added, keepsBlocks) };
    });
  }

  /**
   * The first of these that loads correctly: the patched source `kept`, each block's own source, or CKEditor's HTML.
   */
  #htmlOf(blocks: BlockNode[], keepsBlocks: boolean, kept?: string): string {
    const rendered = blocks.map(({ html }) => html).join('');
    if (!keepsBlocks || !rendered) return rendered;
    const standsAlone = (html: string) =>
      this.checks.once(shapeOf(html) + PROBE + shapeOf(rendered), () =>
        this.checks.loadAlike(html + missingEndOf(parseBlocks(html, true)) + PROBE, rendered + PROBE),
      );
    if (kept !== undefined && standsAlone(kept)) return kept;
    const rewritten = blocks.map((block) => this.writer.reuse(block, false)).join('');
    return standsAlone(rewritten) ? rewritten : rendered;
  }
}
