import { diffArrays } from 'diff/lib/diff/array.js';

/** The places of an item that two lists share. */
export type Match = [inOld: number, inNew: number];

/** An exact diff costs the square of its distance; this keeps it to a few milliseconds. */
const MAX_DISTANCE = 600;

function exactMatches(old: string[], next: string[]): Match[] | undefined {
  // Left to the diff, the "the" of a shared ending is matched with an earlier one, and one change becomes two.
  let [head, tail] = [0, 0];
  const most = Math.min(old.length, next.length);
  while (head < most && old[head] === next[head]) head++;
  while (head + tail < most && old.at(-1 - tail) === next.at(-1 - tail)) tail++;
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

function placesOfUnique<Item>(items: (Item | undefined)[]): Map<Item, number> {
  const places = new Map<Item, number>();
  items.forEach((item, at) => item !== undefined && places.set(item, places.has(item) ? -1 : at));
  return places;
}

/** The longest ordered chain of items that occur once in each list. `undefined` never matches. */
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

/** What lies between matches, in two lists of the given lengths. Empty gaps are included, one before each match. */
export function gapsAround(matches: Match[], oldLength: number, newLength: number) {
  let [oldFrom, newFrom] = [0, 0];
  return [...matches, [oldLength, newLength] as Match].map(([oldTo, newTo]) => {
    const gap = { oldFrom, oldTo, newFrom, newTo };
    [oldFrom, newFrom] = [oldTo + 1, newTo + 1];
    return gap;
  });
}

export type Gap = ReturnType<typeof gapsAround>[number];

/** Matches the gaps between fixed matches with `matchGap`, and returns all matches in order. */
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

/** The items two lists share, in order: as many as possible, or nearly so where that would cost too much. */
export function commonItems(old: string[], next: string[]): Match[] {
  const matches =
    exactMatches(old, next) ??
    matchBetween(uniqueMatches(old, next), old, next, (a, b) => exactMatches(a, b) ?? []);
  if (old.length !== next.length) return matches;
  // Where words were only swapped for others, an equally long match further along would shift formatting.
  const inPlace = old.flatMap((item, at): Match[] => (item === next[at] ? [[at, at]] : []));
  return inPlace.length >= matches.length ? inPlace : matches;
}
