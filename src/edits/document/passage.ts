import { type Block, type BlockRange, OBJECT, isBlank, readable } from './block.js';

/** The part of a block that a request is about, without the white space at its ends. */
export interface Passage extends BlockRange {
  id: string;
  source: Block;
  /** Its plain text. */
  text: string;
  /** For each unit of `text`, its offset in the block. */
  offsets: number[];
  /** The block holds nothing else. */
  whole: boolean;
}

const LINE_ENDS = /[\r\u2028\u2029]/g;

/** The offsets that plain text shows: no objects, and no space that only their absence would expose. */
function visibleOffsets(text: string, from: number, to: number): number[] {
  const offsets: number[] = [];
  for (let at = from; at < to; at++) {
    const char = text[at]!;
    const previous = offsets.at(-1);
    if (char === OBJECT) continue;
    if (previous === undefined && isBlank(char)) continue;
    if (previous !== undefined && previous < at - 1 && char === ' ' && text[previous] === ' ') continue;
    offsets.push(at);
  }
  while (isBlank(text[offsets.at(-1)!]!)) offsets.pop();
  return offsets;
}

export function textAt(block: Block, offsets: number[]): string {
  return offsets
    .map((offset) => block.text[offset])
    .join('')
    .replace(LINE_ENDS, '\n');
}

/** The passages for some ranges. A range without a visible character gives none. */
export function passagesOf(blocks: Block[], ranges: BlockRange[]): Passage[] {
  const passages: Passage[] = [];
  for (const range of ranges) {
    const source = blocks[range.block]!;
    const covered = source.text.slice(range.from, range.to);
    if (isBlank(readable(covered))) continue;
    const from = range.to - covered.trimStart().length;
    const to = range.from + covered.trimEnd().length;
    const offsets = visibleOffsets(source.text, from, to);
    const whole = isBlank(source.text.slice(0, from) + source.text.slice(to));
    const id = `s${passages.length + 1}`;
    passages.push({
      id,
      block: range.block,
      from,
      to,
      source,
      text: textAt(source, offsets),
      offsets,
      whole,
    });
  }
  return passages;
}

/** Nothing if there is no such block, or it has no visible character. */
export function wholePassageOf(blocks: Block[], block = -1): Passage | undefined {
  const source = blocks[block];
  return source && passagesOf(blocks, [{ block, from: 0, to: source.text.length }])[0];
}

/** Names a block that has no words, such as an empty cell. */
export function emptyPassageOf(blocks: Block[], block: number, id = ''): Passage {
  return { id, block, from: 0, to: 0, source: blocks[block]!, text: '', offsets: [], whole: true };
}

export function wholeRanges(blocks: Block[]): BlockRange[] {
  return blocks.map(({ text }, block) => ({ block, from: 0, to: text.length }));
}

/** The whole document, without its code blocks. */
export function proseOf(blocks: Block[]): Passage[] {
  return passagesOf(
    blocks,
    wholeRanges(blocks).filter(({ block }) => blocks[block]!.kind !== 'code'),
  );
}

export function plainText(passages: Passage[]): string {
  return passages.map((passage) => passage.text).join('\n\n');
}

/** In a code block every space counts, and nothing is markup. */
export function isCode(passages: Passage[]): boolean {
  return passages.length === 1 && passages[0]!.source.kind === 'code';
}

/** Splits at block boundaries into parts of at most `size` characters. A longer block is a part alone, never cut. */
export function splitIntoParts(passages: Passage[], size: number): Passage[][] {
  const parts: Passage[][] = [[]];
  let length = 0;
  for (const passage of passages) {
    if (size > 0 && length > 0 && length + passage.text.length > size) {
      parts.push([]);
      length = 0;
    }
    parts.at(-1)!.push(passage);
    length += passage.text.length + 2;
  }
  return parts;
}
