// Within a reworded piece of text, decides which new word, space or sign replaces which old one, so that each new
// token can take the formatting of the token that it replaces.

import type { Match } from './matching.js';
import { type Token, isWhiteSpace } from './tokens.js';

/**
 * The most pairs of an old and a new token that are scored. With more pairs than this, tokens are paired by position.
 */
const MAX_COMBINATIONS = 60_000;

/**
 * The share of their letters that two words have in common, from 0 to 1. The order of the letters is ignored, so that a
 * typo such as "teh" is close to "the".
 */
export function likeness(a: string, b: string): number {
  const rest = [...b.toLowerCase()];
  let shared = 0;
  for (const letter of a.toLowerCase()) {
    const at = rest.indexOf(letter);
    if (at < 0) continue;
    rest[at] = '';
    shared++;
  }
  return (2 * shared) / (a.length + b.length);
}

/** How well a new token would stand for an old one. A score of 0 means that the two are never paired. */
function affinity(old: Token, next: Token, isFormatted: boolean): number {
  if (isWhiteSpace(old) || isWhiteSpace(next)) return isWhiteSpace(old) && isWhiteSpace(next) ? 2 : 0;
  if (old.kind !== next.kind) return 0.25;
  if (old.kind !== 'word') return old.text === next.text ? 3 : 1;
  // A formatted word gets a bonus, so that a link survives when fewer words replace it and its neighbours.
  return 2 + 6 * likeness(old.text, next.text) ** 2 + (isFormatted ? 1 : 0);
}

/** Finds the pairs, in order, with the highest total affinity. Tokens with no counterpart are left out. */
export function pairTokens(old: Token[], next: Token[], isFormatted: (old: Token) => boolean): Match[] {
  if (!old.length || !next.length) return [];
  if (old.length * next.length > MAX_COMBINATIONS) {
    return next.map((_, at) => [Math.floor((at * old.length) / next.length), at]);
  }
  const width = next.length + 1;
  // By dynamic programming, `best[a * width + b]` is the highest total for the tokens from `old[a]` and `next[b]`
  // on.
  const best = new Float64Array((old.length + 1) * width);
  for (let a = old.length - 1; a >= 0; a--) {
    const formatted = isFormatted(old[a]!);
    for (let b = next.length - 1; b >= 0; b--) {
      const at = a * width + b;
      const paired = best[at + width + 1]! + affinity(old[a]!, next[b]!, formatted);
      best[at] = Math.max(paired, best[at + width]!, best[at + 1]!);
    }
  }
  const pairs: Match[] = [];
  for (let a = 0, b = 0; a < old.length && b < next.length;) {
    const at = a * width + b;
    const score = affinity(old[a]!, next[b]!, isFormatted(old[a]!));
    if (score > 0 && best[at] === best[at + width + 1]! + score) pairs.push([a++, b++]);
    else if (best[at] === best[at + width]) a++;
    else b++;
  }
  return pairs;
}
