export interface Counts {
  words: number;
  characters: number;
}

/** Scripts that put no space between words. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
/**
 * Matches characters beyond Latin letters and common punctuation. A text with one needs the slow count by graphemes.
 */
const COMPOSED = /[\u0300-\u200f\u2028-\uffff]/;

const words = new Intl.Segmenter(undefined, { granularity: 'word' });
const graphemes = new Intl.Segmenter(undefined, { granularity: 'grapheme' });

/**
 * Counts the words or graphemes for which `counts` is true. It works a sentence at a time, because in some browsers
 * `Intl.Segmenter` copies the whole text for each result.
 */
function segmentsIn(text: string, segmenter: Intl.Segmenter, counts: (segment: string) => boolean): number {
  let count = 0;
  for (const part of text.split(/(?<=[。.] ?)(?=\p{L})/u))
    for (const { segment } of segmenter.segment(part)) if (counts(segment)) count++;
  return count;
}

const isWord = (text: string) => /[\p{L}\p{N}]/u.test(text);

/**
 * Counts words and characters. Words are separated by spaces, so "well-known" is one; in scripts without spaces, the
 * browser's dictionary finds them. A character is a grapheme. Spaces count as characters, and line breaks do not.
 */
export function countText(text: string): Counts {
  const counts = { words: 0, characters: 0 };
  for (const token of text.split(/[\s—]+/))
    counts.words += UNSPACED.test(token) ? segmentsIn(token, words, isWord) : Number(isWord(token));
  for (const line of text.split('\n'))
    counts.characters += COMPOSED.test(line) ? segmentsIn(line, graphemes, () => true) : line.length;
  return counts;
}
