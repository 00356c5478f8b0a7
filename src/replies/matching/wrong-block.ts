import type { Segment, Warning } from '../../protocol/types.js';
import { type Bag, bagOf, overlap } from '../../edits/diff/likeness.js';
import type { Passage } from '../../edits/document/passage.js';
import { untaggedText } from '../../edits/document/tags.js';

/** How many passages on each side are looked at. A model that miscounts ids is off by only a few. */
const REACH = 5;
/** Shorter texts, such as the values in a table, are often the same on purpose. */
const MIN_WORDS = 4;
/** The least share of common words at which a text counts as a version of another. */
const ALIKE = 0.6;

/**
 * Warns if the new text of the passage `at` is a version of a passage nearby instead, as when a model gives a segment the
 * wrong id. Passages that swap their texts, or take over that of a deleted one, get no warning.
 */
export function wrongBlockWarnings(
  passages: Passage[],
  at: number,
  replied: Map<string, Segment>,
): Warning[] {
  const passage = passages[at]!;
  if (!replied.has(passage.id)) return [];
  const newWordsOf = ({ id }: Passage): Bag | undefined =>
    replied.get(id) && bagOf(untaggedText([replied.get(id)!]));
  const [old, next] = [bagOf(passage.text), newWordsOf(passage)!];
  const own = overlap(old, next);
  if (own >= ALIKE || next.size < MIN_WORDS) return [];
  const near = passages.slice(Math.max(0, at - REACH), at + REACH + 1).filter((other) => other !== passage);
  const meant = near.find(
    (other) =>
      newWordsOf(other)?.size !== 0 && overlap(bagOf(other.text), next) >= Math.max(ALIKE, own + 0.2),
  );
  if (!meant) return [];
  const hasMoved = near.some((other) => overlap(old, newWordsOf(other) ?? bagOf('')) >= ALIKE);
  if (hasMoved && replied.has(meant.id)) return [];
  const detail = `“${meant.text.length > 60 ? `${meant.text.slice(0, 60).toWellFormed()}…` : meant.text}”`;
  return [{ code: 'wrong-block', message: `The new text may be meant for another block: ${detail}`, detail }];
}
