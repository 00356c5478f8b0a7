// Notes for each piece of an imported file which bookmarks and comments enclose it, and which tracked changes are
// adjacent.

import {
  type Paragraph,
  type ParagraphPiece,
  type Revision,
  type WordFile,
  paragraphsIn,
} from '../read/model.js';
import { type BookmarkTag, tagOfBookmark } from '../suggestion-tags.js';

/** A bookmark that one of our exports put around a suggestion. */
export interface Tag extends BookmarkTag {
  /** How many characters the bookmark encloses. Of nested bookmarks, the smallest is the innermost. */
  size: number;
}

/** What surrounds a piece of text or a paragraph mark. */
export interface Context {
  tags: Tag[];
  /** The ids of the comments whose range covers it. */
  comments: string[];
  /** A number that adjacent tracked changes by one author share, so that they become one suggestion. */
  run: number;
  /** For a paragraph: the previous paragraph, if the mark between the two is deleted. */
  joined?: Paragraph;
}

/** A piece or paragraph with its context. The context is a field and not in a map, so that copies have it too. */
type Placed = (ParagraphPiece | Paragraph) & { context?: Context };

export const NO_CONTEXT: Context = { tags: [], comments: [], run: 0 };

export const contextOf = (placed: ParagraphPiece | Paragraph) => (placed as Placed).context ?? NO_CONTEXT;

/** The fields that put a piece into the range of some further comments. */
export const withComments = (piece: ParagraphPiece, ids: string[]): Pick<Placed, 'context'> => ({
  context: { ...contextOf(piece), comments: [...contextOf(piece).comments, ...ids] },
});

/**
 * Comments and bookmarks that overlap beyond this number are ignored, since the cost grows with the square of their
 * number.
 */
const MOST_OPEN = 200;

/** Attaches each comment that has no range to the word before it or, failing that, to the word after it. */
function widenPoints({ pieces }: Paragraph, ranged: Set<string>): void {
  for (let at = 0; at < pieces.length; at++) {
    const { anchor } = pieces[at]!;
    if (anchor?.of !== 'comment' || ranged.has(anchor.name)) continue;
    const hasWord = ({ text }: ParagraphPiece) => /\S/.test(text);
    const before = pieces.findLastIndex((piece, place) => place < at && hasWord(piece));
    const place = before < 0 ? pieces.findIndex(hasWord) : before;
    if (place < 0) return;
    ranged.add(anchor.name);
    const piece = pieces[place]!;
    const words = [...piece.text.matchAll(/\S+/g)];
    const { 0: word, index } = words.at(before < 0 ? 0 : -1)!;
    const edge = (side: 'start' | 'end'): ParagraphPiece => ({
      text: '',
      look: {},
      anchor: { ...anchor, edge: side },
    });
    const part = (text: string) => (text ? [{ ...piece, text }] : []);
    const [head, tail] = [piece.text.slice(0, index), piece.text.slice(index + word.length)];
    pieces.splice(place, 1, ...part(head), edge('start'), ...part(word), edge('end'), ...part(tail));
  }
}

/** The ids of the comments whose range contains at least one word. */
function rangedIn(paragraphs: Paragraph[]): Set<string> {
  const [starts, ranged] = [new Map<string, number>(), new Set<string>()];
  let count = 0;
  for (const { text, anchor } of paragraphs.flatMap(({ pieces }) => pieces)) {
    if (/\S/.test(text)) count++;
    if (anchor?.of !== 'comment') continue;
    if (anchor.edge === 'start') starts.set(anchor.name, count);
    else if (count > (starts.get(anchor.name) ?? count)) ranged.add(anchor.name);
  }
  return ranged;
}

/** Stores the context on every piece and paragraph. Returns the author and date of a tracked change for each tag. */
export function addContexts({ blocks }: WordFile): Map<number, Revision> {
  const paragraphs = [...paragraphsIn(blocks)];
  const ranged = rangedIn(paragraphs);
  const [tags, comments, signers] = [new Map<string, Tag>(), new Set<string>(), new Map<number, Revision>()];
  let [context, author] = [{ ...NO_CONTEXT, run: 1 }, undefined as string | undefined];
  const place = (placed: Placed, size: number) => {
    const by = placed.deleted ?? placed.inserted ?? placed.was?.by;
    if (by?.author !== author) context = { ...context, run: context.run + 1 };
    author = by?.author;
    placed.context = context;
    for (const tag of context.tags) tag.size += size;
    const innermost = context.tags.at(-1);
    if (by && innermost && !signers.has(innermost.number)) signers.set(innermost.number, by);
  };
  for (const [at, paragraph] of paragraphs.entries()) {
    widenPoints(paragraph, ranged);
    for (const piece of paragraph.pieces) {
      const { anchor, text } = piece;
      if (text) place(piece, text.length);
      const tag = anchor?.of === 'bookmark' && tagOfBookmark(anchor.name);
      if (!anchor || (anchor.of === 'bookmark' && !tag)) continue;
      if (anchor.edge !== 'start') (tag ? tags : comments).delete(anchor.name);
      else if (tags.size + comments.size < MOST_OPEN)
        void (tag ? tags.set(anchor.name, { ...tag, size: 0 }) : comments.add(anchor.name));
      context = { ...context, tags: [...tags.values()], comments: [...comments] };
    }
    place(paragraph, 1);
    if (paragraphs[at - 1]?.deleted)
      (paragraph as Placed).context = { ...context, joined: paragraphs[at - 1] };
  }
  return signers;
}
