// Compares a table of an imported file with the baseline's: its rows, its columns, and then each cell.

import type { Match } from '../../edits/diff/matching.js';
import type { Axis, GridCell } from '../../edits/document/grid.js';
import type { Table as Grid } from '../../edits/document/layout.js';
import { PLAIN } from '../../edits/document/style.js';
import { tableEditsOf } from '../../replies/changes/table-edits.js';
import type { Work } from '../../edits/work.js';
import { type Block, type Cell, type Row, type Table, columnsOf, paragraphsIn } from '../read/model.js';
import { type Version, isIn, versionOf } from '../read/versions.js';
import { NO_CONTEXT } from './context.js';
import type { Findings } from './findings.js';
import { keyOf, shownIn } from './lines.js';
import { runsOf } from './new-blocks.js';
import type { Owner } from './owners.js';
import { likenessOf, pairedTexts } from './pairing.js';

type CompareFlow = (base: Block[], blocks: Block[], home: number | undefined) => Work<void>;

/** A row or a column of the file's table. */
interface RowOrColumn {
  cells: Cell[];
  /** The index of the corresponding row or column in the baseline, if there is one. */
  base?: number;
}

/** The cell text that tells the engine that a merged cell covers this position of a new row or column. */
const JOIN = [{ text: '^^', style: PLAIN }];

const blocksIn = (cells: Cell[]) => cells.flatMap(({ blocks }) => blocks);
const keyIn = (version: Version, cells: Cell[]) =>
  cells.map(({ blocks }) => keyOf(versionOf(blocks, version))).join(' | ');

/**
 * Whether a row or column exists in a version. LibreOffice never tracks cells and does not always track rows. It
 * tracks all their content instead, including the paragraph marks, so that counts too.
 */
function existsIn(version: Version, cells: Cell[]): boolean {
  const isEmptied = ({ blocks }: Cell) => !shownIn(versionOf(blocks, version)).length;
  const hasTrackedEnds = [...paragraphsIn(blocksIn(cells))].some((paragraph) => !isIn(version, paragraph));
  return (
    !cells.length ||
    !(
      cells.every((cell) => !isIn(version, cell)) ||
      (hasTrackedEnds && cells.every(isEmptied) && cells.length > 1)
    )
  );
}

/** For each row, its cells by the column that they start in. */
const slotsOf = (rows: Row[]) =>
  rows.map((row) => new Map(columnsOf(row).map((column, at) => [column, row.cells[at]!])));

const widthOf = (rows: Row[]) =>
  rows.reduce(
    (most, { cells }) =>
      Math.max(
        most,
        cells.reduce((sum, { colspan }) => sum + colspan, 0),
      ),
    0,
  );

/** Finds what the file does to the rows, the columns and the cells of one table. */
export class TableComparison {
  readonly #grid: Grid | undefined;
  /** The cells by which the engine can address the table. */
  readonly #named: GridCell[];
  readonly #baseSlots: Map<number, Cell>[];
  readonly #slots: Map<number, Cell>[];
  readonly #rows: RowOrColumn[];
  #columns: RowOrColumn[] = [];
  /** The rows that have moved, each with the owner of its move. */
  readonly #moved = new Map<RowOrColumn, Owner>();

  constructor(
    private readonly base: Table,
    private readonly table: Table,
    private readonly findings: Findings,
  ) {
    this.#grid = findings.baseline.tableOf(base);
    this.#named = this.#grid ? findings.baseline.cellsWithText(this.#grid) : [];
    [this.#baseSlots, this.#slots] = [slotsOf(base.rows), slotsOf(table.rows)];
    this.#rows = table.rows.map(({ cells }) => ({ cells }));
  }

  *compare(compareFlow: CompareFlow): Work<void> {
    const { base, findings } = this;
    this.#pairRows();
    this.#pairColumns();
    for (const [row, strip] of this.#rows.entries()) {
      if (strip.base === undefined || !existsIn('new', strip.cells)) continue;
      for (const [column, { base: baseColumn, cells }] of this.#columns.entries()) {
        const [old, cell] = [
          this.#baseSlots[strip.base]!.get(baseColumn ?? -1),
          this.#slots[row]!.get(column),
        ];
        if (!old || !cell || old.isContinued || cell.isContinued || !existsIn('new', cells)) continue;
        const own = findings.baseline.cellOf(base, strip.base, old);
        const blocks =
          this.#moved.has(strip) && !existsIn('old', strip.cells)
            ? versionOf(cell.blocks, 'new')
            : cell.blocks;
        yield* compareFlow(old.blocks, blocks, own && this.#grid!.contents.get(own)![0]);
      }
    }
    this.#changeLines('column', this.#columns, widthOf(base.rows));
    this.#order();
    this.#changeLines('row', this.#rows, base.rows.length);
  }

  #pairRows(): void {
    const keys = this.base.rows.map(({ cells }) => keyIn('new', cells));
    const old = this.#rows.filter(({ cells }) => existsIn('old', cells));
    const ownKeys = old.map(({ cells }) => keyIn('old', cells));
    // If the rows were only reordered, they are matched by their text. Pairing them in order would take them for
    // rewritten rows.
    const isSorted =
      keys.join('\n') !== ownKeys.join('\n') &&
      keys.toSorted().join('\n') === ownKeys.toSorted().join('\n') &&
      new Set(keys).size === keys.length;
    const pairs = isSorted
      ? ownKeys.map((key, at): Match => [keys.indexOf(key), at])
      : pairedTexts(keys, ownKeys);
    for (const [inBase, at] of pairs) old[at]!.base = inBase;
    if (isSorted) this.#moved.set(old[0]!, this.findings.owners.of(undefined, NO_CONTEXT));

    const taken = new Set(
      this.#rows.flatMap(({ base, cells }) => (existsIn('new', cells) ? (base ?? []) : [])),
    );
    const leaving = [...keys.keys()].filter((at) => !taken.has(at));
    for (const strip of leaving.length ? this.#rows : []) {
      if (strip.base !== undefined || !existsIn('new', strip.cells)) continue;
      const [key, owner] = [keyIn('new', strip.cells), this.#ownerOf(strip.cells, 'inserted')];
      const goneAs = (at: number) => this.#rows.find(({ base }) => base === at);
      const isAlike = (at: number) =>
        goneAs(at) &&
        this.#ownerOf(goneAs(at)!.cells, 'deleted') === owner &&
        likenessOf(keys[at]!, key) >= 0.5;
      const origin = /[^ |]/.test(key)
        ? (leaving.find((at) => keys[at] === key) ?? leaving.slice(0, 50).find(isAlike))
        : undefined;
      if (origin === undefined) continue;
      Object.assign(goneAs(origin) ?? {}, { base: undefined });
      strip.base = leaving.splice(leaving.indexOf(origin), 1)[0];
      this.#moved.set(strip, owner);
    }
  }

  #pairColumns(): void {
    const paired = [...this.#rows.entries()].filter(([, { base }]) => base !== undefined);
    const cellsIn = (slots: (Map<number, Cell> | undefined)[], column: number) =>
      slots.flatMap((row) => (row?.get(column)?.colspan === 1 ? row.get(column)! : []));
    const [own, old] = [
      paired.map(([row]) => this.#slots[row]),
      paired.map(([, { base }]) => this.#baseSlots[base!]),
    ];
    const lasting = paired
      .filter(([, { cells }]) => existsIn('new', cells) && existsIn('old', cells))
      .map(([row]) => this.#slots[row]);
    const [width, baseWidth] = [widthOf(this.table.rows), widthOf(this.base.rows)];
    this.#columns = Array.from({ length: width }, (_, column) => ({ cells: cellsIn(lasting, column) }));
    const olds = [...this.#columns.keys()].filter(
      (column) => width === baseWidth || existsIn('old', this.#columns[column]!.cells),
    );
    const pairs =
      olds.length === baseWidth
        ? olds.map((_, at): Match => [at, at])
        : pairedTexts(
            Array.from({ length: baseWidth }, (_, column) => keyIn('new', cellsIn(old, column))),
            olds.map((column) => keyIn('old', cellsIn(own, column))),
          );
    for (const [inBase, at] of pairs) this.#columns[olds[at]!]!.base = inBase;
  }

  #ownerOf(cells: Cell[], fate: 'inserted' | 'deleted'): Owner {
    return this.findings.ownerOf(blocksIn(cells), fate);
  }

  /** A cell of the document that starts (`before`) or ends (`after`) in a given row or column of the baseline. */
  #cellIn(axis: Axis, index: number, side: 'before' | 'after'): GridCell | undefined {
    const isSameWidth = this.#grid?.size.column === widthOf(this.base.rows);
    const edgeOf = (cell: GridCell) => cell[axis] + (side === 'after' ? cell.size[axis] - 1 : 0);
    const cells = isSameWidth ? this.#named.filter((cell) => edgeOf(cell) === index) : [];
    return cells.find((cell) => cell.size[axis] === 1) ?? cells[0];
  }

  /** Adds the changes that remove and insert rows, or columns. `count` is how many the baseline has. */
  #changeLines(axis: Axis, strips: RowOrColumn[], count: number): void {
    const { findings } = this;
    const stays = ({ base, cells }: RowOrColumn) => base !== undefined && existsIn('new', cells);
    for (let index = 0; index < count; index++) {
      const strip = strips.find(({ base }) => base === index);
      if (strip && stays(strip)) continue;
      const cell = this.#cellIn(axis, index, 'before');
      const about = blocksIn(strip?.cells ?? (axis === 'row' ? this.base.rows[index]!.cells : []));
      if (strip && cell) findings.placeComments(about, this.#grid!.contents.get(cell)![0]);
      if (!cell) findings.leaveOut(about);
      else
        findings.attempt([this.#ownerOf(strip?.cells ?? [], 'deleted')], about, (edits, origin) =>
          tableEditsOf(edits, this.#grid!).cut(axis, cell, origin),
        );
    }
    strips.forEach((strip, at) => {
      if (strip.base !== undefined || !existsIn('new', strip.cells)) return;
      const [before, after] = [
        strips.findLast((other, place) => place < at && stays(other)),
        strips.find((other, place) => place > at && stays(other)),
      ];
      const fallback = strips.find(({ base }) => base !== undefined);
      const side = before ? 'after' : 'before';
      const index = (before ?? after ?? fallback)?.base;
      const [cell, about] = [
        index === undefined ? undefined : this.#cellIn(axis, index, side),
        blocksIn(strip.cells),
      ];
      if (!cell) return findings.leaveOut(about);
      findings.placeComments(about, this.#grid!.contents.get(cell)![0]);
      const owner = this.#ownerOf(strip.cells, 'inserted');
      const texts = this.#textsOf(axis, at, owner, index! + Number(side === 'after'));
      findings.attempt([owner], about, (edits, origin) =>
        tableEditsOf(edits, this.#grid!).add(axis, side, cell, texts, origin),
      );
    });
  }

  /**
   * The cell texts of a new row or column, one for each position in the document's table. A new row also gets texts
   * for the columns that are added together with it.
   */
  #textsOf(axis: Axis, at: number, owner: Owner, index: number) {
    const { headers, size } = this.#grid!;
    const textOf = (row: number, column: number, isHeader: boolean) => {
      const cell = this.#slots[row]?.get(column);
      const isCovered =
        axis === 'row' ? cell?.isContinued : !cell && row >= 0 && column < widthOf([this.table.rows[row]!]);
      return isCovered ? JOIN : runsOf(cell?.blocks ?? [], this.findings, isHeader);
    };
    if (axis === 'column')
      return Array.from({ length: size.row }, (_, row) =>
        textOf(
          this.#rows.findIndex(({ base }) => base === row),
          at,
          row < headers.row || index < headers.column,
        ),
      );
    const texts = Array.from({ length: size.column }, (_, column) => [
      textOf(
        at,
        this.#columns.findIndex(({ base }) => base === column),
        index < headers.row || column < headers.column,
      ),
    ]);
    let last = -1;
    const leading: (typeof texts)[number] = [];
    this.#columns.forEach(({ base, cells }, column) => {
      last = base ?? last;
      if (base === undefined && existsIn('new', cells) && this.#ownerOf(cells, 'inserted').tag === owner.tag)
        (texts[last] ?? leading).push(textOf(at, column, index < headers.row));
    });
    return [...leading, ...texts.flat()];
  }

  /** Adds the change that reorders the rows, if any have moved. */
  #order(): void {
    if (!this.#moved.size || !this.#grid) return;
    const rows = this.#rows.flatMap(({ base, cells }) => (existsIn('new', cells) ? (base ?? []) : []));
    const sorted = rows.toSorted((a, b) => a - b);
    const cells = rows
      .filter((row, at) => row !== sorted[at])
      .flatMap((row) => this.#cellIn('row', row, 'before') ?? []);
    const about = blocksIn([...this.#moved.keys()][0]!.cells);
    if (cells.length)
      this.findings.attempt([...this.#moved.values()], about, (edits, origin) => {
        if (tableEditsOf(edits, this.#grid!).order(cells, origin)) this.findings.leaveOut(about);
      });
  }
}
