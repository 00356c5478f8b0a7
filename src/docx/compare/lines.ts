import { OBJECT } from '../../edits/document/block.js';
import { type Block, type Paragraph, type Piece, type Table, isTable, paragraphsIn } from '../read/model.js';
import { type Version, hasContent, isIn, rowsIn } from '../read/versions.js';

/** Paragraphs that tracked splits and joins tie together. Most are a single one. */
interface Line {
  paragraphs: Paragraph[];
}

export type Item = Line | Table;

const isLine = (item: Item): item is Line => 'paragraphs' in item;

export const blocksOf = (item: Item): Block[] => (isLine(item) ? item.paragraphs : [item]);

export const piecesIn = (blocks: Block[]): Piece[] =>
  [...paragraphsIn(blocks)].flatMap(({ pieces }) => pieces);

const isRule = (block: Block) => !isTable(block) && !!block.role.ruled && !hasContent(block.pieces);

export function existsIn(version: Version, block: Block): boolean {
  if (isTable(block)) return rowsIn(version, block.rows).length > 0;
  return isRule(block)
    ? isIn(version, block)
    : hasContent(block.pieces.filter((piece) => isIn(version, piece)));
}

export const itemExistsIn = (version: Version, item: Item) =>
  blocksOf(item).some((block) => existsIn(version, block));

/** The blocks that are compared. Empty paragraphs are only white space. */
export const shownIn = (blocks: Block[]) => blocks.filter((block) => existsIn('new', block));

export function itemsOf(blocks: Block[]): Item[] {
  /** For each block: the first that is on its line. */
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

/** What something says, whatever its white space. A picture counts as its alt text, which may stand in for it. */
export function keyOf(blocks: Block[]): string {
  const wordsOf = ({ pieces }: Paragraph) =>
    pieces.map(({ text, picture }) => (picture ? ` ${picture.alt || OBJECT} ` : text)).join('');
  return Array.from(paragraphsIn(blocks), wordsOf).join(' ').replace(/\s+/g, ' ').trim();
}

export function kindOf(block: Block): 'table' | 'rule' | 'picture' | 'text' {
  if (isTable(block)) return 'table';
  if (isRule(block)) return 'rule';
  return block.pieces.every(({ text, picture }) => picture ?? !/\S/.test(text)) ? 'picture' : 'text';
}
