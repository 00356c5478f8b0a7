import { type Editor, type ModelElement, type ModelPosition, type ModelWriter, uid } from 'ckeditor5';

/**
 * Returns a position between blocks at the caret, splitting the caret's block if necessary. Content inserted
 * there keeps its own blocks, so a heading is not merged into the sentence before it.
 */
function gapAt(writer: ModelWriter, caret: ModelPosition): ModelPosition {
  const { schema } = writer.model;
  let block = caret.parent as ModelElement;
  if (!schema.checkChild(block, '$text') || !block.parent) return caret;
  if (!schema.checkChild(block.parent as ModelElement, 'paragraph')) {
    while (!schema.checkChild(block.parent as ModelElement, 'paragraph'))
      block = block.parent as ModelElement;
    return writer.createPositionAfter(block);
  }
  if (caret.isAtStart) return writer.createPositionBefore(block);
  if (!caret.isAtEnd) {
    writer.split(caret);
    if (block.hasAttribute('listItemId')) writer.setAttribute('listItemId', uid(), block.nextSibling!);
  }
  return writer.createPositionAfter(block);
}

/**
 * Inserts HTML at the end of the selection. A single paragraph is inserted inline, and anything else as
 * separate blocks.
 */
export function insertAtCaret({ model, data }: Editor, html: string): void {
  model.change((writer) => {
    const { selection } = model.document;
    const root = model.document.getRoot()!;
    const content = data.parse(html);
    // If the user has not placed the caret yet, the content goes at the end of the document.
    const caret =
      selection.hasOwnRange || !model.hasContent(root)
        ? selection.getLastPosition()!
        : writer.createPositionAt(root, 'end');
    const block = caret.parent as ModelElement;
    const isPhrase =
      content.childCount === 1 &&
      content.getChild(0)!.is('element', 'paragraph') &&
      !content.getChild(0)!.hasAttribute('listItemId');
    const { end } = model.insertContent(content, isPhrase ? caret : gapAt(writer, caret));
    writer.setSelection(model.schema.getNearestSelectionRange(end, 'backward'));
    if (!isPhrase && block.name === 'paragraph' && block.isEmpty) writer.remove(block);
  });
}
