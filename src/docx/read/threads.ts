// Groups a file's comments into threads, and finds the words that each thread refers to.

import { readable, textOf } from '../../edits/document/block.js';
import { tagOfInitials } from '../suggestion-tags.js';
import { type ParagraphPiece, type WordComment, type WordFile, paragraphsIn } from './model.js';

interface Thread {
  first: WordComment;
  replies: WordComment[];
  /** The commented words without tracked insertions or, if all of them are inserted, with those. */
  quote: string;
}

const LONGEST_QUOTE = 2000;

/**
 * The pieces of the whole text, and each comment's range: `from` and `to` count characters, `first` and `last` count
 * pieces.
 */
function extentsIn({ blocks }: WordFile) {
  const extents = new Map<string, { from: number; to: number; first: number; last: number }>();
  const pieces: Pick<ParagraphPiece, 'text' | 'inserted'>[] = [];
  let at = 0;
  for (const paragraph of paragraphsIn(blocks)) {
    for (const piece of paragraph.pieces) {
      const { anchor } = piece;
      if (piece.text) at += pieces[pieces.push(piece) - 1]!.text.length;
      if (anchor?.of !== 'comment') continue;
      const known = extents.get(anchor.name) ?? { from: at, first: pieces.length };
      extents.set(anchor.name, { ...known, to: at, last: pieces.length });
    }
    at += pieces[pieces.push({ text: '\n' }) - 1]!.text.length;
  }
  return { extents, pieces };
}

/**
 * The file's comments in the order of the text, each with its replies. Comments with no place in the text come last.
 */
export function threadsOf(file: WordFile): Thread[] {
  if (!file.remarks.length) return [];
  const { extents, pieces } = extentsIn(file);
  const quoteOf = (id: string) => {
    const { first = 0, last = 0 } = extents.get(id) ?? {};
    const covered = pieces.slice(first, Math.min(last, first + LONGEST_QUOTE));
    const words = (some: typeof pieces) => readable(textOf(some)).trim();
    return (words(covered.filter(({ inserted }) => !inserted)) || words(covered)).slice(0, LONGEST_QUOTE);
  };

  const threads: Thread[] = [];
  const known = new Map<string, Thread>();
  // LibreOffice before 7.6 does not save threads. In such a file, a comment with an empty range at the end of an
  // earlier comment is a reply to it.
  const statesThreads = file.remarks.some(({ parent }) => parent !== undefined);
  const ids = new Set(file.remarks.map(({ id }) => id));
  const isReply = ({ parent }: WordComment) => Number(parent !== undefined && ids.has(parent));
  for (const remark of file.remarks.toSorted((a, b) => isReply(a) - isReply(b))) {
    const [extent, tag] = [extents.get(remark.id), tagOfInitials(remark.initials)];
    const isBeside = extent && !statesThreads && !tag && extent.from === extent.to;
    let thread =
      known.get(`id ${remark.parent}`) ??
      (tag && known.get(`tag ${tag.number}`)) ??
      (isBeside ? known.get(`end ${extent.to}`) : undefined);
    if (thread) thread.replies.push(remark);
    else threads.push((thread = { first: remark, replies: [], quote: quoteOf(remark.id) }));
    known.set(`id ${remark.id}`, thread);
    if (tag) known.set(`tag ${tag.number}`, thread);
    if (extent) known.set(`end ${extent.to}`, thread);
  }
  const placeOf = ({ first }: Thread) => extents.get(first.id)?.from ?? Number.MAX_SAFE_INTEGER;
  return threads.sort((a, b) => placeOf(a) - placeOf(b));
}
