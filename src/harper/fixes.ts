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

/** Harper offers the nearest word in its dictionary however far away that is, so every name would become something else. */
function isLikelySlip({ from, to, text: proposed }: Fix, text: string, wholeText: string): boolean {
  const word = text.slice(from, to);
  const startsSentence = /(?:^|[.!?]\s+)$/.test(text.slice(Math.max(0, from - 4), from));
  if (!(startsSentence ? /^[A-Za-z][a-z']+$/ : /^[a-z][a-z']+$/).test(word)) return false;
  if (!isWithin(word, proposed, word.length > 7 && /^[a-z]/.test(word) ? 2 : 1)) return false;
  return wholeText.split(new RegExp(`\\b${word}\\b`), OFTEN + 1).length <= OFTEN;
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
export function fixesOf(lints: Lint[], text: string, wholeText: string): Fix[] {
  const found = lints.flatMap((lint) => {
    const [kind, fix] = [lint.lint_kind(), fixOf(lint)];
    lint.free();
    if (!fix || OPINIONS.includes(kind) || text.slice(fix.from, fix.to).includes('\n')) return [];
    return kind !== 'Spelling' || isLikelySlip(fix, text, wholeText) ? [fix] : [];
  });
  let end = 0;
  return found.sort((a, b) => a.from - b.from).filter((fix) => fix.from >= end && ((end = fix.to), true));
}
