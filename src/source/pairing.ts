import { pairBlocks } from '../edits/diff/block-pairing.js';
import { type Match, commonItems, matchBetween, uniqueMatches } from '../edits/diff/matching.js';
import type { Part } from './parts.js';

/** A child that stayed in its place has both sides, one that went only `before`, and a new one only `after`. */
export interface Pair {
  before?: Part;
  after?: Part;
  /** What a new one was, if it has moved here. */
  origin?: Part;
}

function sharedEnds(a: string, b: string): number {
  let [head, tail] = [0, 0];
  const most = Math.min(a.length, b.length);
  while (head < most && a[head] === b[head]) head++;
  while (head + tail < most && a.at(-1 - tail) === b.at(-1 - tail)) tail++;
  return head + tail;
}

/** Whether each child is still in its place, changed or not. That is usual, and needs no search. */
function areInPlace(base: Part[], next: Part[]): boolean {
  let known: Set<string> | undefined;
  const isNew = ({ html }: Part) => !(known ??= new Set(base.map((part) => part.html))).has(html);
  const hasStayed = (before: Part, after: Part) =>
    before.id === after.id &&
    (!!before.id || before.html === after.html || (before.name === after.name && isNew(after)));
  return base.length === next.length && base.every((before, at) => hasStayed(before, next[at]!));
}

/** Finds out what became of an element's children. */
export function pairsOf(base: Part[], next: Part[]): Pair[] {
  if (areInPlace(base, next)) return base.map((before, at) => ({ before, after: next[at] }));
  const origins = new Map<Part, Part>();
  const taken = new Set<Part>();
  const take = (after: Part, before?: Part) => before && origins.set(after, before) && taken.add(before);
  const pass = (keyOf: (part: Part) => unknown, mustBeSame = false) => {
    const free = new Map<unknown, Part[]>();
    for (const part of base) {
      const key = !taken.has(part) && keyOf(part);
      if (key && !free.get(key)?.push(part)) free.set(key, [part]);
    }
    for (const part of next) {
      const found = origins.has(part) ? undefined : free.get(keyOf(part));
      if (!mustBeSame || found?.[0]?.html === part.html) take(part, found?.shift());
    }
  };
  const htmlOf = ({ html }: Part) => html;
  if (base.some(({ id }) => id)) pass(({ id }) => id, true);
  else for (const [from, to] of commonItems(base.map(htmlOf), next.map(htmlOf))) take(next[to]!, base[from]);
  pass(htmlOf);
  pass(({ id }) => id);

  const isFree = (part: Part) => !taken.has(part) && !origins.has(part);
  const inPlace = uniqueMatches<Part>(
    base,
    next.map((part) => origins.get(part)),
  );
  const matches = matchBetween(inPlace, base, next, (old, fresh) =>
    pairBlocks(old, fresh, {
      blocksWere: 'replaced',
      likeness(before, after) {
        if (!isFree(before) || !isFree(after)) return 0;
        if (before.name !== after.name && (before.id ?? after.id)) return 0;
        // Lists of equal length pair by position, and their HTML may be a whole document long, so it is not read.
        return 1 + (old.length === fresh.length ? 0 : sharedEnds(before.html, after.html));
      },
    }),
  );
  const pairs: Pair[] = [];
  let [from, to] = [0, 0];
  for (const [inBase, inNext] of [...matches, [base.length, next.length] as Match]) {
    for (; to < inNext; to++) pairs.push({ after: next[to], origin: origins.get(next[to]!) });
    for (; from < inBase; from++) pairs.push({ before: base[from] });
    if (from < base.length) pairs.push({ before: base[from++], after: next[to++] });
  }
  return pairs;
}
