// Writes a table. Its cells keep their padding, and new ones are padded as the others are.

import type { Habits } from './habits.js';
import { trailingBlanksOf, withMargin } from './margins.js';
import { type Origins, pairEqualOrInPlace } from './pairing.js';
import { type RowParts, type TableStyle, partsOfRow, ruleOf, styleOfTable } from './table-rows.js';
import { type Alignment, type Block, type SourceBlock, rawOf } from './tree.js';

const SHORTEST_RULE = 3;

interface TableContext {
  margin: string;
  habits: Habits;
  origins: Origins;
  textOf(cell: Block): string;
}

/** For each column of `next`, the column of `old` that it is. They are told by their headers. */
function pairColumns(old: SourceBlock, next: Block, { keyOf }: Origins): (number | undefined)[] {
  const [a, b] = [old, next].map(({ children: [header] }) => header!.children.map(keyOf)) as [
    string[],
    string[],
  ];
  if (a.length === b.length) return [...a.keys()];
  const matches = pairEqualOrInPlace(a, b);
  return b.map((_, column) => matches.find(([, inNew]) => inNew === column)?.[0]);
}

function padded(
  text: string,
  width: number,
  align: Alignment,
  { isAligned, cellPadding }: TableStyle,
): string {
  const room = isAligned ? Math.max(0, width - text.length - 2 * cellPadding.length) : 0;
  const left = align === 'right' ? room : align === 'center' ? room >> 1 : 0;
  const cell = cellPadding + ' '.repeat(left) + text + ' '.repeat(room - left) + cellPadding;
  return text || isAligned ? cell : ' ';
}

function dashesFor(align: Alignment, length: number): string {
  const [start, end] = [align === 'center' ? ':' : '', align === 'center' || align === 'right' ? ':' : ''];
  return start + '-'.repeat(Math.max(1, length - start.length - end.length)) + end;
}

function lineOf({ lead, cells, trail }: RowParts, isAsWritten: boolean): string {
  // Without a pipe, an empty cell at the edge would not count, and the row's start could be read as another block.
  const needsLead =
    cells.length < 2 ||
    !cells[0]!.trim() ||
    (!isAsWritten && /^\s*(?:[-+*#>\d]+[.)]?\s|[<`~$:[!{])/.test(cells[0]!));
  const line = cells.join('|');
  const start = lead || needsLead ? `|${line}` : line.trimStart();
  return trail ? start + trail : cells.at(-1)!.trim() ? (isAsWritten ? start : start.trimEnd()) : `${start}|`;
}

export function writeTable(next: Block, old: SourceBlock | undefined, context: TableContext): string {
  const { margin, habits, origins } = context;
  const style = old ? styleOfTable(old) : habits;
  const align = next.align!;
  const columns = old ? pairColumns(old, next, origins) : align.map(() => undefined);
  const hasSameColumns = old?.align!.length === align.length;
  const oldHeader = old && partsOfRow(rawOf(old.children[0]!));
  const pipe = style.hasOuterPipes ? '|' : '';
  const edges = { lead: pipe, trail: oldHeader ? oldHeader.trail.trim() : pipe };
  const widths = columns.map((column, at) => {
    if (column !== undefined) return oldHeader!.cells[column]!.length + Number(!column && !pipe);
    const longest = next.children.reduce(
      (most, row) => Math.max(most, context.textOf(row.children[at]!).length),
      SHORTEST_RULE,
    );
    return longest + 2 * style.cellPadding.length;
  });

  // The header stays the header, unless it has moved down or gone. Otherwise the rows are paired by their content.
  const paired = old ? origins.pair(old.children, next.children) : [];
  const rowOf = (row: Block, nth: number) => {
    const was = old?.children[paired[nth] ?? -1];
    const twin = was ?? (hasSameColumns ? origins.twinOf(row) : undefined);
    if (twin && origins.keyOf(twin) === origins.keyOf(row) && (nth || !paired[nth])) return rawOf(twin);
    const parts = was && partsOfRow(rawOf(was));
    const cells = row.children.map((cell, at) => {
      const column = columns[at] ?? -1;
      const written = parts?.cells[column];
      if (written !== undefined && origins.keyOf(was!.children[column]!) === origins.keyOf(cell))
        return written;
      const [before, after] = [/^[ \t]*/.exec(written ?? '')![0], trailingBlanksOf(written ?? '')];
      // A backslash right before the pipe would escape it.
      const text = context.textOf(cell).replace(/\\$/, after ? '\\' : '\\ ');
      return written && written !== before && text
        ? before + text + after
        : padded(text, written?.length ?? widths[at]!, align[at], style);
    });
    // Cells beyond the header's are not shown, and empty ones at the end need not be written.
    const extra = nth ? (parts?.cells.slice(old!.align!.length) ?? []) : [];
    while (nth && hasSameColumns && parts && cells.length > parts.cells.length && !cells.at(-1)!.trim())
      cells.pop();
    return lineOf(
      { ...(parts ?? edges), cells: [...cells, ...extra] },
      hasSameColumns && cells[0] === parts?.cells[0],
    );
  };

  const oldRule = old && ruleOf(old);
  const ruleParts = oldRule && partsOfRow(oldRule.line);
  const dashes = columns.map((column, at) => {
    const written = ruleParts?.cells[column ?? -1];
    if (written && (old!.align![column!] ?? 'left') === (align[at] ?? 'left')) return written;
    if (written) return written.replace(/[:-]+/, ({ length }) => dashesFor(align[at], length));
    const length = style.isAligned ? widths[at]! - 2 * style.rulePadding.length : SHORTEST_RULE;
    return style.rulePadding + dashesFor(align[at], length) + style.rulePadding;
  });
  const rule = lineOf({ ...(ruleParts ?? edges), cells: dashes }, true);

  const moved = (gap: string) => withMargin(gap, old!.margin, margin);
  const lines = next.children.map((row, nth) => {
    const at = paired[nth];
    const gap =
      at && at > 1 ? moved(old!.source.slice(old!.children[at - 1]!.to, old!.children[at]!.from)) : undefined;
    const first =
      at === 1
        ? /[\r\n]+[^\r\n]*$/.exec(old!.source.slice(old!.children[0]!.to, old!.children[1]!.from))![0]
        : undefined;
    return (nth ? (gap ?? (first ? moved(first) : habits.lineEnd + margin)) : '') + rowOf(row, nth);
  });
  return lines[0] + (oldRule ? moved(oldRule.gap) : habits.lineEnd + margin) + rule + lines.slice(1).join('');
}
