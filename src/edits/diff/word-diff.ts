import { type Match, commonItems, gapsAround, matchBetween } from './matching.js';
import { type Token, isWhiteSpace } from './tokens.js';

/**
 * Whether two tokens match. Models do not reproduce white space faithfully, so unless `exact` is set (for
 * code), different kinds of space match, and so do different line breaks.
 */
function isSame(old: Token, next: Token, exact: boolean): boolean {
  if (old.text === next.text) return true;
  if (exact || old.kind !== next.kind) return false;
  return old.kind === 'break' || (old.kind === 'space' && old.text.replace(/\s/g, ' ') === next.text);
}

function placesOf(tokens: Token[], kinds: Token['kind'][]): number[] {
  return tokens.flatMap((token, at) => (kinds.includes(token.kind) ? [at] : []));
}

/**
 * Slides a run of matches forward to meet the next run, if the same words are there too, so that one change is
 * not cut in two. For example, from "due to the fact that the" to "because the", a diff may match the first
 * "the" instead of the last.
 */
function slideRunsTogether(matches: Match[], old: string[], next: string[]): Match[] {
  const moved = [...matches];
  const touches = (a?: Match, b?: Match) => !!a && !!b && a[0] + 1 === b[0] && a[1] + 1 === b[1];
  for (let end = moved.length, start; end > 0; end = start) {
    for (start = end - 1; touches(moved[start - 1], moved[start]);) start--;
    const [run, following] = [moved.slice(start, end), moved[end]];
    if (!following || touches([-1, -1], run[0])) continue;
    const [byOld, byNew] = [following[0] - run.at(-1)![0] - 1, following[1] - run.at(-1)![1] - 1];
    const slid = run.map(([a, b]): Match => [a + byOld, b + byNew]);
    if ((!byOld || !byNew) && slid.every(([a, b]) => old[a] === next[b]))
      moved.splice(start, run.length, ...slid);
  }
  return moved;
}

function matchWords(old: Token[], next: Token[], exact: boolean): Match[] {
  const keyOf = (token: Token) => (token.kind === 'break' && !exact ? '\n' : token.text);
  const [inOld, inNew] = [placesOf(old, ['word', 'break']), placesOf(next, ['word', 'break'])];
  const [oldKeys, newKeys] = [inOld.map((at) => keyOf(old[at]!)), inNew.map((at) => keyOf(next[at]!))];
  return slideRunsTogether(commonItems(oldKeys, newKeys), oldKeys, newKeys).map(([a, b]) => [
    inOld[a]!,
    inNew[b]!,
  ]);
}

/** Matches the tokens that two lists have in common at their start and at their end. */
function matchEnds(old: Token[], next: Token[], exact: boolean): Match[] {
  const most = Math.min(old.length, next.length);
  const head: Match[] = [];
  const tail: Match[] = [];
  while (head.length < most && isSame(old[head.length]!, next[head.length]!, exact)) {
    head.push([head.length, head.length]);
  }
  for (let back = 1; head.length + back <= most && isSame(old.at(-back)!, next.at(-back)!, exact); back++) {
    tail.unshift([old.length - back, next.length - back]);
  }
  return [...head, ...tail];
}

/**
 * Matches the tokens that are unchanged. Objects are paired first, in order, since both sides have the same
 * number. Words come next, and spaces and punctuation last, so that a matching space never wins over a matching
 * word.
 */
export function matchTokens(old: Token[], next: Token[], exact = false): Match[] {
  const objectsInNew = placesOf(next, ['object']);
  const objects = placesOf(old, ['object']).map((at, nth): Match => [at, objectsInNew[nth]!]);
  return matchBetween(objects, old, next, (oldText, newText) =>
    matchBetween(matchWords(oldText, newText, exact), oldText, newText, (a, b) => matchEnds(a, b, exact)),
  );
}

/**
 * The tokens that count as kept between two versions of a text. A lone space between two changes is not among them, so
 * that a rewritten phrase is one change.
 */
export function keptTokens(old: Token[], next: Token[]): Match[] {
  return matchTokens(old, next, true).filter(([inOld, inNew], at, matches) => {
    const [previous = [-1, -1], following = [old.length, next.length]] = [matches[at - 1], matches[at + 1]];
    const hasNeighbour =
      (previous[0] === inOld - 1 && previous[1] === inNew - 1) ||
      (following[0] === inOld + 1 && following[1] === inNew + 1);
    return hasNeighbour || !isWhiteSpace(old[inOld]!);
  });
}

/** The non-empty gaps between matches, which are the ranges of tokens that differ. */
export function changedGaps(matches: Match[], old: Token[], next: Token[]) {
  return gapsAround(matches, old.length, next.length).filter(
    (gap) => gap.oldTo > gap.oldFrom || gap.newTo > gap.newFrom,
  );
}
