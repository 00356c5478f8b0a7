// Works out the replacements that make the shared text another source, with the ids of its tags and the origins of
// what was only moved.

import { firstIndexWhere } from '../../edits/binary-search.js';
import type { Match } from '../../edits/diff/matching.js';
import { hashOf } from '../../edits/document/hash.js';
import { decodeReferences } from '../../source/html/tokens.js';
import { type Caret, type Hunk, atomsOf, hunksBetween, matchAtoms, offsetsOf } from './diff.js';
import { Labelling } from './labels.js';
import { type Piece, type Tag, familyOf, nameOf } from './nesting.js';
import {
  type Insertion,
  type Origin,
  type Span,
  byOrigin,
  lengthOf,
  originsOf,
  sliceOf,
} from './sequence.js';

export interface Replacement {
  /** The content that stays directly before and after it. */
  left: Span | undefined;
  right: Span | undefined;
  removed: Span[];
  added: Insertion[];
  /** Whether the new content goes after the removed content, and not before it. */
  goesAfter?: boolean;
}

/** Suggestions that one edit applies: any number of rewordings, or one of another kind. */
export interface Accepted {
  ids: string[];
  isRewording: boolean;
}

export interface PlanOptions {
  caret?: Caret;
  accepted?: Accepted;
  /** What the writer removed last. If the edit brings that back, as a paste after a cut does, it is a move. */
  cut: Span[];
  newId(): string;
  /** If only the text between two tags is planned, those tags. */
  around?: Pick<Replacement, 'left' | 'right'>;
}

/** A part of removed text counts as moved from this many letters on. Shorter ones may be the same by chance. */
const SHORTEST_MOVED_PART = 12;

/** A list of pieces that can be read by the offsets of its source. */
export class Indexed<Item extends Piece> {
  readonly offsets: number[];

  constructor(
    readonly items: Item[],
    private readonly cut: (item: Item, from: number, to: number) => Item,
  ) {
    this.offsets = offsetsOf(items.map(({ html }) => html));
  }

  /** The index of the item that holds the character at `offset`, or the number of items at the end. */
  indexAt(offset: number): number {
    return firstIndexWhere(this.items.length, (at) => this.offsets[at + 1]! > offset);
  }

  slice(from: number, to: number): Item[] {
    const items: Item[] = [];
    for (let at = this.indexAt(from); from < to && at < this.items.length && this.offsets[at]! < to; at++) {
      const [item, start] = [this.items[at]!, this.offsets[at]!];
      items.push(
        item.tag ? item : this.cut(item, Math.max(0, from - start), Math.min(item.html.length, to - start)),
      );
    }
    return items;
  }
}

const indexed = (pieces: Piece[]) =>
  new Indexed(pieces, ({ html }, from, to) => ({ html: html.slice(from, to) }));

function withJoinedTexts(spans: Piece[]): Piece[] {
  const pieces: Piece[] = [];
  for (const { html, tag } of spans) {
    const last = pieces.at(-1);
    if (last && !last.tag && !tag) last.html += html;
    else pieces.push({ html, tag });
  }
  return pieces;
}

const isSameTag = (a: Tag, b: Tag) =>
  a.start === b.start && a.end === b.end && a.single === b.single && a.free === b.free;

/** Sorts hunks, and joins those that touch. */
function joined(hunks: Hunk[]): Hunk[] {
  const result: Hunk[] = [];
  for (const hunk of hunks.sort((a, b) => a.from - b.from || a.newFrom - b.newFrom)) {
    const last = result.at(-1);
    if (last?.to === hunk.from) Object.assign(last, { to: hunk.to, newTo: hunk.newTo });
    else result.push({ ...hunk });
  }
  return result;
}

/** The tags of the new source that stay, each with its offset in the old one, by their index. */
function keptTags(hunks: Hunk[], next: Indexed<Piece>): Map<number, number> {
  const kept = new Map<number, number>();
  let [nth, shift] = [0, 0];
  next.items.forEach(({ tag }, at) => {
    const offset = next.offsets[at]!;
    for (; hunks[nth] && hunks[nth]!.newTo <= offset; nth++) shift = hunks[nth]!.to - hunks[nth]!.newTo;
    if (tag && offset < (hunks[nth]?.newFrom ?? Infinity)) kept.set(at, offset + shift);
  });
  return kept;
}

/** For each new tag that takes the place of a removed one of its family, the id of that one. */
function inheritedIds(hunks: Hunk[], old: Indexed<Span>, next: Indexed<Piece>): Map<Tag, string> {
  const ids = new Map<Tag, string>();
  const startsIn = (pieces: Piece[]) =>
    pieces.flatMap(({ tag }) => (tag && (tag.start ?? tag.single) !== undefined ? tag : []));
  for (const { from, to, newFrom, newTo } of hunks) {
    const removed = new Map<string, Tag[]>();
    for (const tag of startsIn(old.slice(from, to)).reverse())
      if (!removed.get(familyOf(nameOf(tag)))?.push(tag)) removed.set(familyOf(nameOf(tag)), [tag]);
    for (const tag of removed.size ? startsIn(next.slice(newFrom, newTo)) : []) {
      const replaced = removed.get(familyOf(nameOf(tag)))?.pop();
      if (replaced) ids.set(tag, (replaced.start ?? replaced.single)!);
    }
  }
  return ids;
}

/** The letters of some content. With `decode`, they are the same however they are spelt. */
export function lettersOf(pieces: Piece[], decode?: Caret['decode']): string {
  const text = pieces.map(({ html, tag }) => (tag ? '' : html)).join('');
  return (decode ? decodeReferences(text, decode) : text).replace(/\s|&nbsp;|&#160;/g, '');
}

/** Matches two rotations of one text: the longer stretch first, then the one that changed ends. Sorted by `next`. */
function matchRotated(old: string[], next: string[]): Match[] {
  const matches = matchAtoms(old, next);
  const [restOfOld, restOfNext] = [old, next].map((atoms, side) => {
    const matched = new Set(matches.map((match) => match[side]));
    return [...atoms.keys()].filter((at) => !matched.has(at));
  }) as [number[], number[]];
  const rest = matchAtoms(
    restOfOld.map((at) => old[at]!),
    restOfNext.map((at) => next[at]!),
  ).map(([a, b]): Match => [restOfOld[a]!, restOfNext[b]!]);
  return [...matches, ...rest].sort((a, b) => a[1] - b[1]);
}

/** The added content, in which whatever it has in common with `source` is a copy of that. */
function asCopyOf(source: Span[], added: Piece[], match = matchAtoms): Insertion[] {
  const [gone, fresh] = [atomsOf(withJoinedTexts(source)), atomsOf(added)];
  const [old, next] = [new Indexed(source, sliceOf), indexed(added)];
  const [inOld, inNew] = [offsetsOf(gone), offsetsOf(fresh)];
  const runs: { from: number; to: number; newFrom: number }[] = [];
  for (const [a, b] of match(gone, fresh)) {
    const last = runs.at(-1);
    const goesOn = last && last.to === inOld[a] && last.newFrom + last.to - last.from === inNew[b];
    if (goesOn) last.to = inOld[a + 1]!;
    else runs.push({ from: inOld[a]!, to: inOld[a + 1]!, newFrom: inNew[b]! });
  }
  const copies: Insertion[] = [];
  let at = 0;
  const takeUpTo = (end: number, origin?: Origin) => {
    const start = at;
    for (const piece of next.slice(start, end)) {
      copies.push(origin ? { ...piece, origin: { ...origin, offset: origin.offset + at - start } } : piece);
      at += piece.html.length;
    }
  };
  for (const { from, to, newFrom } of runs) {
    takeUpTo(newFrom);
    for (const { html, origin } of old.slice(from, to)) takeUpTo(at + html.length, origin);
  }
  takeUpTo(Infinity);
  return copies;
}

/** Marks as a copy what the edit inserts, if the same edit removes those words or they were `cut` before it. */
export function markMoves(
  replacements: Replacement[],
  cut: Span[],
  lettersIn: (pieces: Piece[]) => string,
): void {
  const allAdded = replacements.flatMap(({ added }) => added);
  const allLetters = lettersIn(allAdded);
  if (!allLetters) return;
  // A removal among repeated letters may have been placed some letters off, which rotates what it removed.
  const whole = [replacements.flatMap(({ removed }) => removed), cut].find((spans) => {
    const letters = lettersIn(spans);
    return letters.length === allLetters.length && letters.repeat(spans === cut ? 2 : 1).includes(allLetters);
  });
  if (whole) {
    const copies = asCopyOf(whole, allAdded, lettersIn(whole) === allLetters ? matchAtoms : matchRotated);
    let next = 0;
    for (const replacement of replacements) {
      const start = next;
      for (let left = replacement.added.reduce((sum, { html }) => sum + html.length, 0); left > 0;)
        left -= copies[next++]!.html.length;
      replacement.added = copies.slice(start, next);
    }
    return;
  }
  const sources = [...replacements.map(({ removed }) => removed), cut].flatMap((spans) => {
    const letters = lettersIn(spans);
    return letters.length > 1 ? { spans, letters } : [];
  });
  for (const replacement of replacements) {
    const letters = lettersIn(replacement.added);
    const isSource = (source: { letters: string }) => {
      const [shorter, longer] =
        source.letters.length < letters.length ? [source.letters, letters] : [letters, source.letters];
      return shorter === longer || (shorter.length >= SHORTEST_MOVED_PART && longer.includes(shorter));
    };
    const at = sources.findIndex(isSource);
    if (at >= 0) replacement.added = asCopyOf(sources.splice(at, 1)[0]!.spans, replacement.added);
  }
}

/**
 * Gives each insertion the origin that it gets from anyone who accepts the same suggestion. That depends on its content,
 * and on the words that a rewording changes or else on the suggestion's id.
 */
export function markAccepted(replacements: Replacement[], { ids, isRewording }: Accepted): void {
  const counts = new Map<string, number>();
  for (const replacement of replacements) {
    const hash = hashOf(replacement.added.map(({ html }) => html).join(''));
    const place = isRewording && (replacement.removed[0] ?? replacement.left)?.origin;
    const key = `${place ? `${place.name}+${place.offset}` : ids[0]} ${hash}`;
    const name = hashOf(`${key} ${counts.set(key, (counts.get(key) ?? 0) + 1).get(key)}`);
    let end = 0;
    replacement.added = replacement.added.map((piece) => ({
      ...piece,
      origin: { name, offset: (end += lengthOf(piece)) - lengthOf(piece) },
    }));
  }
}

export function planEdit(
  spans: Span[],
  source: string,
  { caret, accepted, cut, newId, around }: PlanOptions,
): { replacements: Replacement[]; isRootFree: boolean } {
  const labelling = new Labelling(source);
  const [old, next] = [new Indexed(spans, sliceOf), indexed(labelling.pieces)];
  // Everyone who accepts a suggestion must find the same hunks, whatever else they accept and wherever their caret is.
  const hint = accepted ? { isByWords: accepted.isRewording } : { caret };
  const hunks = hunksBetween(withJoinedTexts(spans), labelling.pieces, hint);
  const [kept, inherited] = [keptTags(hunks, next), inheritedIds(hunks, old, next)];
  const existing = (at: number) => (kept.has(at) ? spans[old.indexAt(kept.get(at)!)]!.tag : undefined);
  const isRootFree = labelling.label({
    existing,
    inherited: (at) => inherited.get(next.items[at]!.tag!),
    newId,
  });
  // An item cannot be changed, so a tag that needs another id or flag is written again.
  for (const [at, from] of kept) {
    const [{ html, tag }, newFrom] = [next.items[at]!, next.offsets[at]!];
    if (!isSameTag(tag!, existing(at)!))
      hunks.push({ from, to: from + html.length, newFrom, newTo: newFrom + html.length });
  }
  const replacements = joined(hunks).map(({ from, to, newFrom, newTo }) => ({
    left: old.slice(Math.max(0, from - 1), from)[0] ?? around?.left,
    right: old.slice(to, to + 1)[0] ?? around?.right,
    removed: old.slice(from, to),
    added: next.slice(newFrom, newTo),
  }));
  if (accepted) markAccepted(replacements, accepted);
  else if (!caret?.isTyping)
    markMoves(replacements, cut.length ? byOrigin(cut, originsOf(spans), false) : cut, (pieces) =>
      lettersOf(pieces, caret?.decode),
    );
  return { replacements, isRootFree };
}
