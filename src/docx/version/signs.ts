// Lays the blocks of a Word file out in one row, so that one merge serves words, paragraphs and tables alike.

import {
  type Block,
  type Cell,
  type Paragraph,
  type ParagraphPiece,
  type Row,
  type Table,
  type Tracked,
  isTable,
} from '../read/model.js';
import { isIn } from '../read/versions.js';

/** One UTF-16 unit of text, an anchor, the `mark` that ends a paragraph, the end of a cell or row, or a table's edge. */
export type Sign =
  | { kind: 'text'; of: ParagraphPiece; char: string; paragraph: Paragraph }
  | { kind: 'mark'; of: Paragraph }
  | { kind: 'cell'; of: Cell }
  | { kind: 'row'; of: Row }
  | { kind: 'open' | 'close'; of: Table & Tracked };

export function signsOf(blocks: Block[], signs: Sign[] = []): Sign[] {
  for (const block of blocks) {
    if (!isTable(block)) {
      for (const of of block.pieces)
        for (let at = 0; !at || at < of.text.length; at++)
          signs.push({ kind: 'text', of, char: of.text.charAt(at), paragraph: block });
      signs.push({ kind: 'mark', of: block });
      continue;
    }
    const ofAll = (fate: keyof Tracked) =>
      block.rows.every((row) => row[fate]) ? block.rows[0]?.[fate] : undefined;
    const table = { ...block, inserted: ofAll('inserted'), deleted: ofAll('deleted') };
    signs.push({ kind: 'open', of: table });
    for (const row of block.rows) {
      for (const cell of row.cells) signsOf(cell.blocks, signs).push({ kind: 'cell', of: cell });
      signs.push({ kind: 'row', of: row });
    }
    signs.push({ kind: 'close', of: table });
  }
  return signs;
}

/** The blocks for some signs, or `undefined` if their tables are not well-formed. */
export function blocksOfSigns(signs: Sign[]): Block[] | undefined {
  const outer: { blocks: Block[]; cells: Cell[]; rows: Row[] }[] = [];
  let [blocks, cells, rows, pieces] = [[] as Block[], [] as Cell[], [] as Row[], [] as ParagraphPiece[]];
  let last: Extract<Sign, { kind: 'text' }> | undefined;
  for (const sign of signs) {
    if (sign.kind === 'text') {
      if (last?.of === sign.of) pieces.at(-1)!.text += sign.char;
      else pieces.push({ ...sign.of, text: sign.char });
      last = sign;
      continue;
    }
    if (sign.kind === 'mark') blocks.push({ ...sign.of, pieces });
    else if (last && pieces.some(({ text }) => text)) blocks.push({ pieces, role: last.paragraph.role });
    [pieces, last] = [[], undefined];
    if (sign.kind === 'mark') continue;
    if (sign.kind === 'open') {
      outer.push({ blocks, cells, rows });
      [blocks, cells, rows] = [[], [], []];
    } else if (!outer.length || (sign.kind !== 'cell' && blocks.length)) return undefined;
    else if (sign.kind === 'cell') cells.push({ ...sign.of, blocks: blocks.splice(0) });
    else if (sign.kind === 'row') rows.push({ ...sign.of, cells: cells.splice(0) });
    else if (cells.length) return undefined;
    else {
      const table = { rows: rows.filter((row) => row.cells.length), rtl: sign.of.rtl, note: sign.of.note };
      ({ blocks, cells, rows } = outer.pop()!);
      if (table.rows.length) blocks.push(table);
    }
  }
  if (last) blocks.push({ pieces, role: last.paragraph.role });
  return outer.length ? undefined : blocks;
}

/** Copies signs, with other fields on what they belong to. Signs of one piece still share a piece afterwards. */
export function revised(signs: Sign[], fieldsFor: (sign: Sign) => object | undefined): Sign[] {
  const copies = new Map<Sign['of'], Sign['of']>();
  return signs.map((sign) => {
    const fields = !copies.has(sign.of) && fieldsFor(sign);
    if (fields) copies.set(sign.of, { ...sign.of, ...fields });
    return copies.has(sign.of) ? ({ ...sign, of: copies.get(sign.of) } as Sign) : sign;
  });
}

/** How many tables, at any depth, have rows of different widths. */
export function raggedTablesIn(blocks: Block[]): number {
  return blocks.filter(isTable).reduce((count, { rows }) => {
    const kept = rows
      .filter((row) => isIn('new', row))
      .map(({ cells }) => cells.filter((cell) => isIn('new', cell)));
    const widths = new Set(kept.map((cells) => cells.reduce((sum, { colspan }) => sum + colspan, 0)));
    return count + Number(widths.size > 1) + raggedTablesIn(kept.flat().flatMap((cell) => cell.blocks));
  }, 0);
}
