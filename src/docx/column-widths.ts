import { type HtmlElement, childrenOf, isElement } from '../html/tree.js';
import { widthOf } from './css.js';
import type { Row } from './table-grid.js';
import { textOf } from './tree.js';

export const CELL_MARGIN = 100;
/** The width of a wide bold letter, in twips, since the reader may lack our font. */
const LETTER = 155;
/** A longer word, such as an address, may break. */
const LONGEST_WORD = 14;
const LONGEST_LINE = 70;
const IMAGE_LETTERS = 24;

const sum = (numbers: number[]) => numbers.reduce((total, number) => total + number, 0);

const hasImage = (element: HtmlElement): boolean =>
  element.name === 'img' || element.children.some((node) => isElement(node) && hasImage(node));

/** What a cell needs so that no word breaks, and what it would like so that no line does. */
function needsOf(cell: HtmlElement, room: number): [least: number, most: number] {
  const words = textOf(cell).match(/\S+/g) ?? [];
  const longest = words.reduce(
    (most, word) => Math.max(most, word.length),
    hasImage(cell) ? IMAGE_LETTERS : 1,
  );
  const least = Math.min(longest, LONGEST_WORD) * LETTER + 2 * CELL_MARGIN;
  const line = Math.min(Math.max(longest, words.join(' ').length), LONGEST_LINE) * LETTER + 2 * CELL_MARGIN;
  return [least, Math.max(least, widthOf(cell, room) ?? line)];
}

/** Shares `room` out much as a browser does. Word would adjust the columns, but other readers take them as given. */
export function columnWidths(table: HtmlElement, rows: Row[], room: number): number[] {
  const count = rows[0]!.slots.at(-1)!.end;
  const least = Array<number>(count).fill(LETTER + 2 * CELL_MARGIN);
  const most = [...least];
  for (const { cell, start, end, isContinued } of rows.flatMap(({ slots }) => slots)) {
    if (!cell || isContinued) continue;
    const needs = needsOf(cell, room).map((need) => need / (end - start));
    for (let column = start; column < end; column++) {
      least[column] = Math.max(least[column]!, needs[0]!);
      most[column] = Math.max(most[column]!, needs[1]!);
    }
  }
  const stated = childrenOf(table, 'colgroup')
    .flatMap((group) => childrenOf(group, 'col'))
    .map((column) => widthOf(column, room) ?? 0);
  const slack = Math.max(0, Math.min(1, (room - sum(least)) / (sum(most) - sum(least) || 1)));
  const shares =
    stated.length === count && stated.every(Boolean)
      ? stated
      : least.map((width, column) => width + (most[column]! - width) * slack);
  const scale = room / sum(shares);
  return shares.map((share) => Math.max(1, Math.floor(share * scale)));
}
