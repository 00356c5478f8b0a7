import type { Batch, Editor, ModelWriter } from 'ckeditor5';
import { RteError } from '../../protocol/errors.js';
import { reportCrash } from '../crashes.js';

/** Runs `work` as a change in `batch`. If that throws, the editor counts as crashed, so a half-made edit is not saved. */
export function editOrCrash(editor: Editor, batch: Batch, work: (writer: ModelWriter) => void): void {
  let isMidEdit = false;
  try {
    editor.model.enqueueChange(batch, (writer) => {
      isMidEdit = true;
      work(writer);
      isMidEdit = false;
    });
  } catch (thrown) {
    reportCrash(editor, { error: thrown as Error, isMidEdit });
    const outcome = isMidEdit ? 'nothing was changed' : 'the edit was made';
    throw new RteError('editor-crashed', `The editor crashed, and ${outcome}.`, { cause: thrown });
  }
}
