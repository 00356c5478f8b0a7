import { OBJECT, sliceRuns, textOf } from '../edits/document/block.js';
import { type GridCell, across, lineOf } from '../edits/document/grid.js';
import type { Table } from '../edits/document/layout.js';
import { type Passage, plainText } from '../edits/document/passage.js';
import type { Side } from '../edits/document/tree.js';
import type { Group } from './align.js';
import { pairBlocks } from '../edits/diff/block-pairing.js';
import { bagOf, overlap } from '../edits/diff/likeness.js';
import { type Line, blocksOf, linesOfBlocks } from './lines.js';
import { addMove } from './moving.js';
import type { ReplyEdits, ReplyOrigin } from './reply-edits.js';
import { joinedOrigin } from './restated-blocks.js';
import { tableEditsOf } from './table-edits.js';

// A reply can only retype a table's cells, or write the table again. This finds what it did to the rows and columns.

const MOST_ROWS = 400;
const PIPED = /^\|.*\|$/;

/** A cell as the reply has it. */
type NewCell = Pick<Group, 'lines' | 'segment' | 'origin'>;

const wordsOfCell = ({ lines }: NewCell) => lines.map(({ text }) => text).join('\n');
const runsOfCell = ({ lines }: NewCell) => blocksOf(lines).flatMap(({ runs }) => runs);
const chunks = <Item>(items: Item[], size: number) =>
  Array.from({ length: items.length / size }, (_, row) => items.slice(row * size, (row + 1) * size));
const indexesOf = (list: unknown[]) => [...list.keys()];

/** The passage of each cell, if the table is a plain grid and all of it was sent. */
export function plainGridOf(table: Table, edits: ReplyEdits): Passage[][] | undefined {
  const cells = table.cells.flatMap((cell) => {
    const [block, other] = table.contents.get(cell)!;
    const passage = other === undefined ? edits.passageAt(block!) : undefined;
    return passage?.whole && !edits.has(passage.block, 'removes') ? [passage] : [];
  });
  const { row, column } = table.size;
  return cells.length === row * column && row <= MOST_ROWS ? chunks(cells, column) : undefined;
}

const gridOfLine = ({ texts, columns }: Line): NewCell[][] | undefined =>
  columns
    ? chunks(
        texts!.map((runs) => ({ lines: linesOfBlocks([{ runs }]) })),
        columns,
      )
    : undefined;

/** For each new line, the old one that it is. Lines that match nothing are paired by their place. */
function pairedLines(olds: string[][], news: string[][]): Map<number, number> {
  const bags = (lines: string[][]) => lines.map((cells) => bagOf(cells.join(' ')));
  const [before, after] = [bags(olds), bags(news)];
  const matches = pairBlocks(indexesOf(olds), indexesOf(news), {
    blocksWere: 'moved',
    distance: (old, next) => Math.abs(old - next),
    likeness(old, next) {
      const score = overlap(before[old]!, after[next]!);
      // Of two lines with as many words in common, the one with the same name is the same line.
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

/** Adds what a new grid does to the rows and columns, and returns the groups of the cells that stay. */
function compareGrids(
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

  const tied = isReshaped ? { ...origin, ties: [...origin.ties, edits.newTie()] } : origin;
  const own = tableEditsOf(edits, table);
  const cellAt = (row: number, column: number) => table.slots[row]![column]!;
  const nameOf = (row: number) =>
    cellAt(
      row,
      Math.max(
        0,
        before[row]!.findIndex((text) => text),
      ),
    );
  if (
    !ascends(rows, kept) &&
    own.order(
      kept.map((row) => nameOf(rows.get(row)!)),
      tied,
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
    own.add('column', side, cellAt(0, old), texts, tied);
  }
  for (const row of indexesOf(news).filter((at) => !rows.has(at))) {
    const [side, old] = beside(rows, kept, row);
    own.add('row', side, nameOf(old), news[row]!.map(runsOfCell), tied, { fitsResult: true });
  }
  for (const row of indexesOf(olds)) if (!newRowOf.has(row)) own.cut('row', nameOf(row), tied);
  for (const column of indexesOf(before[0]!))
    if (![...columns.values()].includes(column)) own.cut('column', cellAt(0, column), tied);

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
              origin: tied,
              ...(segment && { segment: { ...segment, id: passage.id } }),
            },
          ];
    }),
  );
}

/** The cells of a line written as `| a | b |`. */
function pipedCells({ text, runs }: Line): NewCell[] {
  const bars = Array.from(text.matchAll(/(?<!\\)\|/g), ({ index }) => index);
  return bars
    .slice(1)
    .map((end, at) => ({ lines: linesOfBlocks([{ runs: sliceRuns(runs, bars[at]! + 1, end) }]) }));
}

/** The rows that an addition after a cell stands for, if it does. */
function rowsIn({ passages, lines }: Group, header: string[]): NewCell[][] | undefined {
  if (passages.length) return undefined;
  if (lines.every(({ text, html }) => !html && PIPED.test(text))) return lines.map(pipedCells);
  const [first, ...rest] = (lines[0] && gridOfLine(lines[0])) ?? [];
  return first?.map(wordsOfCell).join('\n') === header.join('\n') ? rest : undefined;
}

/** Rows and columns whose cells are all emptied go, unless they hold an image, which the reply did not see. */
function cutEmptied(table: Table, emptied: Map<number, Group>, edits: ReplyEdits): void {
  const own = tableEditsOf(edits, table);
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
      const blocks = own.blocksIn(part, cell);
      const groups = blocks.flatMap((block) => (!edits.has(block, 'removes') && emptied.get(block)) || []);
      const isGone = (block: number) =>
        !edits.blocks[block]!.text ||
        (emptied.get(block)?.passages[0]!.whole && !edits.blocks[block]!.text.includes(OBJECT));
      const isLine =
        part === 'table' || (table.size[across(part)] > 1 && table.size[part] > 1 && blocks.length > 1);
      if (groups.length && isLine && blocks.every(isGone) && !blocks.some(holdsPicture))
        own.cut(part, cell, joinedOrigin(...groups));
    }
  }
}

/** Whether a table of the reply says this one again. */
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
  const isOwn = ({ passages }: Group) => passages.length > 0 && cells[passages[0]!.block]?.table === table;
  const [start, last] = [groups.findIndex(isOwn), groups.findLastIndex(isOwn)];
  const [own, olds] = [groups.filter(isOwn), plainGridOf(table, edits)];
  if (start < 0) return groups;
  const passages = own.flatMap((group) => group.passages);
  const replacing = (gone: Group[], found: Group[]) =>
    groups.flatMap((group, at) => (at === start ? found : gone.includes(group) ? [] : group));

  if (olds && own.every(({ lines }) => !lines.length)) {
    const isBeside = (at: number) =>
      groups
        .slice(Math.min(at, last), Math.max(at, start))
        .every((group) => isOwn(group) || !group.passages.length || !group.lines.length);
    const at = groups.findIndex(
      (group, index) =>
        !group.passages.length && restatesTable(group.lines[0]!, passages, table, isBeside(index)),
    );
    const again = groups[at];
    const origin = again && joinedOrigin(again, ...own);
    const hasMoved = again && !isBeside(at);
    if (hasMoved) origin!.ties.push(edits.newTie());
    const found = again && compareGrids(table, olds, gridOfLine(again.lines[0]!)!, origin!, edits, false);
    if (found) {
      const stays = (group: Group) => group.passages.length && group.lines.length && !isOwn(group);
      const previous = groups.slice(0, at).findLast(stays)?.passages.at(-1);
      if (hasMoved)
        addMove(
          edits,
          [passages[0]!],
          previous ? 'after' : 'before',
          previous ?? groups.find(stays)!.passages[0]!,
          origin!,
        );
      return replacing([...own, again], found);
    }
  }

  // Rows that are added after a cell, by the cell's row.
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
    if (group.passages.length) cell = isOwn(group) ? cells[group.passages.at(-1)!.block]?.cell : undefined;
    const rows = cell && own.some(({ lines }) => lines.length) && rowsIn(group, header);
    const isCopy = (row: NewCell[]) =>
      olds?.some((old) => old.every(({ text }, column) => row[column] && text === wordsOfCell(row[column])));
    if (rows && !(group.lines[0]!.html && rows.some(isCopy))) added.set(group, { cell: cell!, rows });
  }

  const byBlock = new Map(own.map((group) => [group.passages[0]!.block, group]));
  const texts = new Set(passages.map(({ text }) => text));
  const isShifted = own.some(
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
    own.every((group) => group.passages.length === 1) &&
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
    const found = compareGrids(table, olds, news, joinedOrigin(...own, ...added.keys()), edits, true);
    if (found) return replacing([...own, ...added.keys()], found);
  }

  for (const [group, { cell, rows }] of added)
    for (const row of rows)
      tableEditsOf(edits, table).add('row', 'after', cell, row.map(runsOfCell), joinedOrigin(group));
  cutEmptied(table, new Map([...byBlock].filter(([, { lines }]) => !lines.length)), edits);
  return groups.filter((group) => !added.has(group));
}

/** Adds what the groups do to the rows and columns of tables, and returns them without it. */
export function withRestatedTables(groups: Group[], edits: ReplyEdits): Group[] {
  return edits.names.tables.reduce((rest, table) => withRestatedTable(table, rest, edits), groups);
}
