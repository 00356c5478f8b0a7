import { splitTags } from '../../edits/document/tags.js';
import type { Segment } from '../../protocol/types.js';

/** The words of some segments, as people read them. */
export function untaggedText(segments: Segment[]): string {
  const wordsOf = ({ text }: Segment) =>
    splitTags(text)
      .map((piece) => (piece.type === 'text' ? piece.text : ''))
      .join('');
  return segments.map(wordsOf).filter(Boolean).join('\n\n');
}
