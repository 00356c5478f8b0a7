import type { Change } from '../../edits/changes/change.js';
import type { BlockRange } from '../../edits/document/block.js';
import type { Passage } from '../../edits/document/passage.js';
import type { RequestComment, Segment, Suggestion } from '../../protocol/types.js';

/** A comment that a request is to answer, and its place in what was captured. */
export interface PlacedComment {
  suggestion: Suggestion;
  places: BlockRange[];
}

/**
 * The comments to send with one part of a text. A comment on a block that is not sent goes with the next block that is
 * sent.
 */
export function commentsOn(comments: PlacedComment[], parts: Passage[][], at: number): PlacedComment[] {
  const endOf = (part: number) => (part < parts.length - 1 ? (parts[part]?.at(-1)!.block ?? -1) : Infinity);
  return comments.filter(({ places }) => places[0]!.block > endOf(at - 1) && places[0]!.block <= endOf(at));
}

export const requestComments = (
  comments: PlacedComment[],
  passages: Passage[],
  segments: Segment[],
): RequestComment[] =>
  comments.map(({ suggestion: { id, original, text, replies = [] }, places }) => ({
    id,
    segments: segments
      .filter((_, at) => places.some(({ block }) => block === passages[at]!.block))
      .map(({ id }) => id),
    quote: original,
    text,
    replies: structuredClone(replies),
  }));

/** The id of the comment that a change is nearest to. */
export function answeredBy({ spans }: Change, comments: PlacedComment[]): string | undefined {
  const between = (a: BlockRange, b: BlockRange) =>
    a.block === b.block ? Math.max(0, a.from - b.to, b.from - a.to) : Math.abs(a.block - b.block) * 1e6;
  const distanceTo = ({ places }: PlacedComment) =>
    Math.min(
      ...places.map((place) =>
        spans.reduce((least, span) => Math.min(least, between(span, place)), Infinity),
      ),
    );
  return comments.toSorted((a, b) => distanceTo(a) - distanceTo(b))[0]?.suggestion.id;
}
