// Chooses the column widths of an exported table. All widths are in twips.

import { type HtmlElement, childrenOf, isElement } from '../html/tree.js';
import { widthOf } from './css.js';
import type { Row } from './table-grid.js';
import { textOf } from './tree.js';

/** The padding on the left and on the right of each cell. */
export const CELL_MARGIN = 100;
/**
 * The width assumed for every letter. It is that of a wide bold letter, in case the reader's computer substitutes a
 * wider font.
 */
const LETTER = 155;
/** A column is never widened for a word with more letters than this, such as a URL. Such a word may wrap. */
const LONGEST_WORD = 14;
/** A cell never asks for room for more letters than this on one line. */
const LONGEST_LINE = 70;
/** An image in a cell counts as a word of this many letters. */
const IMAGE_LETTERS = 24;

const sum = (numbers: number[]) => numbers.reduce((total, number) => total + number, 0);

const hasImage = (element: HtmlElement): boolean =>
  element.name === 'img' || element.children.some((node) => isElement(node) && hasImage(node));

/**
 * The least width at which no word of a cell breaks, and the width that it prefers: its stated width, or else one at
 * which no line wraps.
 */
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

/**
 * Divides `room` among the columns much as a browser does. Word would fit the columns itself, but other programs use
 * the widths as written.
 */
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
  // Each column gets its least width, and the same fraction of the extra width that it prefers.
  const slack = Math.max(0, Math.min(1, (room - sum(least)) / (sum(most) - sum(least) || 1)));
  const shares =
    stated.length === count && stated.every(Boolean)
      ? stated
      : least.map((width, column) => width + (most[column]! - width) * slack);
  const scale = room / sum(shares);
  return shares.map((share) => Math.max(1, Math.floor(share * scale)));
}
