import {
  type DowncastSelectionEvent,
  type Editor,
  type ViewDocumentArrowKeyEvent,
  isForwardArrowKeyCode,
  keyCodes,
  priorities,
} from 'ckeditor5';
import { GHOSTS } from '../previews/markers.js';

// Keeps the caret where the user expects it in suggest mode.

/**
 * Makes the left and right arrow keys step over ghosts, the pieces of struck-out or proposed text that are
 * drawn in the view but are not in the model. A browser stops the caret on both sides of a ghost, although both
 * are the same model position, and can get stuck there. So near a ghost this moves the model's selection
 * itself.
 */
export function stepOverGhosts(editor: Editor, isOn: () => boolean): void {
  const { model, editing, locale } = editor;
  editing.view.document.on<ViewDocumentArrowKeyEvent>(
    'arrowKey',
    (event, data) => {
      const { selection } = model.document;
      const isSideways = data.keyCode === keyCodes.arrowleft || data.keyCode === keyCodes.arrowright;
      if (
        !isOn() ||
        !isSideways ||
        data.altKey ||
        data.ctrlKey ||
        data.metaKey ||
        selection.getSelectedElement()
      )
        return;
      const isForward = isForwardArrowKeyCode(data.keyCode, locale.contentLanguageDirection);
      const next = model.createSelection(selection);
      const edge = () => (isForward ? next.getLastPosition() : next.getFirstPosition());
      if (data.shiftKey || selection.isCollapsed)
        model.modifySelection(next, { direction: isForward ? 'forward' : 'backward' });
      if (!data.shiftKey) next.setTo(edge());

      const [from, to] = [selection.focus!, next.focus!].sort((a, b) => (a.isAfter(b) ? 1 : -1));
      const isNear = [...model.markers.getMarkersGroup(GHOSTS)].some((marker) => {
        const place = marker.getStart();
        return !place.isBefore(from!) && !place.isAfter(to!);
      });
      if (!isNear || !model.schema.checkChild(next.focus!, '$text')) return;
      model.change((writer) => writer.setSelection(next));
      editing.view.scrollToTheSelection();
      data.preventDefault();
      event.stop();
    },
    // The low priority lets CKEditor's handlers for links and widgets go first.
    { priority: priorities.low + 1 },
  );
}

/**
 * Puts a caret that follows typed text inside that text's highlight element. If the caret were after the
 * element, the browser would insert each letter outside it, and would lay out the page a second time when
 * CKEditor moves the letter inside.
 */
export function keepCaretInTypedWords({ editing }: Editor): void {
  editing.downcastDispatcher.on<DowncastSelectionEvent>(
    'selection',
    (_event, { selection }, { writer }) => {
      if (!selection.isCollapsed) return;
      const before = writer.document.selection.focus?.nodeBefore;
      if (before?.is('attributeElement') && before.hasClass('rte-typed')) writer.setSelection(before, 'end');
    },
    { priority: 'lowest' },
  );
}
