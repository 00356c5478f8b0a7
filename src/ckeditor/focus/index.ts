// The rule for focus: whatever takes the focus from the text gives it back by `editor.focus()`, which restores the
// selection of the model and does not scroll. Code that changes the text first moves that selection with `caret.ts`.
import type { ClassicEditor } from 'ckeditor5';
import { keepSelectionAcrossSourceView, restoreSelectionOnFocus } from './return-focus.js';
import { ignoreRepeatsFromButtons, keepUsedEscape } from './stray-presses.js';
import { hideTooltipOnUse, keepToolbarForPanels, leaveToolbarAfterClick } from './toolbar-focus.js';
import { TypeAhead } from './type-ahead.js';
import { typeAfterNewLink, typeAfterNewObject } from './typing-on.js';
import { placeBalloonsUnderZoom } from '../view/zoom.js';

/** Applies the rule for focus to an editor in the shadow tree of `host`, until that editor is destroyed. */
export function manageFocus(editor: ClassicEditor, host: HTMLElement): TypeAhead {
  const ending = new AbortController();
  const [{ signal }, root] = [ending, host.shadowRoot!];
  editor.once('destroy', () => ending.abort());
  restoreSelectionOnFocus(editor, signal);
  keepSelectionAcrossSourceView(editor);
  leaveToolbarAfterClick(editor, root, signal);
  keepToolbarForPanels(editor, root, signal);
  hideTooltipOnUse(root, signal);
  keepUsedEscape(host, signal);
  ignoreRepeatsFromButtons(editor, signal);
  typeAfterNewObject(editor);
  typeAfterNewLink(editor, root);
  placeBalloonsUnderZoom(editor, host);
  return new TypeAhead(editor);
}
