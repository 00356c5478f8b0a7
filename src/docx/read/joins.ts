import { textOf } from '../../edits/document/block.js';
import { type Block, paragraphsIn } from './model.js';
import { isIn } from './versions.js';

/**
 * Where a tracked join would run a sentence into the one before, it brings a space along, as it does in pandoc. A
 * word that is put together again gets none. This is not for a review, which must give just what the file says.
 */
export function spaceJoins(blocks: Block[]): void {
  const paragraphs = [...paragraphsIn(blocks)];
  const textAt = (at: number) => textOf(paragraphs[at]?.pieces.filter((piece) => isIn('new', piece)) ?? []);
  paragraphs.forEach(({ deleted, inserted, pieces }, at) => {
    if (deleted && !inserted && /[\p{Ll}.!?]$/u.test(textAt(at).slice(-2)) && /^\p{Lu}/u.test(textAt(at + 1)))
      pieces.push({ text: ' ', look: {}, inserted: deleted });
  });
}
