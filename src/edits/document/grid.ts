import { type Side, type TreeElement, ancestryOf, childElements } from './tree.js';

export type Axis = 'row' | 'column';

export interface GridCell {
  element: TreeElement;
  /** Its first row and column, from 0. */
  row: number;
  column: number;
  /** How many of each it covers. */
  size: Record<Axis, number>;
}

/** A table at one moment, with its merged cells laid out. */
export interface Grid {
  table: TreeElement;
  rows: TreeElement[];
  size: Record<Axis, number>;
  /** How many rows and columns at its start are headers. */
  headers: Record<Axis, number>;
  cells: GridCell[];
  /** By row and column, the cell that covers that place. */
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

/** The cells that cover a row or a column, one for each of its places. */
export function lineOf({ slots }: Grid, axis: Axis, index: number): (GridCell | undefined)[] {
  return axis === 'row' ? (slots[index] ?? []) : slots.map((line) => line[index]);
}

/** The cells that are in this row or column and in no other. */
export const ownCellsOf = ({ cells }: Grid, axis: Axis, index: number): GridCell[] =>
  cells.filter((cell) => cell[axis] === index && cell.size[axis] === 1);

/** For each place of a new row or column at this index, the merged cell that reaches across it, if one does. */
export function crossingsOf(grid: Grid, axis: Axis, index: number): (GridCell | undefined)[] {
  const [before, after] = [lineOf(grid, axis, index - 1), lineOf(grid, axis, index)];
  return Array.from({ length: grid.size[across(axis)] }, (_, at) =>
    before[at] === after[at] ? before[at] : undefined,
  );
}

export const indexBeside = (cell: GridCell, axis: Axis, side: Side) =>
  cell[axis] + (side === 'after' ? cell.size[axis] : 0);

/** The offset in a row's element at which a cell of this column belongs. */
export const offsetInRow = ({ cells }: Grid, row: number, column: number) =>
  cells.filter((cell) => cell.row === row && cell.column < column).length;

/** The rows, in bundles that merged cells tie together. */
export function bundlesOf(grid: Grid): number[][] {
  const bundles: number[][] = [];
  for (const row of grid.rows.keys()) {
    if (crossingsOf(grid, 'row', row).some(Boolean)) bundles.at(-1)!.push(row);
    else bundles.push([row]);
  }
  return bundles;
}

export const cellAround = (element: TreeElement) =>
  ancestryOf(element).find(({ name }) => name === 'tableCell');

/** The nearest cell around an element, in its table as that is now. */
export function placeInGrid(element: TreeElement): { grid: Grid; cell: GridCell } | undefined {
  const around = cellAround(element);
  const grid = around && gridOf(around.parent!.parent!);
  return grid && { grid, cell: grid.cells.find((cell) => cell.element === around)! };
}
