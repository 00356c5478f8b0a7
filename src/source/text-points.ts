// Names a position by the text around it, in a way that is the same in a source and in the editor's tree.

import { SOURCE_BLOCK_TAGS } from '../html/blocks.js';
import { endOf, piecesOf } from '../html/tokenizer.js';
import { type Decode, TEXT_ATOM } from './html/tokens.js';

/** Some text as it is read, with the place after each character. */
export interface Reading<Place> {
  /** Each is a code point, `BLOCK_START`, or `SPACE`, which also stands for a line break, an image or an equation. */
  characters: string[];
  places: Place[];
}

/** The characters on each side without the spaces, which the two spell differently, and the spaces just before. */
export interface TextPoint {
  before: string;
  after: string;
  spaces: number;
}

export const [BLOCK_START, SPACE] = ['\n', ' '];
/** How many characters on each side describe a point. */
export const CONTEXT = 30;
/** How much of the source is read on each side of an offset. Most of that may be markup. */
const REACH = 3000;

export const characterOf = (text: string) => (/^[\s\ufffc]$/.test(text) ? SPACE : text);

/** Reads the source around an offset. Its places are offsets. */
export function readingAround(source: string, offset: number, decode: Decode): Reading<number> {
  const start = Math.max(0, source.lastIndexOf('<', offset - REACH), offset - 2 * REACH);
  const { characters, places }: Reading<number> = { characters: [], places: [] };
  // Where the block starts whose content has yet to come. A block that only holds other blocks does not count.
  let blockStart: number | undefined = start ? undefined : 0;
  let isOpen = false;
  const add = (character: string | undefined, place: number) => {
    if (blockStart !== undefined) places[characters.push(BLOCK_START) - 1] = blockStart;
    if (character) places[characters.push(character) - 1] = place;
    blockStart = undefined;
  };
  for (const piece of piecesOf(source.slice(start, offset + REACH))) {
    const { kind, name, html, from } = piece;
    if (kind === 'text') {
      for (const { 0: atom, index } of html.matchAll(TEXT_ATOM))
        if (blockStart === undefined || !/[\t\n\f\r ]/.test(atom))
          add(characterOf(atom[0] === '&' ? decode(atom) : atom), start + from + index + atom.length);
    } else if (SOURCE_BLOCK_TAGS.includes(name)) {
      if (kind === 'close' && isOpen && blockStart !== undefined) add(undefined, 0);
      [blockStart, isOpen] = [start + endOf(piece), kind === 'open'];
    } else if (name === 'br' || name === 'math' || (name === 'img' && blockStart === undefined))
      add(SPACE, start + endOf(piece));
  }
  return { characters, places };
}

const withoutSpaces = (characters: string[]) => characters.filter((character) => character !== SPACE);

/** The point after the first `count` characters. */
export function pointAfter({ characters }: Reading<unknown>, count: number): TextPoint {
  const before = characters.slice(0, count);
  return {
    before: withoutSpaces(before).slice(-CONTEXT).join(''),
    after: withoutSpaces(characters.slice(count)).slice(0, CONTEXT).join(''),
    spaces: count - 1 - before.findLastIndex((character) => character !== SPACE),
  };
}

/** The place of a point, if the reading has it exactly once. */
export function placeOf<Place>({ characters, places }: Reading<Place>, point: TextPoint): Place | undefined {
  const [text, wanted] = [withoutSpaces(characters).join(''), point.before + point.after];
  const found = text.indexOf(wanted);
  if (found < 0 || found !== text.lastIndexOf(wanted) || !point.before) return undefined;
  let at = -1;
  for (let left = found + point.before.length; left > 0;)
    if (characters[++at] !== SPACE) left -= characters[at]!.length;
  for (let left = point.spaces; left > 0 && characters[at + 1] === SPACE; left--) at++;
  return places[at];
}
