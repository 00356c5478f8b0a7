import { untaggedText } from '../../edits/document/tags.js';
import { escapeText } from '../../html/serialise.js';
import { excerptView } from '../../prompts/material.js';
import type { Seen } from '../../prompts/unseen.js';
import { itemsOf } from '../../prompts/view-items.js';
import type { RequestFields, Segment } from '../../protocol/types.js';
import { BYTES_PER_TOKEN, estimateTokens } from '../providers/tokens.js';

/**
 * Cuts a text into chunks of at most `tokens` tokens. A chunk ends at a newline or a space if its second half
 * has one.
 */
export function chunksOf(text: string, tokens: number): string[] {
  const chunks = [];
  for (let from = 0, to; from < text.length; from = to) {
    let chunk = text.slice(from, from + tokens * BYTES_PER_TOKEN);
    while (estimateTokens(chunk) > tokens) chunk = chunk.slice(0, chunk.length * 0.9);
    const end = ['\n', ' '].map((gap) => chunk.lastIndexOf(gap) + 1).find((at) => at > chunk.length / 2);
    to = from + chunk.length;
    if (to < text.length) to = end ? from + end : to - Number(!chunk.isWellFormed() && chunk.length > 1);
    chunks.push(text.slice(from, to));
  }
  return chunks;
}

/**
 * The text of a request that is shown to the model a little at a time. It records which segments the model
 * has seen.
 */
export class LongText {
  readonly segments: Segment[];
  /** The ids of the segments that the model has seen in full. A reply may rewrite only these. */
  readonly seen = new Set<string>();
  /** The ids of the segments, images and objects that the model has seen with their HTML. */
  readonly #seenWithHtml = new Set<string>();
  readonly #places: Map<string, number>;

  constructor(
    private readonly fields: RequestFields,
    private readonly withStructure: boolean,
  ) {
    this.segments = fields.segments.length
      ? fields.segments
      : fields.source.split(/\n\s*\n/).map((block, at) => ({ id: `s${at + 1}`, text: escapeText(block) }));
    this.#places = new Map(this.segments.map(({ id }, at) => [id, at]));
  }

  /** What the model has seen, for checking the HTML that it writes. */
  readonly sight: Seen = { html: (id) => this.#seenWithHtml.has(id), words: (id) => this.seen.has(id) };

  /** Returns the index of the segment with this id, if there is one. */
  placeOf(id: unknown): number | undefined {
    return this.#places.get(String(id).trim());
  }

  /**
   * Returns the text without tags, one segment to a line. With `withIds`, each line starts with the segment's
   * id.
   */
  plain(withIds: boolean): string {
    const lineOf = (segment: Segment) =>
      `${withIds ? `[${segment.id}] ` : ''}${segment.kind === 'heading' ? '# ' : ''}${untaggedText([segment])}`;
    return this.segments.map(lineOf).join('\n');
  }

  /**
   * Takes as many of the segments at `places` as fit into `tokens`, from the first on, and marks them as
   * seen. `view` shows them in document order, and `count` is their number, which may be 0.
   */
  show(places: number[], tokens: number): { view: string; count: number } {
    const viewOf = (count: number) => {
      const indexes = places.slice(0, count).sort((a, b) => a - b);
      return excerptView(
        this.fields,
        indexes.map((at) => this.segments[at]!),
        this.withStructure,
      );
    };
    // A binary search for how many segments fit. Each takes at least one token, which bounds the search.
    let [fitting, tooMany] = [0, Math.min(places.length, tokens) + 1];
    while (tooMany - fitting > 1) {
      const count = Math.floor((fitting + tooMany) / 2);
      if (estimateTokens(viewOf(count)) <= tokens) fitting = count;
      else tooMany = count;
    }
    const segments = places.slice(0, fitting).map((at) => this.segments[at]!);
    for (const { id } of segments) this.seen.add(id);
    for (const { id } of itemsOf({ ...this.fields, segments })) this.#seenWithHtml.add(id);
    return { view: fitting ? viewOf(fitting) : '', count: fitting };
  }
}
