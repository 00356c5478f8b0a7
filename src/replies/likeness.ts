import type { TextRange } from '../edits/document/protected.js';

const WORD =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]|(?:(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}])[\p{L}\p{N}\p{M}])+/gu;

export interface Word extends TextRange {
  /** In lower case. */
  key: string;
}

/** A quick cut into words, for comparing much text. In scripts without spaces each letter is one. */
export const wordsAt = (text: string): Word[] =>
  Array.from(text.matchAll(WORD), ({ 0: word, index }) => ({
    key: word.toLowerCase(),
    from: index,
    to: index + word.length,
  }));

/** How often each word occurs. */
export type Bag = Map<string, number>;

export function bagOf(text: string): Bag {
  const bag: Bag = new Map();
  for (const key of text.toLowerCase().match(WORD) ?? (text.trim() ? [text.trim()] : []))
    bag.set(key, (bag.get(key) ?? 0) + 1);
  return bag;
}

/** From 0 to 1: the share of their words that two texts have in common. */
export function overlap(a: Bag, b: Bag): number {
  let [shared, size] = [0, 0];
  for (const [key, count] of a) {
    shared += Math.min(count, b.get(key) ?? 0);
    size += count;
  }
  for (const count of b.values()) size += count;
  return size ? (2 * shared) / size : 1;
}

/** Pairs each old thing with at most one new one: the best scores first, and of equal ones the nearest. */
export function bestPairs(
  olds: number[],
  news: number[],
  scoreOf: (old: number, next: number) => number,
): Map<number, number> {
  const pairs = olds.flatMap((old) =>
    news.flatMap((next) => {
      const score = scoreOf(old, next);
      return score > 0 ? [{ old, next, score }] : [];
    }),
  );
  pairs.sort((a, b) => b.score - a.score || Math.abs(a.old - a.next) - Math.abs(b.old - b.next));
  const [oldOf, taken] = [new Map<number, number>(), new Set<number>()];
  for (const { old, next } of pairs) {
    if (oldOf.has(next) || taken.has(old)) continue;
    oldOf.set(next, old);
    taken.add(old);
  }
  return oldOf;
}
