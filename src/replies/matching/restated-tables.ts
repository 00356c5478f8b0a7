// Recognises changes to a table's rows and columns in a reply that uses no table operation. Such a reply
// rewrites or empties cells, adds lines like `| a | b |`, or writes the whole table again.

import { OBJECT, sliceRuns, textOf } from '../../edits/document/block.js';
import { type GridCell, across, lineOf } from '../../edits/document/grid.js';
import type { Table } from '../../edits/document/layout.js';
import { type Passage, plainText } from '../../edits/document/passage.js';
import type { Group } from './align.js';
import { bagOf, overlap } from '../../edits/diff/likeness.js';
import { type NewCell, compareGrids, runsOfCell, wordsOfCell } from './compare-grids.js';
import { type Line, linesOfBlocks } from '../text/lines.js';
import { addMove } from '../changes/moving.js';
import type { ReplyEdits } from '../reply-edits.js';
import { joinedOrigin } from './restated-blocks.js';
import { tableEditsOf } from '../changes/table-edits.js';

/**
 * Tables with more rows than this are not compared as grids, because that compares every old row with every
 * new one.
 */
const MOST_ROWS = 400;
const PIPED = /^\|.*\|$/;

const chunks = <Item>(items: Item[], size: number) =>
  Array.from({ length: items.length / size }, (_, row) => items.slice(row * size, (row + 1) * size));

/**
 * Returns the passages of a table's cells, row by row. Returns `undefined` unless the table has no merged
 * cells, each cell is one block that was sent whole and is not being removed, and it has at most `MOST_ROWS`
 * rows.
 */
export function plainGridOf(table: Table, edits: ReplyEdits): Passage[][] | undefined {
  const cells = table.cells.flatMap((cell) => {
    const [block, other] = table.contents.get(cell)!;
    const passage = other === undefined ? edits.passageAt(block!) : undefined;
    return passage?.whole && !edits.has(passage.block, 'removes') ? [passage] : [];
  });
  const { row, column } = table.size;
  return cells.length === row * column && row <= MOST_ROWS ? chunks(cells, column) : undefined;
}

/** Returns the rows of cells of a reply's table, if the line is a table with a regular grid. */
const gridOfLine = ({ texts, columns }: Line): NewCell[][] | undefined =>
  columns
    ? chunks(
        texts!.map((runs) => ({ lines: linesOfBlocks([{ runs }]) })),
        columns,
      )
    : undefined;

/** Splits a line of the form `| a | b |` into its cells. */
function pipedCells({ text, runs }: Line): NewCell[] {
  const bars = Array.from(text.matchAll(/(?<!\\)\|/g), ({ index }) => index);
  return bars
    .slice(1)
    .map((end, at) => ({ lines: linesOfBlocks([{ runs: sliceRuns(runs, bars[at]! + 1, end) }]) }));
}

/**
 * Returns the table rows that a group adds after a cell: either lines like `| a | b |`, or the body of a
 * table that repeats this table's header. Returns `undefined` for any other group.
 */
function rowsIn({ passages, lines }: Group, header: string[]): NewCell[][] | undefined {
  if (passages.length) return undefined;
  if (lines.every(({ text, html }) => !html && PIPED.test(text))) return lines.map(pipedCells);
  const [first, ...rest] = (lines[0] && gridOfLine(lines[0])) ?? [];
  return first?.map(wordsOfCell).join('\n') === header.join('\n') ? rest : undefined;
}

/**
 * Removes each row or column, or the whole table, whose cells the reply has all emptied. One that holds an
 * image stays, because the model may not have seen the image.
 */
function cutEmptied(table: Table, emptied: Map<number, Group>, edits: ReplyEdits): void {
  const tableEdits = tableEditsOf(edits, table);
  const holdsPicture = (block: number) =>
    edits.asked.layout.pictures.some(({ ancestry }) =>
      ancestry.includes(edits.asked.layout.cells[block]!.cell.element),
    );
  for (const part of ['table', 'row', 'column'] as const) {
    const firsts =
      part === 'table'
        ? table.cells.slice(0, 1)
        : [
            ...new Map(
              table.cells.filter((cell) => cell.size[part] === 1).map((cell) => [cell[part], cell]),
            ).values(),
          ];
    for (const cell of firsts.filter((first) => table.contents.get(first)!.length)) {
      const blocks = tableEdits.blocksIn(part, cell);
      const groups = blocks.flatMap((block) => (!edits.has(block, 'removes') && emptied.get(block)) || []);
      const isGone = (block: number) =>
        !edits.blocks[block]!.text ||
        (emptied.get(block)?.passages[0]!.whole && !edits.blocks[block]!.text.includes(OBJECT));
      const isLine =
        part === 'table' || (table.size[across(part)] > 1 && table.size[part] > 1 && blocks.length > 1);
      if (groups.length && isLine && blocks.every(isGone) && !blocks.some(holdsPicture))
        tableEdits.cut(part, cell, joinedOrigin(...groups));
    }
  }
}

/**
 * Whether a table in the reply is a new version of a table in the document. It is if the two share half their
 * words, or have the same size and position.
 */
export function restatesTable(
  line: Pick<Line, 'runs' | 'texts' | 'columns'>,
  passages: Passage[],
  { size }: Table,
  isInPlace: boolean,
): boolean {
  const isSameSize = line.columns === size.column && line.texts!.length === size.row * size.column;
  return (
    !!line.columns &&
    ((isInPlace && isSameSize) || overlap(bagOf(plainText(passages)), bagOf(textOf(line.runs))) >= 0.5)
  );
}

function withRestatedTable(table: Table, groups: Group[], edits: ReplyEdits): Group[] {
  const { cells } = edits.asked.layout;
  const isInTable = ({ passages }: Group) =>
    passages.length > 0 && cells[passages[0]!.block]?.table === table;
  const [start, last] = [groups.findIndex(isInTable), groups.findLastIndex(isInTable)];
  const [cellGroups, olds] = [groups.filter(isInTable), plainGridOf(table, edits)];
  if (start < 0) return groups;
  const passages = cellGroups.flatMap((group) => group.passages);
  const replacing = (gone: Group[], found: Group[]) =>
    groups.flatMap((group, at) => (at === start ? found : gone.includes(group) ? [] : group));

  // If every cell is deleted and the reply adds a similar table, the two are compared. The table moves if the
  // new one stands elsewhere.
  if (olds && cellGroups.every(({ lines }) => !lines.length)) {
    const isBeside = (at: number) =>
      groups
        .slice(Math.min(at, last), Math.max(at, start))
        .every((group) => isInTable(group) || !group.passages.length || !group.lines.length);
    const at = groups.findIndex(
      (group, index) =>
        !group.passages.length && restatesTable(group.lines[0]!, passages, table, isBeside(index)),
    );
    const rewritten = groups[at];
    const origin = rewritten && joinedOrigin(rewritten, ...cellGroups);
    const hasMoved = rewritten && !isBeside(at);
    if (hasMoved) origin!.dependencyKeys.push(edits.newDependencyKey());
    const found =
      rewritten && compareGrids(table, olds, gridOfLine(rewritten.lines[0]!)!, origin!, edits, false);
    if (found) {
      const stays = (group: Group) => group.passages.length && group.lines.length && !isInTable(group);
      const previous = groups.slice(0, at).findLast(stays)?.passages.at(-1);
      if (hasMoved)
        addMove(
          edits,
          [passages[0]!],
          previous ? 'after' : 'before',
          previous ?? groups.find(stays)!.passages[0]!,
          origin!,
        );
      return replacing([...cellGroups, rewritten], found);
    }
  }

  // Collects the groups that add rows, each with the cell that it follows.
  const header = lineOf(table, 'row', 0).map((cell) =>
    cell ? (edits.blocks[table.contents.get(cell)![0]!]?.text ?? '') : '',
  );
  const added = new Map<Group, { cell: GridCell; rows: NewCell[][] }>();
  for (
    let at = start, cell: GridCell | undefined;
    at <= last || (at < groups.length && !groups[at]!.passages.length);
    at++
  ) {
    const group = groups[at]!;
    if (group.passages.length)
      cell = isInTable(group) ? cells[group.passages.at(-1)!.block]?.cell : undefined;
    const rows = cell && cellGroups.some(({ lines }) => lines.length) && rowsIn(group, header);
    const isCopy = (row: NewCell[]) =>
      olds?.some((old) => old.every(({ text }, column) => row[column] && text === wordsOfCell(row[column])));
    if (rows && !(group.lines[0]!.html && rows.some(isCopy))) added.set(group, { cell: cell!, rows });
  }

  const byBlock = new Map(cellGroups.map((group) => [group.passages[0]!.block, group]));
  const texts = new Set(passages.map(({ text }) => text));
  // If a cell's new text is the old text of another cell, the reply may have shifted rows by rewriting their
  // cells. The whole grid is then compared.
  const isShifted = cellGroups.some(
    (group) =>
      !group.isUnchanged &&
      group.lines.length &&
      texts.has(wordsOfCell(group)) &&
      wordsOfCell(group) !== group.passages[0]!.text,
  );
  const additions = [...added.values()];
  if (
    olds &&
    isShifted &&
    cellGroups.every((group) => group.passages.length === 1) &&
    additions.every(({ rows }) => rows.every(({ length }) => length === table.size.column))
  ) {
    const news = olds.flatMap((row, at) => {
      const now = row.map(({ block }): NewCell => byBlock.get(block) ?? { lines: [] });
      const isEmptied = now.every(({ lines }) => !lines.length) && row.some(({ text }) => text);
      return [
        ...(isEmptied ? [] : [now]),
        ...additions.flatMap(({ cell, rows }) => (cell.row === at ? rows : [])),
      ];
    });
    const found = compareGrids(table, olds, news, joinedOrigin(...cellGroups, ...added.keys()), edits, true);
    if (found) return replacing([...cellGroups, ...added.keys()], found);
  }

  for (const [group, { cell, rows }] of added)
    for (const row of rows)
      tableEditsOf(edits, table).add('row', 'after', cell, row.map(runsOfCell), joinedOrigin(group));
  cutEmptied(table, new Map([...byBlock].filter(([, { lines }]) => !lines.length)), edits);
  return groups.filter((group) => !added.has(group));
}

/**
 * Adds the changes to rows and columns that the groups imply to `edits`, and returns the groups that are left
 * to become changes of text.
 */
export function withRestatedTables(groups: Group[], edits: ReplyEdits): Group[] {
  return edits.names.tables.reduce((rest, table) => withRestatedTable(table, rest, edits), groups);
}
