import { type ModelElement, Plugin } from 'ckeditor5';
import { textElementsOf } from '../../edits/document/block-reader.js';
import { noteAround } from '../../edits/notes/read.js';
import { textOf } from '../live/places.js';
import { asModel, asTree, schemaOf } from '../model-tree.js';
import { NoteKeeper } from './keeper.js';

/** A colleague's edit may put the notes in another order, which writes some anew. The caret stays in its note. */
export class NoteCaret extends Plugin {
  /** Where the last change left the caret, if that is in a note. `nth` counts the note's blocks of text. */
  #place: { id: string; nth: number; text: string; offset: number } | undefined;

  static get pluginName() {
    return 'RteNoteCaret' as const;
  }

  init(): void {
    const { model, plugins } = this.editor;
    const [{ selection, differ }, keeper] = [model.document, plugins.get(NoteKeeper)];
    const blocksOf = (id: string) =>
      keeper.notes.byId.get(id)?.blocks.flatMap((block) => textElementsOf(block, schemaOf(model))) ?? [];
    this.listenTo(model.document, 'change', () => {
      const { parent, offset } = selection.focus!;
      const block = parent as ModelElement;
      const id = selection.isCollapsed && noteAround(asTree(block), keeper.notes)?.id;
      this.#place = id
        ? { id, nth: blocksOf(id).indexOf(asTree(block)), text: textOf(block), offset }
        : undefined;
    });
    model.document.registerPostFixer((writer) => {
      if (!this.#place || writer.batch.isUndoable || !differ.hasDataChanges()) return false;
      const { id, nth, text, offset } = this.#place;
      const block = blocksOf(id)[nth];
      if (!block || textOf(asModel(block)) !== text) return false;
      this.#place = undefined;
      writer.setSelection(asModel(block), offset);
      return false;
    });
  }
}
