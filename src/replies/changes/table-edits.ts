// Collects a reply's insertions, removals and reordering of table rows and columns, and turns them into
// changes once all are known. In this file, a line is a row or a column.

import { invalidReply } from '../../protocol/response.js';
import type { LineAddition } from '../../edits/changes/add-lines.js';
import { type Change, combine } from '../../edits/changes/change.js';
import { type Ordering, newOrderOf } from '../../edits/changes/order.js';
import { type Span, looseSpanOf } from '../../edits/changes/span.js';
import { type Run, textOf } from '../../edits/document/block.js';
import {
  type Axis,
  type GridCell,
  across,
  crossingsOf,
  indexBeside,
  lineOf,
  ownCellsOf,
} from '../../edits/document/grid.js';
import type { Table } from '../../edits/document/layout.js';
import type { Side, TreeElement } from '../../edits/document/tree.js';
import { removalOf } from './block-changes.js';
import { dependencyKeysOfPicture } from './moving.js';
import type { ReplyEdits, ReplyOrigin } from '../reply-edits.js';
import { wrongLength } from '../segment-checks.js';

/** A row or column to insert on one side of `cell`, with the text of each of its cells. */
interface NewLine {
  axis: Axis;
  side: Side;
  cell: GridCell;
  texts: Run[][];
  origin: ReplyOrigin;
  /** `texts` is known to match the table after the reply's other changes, not the table as it was sent. */
  fitsResult: boolean;
}

/** A row or column: either the index of an existing one, or a new one. */
type TableLine = number | NewLine;

/**
 * Whether a cell's text is `^^`. As in MultiMarkdown, that extends the cell above into the new row. In a new
 * column it extends the previous column's cell.
 */
const isMergeMarker = (runs: Run[]) => textOf(runs).trim() === '^^';

const indexOf = ({ cell, axis, side }: NewLine) => indexBeside(cell, axis, side);

/**
 * The changes that one reply makes to the rows and columns of one table. All cells and indexes refer to the
 * table as it was sent.
 */
class TableEdits {
  readonly #added: NewLine[] = [];
  readonly #cuts: { part: Axis | 'table'; cell: GridCell; origin: ReplyOrigin }[] = [];
  #order: { cells: GridCell[]; rows: number[]; origin: ReplyOrigin } | undefined;

  constructor(
    private readonly edits: ReplyEdits,
    readonly table: Table,
  ) {}

  add(
    axis: Axis,
    side: Side,
    cell: GridCell,
    texts: Run[][],
    origin: ReplyOrigin,
    { fitsResult = false } = {},
  ): void {
    this.#added.push({ axis, side, cell, texts, origin, fitsResult });
  }

  /** Records the removal of a cell's row or column, or of the whole table. */
  cut(part: Axis | 'table', cell: GridCell, origin: ReplyOrigin): void {
    for (const block of this.blocksIn(part, cell)) this.edits.claim(block, 'removes');
    if (part === 'table') this.#cuts.length = 0;
    const isCovered = this.#cuts.some(
      (cut) => cut.part === 'table' || (cut.part === part && cut.cell[part] === cell[part]),
    );
    if (!isCovered) this.#cuts.push({ part, cell, origin });
  }

  /**
   * Records a new order of rows, given one cell of each. Returns an error message if that order is not
   * possible.
   */
  order(cells: GridCell[], origin: ReplyOrigin): string | undefined {
    const { headers, number } = this.table;
    const rows = newOrderOf(
      this.table,
      cells.map(({ row }) => row),
    );
    if (new Set(cells.map(({ row }) => row)).size < cells.length) return 'it names a row twice in one order';
    if (rows.some((row, at) => row < headers.row !== at < headers.row))
      return `it moves the header row of table ${number}`;
    if (this.#order) return `it gives two orders for the rows of table ${number}`;
    if (rows.some((row, at) => row !== at)) this.#order = { cells, rows, origin };
    return undefined;
  }

  /**
   * Lists the blocks that are removed with a cell's row, column or table. Removing the only row or column
   * removes the whole table.
   */
  blocksIn(part: Axis | 'table', cell: GridCell): number[] {
    const { table } = this;
    const cells =
      part === 'table' || table.size[part] === 1 ? table.cells : ownCellsOf(table, part, cell[part]);
    return cells.flatMap((each) => table.contents.get(each)!);
  }

  /**
   * Adds the recorded changes to the reply's edits. New columns come first, so that new rows get the final
   * width. Removals come last.
   */
  finish(): void {
    const { table } = this;
    const parts = new Set([...this.#added.map(({ axis }) => axis), ...this.#cuts.map(({ part }) => part)]);
    if (parts.has('table') && (this.#added.length || this.#order))
      throw invalidReply(`it both removes and changes table ${table.number}`);
    // The changes can be accepted separately only if they all concern rows or all concern columns, the order
    // stays, and no cell is merged. Otherwise they become one suggestion.
    const isIndependent =
      parts.size < 2 &&
      !this.#order &&
      !this.#added.some(({ texts }) => texts.some(isMergeMarker)) &&
      table.cells.length === table.size.row * table.size.column;
    const withTableKey = (origin: ReplyOrigin) =>
      isIndependent
        ? origin
        : { ...origin, dependencyKeys: [...origin.dependencyKeys, `table ${table.number}`] };
    const texts = new Map(this.#added.map((line) => [line, this.#textsByLine(line)]));

    const addAll = (axis: Axis) => {
      const lines = this.#added.filter((line) => line.axis === axis);
      const keyOf = (line: NewLine) => `${indexOf(line)}${this.#order && axis === 'row' ? line.side : ''}`;
      const places = axis === 'row' ? this.#withAdded('column') : this.#original('row');
      for (const key of new Set(lines.map(keyOf))) {
        const together = lines.filter((line) => keyOf(line) === key);
        // Where a new row crosses a new column, either of the two may give the cell's text.
        const textAt = (line: NewLine, place: TableLine) =>
          texts.get(line)!.get(place) ??
          (typeof place === 'number' ? undefined : texts.get(place)!.get(line)) ??
          [];
        const change = this.#addition(
          together[0]!,
          together.map((line) => places.map((place) => textAt(line, place))),
        );
        this.edits.add(
          change,
          withTableKey({
            ...together[0]!.origin,
            dependencyKeys: together.flatMap(({ origin }) => origin.dependencyKeys),
          }),
        );
      }
    };
    addAll('column');
    if (this.#order) this.edits.add(this.#ordering(this.#order.cells), withTableKey(this.#order.origin));
    addAll('row');
    // A block in both a removed row and a removed column is struck out only once.
    const struck = new Set<number>();
    for (const { part, cell, origin } of this.#cuts.toSorted((a, b) => a.part.localeCompare(b.part))) {
      const blocks = this.blocksIn(part, cell);
      const removals = blocks.filter(
        (block) => this.edits.blocks[block]!.text && !struck.has(block) && struck.add(block),
      );
      const inside = (element: TreeElement) =>
        blocks.some(
          (block) =>
            this.edits.asked.layout.ancestries[block]!.includes(element) && element.name === 'tableCell',
        );
      const pictures = this.edits.asked.layout.pictures.filter(
        ({ ancestry }) => ancestry.some(inside) || (part === 'table' && ancestry.includes(table.table)),
      );
      const cut: Change = {
        spans: [this.#spanIn(cell)],
        edits: [{ type: 'cut', span: 0, part, images: pictures.length }],
        marks: [],
        warnings: [],
      };
      const caption = part === 'table' ? this.#caption() : [];
      const change = combine([
        cut,
        ...[...removals, ...caption].map((block) => removalOf(this.edits.blocks[block]!, block)),
      ]);
      this.edits.add(
        change,
        withTableKey({
          ...origin,
          dependencyKeys: [...origin.dependencyKeys, ...pictures.flatMap(dependencyKeysOfPicture)],
        }),
        blocks,
      );
    }
  }

  #caption(): number[] {
    const { ancestries } = this.edits.asked.layout;
    return ancestries.flatMap((ancestry, block) =>
      ancestry[1] === this.table.table && this.edits.blocks[block]!.text ? block : [],
    );
  }

  #original(axis: Axis): number[] {
    return Array.from({ length: this.table.size[axis] }, (_, index) => index);
  }

  /** Lists the rows or columns in their final order, with the new ones among them. */
  #withAdded(axis: Axis, order = this.#original(axis)): TableLine[] {
    const beside = (side: Side, index: number) =>
      this.#added.filter((line) => line.axis === axis && line.side === side && indexOf(line) === index);
    if (axis === 'row')
      return order.flatMap((index) => [...beside('before', index), index, ...beside('after', index + 1)]);
    const at = (index: number) => this.#added.filter((line) => line.axis === axis && indexOf(line) === index);
    return [...at(0), ...order.flatMap((index) => [index, ...at(index + 1)])];
  }

  /**
   * Maps each text of a new row to its column, or each text of a new column to its row. The number of texts
   * shows what the model counted: the table as sent or as changed, with or without the positions that merged
   * cells cover. Throws if no count fits.
   */
  #textsByLine(line: NewLine): Map<TableLine, Run[]> {
    const [{ axis, texts }, other] = [line, across(line.axis)];
    const crossings = crossingsOf(this.table, axis, indexOf(line));
    const isFree = (place: TableLine) => typeof place !== 'number' || !crossings[place];
    const stays = (place: TableLine) =>
      !this.#cuts.some(({ part, cell }) => part === other && cell[other] === place);
    const final = this.#withAdded(other, other === 'row' ? this.#order?.rows : undefined);
    const places = [...(line.fitsResult ? [] : [this.#original(other)]), final.filter(stays), final]
      .flatMap((all) => [all, all.filter(isFree)])
      .find(({ length }) => length === texts.length);
    const { number, size, contents } = this.table;
    if (!places) throw wrongLength(axis, texts.length, number, size[other]);
    places.forEach((place, at) => {
      const merged = typeof place === 'number' && crossings[place];
      const words = isMergeMarker(texts[at]!) ? '' : textOf(texts[at]!).trim();
      if (
        merged &&
        words &&
        !contents.get(merged)!.some((block) => this.edits.blocks[block]!.text.includes(words))
      )
        throw invalidReply(`its new ${axis} has “${words}” where a merged cell reaches across it`);
    });
    return new Map(places.map((place, at) => [place, isFree(place) ? texts[at]! : []]));
  }

  /**
   * Returns a span that marks a cell. It prefers a block with text, which can be found again after a reload.
   */
  #spanIn(cell: GridCell): Span {
    const blocks = this.table.contents
      .get(cell)!
      .filter((block) => this.edits.asked.layout.cells[block]!.cell === cell);
    const block = blocks.find((each) => this.edits.blocks[each]!.text) ?? blocks[0]!;
    return looseSpanOf(this.edits.blocks[block]!, block);
  }

  #hasText(cell: GridCell): boolean {
    return this.table.contents
      .get(cell)!
      .some((block) => this.edits.blocks[block]!.text && this.edits.asked.layout.cells[block]!.cell === cell);
  }

  /**
   * Returns the change that inserts rows or columns at one place. It also marks the neighbouring line's cells
   * that have text, to detect later whether they have shifted.
   */
  #addition({ axis, side, cell }: NewLine, lines: Run[][][]): Change {
    const cells = [...new Set(lineOf(this.table, axis, cell[axis]))].filter(
      (each): each is GridCell => !!each && (each === cell || this.#hasText(each)),
    );
    const guides = cells.map((each, span) => ({ span, place: each[across(axis)] }));
    const joins = lines.map((line) => line.flatMap((runs, place) => (isMergeMarker(runs) ? place : [])));
    const edit: LineAddition = {
      type: 'add-lines',
      span: cells.indexOf(cell),
      axis,
      side,
      lines: lines.map((line) => line.map((runs) => (isMergeMarker(runs) ? [] : runs))),
      ...(joins.flat().length > 0 && { joins }),
      size: this.table.size[across(axis)],
      guides,
    };
    return { spans: cells.map((each) => this.#spanIn(each)), edits: [edit], marks: [], warnings: [] };
  }

  #ordering(cells: GridCell[]): Change {
    const sorted = cells.toSorted((a, b) => a.row - b.row);
    const edit: Ordering = { type: 'order', span: 0, rows: cells.map((cell) => sorted.indexOf(cell)) };
    return { spans: sorted.map((cell) => this.#spanIn(cell)), edits: [edit], marks: [], warnings: [] };
  }
}

const editsByReply = new WeakMap<ReplyEdits, Map<Table, TableEdits>>();

/** Returns the collector of one reply's changes to one table, and creates it on first use. */
export function tableEditsOf(edits: ReplyEdits, table: Table): TableEdits {
  const tables = editsByReply.get(edits) ?? new Map<Table, TableEdits>();
  if (!tables.has(table)) editsByReply.set(edits, tables.set(table, new TableEdits(edits, table)));
  return tables.get(table)!;
}

/**
 * Turns the recorded changes to every table into changes of the reply. Call this once, after all of the reply
 * has been read.
 */
export function finishTables(edits: ReplyEdits): void {
  for (const table of editsByReply.get(edits)?.values() ?? []) table.finish();
}
