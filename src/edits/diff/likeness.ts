// Measures how alike two texts are by the words that they share, in any order. It is the usual `likeness` for
// `pairBlocks`, and much cheaper than a diff.

import type { TextRange } from '../document/protected.js';

const WORD =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]|(?:(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}])[\p{L}\p{N}\p{M}])+/gu;

export interface Word extends TextRange {
  /** The word in lower case. */
  key: string;
}

/** Splits a text into words, with their offsets. In scripts without spaces, each character counts as a word. */
export const wordsAt = (text: string): Word[] =>
  Array.from(text.matchAll(WORD), ({ 0: word, index }) => ({
    key: word.toLowerCase(),
    from: index,
    to: index + word.length,
  }));

/** A bag of words: how often each word, in lower case, occurs in a text. */
export type Bag = Map<string, number>;

/** The bag of a text's words. A text with no letters or digits, such as "***", counts as one word. */
export function bagOf(text: string): Bag {
  const bag: Bag = new Map();
  for (const key of text.toLowerCase().match(WORD) ?? (text.trim() ? [text.trim()] : []))
    bag.set(key, (bag.get(key) ?? 0) + 1);
  return bag;
}

/**
 * The share of their words that two texts have in common, from 0 to 1 (the Dice coefficient). Two empty texts give
 * 1.
 */
export function overlap(a: Bag, b: Bag): number {
  let [shared, size] = [0, 0];
  for (const [key, count] of a) {
    shared += Math.min(count, b.get(key) ?? 0);
    size += count;
  }
  for (const count of b.values()) size += count;
  return size ? (2 * shared) / size : 1;
}
