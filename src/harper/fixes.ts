// Picks the findings of Harper, the offline grammar checker, that are safe to propose. Most rules here filter
// out false alarms on names, code and foreign words.

import type { Lint } from 'harper.js';
import type { TextRange } from '../edits/document/protected.js';

/** One correction: `text` replaces the range from `from` to `to`. */
export interface Fix {
  from: number;
  to: number;
  text: string;
  reason: string;
  /** For a spelling fix, the original word, which is not in Harper's dictionary. */
  word?: string;
}

/** What the rest of the document tells about its vocabulary. */
export interface Vocabulary {
  wholeText: string;
  /** The words that occur in code, in lower case. */
  codeWords: Set<string>;
}

/** The kinds of Harper's findings that are matters of taste. Proofreading does not propose them. */
const OPINIONS = ['Enhancement', 'Readability', 'Regionalism', 'Style', 'Redundancy'];
/**
 * The value of Harper's `SuggestionKind.InsertAfter`. It is repeated here so that this file does not load
 * harper.js.
 */
const INSERT_AFTER = 2;
/** A word that occurs at least this often in the document is taken as intended, not as a typo. */
const MIN_USES_OF_TERM = 3;

/**
 * Whether the edit distance between two words is at most `most`. One edit adds, drops or changes a letter, or
 * swaps two neighbouring letters.
 */
function isWithin(a: string, b: string, most: number): boolean {
  if (a === b) return true;
  if (a[0] === b[0]) return isWithin(a.slice(1), b.slice(1), most);
  const steps = [[1, 0], [0, 1], [1, 1], ...(a[0] === b[1] && a[1] === b[0] ? [[2, 2]] : [])];
  return most > 0 && steps.some(([inA, inB]) => isWithin(a.slice(inA), b.slice(inB), most - 1));
}

const isFrequentTerm = (word: string, wholeText: string) =>
  wholeText.split(new RegExp(`\\b${word}\\b`), MIN_USES_OF_TERM + 1).length > MIN_USES_OF_TERM;
const lettersOf = (word: string) => [...word.toLowerCase()].sort().join('');
/** Whether a fix only reorders letters. Such a word is a typo even where it looks technical. */
const isSwap = (word: string, proposed: string) =>
  word.toLowerCase() !== proposed.toLowerCase() && lettersOf(word) === lettersOf(proposed);

/**
 * Common short words that a missing space often joins to their neighbour, as in "ofthe". Two longer words
 * written as one are more often a deliberate compound.
 */
const SMALL_WORD =
  /^(?:a|an|the|of|to|in|on|at|as|is|it|if|be|by|we|no|so|and|are|for|not|was|you|all|each|from|have|that|this|with|more|every|even)$/i;
/**
 * Matches a sign of another language: a letter outside a to z, or a common short word of French, Spanish,
 * German or Italian.
 */
const FOREIGN =
  /[^\P{L}a-zA-Z]|(?<![\w'’])(?:de[lrs]?|l[ae]s?|el|du|et|und|que|para|della|une?|das|ist)(?![\w'’-])/u;

/**
 * Whether a fix splits a word in two that was probably meant as one, such as a camelCase name or a compound
 * of two longer words.
 */
function isUnlikelySplit(original: string, proposed: string): boolean {
  const halves = proposed.split(' ');
  if (halves.length !== 2 || halves.join('') !== original || !/^[a-z]+$/i.test(original)) return false;
  return (
    /[a-z][A-Z]/.test(original) || halves[1]!.length < 2 || !halves.some((half) => SMALL_WORD.test(half))
  );
}

/** Whether the words next to a fix look foreign, as in a title or a quotation in another language. */
function isAmongForeign({ from, to }: Fix, text: string): boolean {
  const before = text
    .slice(Math.max(0, from - 60), from)
    .split(' ')
    .slice(-3);
  return FOREIGN.test(
    [
      ...before,
      ...text
        .slice(to, to + 60)
        .split(' ')
        .slice(0, 3),
    ].join(' '),
  );
}

/**
 * Whether a fix overlaps code or protected text. A fix of "a" or "an" directly before such text counts too,
 * because the right article depends on how that text is pronounced. So does a word inserted up to one word
 * before it, because Harper has only guessed what part that text plays in the sentence.
 */
function touches({ from, to, text: proposed }: Fix, text: string, spared: TextRange[]): boolean {
  const insertsWord = from === to && /\p{L}/u.test(proposed);
  const pastNextWord = insertsWord ? /^ ?\S* ?/.exec(text.slice(to))![0].length + 1 : 0;
  const reach = /^an?$/i.test(text.slice(from, to)) ? 2 : pastNextWord;
  return spared.some((range) => from < range.to && to + reach > range.from);
}

/**
 * Whether a fix is inside an address or identifier, such as `example.co.uk`, `doi:10.1/x` or `0-19-858170-X`,
 * or would split what looks like a name into two words.
 */
function isNoProse({ from, to, text: proposed }: Fix, text: string): boolean {
  const [lead, original, trail] = [
    text.slice(0, from).match(/\S*$/)![0],
    text.slice(from, to),
    text.slice(to).match(/^\S*/)![0],
  ];
  const isCode = /[a-z\d]\.[a-z]|[@/]|\w:\w|\d-\d/.test(lead + original + trail) && !/\s/.test(original);
  return (
    isCode ||
    (/^[A-Z][a-z]+$/.test(original) &&
      proposed.replace(' ', '') === original &&
      !/^ [a-z]/.test(text.slice(to)))
  );
}

/**
 * Whether a spelling fix corrects a likely typo. Harper offers the nearest word in its dictionary however
 * different that is, so without this check every name would be replaced.
 */
function isLikelyTypo({ from, to, text: proposed }: Fix, text: string, wholeText: string): boolean {
  const word = text.slice(from, to);
  // A capitalised word is corrected only where it seems to start a sentence. That excludes a word after an
  // initial or "Dr.", and a word with no lowercase word after it, as in a list of names.
  const startsSentence =
    /(?:^|[a-z]{3}[.!?]\s+)$/.test(text.slice(0, from)) && /^ [a-z]/.test(text.slice(to));
  // Almost any three letters are one edit away from some word, so in a word this short only swapped letters
  // are corrected.
  if (word.length <= 3 && lettersOf(word) !== lettersOf(proposed)) return false;
  if (!(startsSentence ? /^[A-Za-z][a-z']+$/ : /^[a-z][a-z']+$/).test(word)) return false;
  const isLong = word.length > 7 && /^[a-z]/.test(word) && word[0] === proposed[0];
  if (!isWithin(word, proposed, isLong ? 2 : 1)) return false;
  return !isFrequentTerm(word, wholeText);
}

/**
 * Whether a fix changes one part of a hyphenated compound, or puts a word before a compound. Harper reads the parts as
 * separate words, so it knows no "facto" in "de-facto" and sees a verb in "each expected command-argument".
 */
function misreadsCompound({ from, to, text: proposed }: Fix, text: string): boolean {
  const [before, original, after] = [text.slice(0, from), text.slice(from, to), text.slice(to)];
  if (!original) return /\p{L}/u.test(proposed) && /^ ?\p{L}+-\p{L}/u.test(after);
  const isPart = /^[\p{L}'’]+$/u.test(original) && (/\w-$/.test(before) || /^-\w/.test(after));
  return isPart && !isSwap(original, proposed);
}

/**
 * Whether a fix respells or capitalises a word that the document also has in code, such as the name of a package.
 * Code has ordinary words too, in its strings and comments, so their grammar is still corrected.
 */
function altersCodeWord(fix: Fix, kind: string, text: string, codeWords: Set<string>): boolean {
  const original = text.slice(fix.from, fix.to).toLowerCase();
  const isRespelt = kind === 'Spelling' || fix.text.toLowerCase().replace(' ', '') === original;
  return (
    isRespelt &&
    !isSwap(original, fix.text) &&
    !SMALL_WORD.test(original) &&
    codeWords.has(original.replace(/['’]s$/, ''))
  );
}

/** Whether a fix respells a version, a month before its year, or a unit after its number, as in "v2 (Apr 2019), 5 ms". */
function altersShortForm({ from, to, text: proposed }: Fix, text: string): boolean {
  const [before, original, after] = [text.slice(0, from), text.slice(from, to), text.slice(to)];
  if (/\d ?$/.test(before) && /^[a-z]{1,4}$/i.test(original)) return proposed.length > original.length + 2;
  const isMonth = /^[A-Z][a-z]{2}$/.test(original) && /^\.? \d/.test(after);
  return (isMonth || /^v\d/.test(original + after)) && proposed === original.toUpperCase();
}

function fixOf(lint: Lint): Fix | undefined {
  const [span, suggestions] = [lint.span(), lint.suggestions()];
  const [best] = suggestions;
  const fix = best && {
    from: Number(best.kind()) === INSERT_AFTER ? span.end : span.start,
    to: span.end,
    text: best.get_replacement_text(),
    reason: lint
      .message()
      .replace(/`([^`]*)`/g, '“$1”')
      // Above the button Accept, this question would read as if accepting kept the word.
      .replace(/^Did you mean to spell (“.*”) this way\?$/, '$1 may be misspelt.'),
  };
  // These objects live in WebAssembly memory, which is not garbage collected.
  for (const object of [span, ...suggestions]) object.free();
  return fix;
}

/**
 * Returns the fixes that are worth proposing for a block's `text`, in order and without overlaps. `spared`
 * lists ranges to leave alone. This frees all the lints, so the caller must not use them again.
 */
export function fixesOf(
  lints: Lint[],
  text: string,
  { wholeText, codeWords }: Vocabulary,
  spared: TextRange[],
): Fix[] {
  const found = lints.flatMap((lint): Fix[] => {
    const [kind, fix] = [lint.lint_kind(), fixOf(lint)];
    lint.free();
    if (!fix || fix.text === '…' || OPINIONS.includes(kind) || text.slice(fix.from, fix.to).includes('\n'))
      return [];
    const original = text.slice(fix.from, fix.to);
    if (isNoProse(fix, text) || touches(fix, text, spared) || isUnlikelySplit(original, fix.text)) return [];
    if (misreadsCompound(fix, text) || altersCodeWord(fix, kind, text, codeWords)) return [];
    if (altersShortForm(fix, text)) return [];
    const splitsWord = /^[a-z]+$/i.test(original) && fix.text.replace(' ', '') === original;
    if (splitsWord && isFrequentTerm(original, wholeText)) return [];
    if (kind !== 'Spelling') return [fix];
    return isLikelyTypo(fix, text, wholeText) && !isAmongForeign(fix, text)
      ? [{ ...fix, word: original }]
      : [];
  });
  let end = 0;
  return found.sort((a, b) => a.from - b.from).filter((fix) => fix.from >= end && ((end = fix.to), true));
}
