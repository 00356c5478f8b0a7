import { type Side, type TreeElement, ancestryOf, childElements } from './tree.js';

// Lays out tables as grids, so that rows and columns can be addressed in spite of merged cells. A "line" is a
// row or a column.

export type Axis = 'row' | 'column';

export interface GridCell {
  element: TreeElement;
  /** The cell's first row, counting from 0. `column` is its first column. */
  row: number;
  column: number;
  /** How many rows and columns the cell covers. */
  size: Record<Axis, number>;
}

/** A snapshot of a table, with the position of every cell worked out. */
export interface Grid {
  table: TreeElement;
  rows: TreeElement[];
  size: Record<Axis, number>;
  /** How many of the table's first rows and first columns are headers. */
  headers: Record<Axis, number>;
  cells: GridCell[];
  /** `slots[row][column]` is the cell that covers that position. A merged cell appears in several slots. */
  slots: GridCell[][];
}

export const SPAN_ATTRIBUTE = { row: 'rowspan', column: 'colspan' } as const;
export const HEADER_ATTRIBUTE = { row: 'headingRows', column: 'headingColumns' } as const;

export const across = (axis: Axis): Axis => (axis === 'row' ? 'column' : 'row');

export function gridOf(table: TreeElement): Grid {
  const rows = childElements(table).filter(({ name }) => name === 'tableRow');
  const slots = rows.map((): GridCell[] => []);
  const cells = rows.flatMap((parent, row) => {
    let column = 0;
    return childElements(parent).map((element) => {
      while (slots[row]![column]) column++;
      const spanOn = (axis: Axis) => Number(element.getAttribute(SPAN_ATTRIBUTE[axis])) || 1;
      const cell = { element, row, column, size: { row: spanOn('row'), column: spanOn('column') } };
      for (const line of slots.slice(row, row + cell.size.row))
        for (let step = 0; step < cell.size.column; step++) line[column + step] = cell;
      return cell;
    });
  });
  const headersOn = (axis: Axis) => Number(table.getAttribute(HEADER_ATTRIBUTE[axis])) || 0;
  const size = { row: rows.length, column: slots.reduce((most, line) => Math.max(most, line.length), 0) };
  return { table, rows, size, headers: { row: headersOn('row'), column: headersOn('column') }, cells, slots };
}

/** The cell at each position of one row or column. */
export function lineOf({ slots }: Grid, axis: Axis, index: number): (GridCell | undefined)[] {
  return axis === 'row' ? (slots[index] ?? []) : slots.map((line) => line[index]);
}

/** The cells that lie only in this row or column, and so are not merged into a neighbouring one. */
export const ownCellsOf = ({ cells }: Grid, axis: Axis, index: number): GridCell[] =>
  cells.filter((cell) => cell[axis] === index && cell.size[axis] === 1);

/** For a row or column inserted at `index`, the merged cell that would span each of its positions, if any. */
export function crossingsOf(grid: Grid, axis: Axis, index: number): (GridCell | undefined)[] {
  const [before, after] = [lineOf(grid, axis, index - 1), lineOf(grid, axis, index)];
  return Array.from({ length: grid.size[across(axis)] }, (_, at) =>
    before[at] === after[at] ? before[at] : undefined,
  );
}

export const indexBeside = (cell: GridCell, axis: Axis, side: Side) =>
  cell[axis] + (side === 'after' ? cell.size[axis] : 0);

/** The offset in a row element at which a cell for this column would be inserted. */
export const offsetInRow = ({ cells }: Grid, row: number, column: number) =>
  cells.filter((cell) => cell.row === row && cell.column < column).length;

/** Groups the row indexes so that rows which share a merged cell are in the same group. */
export function rowGroupsOf(grid: Grid): number[][] {
  const groups: number[][] = [];
  for (const row of grid.rows.keys()) {
    if (crossingsOf(grid, 'row', row).some(Boolean)) groups.at(-1)!.push(row);
    else groups.push([row]);
  }
  return groups;
}

export const cellAround = (element: TreeElement) =>
  ancestryOf(element).find(({ name }) => name === 'tableCell');

/** Finds the innermost cell that contains an element, together with the current grid of its table. */
export function placeInGrid(element: TreeElement): { grid: Grid; cell: GridCell } | undefined {
  const around = cellAround(element);
  const grid = around && gridOf(around.parent!.parent!);
  return grid && { grid, cell: grid.cells.find((cell) => cell.element === around)! };
}

/** The attribute of a `<th>` that is in neither the header rows nor the header columns. */
export const STRAY_HEADER = 'rteHeaderCell';
