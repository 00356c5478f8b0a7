import type { Batch, Editor } from 'ckeditor5';
import { applyChange } from '../../edits/changes/apply.js';
import type { Schema } from '../../edits/document/tree.js';
import type { DocumentWriter } from '../../edits/open-document.js';
import { exactUndoOf } from '../internals/exact-undo.js';
import { asModel } from '../model-tree.js';
import { editOrCrash } from './edit-or-crash.js';
import { insertAtCaret } from './insert-at-caret.js';
import { treeWriter } from './writer.js';

export function writerFor(editor: Editor, schema: Schema): DocumentWriter {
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
