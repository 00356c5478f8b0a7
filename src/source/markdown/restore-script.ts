// Turns the stand-ins of `stand-ins.ts` back into a file's script. It needs no parser, so any page can load it.

import { blanked, lineStartOf, withMargin } from './margins.js';

/** For each stand-in, the script as it was written at each of its places, with the margin of its lines there. */
export type KeptScript = Record<string, { raw: string; margin: string }[]>;

const STAND_IN = /<!--rte-kept-[\da-z.]+-->|\{\{rte-kept-[\da-z.]+\}\}|rte-kept-[\da-z]+\.[\da-z]+/g;

/** The margin of the quotes and the items that the line at an offset starts with. */
export function marginAt(source: string, offset: number): string {
  const start = source.slice(lineStartOf(source, offset), offset);
  return blanked(/^(?:[ \t>]|(?:[-+*]|\d{1,9}[.)])(?=[ \t]))*/.exec(start)![0]);
}

/** Puts script back. One that has moved into or out of a quote or a list gets the margin of its new place. */
export function withScript(source: string, kept: KeptScript): string {
  const counts = new Map<string, number>();
  return source.replace(STAND_IN, (standIn, offset: number) => {
    const places = kept[standIn];
    if (!places) return standIn;
    const nth = counts.get(standIn) ?? 0;
    counts.set(standIn, nth + 1);
    const { raw, margin } = places[nth] ?? places[0]!;
    return /[\r\n]/.test(raw) ? withMargin(raw, margin, marginAt(source, offset)) : raw;
  });
}
