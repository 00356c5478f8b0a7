import type { Editor } from 'ckeditor5';
import type { DocumentListener, OpenDocument } from '../../edits/open-document.js';
import type { Translate } from '../../i18n/index.js';
import { putCaretAt } from '../focus/caret.js';
import { SuggestionBalloon } from '../previews/balloon.js';
import { reachLineEnds } from '../previews/line-ends.js';
import { Previews } from '../previews/previews.js';
import { SelectionMark } from '../previews/selection-mark.js';
import { reportChanges } from './change-reports.js';
import { writerFor } from './document-writer.js';
import { ModelReader } from './reader.js';

/** Wraps a running CKEditor in the `OpenDocument` interface, through which the queue and the AI use it. */
export function openDocument(editor: Editor, t: Translate, listener: DocumentListener): OpenDocument {
  const reader = new ModelReader(editor);
  const previews = new Previews(editor, reader.schema, t);
  const selectionMark = new SelectionMark(editor);
  // The selection stays marked for as long as any of these callers wants it marked.
  const askers = new Set<object>();
  const balloon = new SuggestionBalloon(editor, previews, t, listener);
  reachLineEnds(editor);
  reportChanges(editor, listener);
  return {
    reader,
    writer: writerFor(editor, reader.schema),
    view: {
      show: (shown) => previews.show(shown),
      hide: (ids) => previews.hide(ids),
      update(shown, hidden) {
        previews.hide(hidden, true);
        previews.show(shown, true);
      },
      reveal: (id, focus) => balloon.reveal(id, focus),
      step: (direction) => balloon.step(direction),
      collapseSelection() {
        const { selection } = editor.model.document;
        if (!selection.isCollapsed) putCaretAt(editor, selection.getLastPosition()!);
      },
      markSelection(isOn, asker) {
        askers[isOn ? 'add' : 'delete'](asker);
        selectionMark.toggle(askers.size > 0);
      },
    },
  };
}
