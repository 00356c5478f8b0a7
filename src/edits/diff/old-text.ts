import { BLOCK_BREAK, stylesOf } from '../document/block.js';
import { type Passage, textAt } from '../document/passage.js';
import { PLAIN, type Style } from '../document/style.js';

/** Passages laid end to end as the old side of a diff, with the way back to the document for each character. */
export interface Strand {
  text: string;
  styles: Style[];
  /** Which of the passages. A `BLOCK_BREAK` belongs to the one before it. */
  passages: number[];
  offsets: number[];
}

export function strandOf(passages: Passage[], withObjects: boolean): Strand {
  const strand: Strand = { text: '', styles: [], passages: [], offsets: [] };
  const add = (passage: number, offset: number, style: Style) => {
    strand.passages.push(passage);
    strand.offsets.push(offset);
    strand.styles.push(style);
  };
  passages.forEach(({ source, from, to, offsets: visible }, nth) => {
    const offsets = withObjects ? Array.from({ length: to - from }, (_, step) => from + step) : visible;
    const styles = stylesOf(source.runs);
    strand.text += textAt(source, offsets);
    for (const offset of offsets) add(nth, offset, styles[offset]!);
    if (nth === passages.length - 1) return;
    strand.text += BLOCK_BREAK;
    add(nth, to, PLAIN);
  });
  return strand;
}

/** Whether the reply saw these two characters side by side although something stands between them. */
export function isInterrupted(strand: Strand, index: number): boolean {
  return (
    strand.passages[index] !== strand.passages[index - 1] ||
    strand.offsets[index] !== strand.offsets[index - 1]! + 1
  );
}
