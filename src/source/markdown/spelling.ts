// Gives each character of an edited text the spelling that it has in the source: its escape, its line end, and the
// delimiters of its formatting.

import {
  type Gap,
  type Match,
  commonItems,
  gapsAround,
  matchBetween,
  matchEnds,
  matchRun,
  sharedEnds,
} from '../../edits/diff/matching.js';
import { oncePer } from '../../edits/once-per.js';
import { charactersOf, isSpace, isWrap, spelledCharactersOf } from './characters.js';
import { isCode, markKeyOf, objectKeyOf } from './keys.js';
import type { TextOrigins } from './pairing.js';
import type { Mark, Run } from './tree.js';

/** A text that may be wholly new takes over only stretches of this many characters, or all of itself. */
const SHORTEST_STRETCH = 12;
const LETTER = /^[\p{L}\p{N}]$/u;

export interface Character extends Run {
  /** The character of the source that this one is. */
  origin?: Run;
  /** For a new character: one of the source whose place it has taken. */
  replaces?: Run;
}

/** A picture stays the same one when its alternative text changes. */
const valueOf = (run: Run) =>
  run.type === 'text'
    ? run.text.replace('\u00a0', ' ')
    : objectKeyOf(run.type === 'image' ? { ...run, text: '' } : run);

function matchWords(old: string[], next: string[]): Match[] {
  const wordsIn = (values: string[]) => {
    const starts = [...values.keys()].filter(
      (at) => !LETTER.test(values[at]!) || !LETTER.test(values[at - 1] ?? ''),
    );
    return { starts, words: starts.map((start, nth) => values.slice(start, starts[nth + 1]).join('')) };
  };
  const [a, b] = [wordsIn(old), wordsIn(next)];
  const words = commonItems(a.words, b.words).flatMap(([inOld, inNew]) =>
    matchRun(a.starts[inOld]!, b.starts[inNew]!, (a.starts[inOld + 1] ?? old.length) - a.starts[inOld]!),
  );
  return matchBetween(words, old, next, (gone, added) =>
    matchEnds(...sharedEnds(gone, added), gone.length, added.length),
  );
}

/** Compares only what lies between the whole words with which two texts start and end alike. */
function matchEdit(old: string[], next: string[]): Match[] {
  const isInWord = (values: string[], at: number) =>
    LETTER.test(values[at - 1] ?? '') && LETTER.test(values[at] ?? '');
  let [head] = sharedEnds(old, next);
  while (isInWord(old, head) || isInWord(next, head)) head--;
  let [tail] = sharedEnds(old.slice(head).reverse(), next.slice(head).reverse());
  while (tail && (isInWord(old, old.length - tail) || isInWord(next, next.length - tail))) tail--;
  const between = matchWords(old.slice(head, old.length - tail), next.slice(head, next.length - tail));
  return [
    ...matchRun(0, 0, head),
    ...between.map(([inOld, inNew]): Match => [head + inOld, head + inNew]),
    ...matchRun(old.length - tail, next.length - tail, tail),
  ];
}

function stretchesOf(matches: Match[]): Match[][] {
  const stretches: Match[][] = [];
  for (const match of matches) {
    const last = stretches.at(-1)?.at(-1);
    if (last?.[0] === match[0] - 1 && last[1] === match[1] - 1) stretches.at(-1)!.push(match);
    else stretches.push([match]);
  }
  return stretches;
}

/** Matches a text that may be wholly new, or the second half of a split. */
function matchPart(old: string[], next: string[]): Match[] {
  // That half is looked for as a whole, since a diff might scatter it over the first half.
  const textOf = (values: string[]) => values.map((value) => (value.length > 1 ? '\ufffc' : value)).join('');
  const part = textOf(next);
  const at = textOf(old).lastIndexOf(part.trim());
  const found = at < 0 ? [] : matchRun(at, part.length - part.trimStart().length, part.trim().length);
  if (found.length && found.every(([inOld, inNew]) => old[inOld] === next[inNew])) return found;
  return stretchesOf(matchWords(old, next))
    .filter(({ length }) => length >= SHORTEST_STRETCH)
    .flat();
}

/** Where an edit has removed a line end, the nearest space takes its place, so that the lines around it stay as they are. */
function keepWraps(old: Run[], next: Character[], gaps: Gap[]): void {
  for (const { oldFrom, oldTo, newFrom, newTo } of gaps) {
    const wrap =
      oldFrom &&
      oldTo < old.length &&
      old.slice(oldFrom, oldTo).findLast((run) => isWrap(run) && isSpace(run));
    const near = wrap ? next.slice(Math.max(0, newFrom - 1), newTo + 1).filter(isSpace) : [];
    if (wrap && near.length && !near.some(isWrap)) near.at(-1)!.raw = wrap.raw;
    // Words that were added where a line ends could be on either line. They go on the first, as when typing on.
    const [before, last] = [next[newFrom - 1], next[newTo - 1]!];
    if (
      oldFrom === oldTo &&
      newTo > newFrom + 1 &&
      newTo < next.length &&
      isSpace(before) &&
      isWrap(before!) &&
      isSpace(last)
    )
      [before!.raw, last.raw] = [undefined, before!.raw];
  }
}

/** Replaces the marks of the edited text with those of the source, which know their delimiters. */
function inheritMarks(old: Run[], next: Character[]): void {
  const all = [...new Set(old.flatMap(({ marks }) => marks))];
  // The characters of one run share their list of marks.
  const byKey = oncePer((marks: Mark[]) => new Map(marks.map((mark) => [markKeyOf(mark), mark])));
  const wanted = next.map(({ marks }) => byKey(marks));
  const ownOf = (at: number, key: string) =>
    (next[at]?.origin ?? next[at]?.replaces)?.marks.filter((mark) => markKeyOf(mark) === key) ?? [];
  const places = new Map(old.map((run, at) => [run, at]));
  let previous = new Map<string, Mark[]>();
  for (const [at, character] of next.entries()) {
    if (!character.marks.length && !previous.size) continue;
    const current = new Map<string, Mark[]>();
    for (const [key, mark] of wanted[at]!) {
      const [own, before] = [ownOf(at, key), previous.get(key)];
      if (before) {
        // Two stretches that touch become one, unless they did in the source too.
        const last = next[at - 1]!.origin;
        const touched =
          last && places.get(last)! + 1 === places.get(character.origin!) && ownOf(at - 1, key)[0];
        current.set(key, own[0] && (own[0] === before[0] || (touched && touched !== own[0])) ? own : before);
        continue;
      }
      let first = at;
      while (wanted[first + 1]?.has(key) && !ownOf(first, key).length) first++;
      // A link that has moved within the text is still written as it was, such as by a reference.
      const spare = () => all.find((each) => each.type === 'link' && markKeyOf(each) === key);
      current.set(key, ownOf(first, key).length ? ownOf(first, key) : [spare() ?? { ...mark }]);
    }
    const depthOf = (mark: Mark) => (all.includes(mark) ? all.indexOf(mark) : all.length);
    character.marks = [...current.values()].flat().sort((a, b) => depthOf(a) - depthOf(b));
    previous = current;
  }
}

/** Drops the spaces that Markdown would not keep: those at the edge of a line, and all but one in a row. */
function withoutSpareSpaces(characters: Character[]): Character[] {
  const isSpare = (run: Run) => isSpace(run) && /^[\s>]*$/.test(run.raw ?? '') && run.raw !== '\u00a0';
  const kept: Character[] = [];
  for (const character of characters) {
    while (character.type === 'break' && kept.at(-1) && isSpare(kept.at(-1)!)) kept.pop();
    const last = kept.at(-1);
    if (!isSpare(character) || (last && last.type !== 'break' && !isSpare(last))) kept.push(character);
    else if (last && isSpare(last) && character.raw && !isWrap(last)) last.raw = character.raw;
  }
  // Only a tag can be the last break of a block.
  const isLoose = (run?: Run) => !!run && (isSpare(run) || (run.type === 'break' && run.raw?.[0] !== '<'));
  while (isLoose(kept.at(-1))) kept.pop();
  return kept;
}

/** Puts what does not show back between the characters that have stayed around it. */
function withHidden(all: Run[], next: Character[], isEdit: boolean): Character[] {
  const [before, after] = [new Map<Run | undefined, Run[]>(), new Map<Run | undefined, Run[]>()];
  const placeOf = ({ origin, replaces }: Character) => origin ?? replaces;
  const kept = new Set(next.map(placeOf));
  for (let at = 0; at < all.length; at++) {
    const start = at;
    while (all[at]?.type === 'hidden') at++;
    const hidden = all.slice(start, at);
    if (isEdit && !start) before.set(placeOf(next[0]!), hidden);
    else if (start && kept.has(all[start - 1])) after.set(all[start - 1], hidden);
    else if (all[at] && hidden.length) before.set(all[at], hidden);
  }
  return next.flatMap((character, at) => {
    const around = next.slice(Math.max(0, at - 1), at + 2).flatMap(({ marks }) => marks);
    const placed = (runs: Run[] = []) =>
      runs.splice(0).map((run) => ({ ...run, marks: run.marks.filter((mark) => around.includes(mark)) }));
    return [...placed(before.get(placeOf(character))), character, ...placed(after.get(placeOf(character)))];
  });
}

/** The characters of an edited text. Each has its `raw` spelling if it was in the source, for lines with this margin. */
export function spelled(runs: Run[], origins: TextOrigins | undefined, margin: string): Character[] {
  const all = origins?.blocks.flatMap((block) => spelledCharactersOf(block, margin)) ?? [];
  const old = all.filter(({ type }) => type !== 'hidden');
  const next: Character[] = charactersOf(
    runs.filter(({ type }) => type !== 'hidden').map((run) => ({ ...run, raw: undefined })),
  );
  const matches = (origins?.isEdit ? matchEdit : matchPart)(old.map(valueOf), next.map(valueOf));
  const gaps = origins?.isEdit
    ? gapsAround(matches, old.length, next.length).filter(
        (gap) => gap.oldTo > gap.oldFrom || gap.newTo > gap.newFrom,
      )
    : [];
  for (const [inOld, inNew] of matches) next[inNew]!.origin = old[inOld];
  for (const { oldFrom, oldTo, newFrom, newTo } of gaps)
    for (let at = newFrom; at < newTo && oldTo > oldFrom; at++)
      next[at]!.replaces =
        old[at === newTo - 1 && at > newFrom ? oldTo - 1 : Math.min(oldFrom + at - newFrom, oldTo - 1)];
  const isWordLike = (run?: Run) => !!run && run.type !== 'break' && valueOf(run) !== ' ';
  for (const [at, character] of next.entries()) {
    const { origin, text } = character;
    // The editor writes a space as a no-break space wherever HTML would collapse it, so only one between words is meant.
    const isExact =
      valueOf(character) !== ' ' ||
      (isWordLike(next[at - 1]) && isWordLike(next[at + 1]) && !isCode(character));
    const isAsBefore = origin && isCode(origin) === isCode(character) && (!isExact || origin.text === text);
    if (isAsBefore) character.raw = origin.raw;
    else if (isExact && text === '\u00a0') character.raw = text;
    if (!isExact) character.text = ' ';
  }
  keepWraps(old, next, gaps);
  inheritMarks(old, next);
  const kept = withoutSpareSpaces(next);
  return all.length > old.length && kept.length ? withHidden(all, kept, origins!.isEdit) : kept;
}
