// Keeps the selection at its words while suggest mode's sandbox is rebuilt. Rebuilding replaces all typed text with new
// nodes, so the selection is found again by comparing the text that was shown before with the text that is shown after.

import type { Model, ModelDocumentSelection, ModelPosition } from 'ckeditor5';
import { commonItems, sharedEnds } from '../../edits/diff/matching.js';
import type { BlockList } from '../../edits/document/tracked-range.js';
import type { DocumentReader } from '../../edits/open-document.js';
import { asModel } from '../model-tree.js';

/** The text of all blocks, with one character between two of them. */
const textOf = ({ blocks }: BlockList) =>
  blocks.map(({ text }) => text.replaceAll('\u00a0', ' ')).join('\u2029');

const tokensOf = (text: string): string[] => text.match(/[\p{L}\p{N}]+|[^]/gu) ?? [];

function startsOf(tokens: string[]): number[] {
  const starts = [0];
  for (const { length } of tokens) starts.push(starts.at(-1)! + length);
  return starts;
}

/** Where an offset in `old` is in `next`. It stays with the text before it, or with the text after it if `isStart`. */
function follow(old: string, next: string, offset: number, isStart: boolean): number {
  const [head, tail] = sharedEnds(old, next);
  const isInTail = offset >= old.length - tail;
  if (offset < head || (offset === head && !(isStart && isInTail))) return offset;
  if (isInTail) return next.length - old.length + offset;
  const middleOf = (text: string) => tokensOf(text.slice(head, text.length - tail));
  const [before, after] = [middleOf(old), middleOf(next)];
  const [from, to, at] = [startsOf(before), startsOf(after), offset - head];
  const matches = commonItems(before, after);
  const nth = matches.findLastIndex(([inOld]) => from[inOld]! < at + Number(isStart));
  const [inOld, inNew] = matches[nth] ?? [0, 0];
  return head + Math.min(to[inNew]! + at - from[inOld]!, to[matches[nth + 1]?.[1] ?? after.length]!);
}

function positionAt(model: Model, { blocks, elements }: BlockList, offset: number): ModelPosition {
  let block = 0;
  while (block < blocks.length - 1 && offset > blocks[block]!.text.length)
    offset -= blocks[block++]!.text.length + 1;
  return model.createPositionAt(asModel(elements[block]!), Math.min(offset, elements[block]!.maxOffset));
}

/** The formatting that the user has turned on or off for the next key. A value of undefined turns it off. */
function pendingFormatOf(selection: ModelDocumentSelection): [string, unknown][] {
  const caret = selection.focus!;
  const neighbour = caret.textNode ?? caret.nodeBefore ?? caret.nodeAfter;
  const inherited = new Map(neighbour?.is('$text') ? neighbour.getAttributes() : []);
  return [...new Set([...selection.getAttributeKeys(), ...inherited.keys()])]
    .filter((key) => selection.getAttribute(key) !== inherited.get(key))
    .map((key) => [key, selection.getAttribute(key)]);
}

/**
 * Saves the selection, and returns a function that restores it. With `goesToChange`, that function puts the caret after
 * the text that has changed instead, if any has.
 */
export function saveSelection(model: Model, reader: DocumentReader, goesToChange: boolean): () => void {
  const { selection } = model.document;
  const [before, { isCollapsed, isBackward: backward }] = [reader.readShown(), selection];
  const ends = [selection.getFirstPosition()!, selection.getLastPosition()!].map(({ parent, offset }) => ({
    block: (before.elements as unknown[]).indexOf(parent),
    offset,
  }));
  // CKEditor itself keeps the selection of an image or of table cells, as long as they exist.
  if (!selection.hasOwnRange || ends.some(({ block }) => block < 0)) return () => {};
  const pending = isCollapsed && !goesToChange ? pendingFormatOf(selection) : [];

  return () => {
    const after = reader.readShown();
    if (!after.elements.length) return;
    let texts: [string, string] | undefined;
    const bothTexts = () => (texts ??= [textOf(before), textOf(after)]);
    const [start, end] = ends.map(({ block, offset }, nth) => {
      if (goesToChange && bothTexts()[0] !== bothTexts()[1])
        return positionAt(model, after, bothTexts()[1].length - sharedEnds(...bothTexts())[1]);
      const [element, { text }] = [before.elements[block]!, before.blocks[block]!];
      if (after.blocks[after.elements.indexOf(element)]?.text === text)
        return model.createPositionAt(asModel(element), offset);
      const old = before.blocks.slice(0, block).reduce((sum, { text }) => sum + text.length + 1, offset);
      return positionAt(model, after, follow(...bothTexts(), old, !nth && !isCollapsed));
    }) as [ModelPosition, ModelPosition];
    model.enqueueChange({ isUndoable: false }, (writer) => {
      writer.setSelection(writer.createRange(start.isAfter(end) ? end : start, end), { backward });
      for (const [key, value] of pending) {
        if (value === undefined) writer.removeSelectionAttribute(key);
        else writer.setSelectionAttribute(key, value);
      }
    });
  };
}
