import {
  type Editor,
  type ViewDocumentArrowKeyEvent,
  isForwardArrowKeyCode,
  keyCodes,
  priorities,
} from 'ckeditor5';
import { GHOSTS } from '../previews/markers.js';

/**
 * A browser stops the caret on both sides of a ghost, which are one place in the text, and can get stuck beside one.
 * So near a ghost, the left and right arrows move the caret in the model.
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
    // After links and widgets have had their say.
    { priority: priorities.low + 1 },
  );
}
