import type { StyleGuide, StyleTerm } from '../protocol/types.js';
import type { TextRange } from '../edits/document/protected.js';
import { isWholeWord, occurrencesOf } from '../replies/operations/finding.js';

/** Words that a style guide avoids, and what it wants there. */
export interface Breach extends TextRange {
  term: StyleTerm;
  text: string;
}

export const overlaps = (a: TextRange, b: TextRange) => a.from < b.to && b.from < a.to;

const isInCapitals = (words: string) => /\p{Lu}.*\p{Lu}/u.test(words) && words === words.toUpperCase();
/** A word with a capital of its own, such as "iPhone", keeps its spelling. */
const capitalised = (word: string) =>
  word === word.toLowerCase() ? word.replace(/^./u, (letter) => letter.toUpperCase()) : word;

export function wholeOccurrences(words: string, text: string, matchCase: boolean): TextRange[] {
  return occurrencesOf(words.trim(), text, { matchCase }).filter((range) => isWholeWord(text, range));
}

/** `use` with the capitals that `found` has from its place in the text, and not those that `avoid` has anywhere. */
function inPlaceOf(found: string, avoid: string, use: string, before: string): string {
  const isOwn = found === avoid;
  if (!isOwn && isInCapitals(found) && use === use.toLowerCase()) return use.toUpperCase();
  if (!isOwn && /^\p{Lu}\S*(?:\s\p{Lu}\S*)+$/u.test(found)) return use.replace(/\S+/g, capitalised);
  const startsSentence = /(?:^|[.!?]\s|\n)[\s\p{Pi}\p{Ps}"¿¡]*$/u.test(before);
  const isRaised = /^\p{Lu}/u.test(found) && (startsSentence || !/^\p{Lu}/u.test(avoid));
  return isRaised ? use.replace(/\S+/, capitalised) : use;
}

/** The guide's search through texts, in order and without overlaps. The longer of two terms wins. */
export function breachFinder({ terms, keep }: StyleGuide): (text: string) => Breach[] {
  // Compiling a pattern for each term in each block would be slow, so a plain search comes first.
  const fold = (words: string) => words.toUpperCase().replace(/[\s'’‘"“”„]/g, '');
  const avoided = (terms ?? []).flatMap((term) =>
    term.avoid.map((avoid) => ({ term, avoid: avoid.trim(), folded: fold(avoid) })),
  );
  return (text) => {
    const folded = fold(text);
    const found = avoided
      .filter((each) => folded.includes(each.folded))
      .flatMap(({ term, avoid }) => {
        const use = term.use.trim();
        const right = wholeOccurrences(use, text, false);
        // An abbreviation such as "US" is not the word "us".
        return wholeOccurrences(avoid, text, isInCapitals(avoid)).flatMap(({ from, to }): Breach[] => {
          const words = text.slice(from, to);
          const wanted = inPlaceOf(words, avoid, use, text.slice(Math.max(0, from - 10), from));
          const isPartOfUse = right.some(
            (range) => range.from <= from && to <= range.to && range.to - range.from > to - from,
          );
          return wanted === words || isPartOfUse ? [] : [{ from, to, term, text: wanted }];
        });
      });
    if (!found.length) return found;
    const kept = (keep ?? []).flatMap((words) =>
      folded.includes(fold(words)) ? wholeOccurrences(words, text, true) : [],
    );
    let end = 0;
    return found
      .filter((breach) => !kept.some((range) => overlaps(range, breach)))
      .sort((a, b) => a.from - b.from || b.to - a.to)
      .filter(({ from, to }) => from >= end && ((end = to), true));
  };
}
