export interface Counts {
  words: number;
  characters: number;
}

/** Scripts that put no space between words. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
/** Outside Latin letters and common punctuation, one character may be several code units. */
const COMPOSED = /[\u0300-\u200f\u2028-\uffff]/;

const words = new Intl.Segmenter(undefined, { granularity: 'word' });
const graphemes = new Intl.Segmenter(undefined, { granularity: 'grapheme' });

/** Some browsers copy the whole text for each segment, so a long one is taken sentence by sentence. */
function segmentsIn(text: string, segmenter: Intl.Segmenter, counts: (segment: string) => boolean): number {
  let count = 0;
  for (const part of text.split(/(?<=[。.] ?)(?=\p{L})/u))
    for (const { segment } of segmenter.segment(part)) if (counts(segment)) count++;
  return count;
}

const isWord = (text: string) => /[\p{L}\p{N}]/u.test(text);

/**
 * A word is what stands between spaces, so "well-known" is one, or what the browser's dictionary finds where there
 * are none. A character is what a reader takes for one, spaces included and line breaks not.
 */
export function countText(text: string): Counts {
  const counts = { words: 0, characters: 0 };
  for (const token of text.split(/[\s—]+/))
    counts.words += UNSPACED.test(token) ? segmentsIn(token, words, isWord) : Number(isWord(token));
  for (const line of text.split('\n'))
    counts.characters += COMPOSED.test(line) ? segmentsIn(line, graphemes, () => true) : line.length;
  return counts;
}
