// CKEditor leaves a new image, table or link selected, so that a writer who types on would replace it.
import type { Editor, ModelElement, ViewDocumentKeyDownEvent } from 'ckeditor5';

/** The key code of every key that goes to an input method or comes from a phone's keyboard. */
const COMPOSING = 229;

/**
 * Makes letters go after an object that was just inserted or pasted. The object stays selected until then, so that its
 * toolbar is at hand. One that the writer selects is replaced by typing, as usual.
 */
export function typeAfterNewObject(editor: Editor): void {
  const { model } = editor;
  const { selection } = model.document;
  const { document: viewDocument } = editor.editing.view;
  let inserted: ModelElement | null = null;
  const note = () => void (inserted = selection.getSelectedElement());
  for (const type of ['insertContent', 'insertObject']) model.on(type, note, { priority: 'lowest' });
  // The model's changes are complete by now. During one, a command may select the same object anew.
  model.document.on('change', () => selection.getSelectedElement() === inserted || (inserted = null));
  viewDocument.on('mousedown', () => (inserted = null), { priority: 'highest' });
  viewDocument.on<ViewDocumentKeyDownEvent>(
    'keydown',
    (_event, { domEvent, keyCode }) => {
      const isShortcut = domEvent.metaKey || (domEvent.ctrlKey && !domEvent.altKey);
      const isLetter = keyCode === COMPOSING || domEvent.key === 'Dead' || [...domEvent.key].length === 1;
      // With this attribute, the writer has moved CKEditor's caret to one side of the object.
      const hasCaret = selection.hasAttribute('widget-type-around');
      if (!inserted || !isLetter || isShortcut || hasCaret || editor.isReadOnly) return;
      const [position, next] = [model.createPositionAfter(inserted), inserted.nextSibling];
      if (model.schema.isInline(inserted)) model.change((writer) => writer.setSelection(position));
      else if (next?.is('element', 'paragraph') && next.isEmpty)
        model.change((writer) => writer.setSelection(next, 0));
      else editor.execute('insertParagraph', { position });
    },
    { priority: 'highest' },
  );
}

/** Puts the caret after words that the link form has just linked, and outside their link. */
export function typeAfterNewLink({ commands, model }: Editor, root: ShadowRoot): void {
  const { selection } = model.document;
  const leaveLink = () => {
    if (
      !root.activeElement?.closest('.ck-link-form') ||
      selection.isCollapsed ||
      selection.getSelectedElement()
    )
      return;
    model.change((writer) => {
      writer.setSelection(selection.getLastPosition());
      for (const key of [...selection.getAttributeKeys()])
        if (/^(?:link|htmlA$)/.test(key)) writer.removeSelectionAttribute(key);
    });
  };
  commands.get('link')?.on('execute', leaveLink, { priority: 'lowest' });
}
