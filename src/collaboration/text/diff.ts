// Finds what an edit changed in the source. Any diff would give the right text, but only the one that the writer meant
// merges well with other people's edits. So letters are matched first, whatever tags came between them. Where repeated
// characters leave a choice, the caret decides, and otherwise whole words and whole elements are preferred.

import {
  type Gap,
  type Match,
  commonItems,
  gapsAround,
  matchBetween,
  matchEnds,
  matchRun,
  sharedEnds,
} from '../../edits/diff/matching.js';
import { JOINING } from '../../edits/document/block.js';
import { isVoid } from '../../html/elements.js';
import { type Decode, TEXT_ATOM } from '../../source/html/tokens.js';
import { type Piece, isInline, mayBeEmpty, nameOf } from './nesting.js';

/** Where the writer's caret is after an edit, in the text as it is shown. */
export interface Caret {
  /** Some of the block's text on each side of the caret. */
  before: string;
  after: string;
  /** The same across blocks. It tells apart two short blocks that are alike, as when each has just its first letter. */
  wider?: { before: string; after: string };
  /** The text that the edit inserted, which is expected to end at the caret. */
  typed: string;
  /** How many blocks start between the last letter before the caret and the caret. */
  blankBlocks?: number;
  /** Whether the edit is a key that inserts or deletes text, which never moves any. */
  isTyping?: boolean;
  /** If two stretches have changed places, the words of the one that was moved. */
  moved?: string;
  decode: Decode;
}

export interface DiffHint {
  caret?: Caret;
  /** Compares words, even where one insertion or one move would explain the difference. */
  isByWords?: boolean;
}

/** The characters from `from` up to `to` of the old source became those from `newFrom` up to `newTo` of the new one. */
export interface Hunk {
  from: number;
  to: number;
  newFrom: number;
  newTo: number;
}

/** How many unchanged pieces around an edit are looked at, since the edit may lie anywhere among repeated ones. */
const MARGIN = 24;
/** How many letters on each side of the caret are compared. */
const CONTEXT = 24;

const SPACE = /^(?:\s|&nbsp;|&#160;)$/;
/** A template tag between two rows or items counts as a tag too, so not every tag starts with `<`. */
const isTag = (atom: string) => atom.length > 1 && !/^(?:&#?\w+;|[^])$/u.test(atom);
const isLetter = (atom: string) => !isTag(atom) && !SPACE.test(atom);
const nameOfAtom = (html: string) => nameOf({ html });
const lettersIn = (text: string) => [...text.replace(/\s/g, '')];

/** An atom is what no edit may divide: a tag, a character reference or a code point. */
export const atomsOf = (pieces: Piece[]): string[] =>
  pieces.flatMap(({ html, tag }) => (tag ? html : (html.match(TEXT_ATOM) ?? [])));

const [WORD_EDGE, BLOCK_EDGE] = [1, 2];

/** The letters among some atoms. Digits and punctuation count as letters. */
class Letters {
  readonly all: string[] = [];
  /** The index of each letter among the atoms. */
  readonly places: number[] = [];
  /** The kind of edge before each letter and after the last. It is 0 within a word. */
  readonly edges: number[] = [];

  constructor(atoms: string[]) {
    let [edge, joins] = [BLOCK_EDGE, false];
    atoms.forEach((atom, at) => {
      if (isTag(atom))
        edge = Math.max(edge, isInline(nameOfAtom(atom)) ? (/^<br/i.test(atom) ? WORD_EDGE : 0) : BLOCK_EDGE);
      else if (!isLetter(atom)) edge ||= WORD_EDGE;
      else {
        const isJoining = atom[0] === '&' || JOINING.test(atom);
        this.all.push(atom);
        this.places.push(at);
        this.edges.push(edge || (joins && isJoining ? 0 : WORD_EDGE));
        [edge, joins] = [0, isJoining];
      }
    });
    this.edges.push(BLOCK_EDGE);
  }

  /** Cuts the letters from `from` up to `to` at each edge of at least `level`. `starts` ends with `to`. */
  groups(level: number, from: number, to: number): { keys: string[]; starts: number[] } {
    const starts = [from];
    for (let at = from + 1; at <= to; at++) if (at === to || this.edges[at]! >= level) starts.push(at);
    return { keys: starts.slice(1).map((end, nth) => this.all.slice(starts[nth], end).join(' ')), starts };
  }
}

/** Like `sharedEnds`, but the two ends may overlap. Their overlap is the room in which a change can slide. */
function slidingEnds(old: string[], next: string[]): [head: number, tail: number] {
  return [sharedEnds(old, next)[0], sharedEnds(old.toReversed(), next.toReversed())[0]];
}

/** Explains the difference as one replacement that leaves `typed` new letters, if that is possible. */
function asOneEdit(old: Letters, next: Letters, typed: string[], caret?: Caret): Match[] | undefined {
  const [head, tail] = slidingEnds(old.all, next.all);
  const added = Math.max(typed.length, next.all.length - old.all.length);
  const kept = next.all.length - added;
  const around = caret?.wider ?? caret;
  const [before, after] = [lettersIn(around?.before ?? '').reverse(), lettersIn(around?.after ?? '')];
  const shown = (at: number) => (next.all[at]?.[0] === '&' ? caret!.decode(next.all[at]) : next.all[at]);
  const agreement = (letters: string[], from: number, step: number) => {
    let count = 0;
    while (count < CONTEXT && letters[count] && letters[count] === shown(from + count * step)) count++;
    return count;
  };
  let best: { start: number; score: number } | undefined;
  for (let start = Math.max(0, kept - tail); start <= Math.min(head, kept); start++) {
    if (!typed.every((letter, at) => letter === shown(start + at))) continue;
    const [end, oldEnd] = [start + added, old.all.length - kept + start];
    const edges = old.edges[start]! + old.edges[oldEnd]! + next.edges[start]! + next.edges[end]!;
    const score = 10 * (agreement(before, end - 1, -1) + agreement(after, end, 1)) + edges;
    if (!best || score >= best.score) best = { start, score };
  }
  return best && matchEnds(best.start, kept - best.start, old.all.length, next.all.length);
}

/** Explains the difference as two stretches that have changed places, as after a drag. Unless the caret says otherwise, the longer one stays. */
function asOneMove(old: Letters, next: Letters, caret?: Caret): Match[] | undefined {
  const { length } = old.all;
  if (length !== next.all.length) return undefined;
  const ends = sharedEnds(old.all, next.all);
  // Both stretches may start or end alike, so whole blocks are tried first, and then whole words.
  for (const level of [BLOCK_EDGE, WORD_EDGE, 0]) {
    let [from, to] = [ends[0], length - ends[1]];
    while (Math.min(old.edges[from]!, next.edges[from]!) < level) from--;
    while (Math.min(old.edges[to]!, next.edges[to]!) < level) to++;
    const [a, b] = [old, next].map(({ all }) => `${all.slice(from, to).join(' ')} `) as [string, string];
    const found = ` ${a}${a}`.indexOf(` ${b}`);
    if (found < 0) continue;
    const first = a.slice(0, found).split(' ').length - 1;
    const second = to - from - first;
    const { moved, decode } = caret ?? {};
    const spelt = (letter: string) => (letter[0] === '&' ? decode!(letter) : letter);
    const isFirstMoved = moved
      ? old.all
          .slice(from, from + first)
          .map(spelt)
          .join('') === lettersIn(moved).join('')
      : first < second;
    const stays = isFirstMoved ? matchRun(from + first, from, second) : matchRun(from, from + second, first);
    return [...matchRun(0, 0, from), ...stays, ...matchRun(to, to, length - to)];
  }
  return undefined;
}

/** Of a repeated item, keeps the first. Two people who each remove one of them then remove the same. */
function earliest(matches: Match[], old: string[], next: string[]): Match[] {
  let [a, b] = [-1, -1];
  return matches.map(([inOld, inNew]) => {
    const isRepeat = (inOld === a + 1 || inNew === b + 1) && old[a + 1] === next[b + 1];
    return ([a, b] = isRepeat ? [a + 1, b + 1] : [inOld, inNew]);
  });
}

/** Matches whole blocks, and between those whole words. A word that only gained or lost letters keeps the others. */
function matchGroups(old: Letters, next: Letters, gap: Gap, level: number): Match[] {
  const { oldFrom, oldTo, newFrom, newTo } = gap;
  if (oldFrom === oldTo || newFrom === newTo) return [];
  if (!level) {
    const [head, tail] = sharedEnds(old.all.slice(oldFrom, oldTo), next.all.slice(newFrom, newTo));
    const isWithin = head + tail === Math.min(oldTo - oldFrom, newTo - newFrom);
    return isWithin
      ? [...matchRun(oldFrom, newFrom, head), ...matchRun(oldTo - tail, newTo - tail, tail)]
      : [];
  }
  const [a, b] = [old.groups(level, oldFrom, oldTo), next.groups(level, newFrom, newTo)];
  const matches = earliest(commonItems(a.keys, b.keys), a.keys, b.keys);
  return gapsAround(matches, a.keys.length, b.keys.length).flatMap((between) => {
    const [from, start, end] = [
      a.starts[between.oldTo]!,
      b.starts[between.newTo]!,
      a.starts[between.oldTo + 1],
    ];
    const inner = {
      oldFrom: a.starts[between.oldFrom]!,
      oldTo: from,
      newFrom: b.starts[between.newFrom]!,
      newTo: start,
    };
    return [...matchGroups(old, next, inner, level - 1), ...matchRun(from, start, (end ?? from) - from)];
  });
}

function isBalanced(atoms: string[]): boolean {
  let depth = 0;
  for (const atom of atoms.filter(isTag)) {
    const name = nameOfAtom(atom);
    if (/^<(?:!--\s+)?\//.test(atom)) depth--;
    else if (name && !isVoid(name) && !/\/(?:--)?>$|<\//.test(atom)) depth++;
    if (depth < 0) return false;
  }
  return !depth;
}

/** How many blocks for text start among some atoms. An item that only holds a paragraph does not count. */
function blocksIn(atoms: string[]): number {
  const starts = atoms
    .filter((atom) => isTag(atom) && mayBeEmpty(nameOfAtom(atom)))
    .map((tag) => !tag.startsWith('</'));
  return starts.filter((isStart, at) => isStart && !starts[at + 1]).length;
}

/** Matches the tags and spaces between two letters that stayed. */
function matchMarkup(old: string[], next: string[], caret: Caret | undefined): Match[] {
  if (!old.length || !next.length) return [];
  const edgeIn = (atoms: string[]) => (atoms.some(isLetter) ? atoms.findIndex(isLetter) : Infinity);
  const ends = slidingEnds(old, next);
  const head = Math.min(ends[0], edgeIn(old));
  const tail = Math.min(ends[1], edgeIn(old.toReversed()));
  const [shorter, longer] = old.length < next.length ? [old, next] : [next, old];
  if (head + tail >= shorter.length) {
    const starts = Array.from({ length: head + tail - shorter.length + 1 }, (_, at) => head - at);
    // A space that is typed before another space is the first of the two, also if the editor does not show the other.
    if (/^\s/.test(caret?.after ?? '') || (caret?.typed === ' ' && /\S $/.test(caret.before)))
      starts.reverse();
    const changed = (start: number) => longer.slice(start, start + longer.length - shorter.length);
    const balanced = starts.slice(0, 1000).filter((each) => isBalanced(changed(each)));
    // Of several empty blocks in a row, the one that came is the caret's, and the one that went is the next.
    const added = next.length - shorter.length;
    const isAtCaret = (each: number) => blocksIn(next.slice(0, each + added)) === caret?.blankBlocks;
    const start = (balanced.length > 1 ? balanced.find(isAtCaret) : undefined) ?? balanced[0] ?? starts[0]!;
    return matchEnds(start, shorter.length - start, old.length, next.length);
  }
  // New words keep their own spaces, or they would run together when someone else deletes the old words.
  const hasWords = next.some(isLetter);
  const keysOf = (atoms: string[], side: string) =>
    atoms.map((atom) => (isTag(atom) || (!hasWords && !isLetter(atom)) ? atom : side));
  return matchBetween(matchEnds(head, tail, old.length, next.length), old, next, (gone, added) =>
    commonItems(keysOf(gone, 'old'), keysOf(added, 'new')),
  );
}

/** Pairs the atoms that stay. */
export function matchAtoms(old: string[], next: string[], { caret, isByWords }: DiffHint = {}): Match[] {
  const [a, b] = [new Letters(old), new Letters(next)];
  const typed = lettersIn(caret?.typed ?? '');
  const isRespelt = a.all.length === b.all.length && a.all.every((letter, at) => letter === b.all[at]);
  const asOne = () =>
    (typed.length && !isRespelt ? asOneEdit(a, b, typed, caret) : undefined) ??
    asOneEdit(a, b, [], caret) ??
    asOneMove(a, b, caret);
  const whole = { oldFrom: 0, oldTo: a.all.length, newFrom: 0, newTo: b.all.length };
  const letters = (isByWords ? undefined : asOne()) ?? matchGroups(a, b, whole, BLOCK_EDGE);
  const fixed = letters.map(([inOld, inNew]): Match => [a.places[inOld]!, b.places[inNew]!]);
  return matchBetween(fixed, old, next, (gone, added) => matchMarkup(gone, added, caret));
}

/** The offset of each atom, followed by the offset after the last. */
export function offsetsOf(atoms: string[], start = 0): number[] {
  const offsets = [start];
  for (const atom of atoms) offsets.push((start += atom.length));
  return offsets;
}

/** The sorted changes that turn one list of pieces into another. In both, no two texts follow each other. */
export function hunksBetween(old: Piece[], next: Piece[], hint?: DiffHint): Hunk[] {
  const lengthOf = (pieces: Piece[]) => pieces.reduce((sum, { html }) => sum + html.length, 0);
  if (!old.length || !next.length) return [{ from: 0, to: lengthOf(old), newFrom: 0, newTo: lengthOf(next) }];
  const [head, tail] = sharedEnds(
    ...([old, next].map((pieces) => pieces.map(({ html, tag }) => (tag ? html : ` ${html}`))) as [
      string[],
      string[],
    ]),
  ).map((count) => Math.max(0, count - MARGIN)) as [number, number];
  const [a, b] = [atomsOf(old.slice(head, old.length - tail)), atomsOf(next.slice(head, next.length - tail))];
  const start = lengthOf(old.slice(0, head));
  const [inOld, inNew] = [offsetsOf(a, start), offsetsOf(b, start)];
  return gapsAround(matchAtoms(a, b, hint), a.length, b.length)
    .filter((gap) => gap.oldTo > gap.oldFrom || gap.newTo > gap.newFrom)
    .map((gap) => ({
      from: inOld[gap.oldFrom]!,
      to: inOld[gap.oldTo]!,
      newFrom: inNew[gap.newFrom]!,
      newTo: inNew[gap.newTo]!,
    }));
}
