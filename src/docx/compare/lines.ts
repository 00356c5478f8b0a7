// Groups a file's blocks into the items that the comparison matches, and gives each block a key and a kind to match
// it by.

import { OBJECT } from '../../edits/document/block.js';
import type { Equation } from '../../equations/equation.js';
import {
  type Block,
  type Paragraph,
  type ParagraphPiece,
  type Table,
  isTable,
  paragraphsIn,
} from '../read/model.js';
import { type Version, hasContent, isIn, rowsIn } from '../read/versions.js';

/**
 * Paragraphs that are one paragraph before or after the tracked changes, because of a tracked split or join. Usually
 * it is a single paragraph.
 */
interface Line {
  paragraphs: Paragraph[];
}

export type Item = Line | Table;

const isLine = (item: Item): item is Line => 'paragraphs' in item;

export const blocksOf = (item: Item): Block[] => (isLine(item) ? item.paragraphs : [item]);

export const piecesIn = (blocks: Block[]): ParagraphPiece[] =>
  [...paragraphsIn(blocks)].flatMap(({ pieces }) => pieces);

const isRule = (block: Block) => !isTable(block) && !!block.role.ruled && !hasContent(block.pieces);

/** Whether a block shows anything in a version. */
export function existsIn(version: Version, block: Block): boolean {
  if (isTable(block)) return rowsIn(version, block.rows).length > 0;
  return isRule(block)
    ? isIn(version, block)
    : hasContent(block.pieces.filter((piece) => isIn(version, piece)));
}

export const itemExistsIn = (version: Version, item: Item) =>
  blocksOf(item).some((block) => existsIn(version, block));

/** The blocks that take part in the comparison. Empty paragraphs count as white space, and are left out. */
export const shownIn = (blocks: Block[]) => blocks.filter((block) => existsIn('new', block));

export function itemsOf(blocks: Block[]): Item[] {
  // For each block, the index of an earlier block that it is joined with in either version, or else its own index.
  const starts = blocks.map((_, at) => at);
  for (const version of ['old', 'new'] as const) {
    let open: number | undefined;
    blocks.forEach((block, at) => {
      if (isTable(block) || isRule(block)) return void (open = undefined);
      if (existsIn(version, block)) [starts[at], open] = [Math.min(starts[at]!, open ?? at), at];
      if (isIn(version, block)) open = undefined;
    });
  }
  const items: Item[] = [];
  for (let end = blocks.length, start; end > 0; end = start) {
    start = end - 1;
    for (let at = start; at >= start; at--) start = Math.min(start, starts[at]!);
    const first = blocks[start]!;
    items.push(isTable(first) ? first : { paragraphs: blocks.slice(start, end) as Paragraph[] });
  }
  return items.reverse().filter((item) => itemExistsIn('old', item) || itemExistsIn('new', item));
}

export const keyOfEquation = ({ latex, display }: Equation) => `$${latex}${display ? '$$' : '$'}`;

/**
 * The text of some blocks, with white space normalised. A picture counts as its alt text, since an export may have
 * written that in its place.
 */
export function keyOf(blocks: Block[]): string {
  const wordsOf = ({ pieces }: Paragraph) =>
    pieces
      .map(({ text, picture, equation }) =>
        picture ? ` ${picture.alt || OBJECT} ` : equation ? ` ${keyOfEquation(equation)} ` : text,
      )
      .join('');
  return Array.from(paragraphsIn(blocks), wordsOf).join(' ').replace(/\s+/g, ' ').trim();
}

export function kindOf(block: Block): 'table' | 'rule' | 'picture' | 'text' {
  if (isTable(block)) return 'table';
  if (isRule(block)) return 'rule';
  return block.pieces.every(({ text, picture }) => picture ?? !/\S/.test(text)) ? 'picture' : 'text';
}
