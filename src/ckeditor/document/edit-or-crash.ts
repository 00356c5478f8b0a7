import type { Batch, Editor, ModelWriter } from 'ckeditor5';
import { RteError } from '../../protocol/errors.js';
import { reportCrash } from '../crashes.js';

/**
 * Runs each of `works` as a change in `batch`, and renders the view once. If one throws, the editor counts as crashed,
 * so a half-made edit is not saved.
 */
export function editOrCrash(editor: Editor, batch: Batch, ...works: ((writer: ModelWriter) => void)[]): void {
  const { model } = editor;
  let isMidEdit = false;
  const run = (writer: ModelWriter, at: number) => {
    isMidEdit = true;
    if (at + 1 < works.length) model.enqueueChange(batch, (next) => run(next, at + 1));
    works[at]!(writer);
    isMidEdit = at + 1 < works.length;
  };
  try {
    model.enqueueChange(batch, (writer) => run(writer, 0));
  } catch (thrown) {
    reportCrash(editor, { error: thrown as Error, isMidEdit });
    const outcome = isMidEdit ? 'nothing was changed' : 'the edit was made';
    throw new RteError('editor-crashed', `The editor crashed, and ${outcome}.`, { cause: thrown });
  }
}
