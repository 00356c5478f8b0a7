// Takes the caret from a mark to its note, and back.

import type { Editor, ModelElement, ModelPosition } from 'ckeditor5';
import { textElementsOf } from '../../edits/document/block-reader.js';
import { isBacklink } from '../../edits/document/notes.js';
import type { TreeElement } from '../../edits/document/tree.js';
import type { Note } from '../../edits/notes/read.js';
import { asModel, asTree, schemaOf } from '../model-tree.js';

const isSpace = (block: ModelElement, offset: number) => {
  const node = block.getChildAtOffset(offset);
  return !!node?.is('$text') && /\s/.test(node.data[offset - node.startOffset!]!);
};

/** The offset of the backlinks that end a block, or else the block's end. */
export function endOfWords(block: ModelElement): number {
  let end = block.maxOffset;
  for (let at = end - 1; at >= 0; at--) {
    if (isBacklink(asTree(block).getChildAtOffset(at))) end = at;
    else if (!isSpace(block, at)) break;
  }
  return end;
}

function select(editor: Editor, position: ModelPosition): void {
  editor.model.change((writer) => writer.setSelection(position));
  // Within a change, the view does not have the new place yet.
  queueMicrotask(() => editor.state === 'ready' && editor.editing.view.scrollToTheSelection());
}

/** Puts the caret after the note's last word. */
export function goToNote(editor: Editor, { blocks }: Note): void {
  const { model } = editor;
  const last = blocks.flatMap((block) => textElementsOf(block, schemaOf(model))).at(-1);
  if (!last) return;
  const block = asModel(last);
  const end = endOfWords(block);
  // GitHub writes a space before the backlink.
  select(
    editor,
    model.createPositionAt(block, end && end < block.maxOffset && isSpace(block, end - 1) ? end - 1 : end),
  );
}

export const goToMark = (editor: Editor, mark: TreeElement) =>
  select(editor, editor.model.createPositionAfter(asModel(mark)));
