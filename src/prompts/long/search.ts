import { untaggedText } from '../../edits/document/tags.js';
import type { Segment } from '../../protocol/types.js';

const MOST_WORDS = 20;

/** Removes accents and case, so that the search ignores both. */
const folded = (text: string) =>
  text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase();

/**
 * Returns a search function over the segments. It gives the indexes of those that contain the query or its
 * words, best first. Rare words count more (inverse document frequency), and so do matches in headings.
 */
export function searchIn(segments: Segment[]): (query: string) => number[] {
  const texts = segments.map((segment) => folded(untaggedText([segment])));
  const segmenter = new Intl.Segmenter(undefined, { granularity: 'word' });
  return (query) => {
    const phrase = folded(query.slice(0, 500)).trim();
    const words = [...segmenter.segment(phrase)]
      .filter(({ isWordLike }) => isWordLike)
      .map(({ segment }) => segment);
    const scores = new Map<number, number>();
    for (const term of new Set([phrase, ...words.slice(0, MOST_WORDS)].filter(Boolean))) {
      const found = texts.flatMap((text, at) => (text.includes(term) ? [at] : []));
      const weight = Math.log(1 + texts.length / found.length);
      for (const at of found)
        scores.set(at, (scores.get(at) ?? 0) + weight * (segments[at]!.kind === 'heading' ? 1.5 : 1));
    }
    return [...scores].sort(([a, ofA], [b, ofB]) => ofB - ofA || a - b).map(([at]) => at);
  };
}
