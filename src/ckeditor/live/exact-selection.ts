// Keeps the writer's selection exactly in its place while a colleague edits right beside it. Comparing two versions
// cannot tell which of two equal letters or empty blocks is the new one, but the patches to the shared text can.

import type { Editor, ModelElement, ModelPosition } from 'ckeditor5';
import { OBJECT } from '../../edits/document/block.js';
import { NOTE_LINK, markupOf } from '../../edits/document/notes.js';
import { wordsIn } from '../../html/tree.js';
import type { Patch } from '../../source/patches.js';
import {
  BLOCK_START,
  CONTEXT,
  type Reading,
  type TextPoint,
  characterOf,
  placeOf,
  pointAfter,
  readingAround,
} from '../../source/text-points.js';
import { decode } from '../content/no-script.js';
import { isSuggesting } from '../media/model.js';
import { markdownOf } from '../value/markdown-of.js';
import { isUnwrittenBlock, textBlocksIn, textOf } from './places.js';

/** With more patches than this, the edit is no typing, and the selection is left to the comparison. */
export const MOST_PATCHES = 20;
/** How many characters are read on each side of a position. */
const REACH = 10 * CONTEXT;

type Place = [block: ModelElement, offset: number];

/** Reads the blocks around a position in text. `count` is the number of characters before it. */
function readingAt(
  editor: Editor,
  { parent, offset, path }: ModelPosition,
): Reading<Place> & { count: number } {
  const { model } = editor;
  const root = model.document.getRoot()!;
  const isRead = (block: ModelElement) => block === parent || !markdownOf(editor) || !isUnwrittenBlock(block);
  const blocksAt = (index: number) => textBlocksIn([root.getChild(index)!], model).filter(isRead);
  const top = root.offsetToIndex(path[0]!);
  const own = blocksAt(top);
  const at = own.indexOf(parent as ModelElement);
  const sideOf = (blocks: ModelElement[], step: number) => {
    const taken: ModelElement[] = [];
    for (let [index, length] = [top, 0]; length < REACH;) {
      const block = step < 0 ? blocks.pop() : blocks.shift();
      if (block) {
        taken.push(block);
        length += block.maxOffset + 1;
      } else if (root.getChild((index += step))) blocks = blocksAt(index);
      else break;
    }
    return step < 0 ? taken.reverse() : taken;
  };
  const reading = { characters: [] as string[], places: [] as Place[], count: 0 };
  for (const block of [
    ...sideOf(own.slice(0, at), -1),
    parent as ModelElement,
    ...sideOf(own.slice(at + 1), 1),
  ]) {
    let end = 0;
    for (const character of ['', ...textOf(block)]) {
      // In the source, a footnote's mark and its backlink are text.
      const link = character === OBJECT ? block.getChildAtOffset(end) : null;
      end += character.length;
      for (const each of link?.is('element', NOTE_LINK) ? wordsIn(markupOf(link)) : [character]) {
        reading.characters.push(each ? characterOf(each) : BLOCK_START);
        reading.places.push([block, end]);
      }
      if (block === parent && end <= offset) reading.count = reading.characters.length;
    }
  }
  return reading;
}

/** The point of a position, if that is in text. */
export function pointOf(editor: Editor, position: ModelPosition): TextPoint | undefined {
  if (!editor.model.schema.checkChild(position, '$text')) return undefined;
  const reading = readingAt(editor, position);
  return pointAfter(reading, reading.count);
}

/** Where an offset is after the patches. What arrives right there goes after it, unless it `staysWithNext`. */
export function offsetAfter(patches: Patch[], offset: number, staysWithNext: boolean): number | undefined {
  if (patches.some(({ from, to }) => from < offset && offset <= to)) return undefined;
  const earlier = patches.filter(({ from }) => from < offset || (staysWithNext && from === offset));
  return earlier.reduce(
    (sum, { from, to, html }) => sum + html.length - (Math.min(to, offset) - from),
    offset,
  );
}

export const readingOf = (editor: Editor, source: string, offset: number) =>
  markdownOf(editor)?.versions.readingAround(source, offset) ?? readingAround(source, offset, decode);

function pointAt(editor: Editor, source: string, offset: number): TextPoint {
  const reading = readingOf(editor, source, offset);
  return pointAfter(reading, reading.places.findLastIndex((place) => place <= offset) + 1);
}

/** Where to look for the selection: at each patch but an item's new number, of which one Enter can make any amount. */
export const placesOf = (patches: Patch[]) =>
  patches.flatMap(({ from, to, html }) => (to > from && /^\d+$/.test(html) ? [] : from));

/**
 * The length of the whole lines that arrive at `offset`. In Markdown a block starts where its line does, and they go
 * before it. A line end after a blank line is no such line, but a colleague's Enter at the place of the writer's own.
 */
function linesArrivingAt(offset: number, old: string, patches: Patch[]): number {
  const html = patches.find(({ from }) => from === offset)?.html ?? '';
  const above = old.slice(Math.max(0, offset - REACH), offset);
  if (!/(?:^|\n)$/.test(above) || (/\n[ \t]*\r?\n$/.test(above) && /^[\r\n]/.test(html))) return 0;
  return /^([^]*\n)\d*$/.exec(html)?.[1]!.length ?? 0;
}

/** The offset of a point after the patches. It is undefined if none is near it, or if its text is gone. */
function follow(
  editor: Editor,
  point: TextPoint,
  old: string,
  patches: Patch[],
  staysWithNext = false,
): number | undefined {
  for (const place of placesOf(patches)) {
    const offset = placeOf(readingOf(editor, old, place), point);
    if (offset === undefined) continue;
    const lines = markdownOf(editor) ? linesArrivingAt(offset, old, patches) : 0;
    const moved = offsetAfter(patches, offset, staysWithNext && !lines);
    if (moved !== undefined) return moved + lines;
  }
  // Markdown drops a space that a colleague's Enter has left at the line's end, and the point stays with its word.
  const mayBeDropped = markdownOf(editor) && point.spaces;
  return mayBeDropped ? follow(editor, { ...point, spaces: 0 }, old, patches, staysWithNext) : undefined;
}

/**
 * Call this before the source `old` becomes `next`, and the function that it returns afterwards. `caret` is the caret's
 * offset in `next`, if that is known.
 */
export function keepSelection(
  editor: Editor,
  old: string,
  next: string,
  patches: Patch[],
  caret?: number,
): () => void {
  // Suggested words are not in the source, so a place in the source does not say on which side of them it is.
  if (isSuggesting(editor)) return () => {};
  const { model } = editor;
  const { selection } = model.document;
  if (!selection.hasOwnRange || selection.rangeCount > 1 || placesOf(patches).length > MOST_PATCHES)
    return () => {};
  if (
    markdownOf(editor) &&
    selection.isCollapsed &&
    isUnwrittenBlock(selection.focus!.parent as ModelElement)
  )
    return () => {};
  const [{ start, end, isCollapsed }, backward] = [selection.getFirstRange()!, selection.isBackward];
  const [first, last] = [isCollapsed ? undefined : start, end].map((position) => {
    if (position && caret !== undefined) return pointAt(editor, next, caret);
    const point = position && pointOf(editor, position);
    const offset = point && follow(editor, point, old, patches, position !== end);
    return offset === undefined ? undefined : pointAt(editor, next, offset);
  });
  const find = (point: TextPoint | undefined, near: ModelPosition) => {
    const place = point && model.schema.checkChild(near, '$text') && placeOf(readingAt(editor, near), point);
    return place ? model.createPositionAt(...place) : near;
  };
  return () => {
    const now = selection.getFirstRange()!;
    const to = find(last, now.end);
    const from = isCollapsed ? to : find(first, now.start);
    // Setting the selection would drop formatting that the writer has turned on for the next key.
    if (from.isAfter(to) || (from.isEqual(now.start) && to.isEqual(now.end))) return;
    model.enqueueChange({ isUndoable: false }, (writer) =>
      writer.setSelection(writer.createRange(from, to), { backward }),
    );
  };
}
