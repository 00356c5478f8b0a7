// Finds the terms that a style guide avoids in a text, and words the replacement for each.

import type { StyleGuide, StyleTerm } from '../protocol/types.js';
import type { TextRange } from '../edits/document/protected.js';
import { isWholeWord, occurrencesOf } from '../replies/operations/finding.js';

/** A range of text with words that the style guide says to avoid. */
export interface Breach extends TextRange {
  term: StyleTerm;
  /** The replacement: the term that the guide prefers, capitalised to suit this place. */
  text: string;
}

export const overlaps = (a: TextRange, b: TextRange) => a.from < b.to && b.from < a.to;

const isInCapitals = (words: string) => /\p{Lu}.*\p{Lu}/u.test(words) && words === words.toUpperCase();
/**
 * Capitalises an all-lowercase word. A word that already has a capital, such as "iPhone", keeps its spelling.
 */
const capitalised = (word: string) =>
  word === word.toLowerCase() ? word.replace(/^./u, (letter) => letter.toUpperCase()) : word;

export function wholeOccurrences(words: string, text: string, matchCase: boolean): TextRange[] {
  return occurrencesOf(words.trim(), text, { matchCase }).filter((range) => isWholeWord(text, range));
}

/**
 * Returns the preferred term `use`, capitalised like the `found` words: in all capitals, in title case, or
 * with a first capital. Capitals that belong to the avoided term's own spelling are not copied, except at the
 * start of a sentence. `before` is the preceding text.
 */
function inPlaceOf(found: string, avoid: string, use: string, before: string): string {
  const isSpelledAsListed = found === avoid;
  if (!isSpelledAsListed && isInCapitals(found) && use === use.toLowerCase()) return use.toUpperCase();
  if (!isSpelledAsListed && /^\p{Lu}\S*(?:\s\p{Lu}\S*)+$/u.test(found))
    return use.replace(/\S+/g, capitalised);
  const startsSentence = /(?:^|[.!?]\s|\n)[\s\p{Pi}\p{Ps}"¿¡]*$/u.test(before);
  const needsCapital = /^\p{Lu}/u.test(found) && (startsSentence || !/^\p{Lu}/u.test(avoid));
  return needsCapital ? use.replace(/\S+/, capitalised) : use;
}

const fold = (words: string) => words.toUpperCase().replace(/[\s'’‘"“”„]/g, '');

/** Whether a text may have an avoided term. It is quick, and never wrongly says no, however the text is divided into blocks. */
export function mayBreach({ terms }: StyleGuide, text: string): boolean {
  const folded = fold(text);
  return (terms ?? []).some((term) => term.avoid.some((avoid) => folded.includes(fold(avoid))));
}

/**
 * Returns a function that finds the guide's avoided terms in a text, in order and without overlaps. Of two
 * terms that start at the same place, the longer wins.
 */
export function breachFinder({ terms, keep }: StyleGuide): (text: string) => Breach[] {
  // Compiling a pattern for every term in every block would be slow. A plain search that ignores case, spaces
  // and quotation marks rules out most terms first.
  const avoided = (terms ?? []).flatMap((term) =>
    term.avoid.map((avoid) => ({ term, avoid: avoid.trim(), folded: fold(avoid) })),
  );
  return (text) => {
    const folded = fold(text);
    const found = avoided
      .filter((each) => folded.includes(each.folded))
      .flatMap(({ term, avoid }) => {
        const use = term.use.trim();
        const preferredRanges = wholeOccurrences(use, text, false);
        // A term in capitals is matched with its case, so that the abbreviation "US" does not match the word
        // "us".
        return wholeOccurrences(avoid, text, isInCapitals(avoid)).flatMap(({ from, to }): Breach[] => {
          const words = text.slice(from, to);
          const wanted = inPlaceOf(words, avoid, use, text.slice(Math.max(0, from - 10), from));
          // An avoided word within the preferred term, such as "Acme" in "Acme Inc.", is already right.
          const isPartOfUse = preferredRanges.some(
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
