import type { Editor, EventInfo } from 'ckeditor5';
import { replaceViewFocus } from '../internals/view-focus.js';
import { type SavedSelection, restoreSelection, saveSelection } from '../saved-selection.js';

const ignore = (event: EventInfo) => event.stop();

/**
 * Runs `focus`, and makes the browser's selection follow the model's.
 *
 * The browser's selection means nothing at this moment: it is at the start of the text after the focus was in a field,
 * and in the wrong place after the text was redrawn. But if CKEditor saw any `selectionchange` while the text had no
 * focus, it copies the browser's selection into the model as the focus returns.
 */
function withModelSelection({ editing: { view } }: Editor, focus: () => void): void {
  view.document.on('selectionChange', ignore, { priority: 'highest' });
  try {
    focus();
  } finally {
    view.document.off('selectionChange', ignore);
  }
}

/** Brings back the writer's selection whenever code or the Tab key focuses the text. A click sets its own. */
export function restoreSelectionOnFocus(editor: Editor, signal: AbortSignal): void {
  const { view } = editor.editing;
  replaceViewFocus(editor, (original) => {
    const source = editor.ui.element?.querySelector<HTMLElement>('.ck-source-editing-area textarea');
    if (source) source.focus({ preventScroll: true });
    else withModelSelection(editor, original);
  });

  let isTabbing = false;
  const noteKey = (event: Event) => {
    isTabbing = event.type === 'keydown' && (event as KeyboardEvent).key === 'Tab';
  };
  for (const type of ['keydown', 'keyup', 'pointerdown'])
    addEventListener(type, noteKey, { capture: true, signal });
  view.getDomRoot()!.addEventListener(
    'focus',
    () => {
      if (!isTabbing || !editor.model.document.selection.hasOwnRange) return;
      isTabbing = false;
      withModelSelection(editor, () => view.forceRender());
      // After this event the browser scrolls to the start of the text, where it meant to put the caret.
      requestAnimationFrame(() => signal.aborted || view.scrollToTheSelection());
    },
    { signal },
  );
}

/** CKEditor drops the selection as the source view opens, which leaves the caret at the start of the document. */
export function keepSelectionAcrossSourceView(editor: Editor): void {
  if (!editor.plugins.has('SourceEditing')) return;
  const { model } = editor;
  const plugin = editor.plugins.get('SourceEditing');
  let saved: { selection: SavedSelection | undefined; version: number; top: number } | undefined;
  const save = () => {
    if (plugin.isSourceEditingMode)
      saved = { selection: saveSelection(editor), version: model.document.version, top: scrollY };
  };
  const restore = () => {
    if (plugin.isSourceEditingMode || !saved?.selection) return;
    const { selection, version, top } = saved;
    // After an edit of the source the same offsets may cover other words, so only a caret is restored.
    const end = selection.ranges.at(-1)![1]!;
    const isEdited = version !== model.document.version;
    restoreSelection(editor, isEdited ? { ranges: [[end, end]], backward: false } : selection);
    scrollTo({ top, behavior: 'instant' });
  };
  plugin.on('change:isSourceEditingMode', save, { priority: 'highest' });
  plugin.on('change:isSourceEditingMode', restore, { priority: 'lowest' });
}
