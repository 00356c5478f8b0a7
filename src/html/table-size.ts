import { RteError } from '../protocol/errors.js';

const TABLE_TAG = /<(\/?)(table|tr|t[dh])(?=[\s/>])([^<>]*)>/gi;

const spanIn = (attributes: string, name: 'col' | 'row') =>
  Number(new RegExp(`\\b${name}span\\s*=\\s*["']?(\\d+)`, 'i').exec(attributes)?.[1]) || 1;

/**
 * Throws if the tables of some HTML have more than `most` cells, once merged cells are counted by what they cover and
 * short rows are filled up. CKEditor lays a table out cell by cell, so a few tags could take all of its memory.
 */
export function assertFewCells(html: string, most: number): void {
  /** `spanning` says, by row, how many columns the cells from above take up. */
  const open: { rows: number; columns: number; widest: number; spanning: number[] }[] = [];
  let closed = 0;
  for (const [, slash, tag, attributes] of html.matchAll(TABLE_TAG)) {
    const [name, table] = [tag!.toLowerCase(), open.at(-1)];
    if (name === 'table' && !slash) open.push({ rows: 0, columns: 0, widest: 0, spanning: [] });
    else if (!table || (slash && name !== 'table')) continue;
    else if (name === 'table') closed += open.pop()!.widest * table.rows;
    else if (name === 'tr') table.columns = table.spanning[table.rows++] ?? 0;
    else {
      const [wide, high] = [spanIn(attributes!, 'col'), Math.min(spanIn(attributes!, 'row'), 1000)];
      table.rows ||= 1;
      table.widest = Math.max(table.widest, (table.columns += wide));
      for (let row = table.rows; row < table.rows + high - 1; row++)
        table.spanning[row] = (table.spanning[row] ?? 0) + wide;
    }
    if (open.reduce((sum, { rows, widest }) => sum + rows * widest, closed) > most)
      throw new RteError(
        'document-too-large',
        `A table has over ${most.toLocaleString('en')} cells. Split it.`,
      );
  }
}
