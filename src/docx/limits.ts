// Limits on the HTML that is exported, so that hostile input cannot exhaust memory.

import { RteError } from '../protocol/errors.js';

export const MOST_CHARACTERS = 50_000_000;
export const MOST_LEVELS = 256;
/** Word refuses to open a file in which a table has more columns than this. */
export const MOST_COLUMNS = 63;
const MOST_PARTS = 300_000;

export function tooLarge(limit: number, unit: string): RteError {
  return new RteError(
    'document-too-large',
    `The document has more than ${limit.toLocaleString('en')} ${unit}, too many for one Word file. Export it in parts.`,
  );
}

/**
 * Returns a function that counts its calls, and throws once there are too many. Limiting the input's length is not
 * enough, because short HTML can produce very many cells or elements through `rowspan` or unclosed tags.
 */
export function partCounter(unit: string): () => void {
  let count = 0;
  return () => {
    if (++count > MOST_PARTS) throw tooLarge(MOST_PARTS, unit);
  };
}
