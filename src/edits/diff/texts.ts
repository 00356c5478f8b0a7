import type { BlockType } from '../changes/block-type.js';
import { BLOCK_BREAK, stylesOf } from '../document/block.js';
import { type Passage, spelledOut, textAt } from '../document/passage.js';
import { PLAIN, type Style } from '../document/style.js';

/**
 * The old side of a diff: passages joined into one text. Each array has one entry for each character, to map it
 * back to the document.
 */
export interface OldText {
  text: string;
  styles: Style[];
  /** The index of each character's passage. A `BLOCK_BREAK` belongs to the passage before it. */
  passages: number[];
  /** The offset of each character in its block. */
  offsets: number[];
}

export function oldTextOf(passages: Passage[], withObjects: boolean): OldText {
  const oldText: OldText = { text: '', styles: [], passages: [], offsets: [] };
  const add = (passage: number, offset: number, style: Style) => {
    oldText.passages.push(passage);
    oldText.offsets.push(offset);
    oldText.styles.push(style);
  };
  passages.forEach(({ source, from, to, offsets: visible }, nth) => {
    const offsets = withObjects
      ? spelledOut(
          source,
          Array.from({ length: to - from }, (_, step) => from + step),
        )
      : visible;
    const styles = stylesOf(source.runs);
    oldText.text += textAt(source, offsets);
    for (const offset of offsets) add(nth, offset, source.rubies?.get(offset)?.style ?? styles[offset]!);
    if (nth === passages.length - 1) return;
    oldText.text += BLOCK_BREAK;
    add(nth, to, PLAIN);
  });
  return oldText;
}

/**
 * Whether the character at `index` and the one before it are apart in the document, because of a block boundary
 * or a hidden object.
 */
export function isInterrupted(oldText: OldText, index: number): boolean {
  return (
    oldText.passages[index] !== oldText.passages[index - 1] ||
    oldText.offsets[index]! > oldText.offsets[index - 1]! + 1
  );
}

/** Whether the character at `index` and the one before it are in the base text of the same ruby. */
export const continuesRuby = ({ passages, offsets }: OldText, index: number) =>
  offsets[index] === offsets[index - 1] && passages[index] === passages[index - 1];

/**
 * The new side of a diff: the text that a reply proposes for one or more passages, and what the reply says
 * about formatting.
 */
export interface NewText {
  /** The text, with `BLOCK_BREAK` between blocks. */
  text: string;
  /** Returns the style for the character at `index`, given the style that it would inherit from the old text. */
  restyle?: (index: number, inherited: Style) => Style;
  /**
   * The block offsets of the passage's inline objects, in their order in `text`. It is set only if the text
   * contains all of them.
   */
  objects?: number[];
  /** For each block of the text, how its type differs from the type of the first passage. */
  types?: (BlockType | undefined)[];
  /** Set if the kind of each space is meant, so that a plain space replaces a non-breaking one. */
  isExact?: boolean;
}
