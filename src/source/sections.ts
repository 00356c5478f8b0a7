import type { Alignment } from './alignment.js';
import { type BlockWriter, type MergedPair, hasStayed } from './blocks.js';
import type { Checks } from './checks.js';
import { loneComments, shapeOf } from './markup.js';
import { type Part, type PlacedPart, missingEndOf, parseParts } from './parts.js';
import { inOrder, patched } from './patches.js';

/** Whole top-level elements of the source, with the top-level blocks that they are rendered as. */
interface Section {
  from: number;
  to: number;
  blocks: Part[];
}

/** It would take on the format of a tag that was left open, or land in the wrong element. */
const PROBE = '<p>x</p>';

/**
 * The coarse way to merge, for malformed HTML, whose tags can reach from one block into the next. Each section is kept
 * if it stands on its own, and is otherwise written anew.
 */
export class Sections {
  readonly #sections: Section[] = [];

  constructor(
    private readonly source: PlacedPart,
    base: Part,
    alignment: Alignment,
    private readonly writer: BlockWriter,
    private readonly checks: Checks,
  ) {
    const topOf = (part: PlacedPart): PlacedPart => (part.parent === source ? part : topOf(part.parent!));
    // A block whose text was not found comes from somewhere between its neighbours, or from one of them.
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

  /** With `keepsBlocks` off, only what is between the sections stays. */
  merge(pairs: MergedPair[], keepsBlocks: boolean): string {
    const { html } = this.source;
    let next = 0;
    const patches = this.#sections.map(({ from, to, blocks }) => {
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
      const end = isFollowedAsBefore ? '' : missingEndOf(parseParts(body, true));
      return { from, to, html: body + end + comments.join('') + this.#htmlOf(added, keepsBlocks) };
    });
    return patched(html, patches);
  }

  #htmlOf(blocks: Part[], keepsBlocks: boolean, kept?: string): string {
    const rendered = blocks.map(({ html }) => html).join('');
    if (!keepsBlocks || !rendered) return rendered;
    const standsAlone = (html: string) =>
      this.checks.once(shapeOf(html) + PROBE + shapeOf(rendered), () =>
        this.checks.loadAlike(html + missingEndOf(parseParts(html, true)) + PROBE, rendered + PROBE),
      );
    if (kept !== undefined && standsAlone(kept)) return kept;
    const rewritten = blocks.map((block) => this.writer.reuse(block, false)).join('');
    return standsAlone(rewritten) ? rewritten : rendered;
  }
}
