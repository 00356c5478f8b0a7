// The lines of a table as they are written.

import { type SourceBlock, rawOf } from './tree.js';

export interface RowParts {
  /** The first pipe, if the row has it. */
  lead: string;
  /** What stands between the pipes, with its padding. */
  cells: string[];
  /** The last pipe, if the row has it, and any white space after it. */
  trail: string;
}

export interface TableStyle {
  /** Whether the cells are padded so that the pipes stand below each other. */
  isAligned: boolean;
  hasOuterPipes: boolean;
  /** What stands between a pipe and a cell's text: a space or nothing. */
  cellPadding: string;
  /** The same for the row of dashes. */
  rulePadding: string;
}

export function partsOfRow(line: string): RowParts {
  const cells = [''];
  for (const [piece] of line.matchAll(/\\[\\|]|[^]/g)) {
    if (piece === '|') cells.push('');
    else cells[cells.length - 1] += piece;
  }
  const lead = line.startsWith('|') ? (cells.shift(), '|') : '';
  const trail = cells.length > 1 && !cells.at(-1)!.trim() ? `|${cells.pop()}` : '';
  return { lead, cells, trail };
}

/** The row of dashes, and the line end and the margin before it. */
export function ruleOf({ source, children: [header] }: SourceBlock): { gap: string; line: string } {
  const pattern = /([ \t]*[\r\n][\s>]*)([^\r\n]*)/y;
  pattern.lastIndex = header!.to;
  const [, gap, line] = pattern.exec(source)!;
  return { gap: gap!, line: line! };
}

export function styleOfTable(table: SourceBlock): TableStyle {
  const [header, ...rows] = table.children.map((row) => partsOfRow(rawOf(row)));
  const rule = partsOfRow(ruleOf(table).line);
  // The last cell is often left ragged, and one long row does not make a table unaligned.
  const widthsOf = ({ cells, trail }: RowParts) =>
    cells
      .slice(0, trail && cells.length === 1 ? 1 : -1)
      .map(({ length }) => length)
      .join();
  const aligned = [rule, ...rows].filter((row) => widthsOf(row) === widthsOf(header!));
  const paddingOf = ({ cells }: RowParts) => (cells.some((cell) => /^\s|\s$/.test(cell)) ? ' ' : '');
  return {
    isAligned: aligned.length * 2 > rows.length + 1,
    hasOuterPipes: !!header!.lead,
    cellPadding: paddingOf(header!),
    rulePadding: paddingOf(rule),
  };
}
