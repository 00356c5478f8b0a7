// Lays an HTML table out on a grid. Word needs a cell in every position, including those that a `rowspan` covers.

import { type HtmlElement, childrenOf } from '../html/tree.js';
import { MOST_COLUMNS } from './limits.js';
import { integerOf } from './tree.js';

/** One Word cell: the columns from `start` up to, but not including, `end` in one row. */
export interface Slot {
  start: number;
  end: number;
  /** The HTML cell. It is absent where the HTML row has no cell for these columns. */
  cell?: HtmlElement;
  /** How many further rows the cell spans. */
  rowsBelow: number;
  /** Whether this slot is the lower part of a cell that starts in a row above. */
  isContinued: boolean;
}

export interface Row {
  element: HtmlElement;
  slots: Slot[];
}

const gap = (start: number, end: number): Slot => ({ start, end, rowsBelow: 0, isContinued: false });

function slotsOf(row: HtmlElement, above: Slot[], rowsLeft: number): Slot[] {
  const waiting = above
    .filter((slot) => slot.rowsBelow > 0)
    .map((slot) => ({ ...slot, rowsBelow: slot.rowsBelow - 1, isContinued: true }));
  const slots: Slot[] = [];
  const cursor = () => slots.at(-1)?.end ?? 0;
  for (const cell of childrenOf(row, 'td', 'th')) {
    while (waiting[0]?.start === cursor()) slots.push(waiting.shift()!);
    const columns = Math.min(Math.max(integerOf(cell, 'colspan') ?? 1, 1), 1000);
    const rows = integerOf(cell, 'rowspan') ?? 1;
    slots.push({
      start: cursor(),
      // HTML lets cells overlap and Word does not, so a cell ends where one from a row above begins.
      end: Math.min(cursor() + columns, waiting[0]?.start ?? Infinity),
      cell,
      rowsBelow: rows === 0 ? rowsLeft : Math.min(Math.max(rows - 1, 0), rowsLeft),
      isContinued: false,
    });
  }
  for (const slot of waiting) slots.push(...(slot.start > cursor() ? [gap(cursor(), slot.start)] : []), slot);
  return slots;
}

/** A table's head, bodies and foot, in the order in which a browser shows them. */
const sectionsOf = (table: HtmlElement): HtmlElement[] =>
  ['thead', 'tbody', 'tfoot'].flatMap((tag) => childrenOf(table, tag));

/**
 * The rows of a table, each filling the whole grid. Returns `undefined` if the table has too many columns for Word.
 */
export function gridOf(table: HtmlElement, countCell: () => void): Row[] | undefined {
  const rows: Row[] = [];
  const edges = new Set([0]);
  for (const section of sectionsOf(table)) {
    const elements = childrenOf(section, 'tr');
    let slots: Slot[] = [];
    for (const [at, element] of elements.entries()) {
      slots = slotsOf(element, slots, elements.length - at - 1);
      for (const { end } of slots) {
        edges.add(end);
        countCell();
      }
      if (edges.size - 1 > MOST_COLUMNS) return undefined;
      if (slots.length) rows.push({ element, slots });
    }
  }
  // Adjacent columns with no cell edge between them become one column, since `colspan="100"` is a common way to span
  // a whole row.
  const columnAt = new Map([...edges].sort((a, b) => a - b).map((edge, column) => [edge, column]));
  const columns = edges.size - 1;
  return rows.map(({ element, slots }) => {
    const placed = slots.map((slot) => ({
      ...slot,
      start: columnAt.get(slot.start)!,
      end: columnAt.get(slot.end)!,
    }));
    const { end } = placed.at(-1)!;
    return { element, slots: end < columns ? [...placed, gap(end, columns)] : placed };
  });
}
