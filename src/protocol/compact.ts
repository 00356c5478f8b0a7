// The compact form of a request, in which a long document travels about once. See docs/long-documents.md.
import { RteError } from './errors.js';

/** The code with which a server asks for the texts in full. */
export const NOT_KEPT = 'text-not-kept';

/** What is the same in every part of a split request. */
export interface CommonTexts {
  documentText: string;
  selectionText: string;
  rangeHTML: string;
}

/** Some blocks of `source`: written out, or as the offsets from and to which `documentText` has them. */
type Piece = string | [from: number, to: number];

const BETWEEN = '\n\n';
/** Only this much is searched for: a long needle in repetitive text takes quadratic time. */
const OPENING = 200;

export function toPieces(source: string, documentText: string): Piece[] {
  const pieces: Piece[] = [];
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

/** Offsets must ascend, so that a small request cannot stand for a huge text. */
export function joinPieces(pieces: Piece[], documentText: string): string {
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
