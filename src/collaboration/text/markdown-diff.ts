// Finds what an edit changed in Markdown. As in HTML, letters are matched first. New and deleted blocks are then taken
// as whole lines, so that what a colleague types meanwhile at the end of a neighbour stays in that neighbour.

import { type Match, gapsAround, sharedEnds, sharedTextEnds } from '../../edits/diff/matching.js';
import { type DiffHint, type Hunk, matchAtoms, offsetsOf } from './diff.js';
import { type Atom, isLetter, markdownAtomsOf } from './markdown-atoms.js';

export interface MarkdownHunk extends Hunk {
  removed: Atom[];
  added: Atom[];
}

/** At least this many unchanged characters around an edit are looked at, since it may lie anywhere among repeated ones. */
const MARGIN = 200;

const keysOf = (atoms: Atom[]) => atoms.map(({ key }) => key);

/**
 * By how many atoms to move the run from `from` up to `to`, which only one version has. It can move over spaces and
 * markup that equal its other end, by at most `room` in each direction.
 */
function shiftOf(atoms: Atom[], from: number, to: number, room: number[], nthBlank: number): number {
  const isSame = (a: number, b: number) => atoms[a]!.key === atoms[b]!.key && !isLetter(atoms[a]!);
  let [least, most] = [0, 0];
  while (-least < room[0]! && isSame(from + least - 1, to + least - 1)) least--;
  while (most < room[1]! && isSame(from + most, to + most)) most++;
  const run = atoms.slice(from, to);
  const hasLetters = run.some(isLetter);
  // A typed space is written only with the next letter, so a word comes and goes with the space before it.
  if (!run.some(({ kind }) => kind === 'end'))
    return hasLetters && atoms[from + least]!.raw === ' ' ? least : 0;
  const startsLine = (at: number) => !at || atoms[at - 1]!.kind === 'end';
  const shifts = Array.from({ length: most - least + 1 }, (_, at) => least + at).filter(
    (shift) => startsLine(from + shift) && startsLine(to + shift),
  );
  const isItem = !hasLetters && run.some(({ kind }) => kind === 'lead');
  return shifts[isItem ? Math.max(0, Math.min(nthBlank, shifts.length - 1)) : 0] ?? 0;
}

/** The matches, with each plain insertion or deletion moved to where it merges best. */
function aligned(matches: Match[], old: Atom[], next: Atom[], blankBlocks = 0): Match[] {
  const gaps = gapsAround(matches, old.length, next.length);
  const changes = [...gaps.keys()].filter(
    (at) => gaps[at]!.oldTo > gaps[at]!.oldFrom || gaps[at]!.newTo > gaps[at]!.newFrom,
  );
  let reached = 0;
  for (const [nth, at] of changes.entries()) {
    const { oldFrom, oldTo, newFrom, newTo } = gaps[at]!;
    const room = [at - reached, (changes[nth + 1] ?? matches.length) - at];
    reached = at;
    if (oldTo > oldFrom && newTo > newFrom) continue;
    // Of several empty items in a row, the one that came is the caret's, and the one that went is the next.
    const [side, atoms, from, to] = newTo > newFrom ? [1, next, newFrom, newTo] : [0, old, oldFrom, oldTo];
    const shift = shiftOf(atoms, from, to, room, blankBlocks - side);
    for (const match of matches.slice(at + Math.min(0, shift), at + Math.max(0, shift)))
      match[side]! -= Math.sign(shift) * (to - from);
    reached += shift;
  }
  return matches;
}

/** A key in code can change what looks like a link's address. It must not replace all of that. */
function narrowed(hunk: MarkdownHunk): MarkdownHunk {
  const { removed, added } = hunk;
  if (![removed, added].every((atoms) => atoms.length === 1 && atoms[0]!.kind === 'inline')) return hunk;
  const [old, next] = [[...removed[0]!.raw], [...added[0]!.raw]];
  const ends = sharedEnds(old, next);
  const [head, tail] = [old.slice(0, ends[0]), old.slice(old.length - ends[1])].map(
    (characters) => characters.join('').length,
  ) as [number, number];
  const { from, to, newFrom, newTo } = hunk;
  return { ...hunk, from: from + head, to: to - tail, newFrom: newFrom + head, newTo: newTo - tail };
}

/** The sorted changes that turn one source into another. */
export function markdownHunks(old: string, next: string, hint: DiffHint = {}): MarkdownHunk[] {
  if (old === next) return [];
  if (!old || !next)
    return [{ from: 0, to: old.length, newFrom: 0, newTo: next.length, removed: [], added: [] }];
  const [head, tail] = sharedTextEnds(old, next);
  const start = head > MARGIN ? old.lastIndexOf('\n', head - MARGIN) + 1 : 0;
  const rest = old.length - (old.indexOf('\n', old.length - tail + MARGIN) + 1 || old.length);
  const [a, b] = [old, next].map((text) => markdownAtomsOf(text.slice(start, text.length - rest))) as [
    Atom[],
    Atom[],
  ];
  const [inOld, inNew] = [a, b].map((atoms) =>
    offsetsOf(
      atoms.map(({ raw }) => raw),
      start,
    ),
  ) as [number[], number[]];
  const matches = aligned(matchAtoms(keysOf(a), keysOf(b), hint), a, b, hint.caret?.blankBlocks);
  const hunks: MarkdownHunk[] = [];
  const add = (from: number, to: number, newFrom: number, newTo: number) => {
    const [removed, added] = [a.slice(from, to), b.slice(newFrom, newTo)];
    const hunk = { from: inOld[from]!, to: inOld[to]!, newFrom: inNew[newFrom]!, newTo: inNew[newTo]! };
    hunks.push({ ...hunk, removed, added });
  };
  for (const { oldFrom, oldTo, newFrom, newTo } of gapsAround(matches, a.length, b.length)) {
    // Spaces at a line's start are markup, and text once a word is typed before them. They stay, as a colleague may type there.
    const isKept = (back: number) =>
      oldTo - back >= oldFrom &&
      newTo - back >= newFrom &&
      a[oldTo - back]!.raw === ' ' &&
      b[newTo - back]!.raw === ' ';
    let kept = 0;
    while (hint.caret?.isTyping && isKept(kept + 1) && a[oldTo - kept - 1]!.kind === 'lead') kept++;
    if (oldTo - kept > oldFrom || newTo - kept > newFrom) add(oldFrom, oldTo - kept, newFrom, newTo - kept);
    // An item's number, a checkbox and a heading's signs match in any spelling.
    if (a[oldTo]?.raw !== b[newTo]?.raw) add(oldTo, oldTo + 1, newTo, newTo + 1);
  }
  return hint.caret?.isTyping ? hunks.map(narrowed) : hunks;
}
