import type { Editor } from 'ckeditor5';

/**
 * A read-only text has no caret, so nothing in it can be selected by keyboard. Returns the switch that keeps the
 * caret. The model stays locked, and whatever the browser would type is refused.
 */
export function caretWhileLocked(editor: Editor): (isOn: boolean) => void {
  const { view } = editor.editing;
  const root = view.document.getRoot()!;
  let isKept = false;
  const apply = () =>
    view.change((writer) => {
      writer.setAttribute('contenteditable', String(isKept || !root.isReadOnly), root);
      // Keeps a phone's keyboard away.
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
