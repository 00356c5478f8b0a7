// Groups the changed letters of a paragraph into the ranges that each become one change.

import { BLOCK_BREAK, JOINING, OBJECT } from '../../edits/document/block.js';
import type { Tag } from './context.js';
import type { Letter } from './overlay.js';
import type { Owner } from './owners.js';

/** A range of letters that becomes one change, including the unchanged words that the change quotes. */
export interface LetterRange {
  from: number;
  to: number;
  owners: Owner[];
}

/**
 * Matches a letter that is part of a word. A letter is one UTF-16 unit, so surrogates match too, and no range ends
 * between them.
 */
const IN_WORD = new RegExp(`${JOINING.source}|[\\ud800-\\udfff]`, 'u');

/** Whether a letter is in the text before (`old`) or after (`new`) the changes of these owners alone. */
export const shows = ({ fate, owner }: Letter, version: 'old' | 'new', owners: Owner[]) =>
  version === 'old' || !owner || !owners.includes(owner) ? fate !== 'comes' : fate !== 'goes';

/**
 * Widens a range to whole words, as the engine needs: in both versions it should hold a word, and neither start nor
 * end with a space. With `isExact`, it may start or end within a word.
 */
function widened(range: LetterRange, letters: Letter[], isExact: boolean): LetterRange {
  let { from, to } = range;
  const sides = () =>
    (['old', 'new'] as const).map((version) =>
      letters
        .slice(from, to)
        .filter((letter) => shows(letter, version, range.owners))
        .map(({ char }) => char)
        .join(''),
    );
  // Extends the range in one direction to the end of a word, and with `takesSpace` first over white space. Returns
  // whether the range grew.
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
  return { ...range, from, to };
}

/**
 * The ranges of the letters that have owners. Overlapping ranges are merged, unless they belong to different
 * suggestions that we exported.
 */
export function letterRangesOf(letters: Letter[]): LetterRange[] {
  const found: (LetterRange & { tag?: Tag })[] = [];
  const latest = new Map<Owner | Tag, (typeof found)[number]>();
  letters.forEach(({ owner, context }, at) => {
    if (!owner) return;
    const tag = context.tags.find(({ number, aspect }) => number === owner.tag && aspect !== 'paragraph');
    const open = latest.get(tag ?? owner);
    if (open?.owners[0] === owner && (tag ?? open.to === at)) open.to = at + 1;
    else latest.set(tag ?? owner, found[found.push({ from: at, to: at + 1, owners: [owner], tag }) - 1]!);
  });

  const ranges = found.map(({ tag, ...range }) => {
    // A suggestion that we exported keeps the range of its bookmark, unless someone else has made changes within it.
    const isInside = (letter: Letter) => !!tag && letter.context.tags.includes(tag);
    const [from, end] = tag ? [letters.findIndex(isInside), letters.findLastIndex(isInside) + 1] : [0, 0];
    // LibreOffice may end a bookmark one character early.
    const to = !from && end === letters.length - 1 && letters[end]!.was?.linkHref ? letters.length : end;
    const isOthers = ({ owner }: Letter) =>
      owner && owner !== range.owners[0] && (owner.tag ?? tag!.number) === tag!.number;
    const isExact = !!tag && !letters.slice(from, to).some(isOthers);
    return widened(isExact ? { ...range, from, to } : range, letters, isExact && tag.aspect === 'format');
  });

  const merged: LetterRange[] = [];
  for (const range of ranges.sort((a, b) => a.from - b.from)) {
    const areApart = (a: Owner, b: Owner) => a.tag !== undefined && b.tag !== undefined && a.tag !== b.tag;
    const other = merged.findLast(
      ({ to, owners }) => to > range.from && !areApart(owners[0]!, range.owners[0]!),
    );
    if (other)
      Object.assign(other, {
        to: Math.max(other.to, range.to),
        owners: [...new Set([...other.owners, ...range.owners])],
      });
    else merged.push(range);
  }
  return merged;
}
