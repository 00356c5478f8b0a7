// The bullets and numbers of a list's items.

import { type Habits, markerOf, spacingOf } from './habits.js';
import type { Block, SourceBlock } from './tree.js';

export interface ItemMarker {
  marker: string;
  /** The white space after the marker. */
  spacing: string;
}

/**
 * The marker of each item. `olds` has the item of the list `old` that each one is, if any. A list that counts up is
 * renumbered, one that repeats a number goes on repeating it, and in any other the items keep their numbers.
 */
export function markersFor(
  { start }: Block,
  old: SourceBlock | undefined,
  olds: (SourceBlock | undefined)[],
  habits: Habits,
): ItemMarker[] {
  const items = old && (old.start === undefined) === (start === undefined) ? old.children : [];
  const fallback = start === undefined ? habits.bullet + habits.bulletSpacing : habits.numberEnd;
  const sign = items[0] ? markerOf(items[0]).slice(-1) : fallback[0]!;
  const numbers = items.map((item) => parseInt(markerOf(item)));
  const repeats = numbers.length > 1 ? numbers.every((each) => each === numbers[0]) : habits.repeatsNumbers;
  const countsUp = numbers.every((each, at) => each === numbers[0]! + at);
  let [number, spacing] = [0, items[0] ? spacingOf(items[0]) : fallback.slice(1)];
  return olds.map((given, at) => {
    const own = items.length ? given : undefined;
    if (own?.children.length) spacing = spacingOf(own);
    if (start === undefined) return { marker: sign, spacing };
    const written = own && markerOf(own);
    number = !at || repeats ? start : written && !countsUp ? parseInt(written) : number + 1;
    return { marker: written && parseInt(written) === number ? written : number + sign, spacing };
  });
}
