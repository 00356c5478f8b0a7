import { pairBlocks } from '../../edits/diff/block-pairing.js';
import { type Match, commonItems, matchBetween } from '../../edits/diff/matching.js';
import { tokenize } from '../../edits/diff/tokens.js';
import { matchTokens } from '../../edits/diff/word-diff.js';
import { OBJECT } from '../../edits/document/block.js';
import { bagOf, overlap } from '../../edits/diff/likeness.js';

/** How far ahead a like text is looked for. */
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

/** Pairs the equal texts, and between them the like ones. Where as many are left on each side, they go in order. */
export const pairedTexts = (old: string[], next: string[], least = 0.3): Match[] =>
  matchBetween(commonItems(old, next), old, next, (a, b) => alikeItems(a, b, least));

/** For each character of one text, its place in another, or -1. The kind of a space counts for nothing. */
export function placesIn(other: string, text: string): number[] {
  if (text === other) return Array.from({ length: text.length }, (_, at) => at);
  // Unlike the engine's, these two texts need not have the same objects.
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
