import { escapeText, untaggedText } from '../../edits/document/tags.js';
import { excerptView } from '../../prompts/material.js';
import type { RequestFields, Segment } from '../../protocol/types.js';
import { BYTES_PER_TOKEN, estimateTokens } from '../providers/token-estimate.js';

/** Cuts a text into pieces of at most so many tokens, at a line's end or a space where there is one. */
export function piecesOf(text: string, tokens: number): string[] {
  const pieces = [];
  for (let from = 0, to; from < text.length; from = to) {
    let piece = text.slice(from, from + tokens * BYTES_PER_TOKEN);
    while (estimateTokens(piece) > tokens) piece = piece.slice(0, piece.length * 0.9);
    const end = ['\n', ' '].map((gap) => piece.lastIndexOf(gap) + 1).find((at) => at > piece.length / 2);
    to = from + piece.length;
    if (to < text.length) to = end ? from + end : to - Number(!piece.isWellFormed() && piece.length > 1);
    pieces.push(text.slice(from, to));
  }
  return pieces;
}

/** A request's text, shown a little at a time. It knows which segments the model has seen. */
export class LongText {
  readonly segments: Segment[];
  /** The ids of the segments that were shown whole. */
  readonly seen = new Set<string>();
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

  placeOf(id: unknown): number | undefined {
    return this.#places.get(String(id).trim());
  }

  /** The words alone, each block with its id if asked for. */
  plain(withIds: boolean): string {
    const lineOf = (segment: Segment) =>
      `${withIds ? `[${segment.id}] ` : ''}${segment.kind === 'heading' ? '# ' : ''}${untaggedText([segment])}`;
    return this.segments.map(lineOf).join('\n');
  }

  /** Shows the first of these segments that fit, in the text's order. `count` is 0 if not even one does. */
  show(places: number[], tokens: number): { view: string; count: number } {
    const viewOf = (count: number) => {
      const own = places.slice(0, count).sort((a, b) => a - b);
      return excerptView(
        this.fields,
        own.map((at) => this.segments[at]!),
        this.withStructure,
      );
    };
    // No segment takes less than a token.
    let [fitting, tooMany] = [0, Math.min(places.length, tokens) + 1];
    while (tooMany - fitting > 1) {
      const count = Math.floor((fitting + tooMany) / 2);
      if (estimateTokens(viewOf(count)) <= tokens) fitting = count;
      else tooMany = count;
    }
    for (const at of places.slice(0, fitting)) this.seen.add(this.segments[at]!.id);
    return { view: fitting ? viewOf(fitting) : '', count: fitting };
  }
}
