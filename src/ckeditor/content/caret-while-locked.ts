import type { Editor } from 'ckeditor5';

/**
 * Returns a function that switches the caret on or off in a read-only editor, where nothing could otherwise be selected
 * by keyboard. The model stays locked, and the browser's input is refused.
 */
export function caretWhileLocked(editor: Editor): (isOn: boolean) => void {
  const { view } = editor.editing;
  const root = view.document.getRoot()!;
  let isKept = false;
  const apply = () =>
    view.change((writer) => {
      writer.setAttribute('contenteditable', String(isKept || !root.isReadOnly), root);
      // `inputmode="none"` keeps a phone's on-screen keyboard closed.
      if (isKept) writer.setAttribute('inputmode', 'none', root);
      else writer.removeAttribute('inputmode', root);
    });
  root.on('change:isReadOnly', () => isKept && apply(), { priority: 'lowest' });
  editor.ui
    .getEditableElement()!
    .addEventListener('beforeinput', (event) => isKept && event.preventDefault());
  return (isOn) => {
    if (isOn === isKept) return;
    isKept = isOn;
    apply();
  };
}
