// A footnote's mark and its note are far apart, and yet one suggestion. Two notes that are side by side are two.

import { isSection, noteIdOf, noteIdsIn } from '../document/notes.js';
import { type TreeElement, childElements } from '../document/tree.js';

const keyOf = (id: string) => `note ${id}`;

/** The group keys for the marks and notes in some elements. */
export const noteKeysOf = (elements: TreeElement[]): string[] => [...new Set(noteIdsIn(elements))].map(keyOf);

/** The group keys for the marks in a range of a block. */
export const noteKeysIn = (block: TreeElement, from: number, to: number): string[] =>
  noteKeysOf(childElements(block).filter(({ startOffset }) => from <= startOffset && startOffset < to));

/** A whole note that was added or removed. */
export interface WholeNote {
  key: string;
  blocks: TreeElement[];
  /** If the section around it is new too: that section, and its blocks before the first note. */
  section?: { element: TreeElement; opening: TreeElement[] };
}

/** Takes the whole notes off the end of some siblings. `isKept` says whether a part of a note is elsewhere. */
export function splitNotes(
  siblings: TreeElement[],
  isKept: (id: string) => boolean,
): [rest: TreeElement[], notes: WholeNote[]] {
  const notes: WholeNote[] = [];
  let start = siblings.length;
  for (const [at, block] of siblings.entries()) {
    const [id, last] = [noteIdOf(block), notes.at(-1)];
    const [opening, inner] = isSection(block) ? splitNotes(childElements(block), isKept) : [];
    if (last && !last.section && (block.getAttribute('listIndent') || (id && keyOf(id) === last.key)))
      last.blocks.push(block);
    else if (id && !isKept(id)) notes.push({ key: keyOf(id), blocks: [block] });
    else if (inner?.length && !noteIdsIn(opening!).length)
      notes.push(...inner.map((note) => ({ ...note, section: { element: block, opening: opening! } })));
    else notes.length = 0;
    start = notes.length ? Math.min(start, at) : siblings.length;
  }
  return [siblings.slice(0, start), notes];
}
