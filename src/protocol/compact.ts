// The compact form of a request. A long document is sent in several requests, and this form avoids repeating the whole
// text in each. See docs/long-documents.md.
import { RteError } from './errors.js';

/** The error code with which a server says that it no longer has the cached texts, so the page must send them again. */
export const NOT_KEPT = 'text-not-kept';

/** The texts that are the same in every part of a split request. */
export interface CommonTexts {
  documentText: string;
  selectionText: string;
  rangeHTML: string;
}

/** One or more blocks of a request's `source`: either their text, or their start and end offsets in `documentText`. */
type TextOrRange = string | [from: number, to: number];

const BETWEEN = '\n\n';
/**
 * Only this many characters of a block are searched for, because a long search string in repetitive text takes
 * quadratic time.
 */
const OPENING = 200;

/** Compresses `source` by replacing each block that also occurs in `documentText` with its offsets there. */
export function toPieces(source: string, documentText: string): TextOrRange[] {
  const pieces: TextOrRange[] = [];
  let reached = 0;
  for (const block of source.split(BETWEEN)) {
    const last = pieces.at(-1);
    if (Array.isArray(last) && documentText.startsWith(BETWEEN + block, reached)) {
      last[1] = reached += BETWEEN.length + block.length;
      continue;
    }
    const from = documentText.indexOf(block.slice(0, OPENING), reached);
    const isThere = from >= 0 && documentText.startsWith(block, from);
    pieces.push(isThere ? [from, (reached = from + block.length)] : block);
  }
  return pieces;
}

/** Reverses `toPieces`. The offsets must ascend, so that a small request cannot expand into a huge text. */
export function joinPieces(pieces: TextOrRange[], documentText: string): string {
  let reached = 0;
  const blocks = pieces.map((piece) => {
    if (typeof piece === 'string') return piece;
    const [from, to] = piece;
    if (from < reached || to < from || to > documentText.length) {
      const problem = 'offsets must ascend, and lie within "documentText"';
      throw new RteError('invalid-request', `Check the request: "source": ${problem}.`);
    }
    return documentText.slice(from, (reached = to));
  });
  return blocks.join(BETWEEN);
}
