// Finds the plainest spelling of a text that reads as intended. Rules for that would be as intricate as Markdown's
// grammar, so each candidate is parsed instead.

import { isSpace, isWrap } from './characters.js';
import type { Habits } from './habits.js';
import { headOf, inlineReadingOf, isCode } from './keys.js';
import { blanked, withMargin } from './margins.js';
import { type Definitions, readBlocks } from './read-blocks.js';
import type { Character } from './spelling.js';
import { type Mark, type Run, blocksIn } from './tree.js';
import { type Inline, type InlinePlace, type Span, isSpan, nested, writeInline } from './write-inline.js';

/** Where a text stands, as far as that changes how it is read. */
export interface TextPlace extends InlinePlace {
  /** A small document in which the text stands as it does in its place, between these two. */
  frame: [before: string, after: string];
}

/** After this many attempts, the precautions that are left stay, whether they are needed or not. */
const MOST_ATTEMPTS = 60;

/** Most sentences have none of this, and need no check. Lower case at the start may be MDX. */
const MAY_BE_MARKUP = /^(?!\p{Lu})\p{ASCII}|[\\`*_~[<&$|{#@\r\n]|[.:]\S/u;
const SIGN_ANYWHERE = /[\\`*_~[\]<&$|!{#(:@]/;
const SIGN_AT_START = /[-+=>.)]/;
/** These come in pairs, and to escape only one of a pair would look like a mistake. */
const PAIRED_SIGN = /[*_~`$]/;

const spansIn = (content: Inline[]): Span[] =>
  content.filter(isSpan).flatMap((span) => [span, ...spansIn(span.content)]);

const isLinked = (run?: Run) => !!run?.marks.some(({ type }) => type === 'link');
const isBare = ({ type, open }: Mark) => type === 'link' && open === '';

/** All that could be misread, in groups that are guarded together. The least welcome precautions come first. */
function precautionsFor(characters: Character[], content: Inline[]): Inline[][] {
  const groups = new Map<unknown, Character[]>();
  let line = '';
  for (const [at, character] of characters.entries()) {
    const { type, text, raw = text } = character;
    const around = [characters[at - 1], characters[at + 1]];
    const isSign =
      type === 'text' &&
      raw === text &&
      !isCode(character) &&
      (SIGN_ANYWHERE.test(text) || (SIGN_AT_START.test(text) && /^\d*$|www$/i.test(line)));
    const isInert =
      around.every(isSpace) || (text === '_' && around.every((near) => /^[^\W_]$/.test(near?.text ?? '')));
    const group = isSign && PAIRED_SIGN.test(text) && !isInert ? text + !character.origin : character;
    if (isSign || type === 'break' || isWrap(character) || (type === 'box' && !line))
      if (!groups.get(group)?.push(character)) groups.set(group, [character]);
    line = type === 'break' || isWrap(character) ? '' : line.slice(-10) + text;
  }
  const rankOf = ([first]: Character[]) => (isWrap(first!) ? 0 : first!.origin ? 1 : 2);
  const spans = spansIn(content).filter(({ mark }) => mark.type !== 'code');
  return [
    ...spans.map((span) => [span]),
    ...[...groups.values()].reverse().sort((a, b) => rankOf(a) - rankOf(b)),
  ];
}

/** In a cell, code cannot have a pipe after a backslash: the backslash that must escape the pipe would pair with it. */
function withPipeOutsideCode(character: Character, at: number, all: Character[]): Character {
  let start = at;
  while (character.text === '|' && all[start - 1]?.text === '\\' && isCode(all[start - 1]!)) start--;
  const marks = character.marks.filter(({ type }) => type !== 'code');
  return (at - start) % 2 ? { ...character, marks } : character;
}

/** MDX takes each `<` and `{` for code, and so a paragraph that starts with one of two keywords. */
function withMdxEscape(character: Character, at: number, all: Character[]): Character {
  if (character.type !== 'text' || isCode(character) || (character.raw ?? character.text) !== character.text)
    return character;
  const start = at
    ? ''
    : all
        .slice(0, 7)
        .map(({ text }) => text)
        .join('');
  if (/^(?:im|ex)port $/.test(start)) return { ...character, raw: `&#${start.charCodeAt(0)};` };
  return !character.origin && /[<{]/.test(character.text)
    ? { ...character, raw: `\\${character.text}` }
    : character;
}

/** An address that is typed as plain text may be read as a link, since a backslash in it would surprise more. */
function withoutUnaskedLinks(read: Run[], characters: Character[]): Run[] {
  const lettersIn = ({ type, text }: Run) => (type === 'text' ? [...text.replace(/\s/g, '')].length : 0);
  const letters = read.some(({ marks }) => marks.some(isBare)) ? characters.filter(lettersIn) : [];
  let at = 0;
  return read.map((run) => {
    const isAsked = isLinked(letters[at]);
    at += lettersIn(run);
    return isAsked ? run : { ...run, marks: run.marks.filter((mark) => !isBare(mark)) };
  });
}

/** Writes a text so that it reads as `given` in its place, with as few escapes as that takes. */
export function writeText(
  given: Character[],
  place: TextPlace,
  habits: Habits,
  definitions: Definitions,
): string {
  const spelt = habits.isMdx ? given.map(withMdxEscape) : given;
  const characters = place.isCell ? spelt.map(withPipeOutsideCode) : spelt;
  const content = nested(characters);
  const write = (groups: Iterable<Inline[]>) =>
    writeInline(content, place, habits, new Set([...groups].flat()));
  const plain = write([]);
  if (!MAY_BE_MARKUP.test(plain)) return plain;

  const [before, after] = place.frame;
  const blocksFor = (text: string) =>
    readBlocks(
      before + withMargin(text, place.margin, blanked(/^(?:. )?/.exec(before)![0])) + after,
      definitions,
    ).blocks.flatMap((block) => blocksIn(block));
  const structure = blocksFor('x').map(headOf).join();
  const wanted = inlineReadingOf(characters);
  const isUnlinked = characters.some((character) => isLinked(character.origin) && !isLinked(character));
  const readsRight = (text: string) => {
    const blocks = blocksFor(text);
    const runs = blocks.findLast((block) => block.runs)?.runs ?? [];
    const meant = isUnlinked ? runs : withoutUnaskedLinks(runs, characters);
    return blocks.map(headOf).join() === structure && inlineReadingOf(meant) === wanted;
  };
  if (readsRight(plain)) return plain;

  const all = precautionsFor(characters, content);
  const isTyped = ([first]: Inline[]) => !isSpan(first!) && !first!.origin && first!.type === 'text';
  // Some things cannot be guarded, such as a reference to a footnote that has gone.
  if (!readsRight(write(all)))
    return write(all.filter((group) => isTyped(group) && /[\\`*_~[<&]/.test((group[0] as Character).text)));
  const needed = new Set(all);
  let attempts = 0;
  const relax = (groups: Inline[][]) => {
    if (attempts++ >= MOST_ATTEMPTS) return;
    for (const group of groups) needed.delete(group);
    if (readsRight(write(needed))) return;
    for (const group of groups) needed.add(group);
    const half = groups.length >> 1;
    if (half) for (const part of [groups.slice(0, half), groups.slice(half)]) relax(part);
  };
  // The first group holds what was there before the edit, which is nearly always in order.
  for (const groups of [all.filter((group) => !isTyped(group)), all.filter(isTyped)])
    if (groups.length) relax(groups);
  return write(needed);
}
