// Reads the text around an offset of a Markdown source, so that a place in the source can be found in the editor.

import { BLOCK_START, type Reading, SPACE, characterOf } from '../text-points.js';
import { spelledCharactersOf } from './characters.js';
import { readDocument } from './document.js';
import { lineStartOf } from './margins.js';
import { type Mark, type SourceBlock, blocksIn, rawOf } from './tree.js';

/** How much of the source is read on each side of an offset. Much of that may be markup. */
const REACH = 1000;

type Add = (character: string, place: number) => void;

function readText(block: SourceBlock, add: Add): void {
  const raw = rawOf(block);
  let [at, open] = [0, [] as Mark[]];
  const pass = (spelling = '') => {
    const found = raw.indexOf(spelling, at);
    if (found >= 0) at = found + spelling.length;
  };
  for (const { type, text, marks, raw: spelling } of spelledCharactersOf(block, block.margin)) {
    for (const mark of open.toReversed()) if (!marks.includes(mark)) pass(mark.close);
    for (const mark of marks) if (!open.includes(mark)) pass(mark.open);
    open = marks;
    pass(spelling ?? text);
    if (type !== 'hidden') add(type === 'text' ? characterOf(text) : SPACE, block.from + at);
  }
}

function readCode(block: SourceBlock, add: Add): void {
  const raw = rawOf(block);
  let at = /^(?:```|~~~).*\r?\n?/.exec(raw)?.[0].length ?? 0;
  add(BLOCK_START, block.from + at);
  for (const character of block.text!) {
    const found = raw.indexOf(character, at);
    if (found >= 0) at = found + character.length;
    add(characterOf(character), block.from + at);
  }
}

/** Whether the editor starts a container with an empty paragraph, which the source does not have. */
const startsBlank = ({ type, children: [first] }: SourceBlock) =>
  type === 'item' ? !first || first.type === 'list' : (type === 'quote' || type === 'footnote') && !first;

/** As `readingAround` does for HTML. A block starts where its line does, before any marker. */
export function markdownAround(source: string, offset: number): Reading<number> {
  const { characters, places }: Reading<number> = { characters: [], places: [] };
  const isNear = (from: number, to: number) => from <= offset + REACH && to >= offset - REACH;
  for (const { block: top, from, to } of readDocument(source).placed) {
    if (!isNear(from, to)) continue;
    const shift = from - top.from;
    const add: Add = (character, place) => void (places[characters.push(character) - 1] = place + shift);
    for (const block of blocksIn(top).filter((each) => isNear(each.from + shift, each.to + shift))) {
      if (block.type === 'code') readCode(block, add);
      else if (block.type === 'cell') add(BLOCK_START, block.from + Number(block.source[block.from] === '|'));
      else if (block.runs || startsBlank(block)) add(BLOCK_START, lineStartOf(block.source, block.from));
      if (block.runs) readText(block, add);
    }
  }
  return { characters, places };
}
