import type { Batch, Editor } from 'ckeditor5';
import { applyChange } from '../../edits/changes/apply.js';
import type { Schema } from '../../edits/document/tree.js';
import type { DocumentListener, DocumentWriter, OpenDocument } from '../../edits/open-document.js';
import type { Translate } from '../../i18n/index.js';
import { putCaretAt } from '../focus/caret.js';
import { exactUndoOf } from '../internals/exact-undo.js';
import { SuggestionBalloon } from '../previews/balloon.js';
import { reachLineEnds } from '../previews/line-ends.js';
import { Previews } from '../previews/previews.js';
import { SelectionMark } from '../previews/selection-mark.js';
import { reportChanges } from './change-reports.js';
import { editOrCrash } from './edit-or-crash.js';
import { insertAtCaret } from './insert-at-caret.js';
import { ModelReader } from './reader.js';
import { asModel } from '../model-tree.js';
import { treeWriter } from './writer.js';

function writerFor(editor: Editor, schema: Schema): DocumentWriter {
  const { model, plugins } = editor;
  const undo = exactUndoOf(editor);
  return {
    // While the source view is open the model counts as read-only, since closing that view would overwrite an
    // edit.
    get isReadOnly() {
      return (
        editor.isReadOnly ||
        (plugins.has('SourceEditing') && plugins.get('SourceEditing').isSourceEditingMode)
      );
    },
    newUndoStep: () => undo.createBatch(),
    transact: (step, ...works) => editOrCrash(editor, step as Batch, ...works),
    revert(direction) {
      if (editor.commands.get(direction)?.isEnabled) editor.execute(direction);
    },
    apply: (change) => model.change((writer) => applyChange(change, schema, treeWriter(editor, writer))),
    insertAtCaret: (html) => insertAtCaret(editor, html),
    select(ranges) {
      const [first, last] = [ranges[0]!.locateLoosely()!, ranges.at(-1)!.locateLoosely()!];
      const start = model.createPositionAt(asModel(first.element), first.from);
      const end = model.createPositionAt(asModel(last.element), last.to);
      model.change((writer) => writer.setSelection(writer.createRange(start, end)));
    },
  };
}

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
