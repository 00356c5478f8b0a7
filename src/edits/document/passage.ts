import type { Scope } from '../../protocol/types.js';
import { type Block, type BlockRange, OBJECT, isBlank } from './block.js';

/** The part of a block that a request is about, without the white space at its ends. */
export interface Passage extends BlockRange {
  /** The id by which a model refers to the passage, such as `s1`. */
  id: string;
  source: Block;
  /** The passage's plain text, without inline objects. */
  text: string;
  /** For each UTF-16 unit of `text`, its offset in the block. All units of a ruby's base text have one offset. */
  offsets: number[];
  /** Whether the passage covers the whole block, apart from white space. */
  whole: boolean;
}

const LINE_ENDS = /[\r\u2028\u2029]/g;

/**
 * The offsets of the characters that plain text shows. Objects are left out, and so is any leading, trailing or
 * double space that results.
 */
function visibleOffsets({ text, rubies }: Block, from: number, to: number): number[] {
  const offsets: number[] = [];
  for (let at = from; at < to; at++) {
    const char = text[at]!;
    const previous = offsets.at(-1);
    if (char === OBJECT && !rubies?.has(at)) continue;
    if (previous === undefined && isBlank(char)) continue;
    if (previous !== undefined && previous < at - 1 && char === ' ' && text[previous] === ' ') continue;
    offsets.push(at);
  }
  while (isBlank(text[offsets.at(-1)!]!)) offsets.pop();
  return offsets;
}

/** Repeats the offset of each ruby, once for each unit of its base text. */
export const spelledOut = ({ rubies }: Block, offsets: number[]): number[] =>
  rubies ? offsets.flatMap((at) => new Array<number>(rubies.get(at)?.text.length ?? 1).fill(at)) : offsets;

export function textAt(block: Block, offsets: number[]): string {
  return offsets
    .map((offset, at) =>
      offset === offsets[at - 1] ? '' : (block.rubies?.get(offset)?.text ?? block.text[offset]),
    )
    .join('')
    .replace(LINE_ENDS, '\n');
}

/** Creates a passage for each range, skipping ranges that have no visible character. */
export function passagesOf(blocks: Block[], ranges: BlockRange[]): Passage[] {
  const passages: Passage[] = [];
  for (const range of ranges) {
    const source = blocks[range.block]!;
    const covered = source.text.slice(range.from, range.to);
    const from = range.to - covered.trimStart().length;
    const to = range.from + covered.trimEnd().length;
    const offsets = spelledOut(source, visibleOffsets(source, from, to));
    if (!offsets.length) continue;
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

/** The passage for a whole block, or undefined if the block does not exist or has no visible character. */
export function wholePassageOf(blocks: Block[], block = -1): Passage | undefined {
  const source = blocks[block];
  return source && passagesOf(blocks, [{ block, from: 0, to: source.text.length }])[0];
}

/** Creates a passage for a block with no text, such as an empty cell, so that a reply can refer to it. */
export function emptyPassageOf(blocks: Block[], block: number, id = ''): Passage {
  return { id, block, from: 0, to: 0, source: blocks[block]!, text: '', offsets: [], whole: true };
}

export function wholeRanges(blocks: Block[]): BlockRange[] {
  return blocks.map(({ text }, block) => ({ block, from: 0, to: text.length }));
}

/** The passages of the whole document, except for its code blocks. */
export function proseOf(blocks: Block[]): Passage[] {
  return passagesOf(
    blocks,
    wholeRanges(blocks).filter(({ block }) => blocks[block]!.kind !== 'code'),
  );
}

/** The passages of the whole document. Only a request with an instruction from the writer includes code. */
export const passagesFor = (blocks: Block[], isInstructed: boolean): Passage[] =>
  isInstructed ? passagesOf(blocks, wholeRanges(blocks)) : proseOf(blocks);

/**
 * The passages that a request's `source` holds, and that a reply in plain text answers. Code is among them only if it
 * was selected, or if there is nothing else.
 */
export function sourcePassagesOf(passages: Passage[], scope: Scope): Passage[] {
  const prose = passages.filter(({ source }) => source.kind !== 'code');
  return scope === 'document' && prose.length ? prose : passages;
}

export function plainText(passages: Passage[]): string {
  return passages.map((passage) => passage.text).join('\n\n');
}

/** Whether the passages are a single code block, in which white space is significant and nothing is markup. */
export function isCode(passages: Passage[]): boolean {
  return passages.length === 1 && passages[0]!.source.kind === 'code';
}

/**
 * Divides passages into parts of at most `size` characters, or not at all if `size` is 0. A longer passage is
 * never cut, and forms a part by itself.
 */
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
