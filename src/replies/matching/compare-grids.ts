// Compares a table with the grid of cells that a reply gives for it, to find which rows and columns were
// inserted, removed or reordered.

import type { Table } from '../../edits/document/layout.js';
import type { Passage } from '../../edits/document/passage.js';
import type { Side } from '../../edits/document/tree.js';
import type { Group } from './align.js';
import { pairBlocks } from '../../edits/diff/block-pairing.js';
import { bagOf, overlap } from '../../edits/diff/likeness.js';
import { blocksOf } from '../text/lines.js';
import type { ReplyEdits, ReplyOrigin } from '../reply-edits.js';
import { tableEditsOf } from '../changes/table-edits.js';

/** The new content of one cell, as the reply gives it. */
export type NewCell = Pick<Group, 'lines' | 'segment' | 'origin'>;

export const wordsOfCell = ({ lines }: NewCell) => lines.map(({ text }) => text).join('\n');
export const runsOfCell = ({ lines }: NewCell) => blocksOf(lines).flatMap(({ runs }) => runs);
const indexesOf = (list: unknown[]) => [...list.keys()];

/**
 * Maps the index of each new row to that of the old row with the most similar words. A row that resembles
 * none is paired by its position where possible. Columns are paired the same way.
 */
function pairedLines(olds: string[][], news: string[][]): Map<number, number> {
  const bags = (lines: string[][]) => lines.map((cells) => bagOf(cells.join(' ')));
  const [before, after] = [bags(olds), bags(news)];
  const matches = pairBlocks(indexesOf(olds), indexesOf(news), {
    blocksWere: 'moved',
    distance: (old, next) => Math.abs(old - next),
    likeness(old, next) {
      const score = overlap(before[old]!, after[next]!);
      // Of two rows that are equally similar, the one with the same first cell wins.
      return score >= 0.5 ? score + Number(olds[old]![0] === news[next]![0]) / 10 : 0;
    },
  });
  const pairs = new Map(matches.map(([old, next]) => [next, old]));
  const taken = new Set(pairs.values());
  for (const next of indexesOf(news)) {
    const old = next && pairs.has(next - 1) ? pairs.get(next - 1)! + 1 : next;
    const isSameSize = olds.length === news.length;
    if (pairs.has(next) || (!isSameSize && news.length - next !== olds.length - old)) continue;
    const free =
      taken.has(old) || old >= olds.length
        ? isSameSize
          ? indexesOf(olds).find((at) => !taken.has(at))
          : undefined
        : old;
    if (free !== undefined) taken.add(pairs.set(next, free).get(next)!);
  }
  return pairs;
}

const transposed = <Item>(grid: Item[][]) => grid[0]!.map((_, column) => grid.map((row) => row[column]!));

/**
 * Compares a table with its new grid, and adds the insertions, removals and reordering of rows and columns to
 * `edits`. Returns groups for the cells that stay. Returns `undefined` if the grids cannot be matched, or if
 * `needsReshaping` is set and no row or column changes.
 */
export function compareGrids(
  table: Table,
  olds: Passage[][],
  news: NewCell[][],
  origin: ReplyOrigin,
  edits: ReplyEdits,
  needsReshaping: boolean,
): Group[] | undefined {
  if (!news[0]?.length) return undefined;
  const [before, after] = [
    olds.map((row) => row.map(({ text }) => text)),
    news.map((row) => row.map(wordsOfCell)),
  ];
  const isAsWide = before[0]!.length === after[0]!.length;
  const columns = isAsWide
    ? new Map(indexesOf(after[0]!).map((at) => [at, at]))
    : pairedLines(transposed(before), transposed(after));
  const shared = indexesOf(after[0]!).filter((column) => columns.has(column));
  const rows = pairedLines(
    before.map((row) => shared.map((at) => row[columns.get(at)!]!)),
    after.map((row) => shared.map((at) => row[at]!)),
  );
  const kept = indexesOf(news).filter((row) => rows.has(row));
  const ascends = (pairs: Map<number, number>, lines: number[]) =>
    lines.every((line, at) => !at || pairs.get(line)! > pairs.get(lines[at - 1]!)!);
  const isReshaped =
    !isAsWide || kept.length !== olds.length || kept.length !== news.length || !ascends(rows, kept);
  if (!kept.length || !shared.length || !ascends(columns, shared) || (needsReshaping && !isReshaped))
    return undefined;

  const sharedOrigin = isReshaped
    ? { ...origin, dependencyKeys: [...origin.dependencyKeys, edits.newDependencyKey()] }
    : origin;
  const tableEdits = tableEditsOf(edits, table);
  const cellAt = (row: number, column: number) => table.slots[row]![column]!;
  // A row is identified by its first cell that has text, because text can be found again after a reload.
  const cellOfRow = (row: number) =>
    cellAt(
      row,
      Math.max(
        0,
        before[row]!.findIndex((text) => text),
      ),
    );
  if (
    !ascends(rows, kept) &&
    tableEdits.order(
      kept.map((row) => cellOfRow(rows.get(row)!)),
      sharedOrigin,
    )
  )
    return undefined;
  const newRowOf = new Map(kept.map((row) => [rows.get(row)!, row]));
  const beside = (pairs: Map<number, number>, lines: number[], line: number): [Side, number] => {
    const previous = lines.findLast((other) => other < line);
    return previous === undefined ? ['before', pairs.get(lines[0]!)!] : ['after', pairs.get(previous)!];
  };
  for (const column of indexesOf(after[0]!).filter((at) => !columns.has(at))) {
    const [side, old] = beside(columns, shared, column);
    const texts = indexesOf(olds).map((row) =>
      newRowOf.has(row) ? runsOfCell(news[newRowOf.get(row)!]![column]!) : [],
    );
    tableEdits.add('column', side, cellAt(0, old), texts, sharedOrigin);
  }
  for (const row of indexesOf(news).filter((at) => !rows.has(at))) {
    const [side, old] = beside(rows, kept, row);
    tableEdits.add('row', side, cellOfRow(old), news[row]!.map(runsOfCell), sharedOrigin, {
      fitsResult: true,
    });
  }
  for (const row of indexesOf(olds))
    if (!newRowOf.has(row)) tableEdits.cut('row', cellOfRow(row), sharedOrigin);
  for (const column of indexesOf(before[0]!))
    if (![...columns.values()].includes(column)) tableEdits.cut('column', cellAt(0, column), sharedOrigin);

  return kept.flatMap((row) =>
    shared.flatMap((column): Group[] => {
      const [passage, { lines, segment }] = [
        olds[rows.get(row)!]![columns.get(column)!]!,
        news[row]![column]!,
      ];
      const isUnchanged =
        wordsOfCell({ lines }) === passage.text &&
        runsOfCell({ lines }).every(({ style }) => !style) &&
        segment?.format !== 'markdown';
      return isUnchanged
        ? lines.length
          ? [{ passages: [passage], lines, isUnchanged }]
          : []
        : [
            {
              passages: [passage],
              lines,
              origin: sharedOrigin,
              ...(segment && { segment: { ...segment, id: passage.id } }),
            },
          ];
    }),
  );
}
