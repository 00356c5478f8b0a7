// Matches texts, and the characters within them, between the document, its baseline and an imported file.

import { pairBlocks } from '../../edits/diff/block-pairing.js';
import { type Match, commonItems, matchBetween } from '../../edits/diff/matching.js';
import { tokenize } from '../../edits/diff/tokens.js';
import { matchTokens } from '../../edits/diff/word-diff.js';
import { OBJECT } from '../../edits/document/block.js';
import { bagOf, overlap } from '../../edits/diff/likeness.js';

/** How many texts ahead a counterpart is looked for. */
const REACH = 25;

export const likenessOf = (a: string, b: string) => (a === b ? 1 : overlap(bagOf(a), bagOf(b)));

function alikeItems(old: string[], next: string[], least: number): Match[] {
  if (old.length === next.length) return old.map((_, at) => [at, at]);
  const likeness = (a: string, b: string) => {
    const score = likenessOf(a, b);
    return score >= least ? score : 0;
  };
  return pairBlocks(old, next, { likeness, reach: REACH });
}

/**
 * Pairs equal texts, and between those, texts with a likeness of at least `least`. Where both sides have equally
 * many texts between two equal ones, they pair by position.
 */
export const pairedTexts = (old: string[], next: string[], least = 0.3): Match[] =>
  matchBetween(commonItems(old, next), old, next, (a, b) => alikeItems(a, b, least));

/**
 * For each character of `text`, the offset of the same character in `other`, or -1. All kinds of space count as
 * equal.
 */
export function placesIn(other: string, text: string): number[] {
  if (text === other) return Array.from({ length: text.length }, (_, at) => at);
  // The word diff expects both texts to hold the same inline objects, such as pictures. These two texts need not, so
  // each `OBJECT` is replaced by an ordinary character.
  const tokensOf = (each: string) =>
    tokenize(each.replaceAll(OBJECT, '▣')).map((token) =>
      token.kind === 'space' ? { ...token, text: ' ' } : token,
    );
  const [own, others] = [tokensOf(text), tokensOf(other)];
  const places = new Array<number>(text.length).fill(-1);
  for (const [inOther, inOwn] of matchTokens(others, own)) {
    const [a, b] = [own[inOwn]!, others[inOther]!];
    for (let step = 0; a.from + step < a.to && b.from + step < b.to; step++)
      places[a.from + step] = b.from + step;
  }
  return places;
}
