import { type Block, type Paragraph, type Piece, type Row, type Tracked, isTable } from './model.js';

/** The text before its tracked changes, or with them. */
export type Version = 'old' | 'new';

export const isIn = (version: Version, { inserted, deleted }: Tracked) =>
  version === 'old' ? !inserted : !deleted;

export const hasContent = (pieces: Piece[]) => pieces.some(({ text }) => /\S/.test(text));

const roleIn = (version: Version, { role, was }: Paragraph) => (version === 'old' && was?.role) || role;

const untracked = <Part extends Tracked>(part: Part): Part =>
  (part.inserted ?? part.deleted) ? { ...part, inserted: undefined, deleted: undefined } : part;

const piecesIn = (version: Version, { pieces }: Paragraph): Piece[] =>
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

/** One version, with nothing inserted or deleted. Of paragraphs that are one in it, the first with any text says what that is. */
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
