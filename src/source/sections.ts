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
    for (const block of base.children) {
      const [first, last] = alignment.endsOf(block)?.map(topOf) ?? [];
      const at = this.#sections.at(-1)?.to ?? 0;
      const section = { from: first?.from ?? at, to: last?.to ?? at, blocks: [block] };
      for (let previous; (previous = this.#sections.at(-1)) && (section.from < previous.to || section.from === section.to);) {
        this.#sections.pop();
        section.from = Math.min(section.from, previous.from);
        section.to = Math.max(section.to, previous.to);
        section.blocks.unshift(...previous.blocks);
      }
      this.#sections.push(section);
    }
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
      const comments = after.length ? loneComments(html.slice(from, to)).filter((comment) => !body.includes(comment)) : [];
      const end = next < pairs.length || added.length ? missingEndOf(parseParts(body, true)) : '';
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
