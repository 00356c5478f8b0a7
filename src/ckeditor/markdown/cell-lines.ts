// A cell in Markdown holds one paragraph. Several blocks become its lines.

import type { Editor, ModelDocumentFragment, ModelElement, ModelWriter } from 'ckeditor5';
import { BLOCK_BOX, sourceOf } from './box-model.js';
import { inlineContentOf, runsOfSource } from './read-source.js';

type Parent = ModelElement | ModelDocumentFragment;

/** Turns a block into paragraphs. It keeps the text's own nodes, so that the caret and tracked ranges follow. */
function makeParagraphs(editor: Editor, block: ModelElement, writer: ModelWriter): void {
  const { schema } = editor.model;
  if (block.name === BLOCK_BOX) {
    const paragraph = writer.createElement('paragraph');
    writer.append(
      inlineContentOf(editor, runsOfSource(editor, sourceOf(block).replace(/\s*\n\s*/g, ' ')), writer),
      paragraph,
    );
    writer.insert(paragraph, block, 'after');
    writer.remove(block);
  } else if (schema.checkChild(block.name, '$text')) {
    if (block.name === 'codeBlock') writer.setAttribute('code', true, writer.createRangeIn(block));
    if (block.name !== 'paragraph') writer.rename(block, 'paragraph');
  } else {
    for (const child of [...block.getChildren()]) makeParagraphs(editor, child as ModelElement, writer);
    writer.unwrap(block);
  }
}

export const isOneParagraph = (parent: Parent) =>
  parent.childCount === 1 && parent.getChild(0)!.is('element', 'paragraph');

/** Joins the blocks in `parent` into one paragraph, with a line break between each two. */
export function joinAsLines(editor: Editor, parent: Parent, writer: ModelWriter): void {
  for (const child of [...parent.getChildren()]) makeParagraphs(editor, child as ModelElement, writer);
  if (parent.isEmpty) writer.appendElement('paragraph', parent);
  const first = parent.getChild(0) as ModelElement;
  while (first.nextSibling) {
    writer.appendElement('softBreak', first);
    writer.merge(writer.createPositionAfter(first));
  }
}
