// How the model holds a box.

import type { Model, ModelElement, ModelItem } from 'ckeditor5';
import { decodeSource } from '../../source/markdown/attributes.js';
import { BOX_KINDS, type BoxKind } from '../../source/markdown/tree.js';

export const [BLOCK_BOX, INLINE_BOX] = ['rteMarkdownBlock', 'rteMarkdownInline'];

/** The selection attribute with which CKEditor puts the caret before or after a selected block. */
export const BESIDE = 'widget-type-around';

export const isBox = (node: ModelItem | null | undefined): node is ModelElement =>
  !!node?.is('element') && (node.name === BLOCK_BOX || node.name === INLINE_BOX);

export const kindOf = (box: ModelElement): BoxKind =>
  BOX_KINDS.find((kind) => kind === box.getAttribute('kind')) ?? 'html';

export const sourceOf = (box: ModelElement) => decodeSource(box.getAttribute('source') as string);

export const isFirstBlock = (box: ModelElement) => box.parent === box.root && !box.previousSibling;

export const isFrontMatter = (node: ModelItem | null | undefined) =>
  isBox(node) && kindOf(node) === 'front-matter';

/** Puts the caret after the selected box, which the next key would otherwise replace. */
export function stepPastBox(model: Model): void {
  const box = model.document.selection.getSelectedElement();
  if (!isBox(box)) return;
  model.change((writer) => {
    if (box.name === INLINE_BOX) writer.setSelection(box, 'after');
    else writer.setSelectionAttribute(BESIDE, 'after');
  });
}
