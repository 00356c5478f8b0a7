// Extracts one version from a file's model, as if all its tracked changes were rejected or accepted.

import { textOf } from '../../edits/document/block.js';
import {
  type Block,
  type Paragraph,
  type ParagraphPiece,
  type Row,
  type Tracked,
  isTable,
  paragraphsIn,
} from './model.js';

/** `old` is the text before the tracked changes, and `new` is the text with them. */
export type Version = 'old' | 'new';

export const isIn = (version: Version, { inserted, deleted }: Tracked) =>
  version === 'old' ? !inserted : !deleted;

export const hasContent = (pieces: ParagraphPiece[]) => pieces.some(({ text }) => /\S/.test(text));

const roleIn = (version: Version, { role, was }: Paragraph) => (version === 'old' && was?.role) || role;

const untracked = <Item extends Tracked>(item: Item): Item =>
  (item.inserted ?? item.deleted) ? { ...item, inserted: undefined, deleted: undefined } : item;

const piecesIn = (version: Version, { pieces }: Paragraph): ParagraphPiece[] =>
  pieces
    .filter((piece) => isIn(version, piece))
    .map((piece) => untracked(version === 'old' && piece.was ? { ...piece, look: piece.was.look } : piece));

export const rowsIn = (version: Version, rows: Row[]): Row[] =>
  rows
    .filter((row) => isIn(version, row))
    .map((row) => ({
      ...untracked(row),
      cells: row.cells.filter((cell) => isIn(version, cell)).map(untracked),
    }))
    .filter(({ cells }) => cells.length);

/**
 * The blocks of one version, with no tracked insertions or deletions left. Where paragraphs are joined in that
 * version, the first one with text decides the type of the result.
 */
export function versionOf(blocks: Block[], version: Version): Block[] {
  const result: Block[] = [];
  let open: { paragraph: Paragraph; hasText: boolean } | undefined;
  for (const block of blocks) {
    if (isTable(block)) {
      const rows = rowsIn(version, block.rows).map((row) => ({
        ...row,
        cells: row.cells.map((cell) => ({ ...cell, blocks: versionOf(cell.blocks, version) })),
      }));
      if (rows.length) [open] = [undefined, result.push({ ...block, rows })];
      continue;
    }
    const [pieces, role] = [piecesIn(version, block), roleIn(version, block)];
    if (!open) result.push((open = { paragraph: { pieces: [], role }, hasText: false }).paragraph);
    for (const piece of pieces) open.paragraph.pieces.push(piece);
    const ends = isIn(version, block);
    if (!open.hasText) open.paragraph.role = ends || hasContent(pieces) ? role : {};
    open.hasText ||= hasContent(pieces);
    if (ends) open = undefined;
  }
  return result;
}

/**
 * Adds a space where accepting a tracked join of two paragraphs would run one sentence into the next, as pandoc
 * does. A join within a word gets none. An import as suggestions must not use this, since it has to propose exactly
 * what the file says.
 */
export function spaceJoins(blocks: Block[]): void {
  const paragraphs = [...paragraphsIn(blocks)];
  const textAt = (at: number) => textOf(paragraphs[at]?.pieces.filter((piece) => isIn('new', piece)) ?? []);
  paragraphs.forEach(({ deleted, inserted, pieces }, at) => {
    if (deleted && !inserted && /[\p{Ll}.!?]$/u.test(textAt(at).slice(-2)) && /^\p{Lu}/u.test(textAt(at + 1)))
      pieces.push({ text: ' ', look: {}, inserted: deleted });
  });
}
