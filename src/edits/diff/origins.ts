import { isBlank } from '../document/block.js';
import { PLAIN, linkOf } from '../document/style.js';
import { type Gap, type Match, commonItems, gapsAround } from './matching.js';
import type { OldText } from './old-text.js';
import { likeness, pairTokens } from './token-pairing.js';
import { type Token, graphemesOf } from './tokens.js';

/** A character of the new text that replaces nothing. */
export const NO_ORIGIN = -1;

interface Stretch {
  from: number;
  to: number;
}

export interface Sides {
  oldText: OldText;
  text: string;
  old: Token[];
  next: Token[];
}

/** Letters are compared one by one only in a word or a few. */
const MAX_LETTERS = 400;
const MUCH_ALIKE = 0.75;

const extentOf = (tokens: Token[]): Stretch => ({ from: tokens[0]!.from, to: tokens.at(-1)!.to });

function isMixed({ styles }: OldText, { from, to }: Stretch): boolean {
  return styles.slice(from, to).some((style) => style !== styles[from]);
}

function spread(origins: number[], old: Stretch, next: Stretch): void {
  const ratio = (old.to - old.from) / (next.to - next.from);
  for (let at = next.from; at < next.to; at++) origins[at] = old.from + Math.floor((at - next.from) * ratio);
}

function lettersOf(text: string, { from, to }: Stretch) {
  const letters = graphemesOf(text.slice(from, to));
  const starts = [from];
  for (const letter of letters) starts.push(starts.at(-1)! + letter.length);
  return { keys: letters.map((letter) => letter.toLowerCase()), starts };
}

/** Traces letter by letter, if at least the share `least` of the letters stays. */
function traceLetters(
  { oldText, text }: Sides,
  origins: number[],
  old: Stretch,
  next: Stretch,
  least: number,
) {
  if (Math.max(old.to - old.from, next.to - next.from) > MAX_LETTERS) return false;
  const [before, after] = [lettersOf(oldText.text, old), lettersOf(text, next)];
  const matches = commonItems(before.keys, after.keys);
  if (matches.length < least * Math.max(before.keys.length, after.keys.length)) return false;
  const trace = (inOld: number, inNew: number) =>
    origins.fill(before.starts[inOld]!, after.starts[inNew], after.starts[inNew + 1]);
  for (const match of matches) trace(...match);
  for (const { oldFrom, oldTo, newFrom, newTo } of gapsAround(
    matches,
    before.keys.length,
    after.keys.length,
  )) {
    for (let at = newFrom; at < newTo; at++) {
      const opensWord = newFrom === 0 || isBlank(after.keys[newFrom - 1]!);
      if (oldTo > oldFrom)
        trace(oldFrom + Math.floor(((at - newFrom) * (oldTo - oldFrom)) / (newTo - newFrom)), at);
      else if (/[\p{L}\p{N}]/u.test(after.keys[at]!)) {
        trace(Math.min(opensWord ? oldFrom : oldFrom - 1, before.keys.length - 1), at);
      }
    }
  }
  return true;
}

function traceGap(sides: Sides, origins: number[], old: Token[], next: Token[]): void {
  if (!old.length || !next.length) return;
  const { oldText } = sides;
  // A small change to a word of several runs, such as a space put between them.
  const hasMixedWord = old.some((token) => token.kind === 'word' && isMixed(oldText, token));
  if (hasMixedWord && traceLetters(sides, origins, extentOf(old), extentOf(next), 0.8)) return;

  const isWord = ({ kind }: Token) => kind === 'word';
  const isLinked = ({ from }: Token) => linkOf(oldText.styles[from]!) !== undefined;
  const words = old.filter(isWord);
  // Where a link and its neighbours give way to fewer words, it was cut, unless one of those is much like its own.
  const isCut = words.length > next.filter(isWord).length && !words.every(isLinked);
  const passesOn = (from: Token, to: Token) =>
    !isLinked(from) ||
    (isWord(from) ? isWord(to) && (!isCut || likeness(from.text, to.text) >= MUCH_ALIKE) : !isCut);
  for (const [inOld, inNew] of pairTokens(old, next, (token) => oldText.styles[token.from] !== PLAIN)) {
    const [from, to] = [old[inOld]!, next[inNew]!];
    if (!passesOn(from, to)) continue;
    if (!isMixed(oldText, from) || !traceLetters(sides, origins, from, to, 0)) spread(origins, from, to);
  }
  const oldWord = old.find((token) => token.kind === 'word');
  if (!oldWord || isMixed(oldText, extentOf(old))) return;
  for (const token of next) {
    if (token.kind === 'word' && origins[token.from] === NO_ORIGIN)
      origins.fill(oldWord.from, token.from, token.to);
  }
}

/** For each character of the new text, the character of the old text that it keeps or replaces. */
export function traceOrigins(
  sides: Sides,
  matches: Match[],
  gaps: Gap[],
  skip: ReadonlySet<Token>,
): number[] {
  const { old, next } = sides;
  const origins = new Array<number>(sides.text.length).fill(NO_ORIGIN);
  const within = (tokens: Token[], from: number, to: number) =>
    tokens.slice(from, to).filter((token) => !skip.has(token));
  for (const [inOld, inNew] of matches) spread(origins, old[inOld]!, next[inNew]!);
  for (const gap of gaps) {
    traceGap(sides, origins, within(old, gap.oldFrom, gap.oldTo), within(next, gap.newFrom, gap.newTo));
  }
  return origins;
}
