// Finds the tokens of the exported text in a later version, from the surest matches to the least sure.

import {
  type Match,
  commonItems,
  gapsAround,
  matchBetween,
  matchEnds,
  matchRun,
  sharedEnds,
  uniqueMatches,
} from '../../edits/diff/matching.js';
import type { Work } from '../../edits/work.js';
import { type Prose, type Sentence, type Token, isMark, isOfTable } from './prose.js';

/** Two sentences keep their common words only if those are at least this share of the shorter one. */
const LEAST_SHARE = 0.4;

/** Matches some tokens of two stretches. */
type Pass = (old: Token[], next: Token[]) => Match[];

/** A pass that looks only at the tokens that have a key. */
const among =
  (
    keyOf: (token: Token, before?: Token) => string | false | undefined,
    match: (a: string[], b: string[]) => Match[],
  ): Pass =>
  (old, next) => {
    const [a, b] = [old, next].map((tokens) =>
      tokens.flatMap((token, at) => {
        const key = keyOf(token, tokens[at - 1]);
        return key ? { key, at } : [];
      }),
    );
    const matches = match(...([a!, b!].map((list) => list.map(({ key }) => key)) as [string[], string[]]));
    return matches.map(([inOld, inNew]) => [a![inOld]!.at, b![inNew]!.at]);
  };

const sizeOf = ({ from, to }: Sentence) => to - from;

const sentences =
  (match: (a: string[], b: string[]) => Match[]): Pass =>
  (old, next) =>
    among(
      ({ sentence }, before) =>
        sentence !== before?.sentence && sentence && `${sentence.hash} ${sizeOf(sentence)}`,
      match,
    )(old, next).flatMap(([a, b]) => matchRun(a, b, sizeOf(old[a]!.sentence!)));

/** Cells that repeat one another's text must not be taken for their neighbours, so an unchanged grid comes first. */
const sameGrid = among(
  (token) => isOfTable(token) && token.key,
  (a, b) => (a.join() === b.join() ? matchRun(0, 0, a.length) : []),
);

/** Words that occur once come first, since they tell apart sentences that are much alike. */
const words: Pass = (old, next) => {
  const matches = among(
    ({ kind, key }) => kind === 'word' && key,
    (a, b) => matchBetween(uniqueMatches(a, b), a, b, commonItems),
  )(old, next);
  const counts = new Map<Sentence | undefined, number>();
  for (const { kind, sentence } of old.concat(next))
    if (kind === 'word') counts.set(sentence, (counts.get(sentence) ?? 0) + 1);
  const pairOf = ([a, b]: Match) => `${old[a]!.sentence!.from} ${next[b]!.sentence!.from}`;
  const shared = new Map<string, number>();
  for (const match of matches) shared.set(pairOf(match), (shared.get(pairOf(match)) ?? 0) + 1);
  return matches.filter((match) => {
    const least = Math.min(counts.get(old[match[0]]!.sentence)!, counts.get(next[match[1]]!.sentence)!);
    return shared.get(pairOf(match))! >= LEAST_SHARE * least;
  });
};

/** The first boundaries end the paragraph, cell and row of the words before them, so they are matched first. */
const boundaries = among(
  ({ kind, key }) => kind === 'boundary' && key[0],
  (a, b) => {
    const [head] = sharedEnds(a, b);
    const rest = commonItems(a.slice(head), b.slice(head));
    return [...matchRun(0, 0, head), ...rest.map(([inOld, inNew]): Match => [head + inOld, head + inNew])];
  },
);

const ends: Pass = (old, next) => {
  const keysOf = (tokens: Token[]) => tokens.map((token) => (token.kind === 'word' ? token : token.key));
  return matchEnds(...sharedEnds(keysOf(old), keysOf(next)), old.length, next.length);
};

export const range = (from: number, to: number) =>
  Array.from({ length: to - from }, (_, step) => from + step);

/** The tokens of sentences that stand elsewhere, with the space or the paragraph mark that went along. */
function movedIn(old: Prose, next: Prose, matches: Match[]): Map<number, number> {
  const [inOld, inNew] = [new Set(matches.map(([at]) => at)), new Set(matches.map(([, at]) => at))];
  const arrived = new Map(
    next.sentences.flatMap((each) => (inNew.has(each.from) ? [] : [[each.hash, each] as const])),
  );
  const moved = new Map<number, number>();
  for (const sentence of old.sentences.filter(({ from }) => !inOld.has(from))) {
    const twin = arrived.get(sentence.hash);
    if (!twin || sizeOf(twin) !== sizeOf(sentence)) continue;
    arrived.delete(sentence.hash);
    const [before, after] = [old.tokens[sentence.from - 1], old.tokens[sentence.to]];
    const isWhole = !before || before.kind === 'boundary' || moved.has(sentence.from - 1);
    const takesNext =
      after &&
      !after.sentence &&
      after.key === next.tokens[twin.to]?.key &&
      (after.kind === 'space' || (isMark(after) && isWhole));
    for (const [a, b] of matchRun(sentence.from, twin.from, sizeOf(sentence) + Number(!!takesNext)))
      moved.set(a, b);
  }
  return moved;
}

/**
 * For each token of `old`, its index in `next`, or -1. With `followsMoves`, that includes the sentences that stand
 * elsewhere, and so the indexes need not rise.
 */
export function* placesOf(old: Prose, next: Prose, followsMoves: boolean): Work<Int32Array> {
  const places = new Int32Array(old.tokens.length).fill(-1);
  let matches: Match[] = [];
  let moved = new Map<number, number>();
  function* run(...passes: Pass[]): Work<void> {
    const arrived = new Set(moved.values());
    for (const pass of passes) {
      const found: Match[] = [];
      for (const [nth, gap] of gapsAround(matches, old.tokens.length, next.tokens.length).entries()) {
        if (gap.oldFrom < gap.oldTo && gap.newFrom < gap.newTo) {
          const a = range(gap.oldFrom, gap.oldTo).filter((at) => !moved.has(at));
          const b = range(gap.newFrom, gap.newTo).filter((at) => !arrived.has(at));
          const own = pass(
            a.map((at) => old.tokens[at]!),
            b.map((at) => next.tokens[at]!),
          );
          for (const [inOld, inNew] of own) found.push([a[inOld]!, b[inNew]!]);
          yield;
        }
        if (matches[nth]) found.push(matches[nth]);
      }
      matches = found;
    }
  }
  yield* run(sentences(uniqueMatches), sameGrid, sentences(commonItems));
  if (followsMoves) moved = movedIn(old, next, matches);
  yield* run(words, boundaries, ends);
  // A paragraph that has another type is still the same paragraph.
  for (const [a, b] of [...matches, ...moved])
    if (old.tokens[a]!.key === next.tokens[b]!.key || isMark(old.tokens[a])) places[a] = b;
  return places;
}
