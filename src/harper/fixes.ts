import type { Lint } from 'harper.js';

export interface Fix {
  from: number;
  to: number;
  text: string;
  reason: string;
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

const BRITISH_TO_AMERICAN: [RegExp, string][] = [
  [/(?<=\w\w)our/, 'or'],
  [/(?<=\w\w[iy])s(?=e|ing|ation)/, 'z'],
  [/(?<=[tb])re(?=s?$)/, 'er'],
  [/(?<=[ea])ll(?=ed|ing|er|or)/, 'l'],
  [/(?<=f|lic)ence/, 'ense'],
  [/(?<=log)ue/, ''],
];

function isBritish(word: string, proposed: string): boolean {
  return (
    /programmes?$/i.test(word) ||
    BRITISH_TO_AMERICAN.some(([british, american]) => word.replace(british, american) === proposed)
  );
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
  if (!isWithin(word, proposed, word.length > 7 && /^[a-z]/.test(word) ? 2 : 1)) return false;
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
export function fixesOf(lints: Lint[], text: string, wholeText: string, allowsBritish: boolean): Fix[] {
  const found = lints.flatMap((lint) => {
    const [kind, fix] = [lint.lint_kind(), fixOf(lint)];
    lint.free();
    if (!fix || fix.text === '…' || OPINIONS.includes(kind) || text.slice(fix.from, fix.to).includes('\n'))
      return [];
    const own = text.slice(fix.from, fix.to);
    if (isNoProse(fix, text) || (allowsBritish && isBritish(own, fix.text))) return [];
    const splitsWord = /^[a-z]+$/i.test(own) && fix.text.replace(' ', '') === own;
    if (splitsWord && isOwnTerm(own, wholeText)) return [];
    return kind !== 'Spelling' || isLikelySlip(fix, text, wholeText) ? [fix] : [];
  });
  let end = 0;
  return found.sort((a, b) => a.from - b.from).filter((fix) => fix.from >= end && ((end = fix.to), true));
}
