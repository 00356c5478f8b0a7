// Keeps the writer's selection at its words while another version is taken in. CKEditor keeps it at its position, which
// is not enough: words that arrive right at the caret would push it behind them.

import type { Model, ModelElement, ModelPosition, ModelWriter } from 'ckeditor5';
import { isBlank } from '../../edits/document/block.js';
import { textElementsOf } from '../../edits/document/block-reader.js';
import { release } from '../../edits/document/tracked-range.js';
import { holdsText } from '../../edits/document/tree.js';
import type { ModelReader } from '../document/reader.js';
import { asModel, asTree } from '../model-tree.js';

/** How many characters before and after a place are looked for, from the surest search to the boldest. */
const CONTEXTS = [
  [40, 40],
  [12, 12],
  [20, 0],
  [0, 20],
  [4, 4],
  [8, 0],
  [0, 8],
  [2, 2],
] as const;

/** Finds the one place in `texts` that has the same characters around it as `offset` has in `text`. */
export function findPlace(
  text: string,
  offset: number,
  texts: string[],
): { nth: number; offset: number } | undefined {
  for (const [before, after] of CONTEXTS) {
    const from = Math.max(0, offset - before);
    const context = text.slice(from, offset + after);
    const holders = isBlank(context) ? [] : [...texts.keys()].filter((nth) => texts[nth]!.includes(context));
    const holder = holders.length === 1 ? texts[holders[0]!]! : undefined;
    if (holder && holder.indexOf(context) === holder.lastIndexOf(context))
      return { nth: holders[0]!, offset: holder.indexOf(context) + offset - from };
  }
  return undefined;
}

/** Where an offset in the text `old` is in the text `next`. */
export function followOffset(old: string, next: string, offset: number): number {
  if (next.startsWith(old.slice(0, offset))) return offset;
  if (next.endsWith(old.slice(offset))) return next.length - old.length + offset;
  return findPlace(old, offset, [next])?.offset ?? offset;
}

/** The outermost elements that the change in progress has inserted. */
const insertedIn = (model: Model): ModelElement[] =>
  model.document.differ.getChanges().flatMap((change) => {
    const node = change.type === 'insert' && change.position.nodeAfter;
    return node && node.is('element') ? node : [];
  });

/**
 * Tracks the characters on both sides of a position, and returns a function that gives the position again. It stays
 * with the character on the side `side`, unless that is a space or is gone.
 */
function holdPosition(
  model: Model,
  reader: ModelReader,
  { parent, offset }: ModelPosition,
  side: 'before' | 'after',
): () => ModelPosition | undefined {
  const element = asTree(parent as ModelElement);
  if (!holdsText(element, reader.schema)) return () => undefined;
  const capture = reader.captureSome([element]);
  const { text } = capture.blocks[0]!;
  const neighbours = (side === 'before' ? [offset - 1, offset] : [offset, offset - 1])
    .filter((at) => text[at])
    .sort((a, b) => Number(isBlank(text[a]!)) - Number(isBlank(text[b]!)))
    .map((at) => ({ range: capture.ranges[0]!.slice(at, at + 1), isBefore: at < offset }));
  release(capture);
  return () => {
    const [kept] = neighbours.flatMap(({ range, isBefore }) => {
      const location = range.locate();
      range.release();
      return location
        ? model.createPositionAt(asModel(location.element), isBefore ? location.to : location.from)
        : [];
    });
    if (kept ?? !text) return kept;
    // The words may have been written again in a new block, as when a paragraph becomes code.
    const elements = insertedIn(model).flatMap((each) => textElementsOf(asTree(each), reader.schema));
    const place = findPlace(
      text,
      offset,
      elements.map((each) => reader.blockOf(each).text),
    );
    return place && model.createPositionAt(asModel(elements[place.nth]!), place.offset);
  };
}

/** Remembers the words at the selection, and returns a function that puts the selection back at them. */
export function holdSelection(model: Model, reader: ModelReader): (writer: ModelWriter) => void {
  const { selection } = model.document;
  if (!selection.hasOwnRange || selection.rangeCount > 1) return () => {};
  const [{ start, end }, backward] = [selection.getFirstRange()!, selection.isBackward];
  const findEnd = holdPosition(model, reader, end, 'before');
  const findStart = selection.isCollapsed ? undefined : holdPosition(model, reader, start, 'after');
  return (writer) => {
    const [last, first = findStart ? selection.getFirstPosition()! : last] = [findEnd(), findStart?.()];
    const to = last ?? (findStart && selection.getLastPosition()!);
    if (!first || !to || first.isAfter(to) || first.root !== to.root) return;
    const range = writer.createRange(first, to);
    // Setting the selection would drop formatting that the writer has turned on for the next key.
    if (!range.isEqual(selection.getFirstRange()!)) writer.setSelection(range, { backward });
  };
}
