// The three-way merge of a piece of HTML, with whole words and whole tags as its units.

import { commonItems, matchBetween } from '../../edits/diff/matching.js';
import type { Token } from '../../edits/diff/tokens.js';
import { changedGaps, matchTokens } from '../../edits/diff/word-diff.js';
import { JOINING, isBlank } from '../../edits/document/block.js';
import { SOURCE_BLOCK_TAGS } from '../../html/blocks.js';
import { isVoid } from '../../html/elements.js';
import { commentName, piecesOf } from '../../html/tokenizer.js';
import { isPreformatted } from '../html/edge-spaces.js';
import { mergeStartTag } from '../html/start-tag.js';
import { BLANK_LINE } from '../wordpress/classic.js';
import { hasBlocks } from '../wordpress/grammar.js';

/** What a merge is told, and what it reports back. */
export interface MergeState {
  /** Whose change stands where both sides changed the same thing. */
  readonly winner: 'ours' | 'theirs';
  /** Whether the versions are WordPress posts. */
  readonly isPost: boolean;
  /** Whether two pieces of HTML differ only in how they are written, such as in white space or quotes. */
  isRespelling(before: string, after: string, keepsSpaces: boolean): boolean;
  /** Set once a change was left out because of the other side's. */
  hasConflicts: boolean;
}

/** One side's replacement of the tokens of the base from index `from` up to `to`. */
interface Hunk {
  from: number;
  to: number;
  tokens: Token[];
  side: MergeState['winner'];
}

const SPACE = String.raw`(?:\s|&nbsp;)+`;
const LETTERS = String.raw`(?:${JOINING.source}|&(?!nbsp;)#?\w+;)+`;
/** White space, a word or any other character. A number such as 3.14 is one word, so that two edits of it clash. */
const TEXT_TOKEN = new RegExp(`(${SPACE})|(${LETTERS}(?:[.,:'’_-]${LETTERS})*|\\p{L})|[^]`, 'gu');

/** The parts of lists and tables, which stand only in the elements that hold nothing else. */
const ITEM = /^(?:li|d[dt]|caption|colgroup|t(?:[dhr]|head|body|foot))$/;
const HOLDS_ITEMS = /^(?:[oud]l|table|t(?:r|head|body|foot))$/;

function tokensOf(html: string): Token[] {
  const token = (text: string, kind: Token['kind']): Token => ({ text, kind, from: 0, to: 0 });
  return piecesOf(html).flatMap((piece) =>
    piece.kind === 'text'
      ? Array.from(piece.html.matchAll(TEXT_TOKEN), ([text, space, word]) =>
          token(text, space ? 'space' : word ? 'word' : 'mark'),
        )
      : token(piece.html, 'mark'),
  );
}

const isTag = (token: Token | undefined) => !!token && token.text.length > 1 && token.text[0] === '<';
const textsOf = (tokens: Token[]) => tokens.map(({ text }) => text);
const htmlOf = (tokens: Token[]) => textsOf(tokens).join('');

/** How many tags two lists of tokens each start with, if both start with one. */
function swappedAtStart(gone: Token[], added: Token[]): [number, number] {
  const countIn = (tokens: Token[]) => {
    const end = tokens.findIndex((token) => !isTag(token) && token.kind !== 'space');
    return (end < 0 ? tokens : tokens.slice(0, end)).findLastIndex(isTag) + 1;
  };
  return isTag(gone[0]) && isTag(added[0]) ? [countIn(gone), countIn(added)] : [0, 0];
}

function hunksOf(base: Token[], next: Token[], side: Hunk['side']): Hunk[] {
  const matches = matchBetween(matchTokens(base, next, true), textsOf(base), textsOf(next), commonItems);
  const hunks: Hunk[] = [];
  const add = (from: number, to: number, tokens: Token[]) => {
    const [last, between] = [hunks.at(-1), base[from - 1]];
    const isWording = (start: number, end: number, added: Token[]) => {
      const all = [...base.slice(start, end), ...added];
      return !all.some(isTag) && all.some(({ kind }) => kind === 'word');
    };
    // Changed words with only a space between them are one phrase, which stands or falls as a whole.
    const isPhrase =
      last?.to === from - 1 &&
      between!.text === ' ' &&
      isWording(last.from, last.to, last.tokens) &&
      isWording(from, to, tokens);
    if (isPhrase) Object.assign(last, { to, tokens: [...last.tokens, between!, ...tokens] });
    else if (to > from || tokens.length) hunks.push({ from, to, tokens, side });
  };
  for (const { oldFrom, oldTo, newFrom, newTo } of changedGaps(matches, base, next)) {
    // Tags that took the place of tags are a change of their own, whatever happened to the words beside them.
    const [gone, added] = [base.slice(oldFrom, oldTo), next.slice(newFrom, newTo)];
    const [oldHead, newHead] = swappedAtStart(gone, added);
    const [oldTail, newTail] = swappedAtStart(gone.slice(oldHead).reverse(), added.slice(newHead).reverse());
    if (oldHead) add(oldFrom, oldFrom + oldHead, added.slice(0, newHead));
    add(oldFrom + oldHead, oldTo - oldTail, added.slice(newHead, added.length - newTail));
    if (oldTail) add(oldTo - oldTail, oldTo, added.slice(-newTail));
  }
  return hunks;
}

/**
 * What is unsound in some HTML: tags and halves of comment pairs that have no partner, and text or elements in a parent
 * that may not hold them. `closers` are the names of the comments that end a pair.
 */
function faultsIn(html: string, closers: Set<string | undefined>): string[] {
  const open: string[] = [];
  const faults: string[] = [];
  for (const { kind, name, html: piece } of piecesOf(html)) {
    const parent = open.findLast((each) => !closers.has(`/${each}`)) ?? '';
    const isBlock = SOURCE_BLOCK_TAGS.includes(name);
    const isInline = kind === 'text' ? !isBlank(piece) : kind === 'open' && !isBlock;
    if (isInline && (!parent || HOLDS_ITEMS.test(parent))) faults.push(`text in ${parent}`);
    if (kind === 'open' && ((isBlock && /^(?:p|h\d)$/.test(parent)) || (name === 'a' && open.includes('a'))))
      faults.push(`${name} in ${parent}`);
    if (kind === 'open' && isBlock && HOLDS_ITEMS.test(parent) !== ITEM.test(name))
      faults.push(`${name} in ${parent}`);

    const key = kind === 'comment' ? commentName(piece) : kind === 'close' ? `/${name}` : name;
    if (!key || kind === 'raw' || isVoid(name) || /\/(?:--)?>$/.test(piece)) continue;
    if (kind === 'comment' && key[0] !== '/' && !closers.has(`/${key}`)) continue;
    if (key === `/${open.at(-1)}`) open.pop();
    else open.push(key);
  }
  return open.length ? [...faults, open.join()] : faults;
}

const contains = (outer: Token[], inner: Token[]) =>
  [outer.slice(0, inner.length), outer.slice(-inner.length)].some((end) => htmlOf(end) === htmlOf(inner));

/** Merges two changes of one start tag attribute by attribute, or returns `undefined` if they are something else. */
function mergedTag(base: Token[], won: Hunk, lost: Hunk): Token | undefined {
  const tags = [lost.tokens, base.slice(won.from, won.to), won.tokens];
  const isStartTag = ([tag, more]: Token[]) =>
    !!tag && !more && piecesOf(tag.text)[0]!.kind === 'open' && !/='[^']*"/.test(tag.text);
  if (won.from !== lost.from || won.to !== lost.to || !tags.every(isStartTag)) return undefined;
  return { ...won.tokens[0]!, text: mergeStartTag(...(tags.map(htmlOf) as [string, string, string])) };
}

/**
 * Orders two insertions at one point: an end tag of formatting, then words, and then whatever starts a new element or,
 * with a blank line, a new paragraph.
 */
function rankOf({ tokens }: Hunk): number {
  if (!tokens.some(isTag)) return BLANK_LINE.test(tokens[0]?.text ?? '') ? 2 : 1;
  return tokens.every(({ text }) => text.startsWith('</')) ? 0 : 2;
}

const HAS_BLOCK_MARKUP = new RegExp(`<(?:!--|/?(?:img|${SOURCE_BLOCK_TAGS.join('|')})\\b)`, 'i');

/** The base with the hunks applied. Two words from different sides that would run together get a space between them. */
function applied(base: Token[], hunks: Hunk[]): string {
  const sorted = hunks.toSorted(
    (a, b) => a.from - b.from || a.to - b.to || rankOf(a) - rankOf(b) || (a.side === 'ours' ? -1 : 1),
  );
  let html = '';
  sorted.forEach((hunk, at) => {
    const [last, added] = [sorted[at - 1], htmlOf(hunk.tokens)];
    html += htmlOf(base.slice(last?.to ?? 0, hunk.from));
    const meets = last?.to === hunk.from && last.side !== hunk.side;
    const following = added[0] ?? base[hunk.to]?.text[0] ?? '';
    html += (meets && JOINING.test(html.at(-1) ?? '') && JOINING.test(following) ? ' ' : '') + added;
  });
  return html + htmlOf(base.slice(sorted.at(-1)?.to ?? 0));
}

/**
 * Merges what two sides changed in `base`. The result has all the winner's changes, and those of the other side that
 * do not clash with them. With `wordsOnly`, it has none of the other side's changes to tags.
 */
export function mergeTokens(
  base: string,
  ours: string,
  theirs: string,
  state: MergeState,
  wordsOnly = false,
): string {
  const tokens = tokensOf(base);
  const sides = [hunksOf(tokens, tokensOf(ours), 'ours'), hunksOf(tokens, tokensOf(theirs), 'theirs')];
  const [winning, losing] = (state.winner === 'ours' ? sides : sides.reverse()) as [Hunk[], Hunk[]];
  const replacedBy = ({ from, to }: Hunk) => tokens.slice(from, to);
  const keepsSpaces = isPreformatted(base);
  const isRespelling = (hunk: Hunk) =>
    state.isRespelling(htmlOf(replacedBy(hunk)), htmlOf(hunk.tokens), keepsSpaces);
  const kept = new Set(winning);
  // The comment of a WordPress block states again what its tags say, so one side's changes to both stand or fall
  // together.
  let isBlockTorn = false;
  let start = 0;
  for (const hunk of losing) {
    while (winning[start] && winning[start]!.to < hunk.from) start++;
    const near: Hunk[] = [];
    for (let at = start; winning[at] && winning[at]!.from <= hunk.to; at++) near.push(winning[at]!);
    const twin = near.find(({ from, to }) => from === hunk.from && to === hunk.to);
    const isInsertion = hunk.from === hunk.to;
    if (
      twin &&
      (isInsertion ? contains(twin.tokens, hunk.tokens) : htmlOf(twin.tokens) === htmlOf(hunk.tokens))
    )
      continue;
    const rivals = near.filter(({ from, to }) => from < hunk.to && hunk.from < to);
    const tag = twin && !wordsOnly && mergedTag(tokens, twin, hunk);
    if (wordsOnly && [...replacedBy(hunk), ...hunk.tokens].some(isTag)) state.hasConflicts = true;
    else if (tag) {
      state.hasConflicts = true;
      twin.tokens = [tag];
    } else if (rivals.every(isRespelling)) {
      for (const rival of rivals) kept.delete(rival);
      if (twin && isInsertion && contains(hunk.tokens, twin.tokens)) kept.delete(twin);
      kept.add(hunk);
    } else if (!isRespelling(hunk)) {
      state.hasConflicts = true;
      isBlockTorn ||= state.isPost && HAS_BLOCK_MARKUP.test(htmlOf([...replacedBy(hunk), ...hunk.tokens]));
    }
  }
  const merged = applied(tokens, [...kept]);
  // A start tag and its end tag are separate changes, so the two sides together may have left one without the other.
  const closers = new Set((ours + theirs).match(/<!--\s*\/[^]*?-->/g)?.map(commentName));
  const known = new Set([ours, theirs].flatMap((side) => faultsIn(side, closers)));
  if (!(isBlockTorn && hasBlocks(base)) && faultsIn(merged, closers).every((fault) => known.has(fault)))
    return merged;
  state.hasConflicts = true;
  if (!wordsOnly) return mergeTokens(base, ours, theirs, state, true);
  return state.winner === 'ours' ? ours : theirs;
}
