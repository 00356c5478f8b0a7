import type { Segment } from '../../protocol/types.js';

export const NUMBERED_TAG = /<(\/?)\s*(\d+)\s*(\/?)>/g;

export type TagPiece = { type: 'text'; text: string } | { type: 'open' | 'close' | 'empty'; id: number };

export function unescapeText(text: string): string {
  // We never escape `>`, but a model that sees `&lt;` often writes `&gt;` to go with it.
  return text.replace(/&(lt|gt|amp);/g, (_entity, name) => (name === 'lt' ? '<' : name === 'gt' ? '>' : '&'));
}

/** Splits the text of a segment into numbered tags and the unescaped text between them. */
export function splitTags(tagged: string): TagPiece[] {
  const pieces: TagPiece[] = [];
  let at = 0;
  const textUpTo = (end: number) => {
    if (end > at) pieces.push({ type: 'text', text: unescapeText(tagged.slice(at, end)) });
  };
  for (const match of tagged.matchAll(NUMBERED_TAG)) {
    textUpTo(match.index);
    pieces.push({ type: match[1] ? 'close' : match[3] ? 'empty' : 'open', id: Number(match[2]) });
    at = match.index + match[0].length;
  }
  textUpTo(tagged.length);
  return pieces;
}

/** The plain text of some segments, without tags and with blank lines between them. */
export function untaggedText(segments: Pick<Segment, 'text'>[]): string {
  const wordsOf = ({ text }: Pick<Segment, 'text'>) =>
    splitTags(text)
      .map((piece) => (piece.type === 'text' ? piece.text : ''))
      .join('');
  return segments.map(wordsOf).filter(Boolean).join('\n\n');
}
