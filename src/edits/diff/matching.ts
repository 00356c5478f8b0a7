import { diffArrays } from 'diff/lib/diff/array.js';

// Finds the items that two lists have in common, as the basis for diffing words and letters.

/** The indexes, in the old list and in the new list, of one item that both contain. */
export type Match = [inOld: number, inNew: number];

/**
 * The largest edit distance for which an exact diff is tried. Its cost grows with the square of the distance,
 * and this keeps it to a few milliseconds.
 */
const MAX_DISTANCE = 600;

/** How many items two lists, or characters two strings, have in common at their start, and then at their end. */
export function sharedEnds<Item>(a: ArrayLike<Item>, b: ArrayLike<Item>): [head: number, tail: number] {
  let [head, tail] = [0, 0];
  const most = Math.min(a.length, b.length);
  while (head < most && a[head] === b[head]) head++;
  while (head + tail < most && a[a.length - 1 - tail] === b[b.length - 1 - tail]) tail++;
  return [head, tail];
}

/**
 * As `sharedEnds`, for whole documents. It compares slices, which the engine does many times faster than a loop over
 * the characters.
 */
export function sharedTextEnds(a: string, b: string): [head: number, tail: number] {
  const countShared = (most: number, sliceOf: (text: string, from: number, to: number) => string) => {
    let count = 0;
    for (let size = 8192; size >= 1; size /= 2)
      while (count + size <= most && sliceOf(a, count, count + size) === sliceOf(b, count, count + size))
        count += size;
    return count;
  };
  const most = Math.min(a.length, b.length);
  const head = countShared(most, (text, from, to) => text.slice(from, to));
  return [
    head,
    countShared(most - head, (text, from, to) => text.slice(text.length - to, text.length - from)),
  ];
}

/** Matches `length` items in a row. */
export const matchRun = (inOld: number, inNew: number, length: number) =>
  Array.from({ length }, (_, at): Match => [inOld + at, inNew + at]);

/** Matches the first `head` and the last `tail` items of two lists. */
export const matchEnds = (head: number, tail: number, oldLength: number, newLength: number) => [
  ...matchRun(0, 0, head),
  ...matchRun(oldLength - tail, newLength - tail, tail),
];

/** The longest common subsequence of two lists, or undefined if they differ by more than `MAX_DISTANCE`. */
function exactMatches(old: string[], next: string[]): Match[] | undefined {
  // The common ending is matched first. Otherwise the diff might pair a "the" in it with an earlier "the", and
  // split one change in two.
  const [, tail] = sharedEnds(old, next);
  const parts = diffArrays(old.slice(0, old.length - tail), next.slice(0, next.length - tail), {
    maxEditLength: MAX_DISTANCE,
  });
  if (!parts) return undefined;
  const matches: Match[] = [];
  let [inOld, inNew] = [0, 0];
  for (const { count, added, removed } of parts) {
    if (!added && !removed)
      for (let step = 0; step < count; step++) matches.push([inOld + step, inNew + step]);
    if (!added) inOld += count;
    if (!removed) inNew += count;
  }
  for (let step = 0; step < tail; step++) matches.push([inOld + step, inNew + step]);
  return matches;
}

/** Maps each item to its index, or to -1 if it occurs more than once. */
function placesOfUnique<Item>(items: (Item | undefined)[]): Map<Item, number> {
  const places = new Map<Item, number>();
  items.forEach((item, at) => item !== undefined && places.set(item, places.has(item) ? -1 : at));
  return places;
}

/**
 * Matches items that occur exactly once in each list, and keeps the longest sequence of them that is in order
 * in both, as patience diff does. `undefined` never matches.
 */
export function uniqueMatches<Item>(old: (Item | undefined)[], next: (Item | undefined)[]): Match[] {
  interface Link {
    match: Match;
    previous?: Link;
  }
  const placesInNew = placesOfUnique(next);
  const chainEnds: Link[] = [];
  for (const [item, inOld] of placesOfUnique(old)) {
    const inNew = placesInNew.get(item) ?? -1;
    if (inOld < 0 || inNew < 0) continue;
    const length = chainEnds.findLastIndex((end) => end.match[1] < inNew) + 1;
    chainEnds[length] = { match: [inOld, inNew], previous: chainEnds[length - 1] };
  }
  const chain: Match[] = [];
  for (let link = chainEnds.at(-1); link; link = link.previous) chain.push(link.match);
  return chain.reverse();
}

/** The unmatched ranges of two lists: one gap before each match and one after the last. A gap may be empty. */
export function gapsAround(matches: Match[], oldLength: number, newLength: number) {
  let [oldFrom, newFrom] = [0, 0];
  return [...matches, [oldLength, newLength] as Match].map(([oldTo, newTo]) => {
    const gap = { oldFrom, oldTo, newFrom, newTo };
    [oldFrom, newFrom] = [oldTo + 1, newTo + 1];
    return gap;
  });
}

export type Gap = ReturnType<typeof gapsAround>[number];

/**
 * Completes a list of `fixed` matches by running `matchGap` on each gap between them. Returns all matches in
 * order.
 */
export function matchBetween<Item>(
  fixed: Match[],
  old: Item[],
  next: Item[],
  matchGap: (old: Item[], next: Item[]) => Match[],
): Match[] {
  return gapsAround(fixed, old.length, next.length).flatMap(({ oldFrom, oldTo, newFrom, newTo }, at) => [
    ...matchGap(old.slice(oldFrom, oldTo), next.slice(newFrom, newTo)).map(([inOld, inNew]): Match => [
      oldFrom + inOld,
      newFrom + inNew,
    ]),
    ...fixed.slice(at, at + 1),
  ]);
}

/**
 * Matches as many items of two lists as possible, in order. For very different lists, it first matches the
 * unique items and then diffs between those, which is faster but may miss some.
 */
export function commonItems(old: string[], next: string[]): Match[] {
  const matches =
    exactMatches(old, next) ??
    matchBetween(uniqueMatches(old, next), old, next, (a, b) => exactMatches(a, b) ?? []);
  if (old.length !== next.length) return matches;
  // If matching items at the same index is just as good, that is preferred: a shifted match would move
  // formatting to other words.
  const inPlace = old.flatMap((item, at): Match[] => (item === next[at] ? [[at, at]] : []));
  return inPlace.length >= matches.length ? inPlace : matches;
}
