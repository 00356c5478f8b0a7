// Writes an HTML table as a Word table.

import { type Paragraph, Table, TableCell, TableRow, WidthType } from 'docx';
import type { HtmlElement } from '../html/tree.js';
import { CELL_MARGIN, columnWidths } from './column-widths.js';
import { cssOf, widthOf } from './css.js';
import { type BlockFormat, type TextFormat, blockFormatOf, textFormatOf } from './format.js';
import type { Revisions } from './review/revisions.js';
import { shadingOf } from './runs.js';
import { LINE } from './styles.js';
import type { Row, Slot } from './table-grid.js';
import { readsRightToLeft } from './text.js';
import { textOf } from './tree.js';

export interface Formats {
  text: TextFormat;
  block: BlockFormat;
}

type CellWriter = (cell: HtmlElement | undefined, formats: Formats) => (Paragraph | Table)[];

/**
 * Header rows repeat on every page. A table with more of them than this repeats none, as they would fill the pages.
 */
const MOST_HEADER_ROWS = 8;
const HEADER_FILL = 'F1F3F6';
const BORDERS = {
  top: LINE,
  bottom: LINE,
  left: LINE,
  right: LINE,
  insideHorizontal: LINE,
  insideVertical: LINE,
};
const VERTICAL = new Map<string | undefined, 'center' | 'bottom'>([
  ['middle', 'center'],
  ['bottom', 'bottom'],
]);

const twips = (size: number) => ({ size, type: WidthType.DXA });

/** The formatting inside an element, given the formatting around it. */
function within(element: HtmlElement, { text, block }: Formats): Formats {
  const css = cssOf(element);
  return { text: textFormatOf(element, css, text), block: blockFormatOf(element, css, block) };
}

/** How many rows repeat on each page: the rows of `<thead>`, or else the leading rows that hold only `<th>` cells. */
function headerCount(rows: Row[]): number {
  const isInHead = ({ element }: Row) => element.parent?.name === 'thead';
  const isHeader = (row: Row) => isInHead(row) || row.slots.every(({ cell }) => cell?.name !== 'td');
  const firstOfBody = rows.findIndex((row) => !(isInHead(rows[0]!) ? isInHead(row) : isHeader(row)));
  const count = firstOfBody < 0 ? rows.filter(isInHead).length : firstOfBody;
  return count > MOST_HEADER_ROWS ? 0 : count;
}

function cellOf(
  slot: Slot,
  width: number,
  inRow: Formats,
  write: CellWriter,
  revisions?: Revisions,
): TableCell {
  const { cell, start, end, isContinued, rowsBelow } = slot;
  const { text, block } = cell ? within(cell, inRow) : inRow;
  const inside = { ...block, width: Math.max(width - 2 * CELL_MARGIN, 1), indent: 0, fill: undefined };
  return new TableCell({
    children: write(isContinued ? undefined : cell, { text, block: inside }),
    width: twips(width),
    columnSpan: end - start > 1 ? end - start : undefined,
    verticalMerge: isContinued ? 'continue' : rowsBelow ? 'restart' : undefined,
    verticalAlign: cell && VERTICAL.get(cssOf(cell).get('vertical-align')),
    shading: shadingOf(block.fill ?? (cell?.name === 'th' ? HEADER_FILL : undefined)),
    ...revisions?.tracking(cell && revisions.markOn(cell)),
  });
}

export function tableOf(
  table: HtmlElement,
  rows: Row[],
  { text, block }: Formats,
  write: CellWriter,
  revisions?: Revisions,
): Table {
  const room = block.width - block.indent;
  const widths = columnWidths(table, rows, Math.min(widthOf(table, room) ?? room, room));
  const widthOfColumns = (start: number, end?: number) => widths.slice(start, end).reduce((a, b) => a + b);
  const { direction, fill, width } = block;
  const inTable = { text, block: { direction, fill, width, indent: 0, style: 'TableText' } };
  const headers = headerCount(rows);
  const isRtl = direction ? direction === 'rtl' : readsRightToLeft(textOf(rows[0]!.element));
  return new Table({
    columnWidths: widths,
    width: twips(widthOfColumns(0)),
    indent: block.indent ? twips(block.indent) : undefined,
    borders: BORDERS,
    margins: { left: CELL_MARGIN, right: CELL_MARGIN },
    visuallyRightToLeft: isRtl || undefined,
    rows: rows.map(({ element, slots }, at) => {
      const inRow = within(element, within(element.parent!, inTable));
      return new TableRow({
        tableHeader: at < headers || undefined,
        cantSplit: at < headers || undefined,
        children: slots.map((slot) =>
          cellOf(slot, widthOfColumns(slot.start, slot.end), inRow, write, revisions),
        ),
        ...revisions?.tracking(revisions.markOn(element)),
      });
    }),
  });
}
