import type { Lint } from 'harper.js';
import type { TextRange } from '../edits/document/protected.js';

export interface Fix {
  from: number;
  to: number;
  text: string;
  reason: string;
  /** The word, if the dictionary does not have it. */
  word?: string;
}

/** Matters of taste, which proofreading leaves alone. */
const OPINIONS = ['Enhancement', 'Readability', 'Regionalism', 'Style', 'Redundancy'];
const INSERT_AFTER = 2;
/** A word that a document uses this often is its own term, not a slip. */
const OFTEN = 3;

/** Whether at most `most` letters added, dropped, changed or swapped turn one word into the other. */
function isWithin(a: string, b: string, most: number): boolean {
  if (a === b) return true;
  if (a[0] === b[0]) return isWithin(a.slice(1), b.slice(1), most);
  const steps = [[1, 0], [0, 1], [1, 1], ...(a[0] === b[1] && a[1] === b[0] ? [[2, 2]] : [])];
  return most > 0 && steps.some(([inA, inB]) => isWithin(a.slice(inA), b.slice(inB), most - 1));
}

const isOwnTerm = (word: string, wholeText: string) =>
  wholeText.split(new RegExp(`\\b${word}\\b`), OFTEN + 1).length > OFTEN;
const lettersOf = (word: string) => [...word.toLowerCase()].sort().join('');

/** Small words that are typed onto their neighbour by a slip. Two longer ones are more often a compound. */
const SMALL_WORD =
  /^(?:a|an|the|of|to|in|on|at|as|is|it|if|be|by|we|no|so|and|are|for|not|was|you|all|each|from|have|that|this|with|more|every|even)$/i;
/** A word that English does not have, or a letter. */
const FOREIGN =
  /[^\P{L}a-zA-Z]|(?<![\w'’])(?:de[lrs]?|l[ae]s?|el|du|et|und|que|para|della|une?|das|ist)(?![\w'’-])/u;

function isUnlikelySplit(own: string, proposed: string): boolean {
  const halves = proposed.split(' ');
  if (halves.length !== 2 || halves.join('') !== own || !/^[a-z]+$/i.test(own)) return false;
  return /[a-z][A-Z]/.test(own) || halves[1]!.length < 2 || !halves.some((half) => SMALL_WORD.test(half));
}

/** In a title or a quotation in another language. */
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

/** The fix is in code or protected text, or is the article before it, which depends on how that is read aloud. */
function touches({ from, to }: Fix, text: string, spared: TextRange[]): boolean {
  const reach = /^an?$/i.test(text.slice(from, to)) ? 2 : 0;
  return spared.some((range) => from < range.to && to + reach > range.from);
}

/** In an address or a code, such as `example.co.uk`, `doi:10.1/x` or `0-19-858170-X`, and a name is never two words. */
function isNoProse({ from, to, text: proposed }: Fix, text: string): boolean {
  const [lead, own, trail] = [
    text.slice(0, from).match(/\S*$/)![0],
    text.slice(from, to),
    text.slice(to).match(/^\S*/)![0],
  ];
  const isCode = /[a-z\d]\.[a-z]|[@/]|\w:\w|\d-\d/.test(lead + own + trail) && !/\s/.test(own);
  return (
    isCode ||
    (/^[A-Z][a-z]+$/.test(own) && proposed.replace(' ', '') === own && !/^ [a-z]/.test(text.slice(to)))
  );
}

/** Harper offers the nearest word in its dictionary however far away that is, so every name would become something else. */
function isLikelySlip({ from, to, text: proposed }: Fix, text: string, wholeText: string): boolean {
  const word = text.slice(from, to);
  // Not after an initial or a title, and with a sentence that goes on, unlike an entry in a list of names.
  const startsSentence =
    /(?:^|[a-z]{3}[.!?]\s+)$/.test(text.slice(0, from)) && /^ [a-z]/.test(text.slice(to));
  // Any three letters are one away from some word.
  if (word.length <= 3 && lettersOf(word) !== lettersOf(proposed)) return false;
  if (!(startsSentence ? /^[A-Za-z][a-z']+$/ : /^[a-z][a-z']+$/).test(word)) return false;
  const isLong = word.length > 7 && /^[a-z]/.test(word) && word[0] === proposed[0];
  if (!isWithin(word, proposed, isLong ? 2 : 1)) return false;
  // The end of a coinage such as "read-a-thon".
  if (/\w-\w+-$/.test(text.slice(0, from))) return false;
  return !isOwnTerm(word, wholeText);
}

function fixOf(lint: Lint): Fix | undefined {
  const [span, suggestions] = [lint.span(), lint.suggestions()];
  const [best] = suggestions;
  const fix = best && {
    from: Number(best.kind()) === INSERT_AFTER ? span.end : span.start,
    to: span.end,
    text: best.get_replacement_text(),
    reason: lint.message().replace(/`([^`]*)`/g, '“$1”'),
  };
  // These live in WebAssembly memory, which no garbage collector looks after.
  for (const object of [span, ...suggestions]) object.free();
  return fix;
}

/** The lints worth proposing, in order and without overlaps. Frees all of them. */
export function fixesOf(lints: Lint[], text: string, wholeText: string, spared: TextRange[]): Fix[] {
  const found = lints.flatMap((lint): Fix[] => {
    const [kind, fix] = [lint.lint_kind(), fixOf(lint)];
    lint.free();
    if (!fix || fix.text === '…' || OPINIONS.includes(kind) || text.slice(fix.from, fix.to).includes('\n'))
      return [];
    const own = text.slice(fix.from, fix.to);
    if (isNoProse(fix, text) || touches(fix, text, spared) || isUnlikelySplit(own, fix.text)) return [];
    const splitsWord = /^[a-z]+$/i.test(own) && fix.text.replace(' ', '') === own;
    if (splitsWord && isOwnTerm(own, wholeText)) return [];
    if (kind !== 'Spelling') return [fix];
    return isLikelySlip(fix, text, wholeText) && !isAmongForeign(fix, text) ? [{ ...fix, word: own }] : [];
  });
  let end = 0;
  return found.sort((a, b) => a.from - b.from).filter((fix) => fix.from >= end && ((end = fix.to), true));
}
