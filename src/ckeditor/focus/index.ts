// The rule for focus: whatever takes the focus from the text gives it back by `editor.focus()`, which restores the
// selection of the model and does not scroll. Code that changes the text first moves that selection with `caret.ts`.
import type { Editor } from 'ckeditor5';
import { keepSelectionAcrossSourceView, restoreSelectionOnFocus } from './return-focus.js';
import { ignoreRepeatsFromButtons, keepUsedEscape } from './stray-presses.js';
import { leaveToolbarAfterClick } from './toolbar-focus.js';
import { TypeAhead } from './type-ahead.js';
import { placeBalloonsUnderZoom } from './zoom.js';

/** Applies the rule for focus to an editor in the shadow tree of `host`. */
export function manageFocus(editor: Editor, host: HTMLElement): TypeAhead {
  const ending = new AbortController();
  editor.once('destroy', () => ending.abort());
  restoreSelectionOnFocus(editor, ending.signal);
  keepSelectionAcrossSourceView(editor);
  leaveToolbarAfterClick(editor, host.shadowRoot!, ending.signal);
  keepUsedEscape(host, ending.signal);
  ignoreRepeatsFromButtons(editor, ending.signal);
  placeBalloonsUnderZoom(editor, host);
  return new TypeAhead(editor);
}
