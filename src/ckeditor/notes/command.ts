import { Command, type Editor, type ModelElement } from 'ckeditor5';
import { MARKDOWN, NOTE_LINK } from '../../edits/document/notes.js';
import { pointBeside } from '../../edits/document/tree.js';
import {
  elementOf,
  freeLabel,
  listFor,
  newHtmlNote,
  newMarkdownNote,
  placeFor,
  sectionOf,
} from '../../edits/notes/create.js';
import { type Notes, noteAround } from '../../edits/notes/read.js';
import { treeWriter } from '../document/writer.js';
import { exactUndoOf } from '../internals/exact-undo.js';
import { isSuggesting } from '../media/model.js';
import { asModel, asTree } from '../model-tree.js';
import { markdownOf } from '../value/markdown-of.js';
import { NoteKeeper } from './keeper.js';
import { goToNote } from './navigation.js';

export const labelForNewNote = (editor: Editor, notes: Notes, taken?: string[]) =>
  freeLabel(notes, !isSuggesting(editor) && !exactUndoOf(editor).isShared, taken);

/** Puts a mark after the selection, and the caret into its new note. */
export class InsertNote extends Command {
  override refresh(): void {
    const { model, plugins } = this.editor;
    const end = model.document.selection.getLastPosition();
    this.isEnabled =
      !!end &&
      model.schema.checkChild(end, markdownOf(this.editor) ? MARKDOWN.mark : NOTE_LINK) &&
      // Word has no notes within notes.
      !noteAround(asTree(end.parent as ModelElement), plugins.get(NoteKeeper).notes);
  }

  override execute(): void {
    const { editor } = this;
    const { model, plugins } = editor;
    const keeper = plugins.get(NoteKeeper);
    model.change((modelWriter) => {
      const [{ notes }, writer] = [keeper, treeWriter(editor, modelWriter)];
      const [end, root] = [model.document.selection.getLastPosition()!, asTree(model.document.getRoot()!)];
      const [path, isMarkdown] = [[...end.path], !!markdownOf(editor)];
      const list = listFor(notes, path, 'footnote');
      const { id, mark, blocks } = isMarkdown
        ? newMarkdownNote(labelForNewNote(editor, notes), [])
        : newHtmlNote(notes, list, []);
      const place = list || isMarkdown ? placeFor(notes, list, path) : undefined;
      const endnotes = notes.lists.find(({ section }) => section?.parent === root)?.section;
      modelWriter.insert(asModel(elementOf(mark, writer)), end);
      writer.insert(
        (place || isMarkdown ? blocks : [sectionOf(blocks)]).map((block) => elementOf(block, writer)),
        place
          ? pointBeside(place.beside, place.side)
          : { parent: root, offset: endnotes?.startOffset ?? root.maxOffset },
      );
      goToNote(editor, keeper.notes.byId.get(id)!);
    });
  }
}
