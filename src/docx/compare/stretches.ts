import { BLOCK_BREAK, JOINING, OBJECT } from '../../edits/document/block.js';
import type { Tag } from './context.js';
import type { Letter } from './overlay.js';
import type { Owner } from './owners.js';

/** Letters that become one change, with the words around them that it quotes. */
export interface Stretch {
  from: number;
  to: number;
  owners: Owner[];
}

/** A letter here is one UTF-16 unit, and no stretch may end within a character. */
const IN_WORD = new RegExp(`${JOINING.source}|[\\ud800-\\udfff]`, 'u');

/** Whether a letter is in the text before these owners' changes, or after them. */
export const shows = ({ fate, owner }: Letter, version: 'old' | 'new', owners: Owner[]) =>
  version === 'old' || !owner || !owners.includes(owner) ? fate !== 'comes' : fate !== 'goes';

/** The engine works on whole words, so a stretch has one on each side, and ends in no space. */
function widened(stretch: Stretch, letters: Letter[], isExact: boolean): Stretch {
  let { from, to } = stretch;
  const sides = () =>
    (['old', 'new'] as const).map((version) =>
      letters
        .slice(from, to)
        .filter((letter) => shows(letter, version, stretch.owners))
        .map(({ char }) => char)
        .join(''),
    );
  /** Goes over any white space and then one word. Returns false at the end of the block. */
  const grow = (step: 1 | -1, takesSpace: boolean): boolean => {
    const start = step > 0 ? to : from - 1;
    const isOpen = (at: number) =>
      !!letters[at] && (letters[at].char !== BLOCK_BREAK || letters[at].fate === 'comes');
    const passes = (at: number, pattern: RegExp) =>
      isOpen(at) && (letters[at]!.fate === 'comes' || pattern.test(letters[at]!.char));
    let at = start;
    if (takesSpace) {
      while (passes(at, /[\s\ufffc]/)) at += step;
      if (isOpen(at) && !IN_WORD.test(letters[at]!.char)) at += step;
    }
    while (passes(at, IN_WORD)) at += step;
    while (at !== start && letters[at - step]!.fate === 'comes') at -= step;
    if (step > 0) to = at;
    else from = at + 1;
    return at !== start;
  };
  for (const [step, end] of [
    [-1, 0],
    [1, -1],
  ] as const) {
    const ends = sides().flatMap((side) => side.at(end) ?? []);
    if (ends.some((char) => /\s/.test(char))) grow(step, true);
    else if (!isExact && ends.some((char) => IN_WORD.test(char))) grow(step, false);
  }
  if (sides().some((side) => !side.replaceAll(OBJECT, '').trim()) && !grow(-1, true)) grow(1, true);
  return { ...stretch, from, to };
}

/** The stretches of some letters that have owners. Those that need the same words are one. */
export function stretchesOf(letters: Letter[]): Stretch[] {
  const found: (Stretch & { tag?: Tag })[] = [];
  const latest = new Map<Owner | Tag, (typeof found)[number]>();
  letters.forEach(({ owner, context }, at) => {
    if (!owner) return;
    const tag = context.tags.find(({ number, aspect }) => number === owner.tag && aspect !== 'paragraph');
    const open = latest.get(tag ?? owner);
    if (open?.owners[0] === owner && (tag ?? open.to === at)) open.to = at + 1;
    else latest.set(tag ?? owner, found[found.push({ from: at, to: at + 1, owners: [owner], tag }) - 1]!);
  });

  const stretches = found.map(({ tag, ...stretch }) => {
    // Our own suggestion quotes what it quoted before, unless someone has worked within it.
    const isInside = (letter: Letter) => !!tag && letter.context.tags.includes(tag);
    const [from, end] = tag ? [letters.findIndex(isInside), letters.findLastIndex(isInside) + 1] : [0, 0];
    // LibreOffice may end a bookmark one character early.
    const to = !from && end === letters.length - 1 && letters[end]!.was?.linkHref ? letters.length : end;
    const isOthers = ({ owner }: Letter) =>
      owner && owner !== stretch.owners[0] && (owner.tag ?? tag!.number) === tag!.number;
    const isExact = !!tag && !letters.slice(from, to).some(isOthers);
    return widened(isExact ? { ...stretch, from, to } : stretch, letters, isExact && tag.aspect === 'format');
  });

  const merged: Stretch[] = [];
  for (const stretch of stretches.sort((a, b) => a.from - b.from)) {
    const areApart = (a: Owner, b: Owner) => a.tag !== undefined && b.tag !== undefined && a.tag !== b.tag;
    const other = merged.findLast(
      ({ to, owners }) => to > stretch.from && !areApart(owners[0]!, stretch.owners[0]!),
    );
    if (other)
      Object.assign(other, {
        to: Math.max(other.to, stretch.to),
        owners: [...new Set([...other.owners, ...stretch.owners])],
      });
    else merged.push(stretch);
  }
  return merged;
}
