import { isBlank } from '../document/block.js';
import type { TextRange } from '../document/protected.js';
import { PLAIN, linkOf } from '../document/style.js';
import { type Gap, type Match, commonItems, gapsAround } from './matching.js';
import type { OldText } from './texts.js';
import { likeness, pairTokens } from './token-pairing.js';
import { type Token, graphemesOf } from './tokens.js';

// Traces each character of a new text to the old character that it keeps or replaces, so that it can inherit
// that character's formatting.

/** The origin of a new character that replaces no old one. */
export const NO_ORIGIN = -1;

/** The two texts being compared, and the tokens of each. */
export interface Sides {
  oldText: OldText;
  text: string;
  old: Token[];
  next: Token[];
}

/** The longest text that is compared letter by letter. */
const MAX_LETTERS = 400;
const MUCH_ALIKE = 0.75;

const extentOf = (tokens: Token[]): TextRange => ({ from: tokens[0]!.from, to: tokens.at(-1)!.to });

/** Whether the formatting changes within a range of the old text. */
function isMixed({ styles }: OldText, { from, to }: TextRange): boolean {
  return styles.slice(from, to).some((style) => style !== styles[from]);
}

/** Maps a range of new characters proportionally onto a range of old ones. */
function spread(origins: number[], old: TextRange, next: TextRange): void {
  const ratio = (old.to - old.from) / (next.to - next.from);
  for (let at = next.from; at < next.to; at++) origins[at] = old.from + Math.floor((at - next.from) * ratio);
}

function lettersOf(text: string, { from, to }: TextRange) {
  const letters = graphemesOf(text.slice(from, to));
  const starts = [from];
  for (const letter of letters) starts.push(starts.at(-1)! + letter.length);
  return { keys: letters.map((letter) => letter.toLowerCase()), starts };
}

/**
 * Traces a range letter by letter, provided that at least the fraction `least` of its letters match. Returns
 * whether it did.
 */
function traceLetters(
  { oldText, text }: Sides,
  origins: number[],
  old: TextRange,
  next: TextRange,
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

/** Traces the new tokens in one gap between matches to the old tokens that they replace. */
function traceGap(sides: Sides, origins: number[], old: Token[], next: Token[]): void {
  if (!old.length || !next.length) return;
  const { oldText } = sides;
  // A word with mixed formatting is traced letter by letter if it changed only slightly, such as by gaining a
  // space.
  const hasMixedWord = old.some((token) => token.kind === 'word' && isMixed(oldText, token));
  if (hasMixedWord && traceLetters(sides, origins, extentOf(old), extentOf(next), 0.8)) return;

  const isWord = ({ kind }: Token) => kind === 'word';
  const isLinked = ({ from }: Token) => linkOf(oldText.styles[from]!) !== undefined;
  const words = old.filter(isWord);
  // If linked and unlinked words are replaced by fewer words, the link's text was probably cut. The link then
  // passes only to a word very like its own.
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

/**
 * For each character of the new text, the index of the old character that it keeps or replaces. Tokens in
 * `skip` are not traced within gaps.
 */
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
