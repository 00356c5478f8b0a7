import { count, fields, listOf, oneOf, optional } from '../../protocol/checks.js';
import { type Run, readable, textOf } from '../document/block.js';
import {
  type Axis,
  type Grid,
  type GridCell,
  HEADER_ATTRIBUTE,
  SPAN_ATTRIBUTE,
  across,
  cellAround,
  crossingsOf,
  gridOf,
  indexBeside,
  lineOf,
  offsetInRow,
  placeInGrid,
} from '../document/grid.js';
import { PLAIN } from '../document/style.js';
import type { Side, TreeElement } from '../document/tree.js';
import type { TreeWriter } from '../document/tree-writer.js';
import { type NewBlock, areRuns } from './content.js';
import { type Kind, elementAt, ghostAt } from './kind.js';
import { type Summary, say } from './summary.js';

/** An edit that adds rows or columns ("lines") to a table, beside the cell that contains the span. */
export interface LineAddition {
  type: 'add-lines';
  span: number;
  axis: Axis;
  side: Side;
  /** For each new line, the text at each of its positions. A position that a merged cell spans has no text. */
  lines: Run[][][];
  /**
   * For each new line, the positions that get no new cell, because the cell in the previous line is extended
   * over them.
   */
  joins?: number[][];
  /** How many positions a line had when the edit was made. The edit no longer fits if that number changes. */
  size: number;
  /**
   * Spans in cells of the neighbouring line, with the position of each. If one of these cells has moved, the
   * edit no longer fits, because the new texts would line up with the wrong cells.
   */
  guides: { span: number; place: number }[];
}

export const setSpan = (writer: TreeWriter, { element }: GridCell, axis: Axis, size: number) =>
  writer.setAttributes(element, { [SPAN_ATTRIBUTE[axis]]: size > 1 ? size : null });

export const setHeaders = (writer: TreeWriter, { table }: Grid, axis: Axis, count: number) =>
  writer.setAttributes(table, { [HEADER_ATTRIBUTE[axis]]: count || null });

function newCell(writer: TreeWriter, runs: Run[]): TreeElement {
  const [cell, paragraph] = [writer.create('tableCell'), writer.create('paragraph')];
  writer.insert(runs, { parent: paragraph, offset: 0 });
  writer.insert([paragraph], { parent: cell, offset: 0 });
  return cell;
}

/**
 * Inserts one row or column at `index`. Merged cells that span the new line are extended instead of getting a
 * new cell.
 */
function addLine(
  writer: TreeWriter,
  grid: Grid,
  axis: Axis,
  index: number,
  texts: Run[][],
  joins: number[] = [],
): void {
  // A cell is not extended from the header into the body, nor over a position that has new text.
  const before = index === grid.headers[axis] ? [] : lineOf(grid, axis, index - 1);
  const grows = (cell: GridCell | undefined) =>
    joins.some((place) => before[place] === cell) &&
    before.every((other, place) => other !== cell || !texts[place]?.length);
  const crossings = crossingsOf(grid, axis, index).map(
    (cell, place) => cell ?? (grows(before[place]) ? before[place] : undefined),
  );
  for (const cell of new Set(crossings)) if (cell) setSpan(writer, cell, axis, cell.size[axis] + 1);
  const cells = crossings.map((crossing, place) => (crossing ? [] : [newCell(writer, texts[place] ?? [])]));
  if (axis === 'row') {
    const parent = writer.create('tableRow');
    writer.insert(cells.flat(), { parent, offset: 0 });
    writer.insert([parent], { parent: grid.table, offset: index });
  } else
    grid.rows.forEach((parent, row) =>
      writer.insert(cells[row]!, { parent, offset: offsetInRow(grid, row, index) }),
    );
  if (index < grid.headers[axis]) setHeaders(writer, grid, axis, grid.headers[axis] + 1);
}

const textsOf = (line: Run[][]) => line.map((runs) => readable(textOf(runs)));

function summaryOf({ axis, lines: { length: count } }: LineAddition): Summary {
  if (axis === 'row')
    return count > 1 ? say('addRows', 'Add {count} rows', { count }) : say('addRow', 'Add a row');
  return count > 1 ? say('addColumns', 'Add {count} columns', { count }) : say('addColumn', 'Add a column');
}

function blocksOf(lines: Run[][][]): NewBlock[] {
  const bar = { text: '  |  ', style: PLAIN };
  return lines.map((line) => ({ runs: line.flatMap((runs, at) => (at ? [bar, ...runs] : runs)) }));
}

export const addLines: Kind<LineAddition> = {
  since: 2,
  fields: {
    axis: oneOf('row', 'column'),
    side: oneOf('before', 'after'),
    lines: listOf(listOf(areRuns)),
    joins: optional(listOf(listOf(count))),
    size: count,
    guides: listOf(fields({ span: count, place: count })),
  },
  isWithin: ({ guides }, lengths) => guides.every(({ span }) => span < lengths.length),
  renumber: (edit, indexOf) => ({
    ...edit,
    guides: edit.guides.map(({ span, place }) => ({ span: indexOf(span), place })),
  }),
  sanitise: (edit, sanitiser) => ({ ...edit, lines: edit.lines.map((line) => line.map(sanitiser.runs)) }),
  fits({ span, axis, size, guides }, site) {
    const { grid } = placeInGrid(elementAt(site, span)) ?? {};
    const placeOf = (guide: number) => {
      const element = cellAround(elementAt(site, guide));
      return grid?.cells.find((cell) => cell.element === element)?.[across(axis)];
    };
    return grid?.size[across(axis)] === size && guides.every((guide) => placeOf(guide.span) === guide.place);
  },
  stage: () => 'move',
  apply({ span, axis, side, lines, joins }, site, writer) {
    const element = elementAt(site, span);
    return () => {
      const { grid, cell } = placeInGrid(element)!;
      const index = indexBeside(cell, axis, side);
      lines.forEach((line, nth) =>
        addLine(writer, gridOf(grid.table), axis, index + nth, line, joins?.[nth]),
      );
    };
  },
  describe: (edit) => ({
    adds: { side: edit.side, blocks: blocksOf(edit.lines) },
    summaries: [summaryOf(edit)],
  }),
  draw({ span, axis, side, lines }, site) {
    const element = elementAt(site, span);
    const { grid, cell } = placeInGrid(element) ?? {};
    if (!grid || !cell) return [];
    const index = indexBeside(cell, axis, side);
    const crossings = crossingsOf(grid, axis, index);
    if (axis === 'column') {
      return lines.flatMap((line) =>
        grid.rows.map((parent, row) =>
          ghostAt({ parent, offset: offsetInRow(grid, row, index) }, 'cell', [textsOf(line)[row] ?? '']),
        ),
      );
    }
    if (!crossings.some(Boolean))
      return lines.map((line) => ghostAt({ parent: grid.table, offset: index }, 'row', textsOf(line)));
    // A ghost row cannot be drawn through a merged cell, so the new text is shown inside the span's block
    // instead.
    const point = { parent: element, offset: side === 'after' ? element.maxOffset : 0 };
    return [
      ghostAt(
        point,
        'blocks',
        lines.map((line) => textsOf(line).filter(Boolean).join('  |  ')),
      ),
    ];
  },
};
