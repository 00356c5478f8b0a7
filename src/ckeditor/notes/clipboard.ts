// A mark takes its note with it through the clipboard. A copy gets a note of its own, and a move keeps the one it had.

import {
  type ClipboardOutputTransformationEvent,
  ClipboardPipeline,
  type ModelWriter,
  Plugin,
  type ViewDocumentClipboardOutputEvent,
} from 'ckeditor5';
import type { GeneralHtmlValue } from '../../edits/document/general-html.js';
import { ITEM_KEY, MARKUP, isBacklink, itemIdOf, markupOf } from '../../edits/document/notes.js';
import { type TreeElement, childElements, pointBeside } from '../../edits/document/tree.js';
import type { TreeWriter } from '../../edits/document/tree-writer.js';
import {
  elementOf,
  idLike,
  markLike,
  newMarkdownNote,
  placeFor,
  relinked,
  sectionOf,
} from '../../edits/notes/create.js';
import { type Note, readNotes, wordsOf } from '../../edits/notes/read.js';
import { isOpening, removeNotes } from '../../edits/notes/tidy.js';
import { markIdFor } from '../../html/notes.js';
import { type PastedNotes, NoteLinks } from '../content/note-links.js';
import { treeWriter } from '../document/writer.js';
import { htmlOf, inDetachedChange, rootWith } from '../internals/model.js';
import { asModel, asTree } from '../model-tree.js';
import { labelForNewNote } from './command.js';
import { NoteKeeper } from './keeper.js';

/** Copies of some notes, each list in a copy of its section. */
function copiesOf(notes: Note[], writer: TreeWriter): TreeElement[] {
  const blocksOf = (some: Note[]) => some.flatMap(({ blocks }) => blocks).map((block) => writer.clone(block));
  return [...new Set(notes.map(({ list }) => list))].flatMap((list) => {
    const blocks = blocksOf(notes.filter((note) => note.list === list));
    if (!list) return blocks;
    for (const block of blocks)
      if (!block.getAttribute('listIndent')) writer.setAttributes(block, { listStart: null });
    const section = list.section ? writer.clone(list.section) : elementOf(sectionOf([]), writer);
    const opening = childElements(section).findIndex((block) => !isOpening(block));
    if (opening >= 0) writer.remove(section, opening, section.maxOffset);
    writer.insert(blocks, { parent: section, offset: section.maxOffset });
    return section;
  });
}

function renameHtmlNote({ id: old, blocks }: Note, marks: TreeElement[], writer: TreeWriter): void {
  const id = idLike(old);
  const relink = (link: TreeElement, target: string, own: string) =>
    writer.setAttributes(link, { [MARKUP]: [relinked(markupOf(link), target, own)] });
  const markIdAt = (at: number) => markIdFor(id) + (at ? `-${at + 1}` : '');
  const held = blocks[0]!.getAttribute(ITEM_KEY) as GeneralHtmlValue;
  const item = { ...held, attributes: { ...held.attributes, id } };
  for (const block of blocks) if (itemIdOf(block) === old) writer.setAttributes(block, { [ITEM_KEY]: item });
  marks.forEach((mark, at) =>
    writer.setAttributes(mark, { [MARKUP]: [markLike(markupOf(mark), id, markIdAt(at))] }),
  );
  blocks
    .flatMap(childElements)
    .filter(isBacklink)
    .forEach((link, at) => relink(link, markIdAt(at < marks.length ? at : 0), `${markIdAt(at)}-back`));
}

export class NoteClipboard extends Plugin {
  #pasted: PastedNotes[] = [];

  static get pluginName() {
    return 'RteNoteClipboard' as const;
  }

  get #keeper(): NoteKeeper {
    return this.editor.plugins.get(NoteKeeper);
  }

  init(): void {
    const { model, plugins } = this.editor;
    this.#copyNotes();
    plugins.get(NoteLinks).takePasted = (pasted) => void this.#pasted.push(pasted);
    // Only when the change ends is it known whether a drop has removed the marks that were dragged.
    model.document.registerPostFixer((writer) => {
      const pasted = this.#pasted.splice(0);
      for (const each of pasted) this.#add(each, writer);
      return pasted.length > 0;
    });
  }

  #copyNotes(): void {
    const { editor } = this;
    const { model, plugins, editing } = editor;
    let html = '';
    this.listenTo<ClipboardOutputTransformationEvent>(
      plugins.get(ClipboardPipeline),
      'outputTransformation',
      (_event, { content, method }) => {
        const copied = readNotes(content as unknown as TreeElement);
        const wanted = new Set(copied.marks.map(({ target }) => target).filter((id) => !copied.byId.has(id)));
        const notes = this.#keeper.notes.notes.filter(({ id }) => wanted.has(id));
        const copy = (writer: ModelWriter) => copiesOf(notes, treeWriter(editor, writer)).map(asModel);
        html = notes.length ? htmlOf(editor, ...inDetachedChange(model, () => model.change(copy))) : '';
        this.#keeper.isCutting = method === 'cut' && notes.length > 0;
      },
      { priority: 'high' },
    );
    // The notes are added only to the HTML, since plain text has no place for them.
    this.listenTo<ViewDocumentClipboardOutputEvent>(
      editing.view.document,
      'clipboardOutput',
      (_event, { dataTransfer }) => {
        const copied = html && dataTransfer.getData('text/html');
        if (copied) dataTransfer.setData('text/html', copied + html);
        html = '';
      },
      { priority: 'lowest' },
    );
  }

  #add({ content, holders }: PastedNotes, modelWriter: ModelWriter): void {
    const { editor } = this;
    const [writer, present] = [treeWriter(editor, modelWriter), this.#keeper.notes];
    const [root, waiting] = [asTree(editor.model.document.getRoot()!), asTree(rootWith(holders))];
    const [arrived, labels] = [readNotes(waiting).notes, [] as string[]];
    const marksOf = ({ id }: Note, arePasted: boolean) =>
      present.marks.flatMap(({ element, target }) =>
        target === id && content.has(asModel(element)) === arePasted ? element : [],
      );
    const moved = arrived.filter((note) => {
      const known = present.byId.get(note.id);
      return known && !marksOf(note, false).length && wordsOf(known) === wordsOf(note);
    });
    for (const note of arrived) {
      if (!present.byId.has(note.id) || moved.includes(note)) continue;
      if (note.list) {
        renameHtmlNote(note, marksOf(note, true), writer);
        continue;
      }
      const label = labelForNewNote(editor, present, [...arrived.map(({ id }) => id), ...labels]);
      const { id, mark, blocks } = newMarkdownNote(label, []);
      labels.push(id);
      writer.setAttributes(note.blocks[0]!, blocks[0]!.attributes);
      for (const element of marksOf(note, true)) writer.setAttributes(element, mark.attributes);
    }
    removeNotes(moved, writer);
    // A section joins the document's own when the notes are next tidied.
    const first = present.marks.find(({ element }) => content.has(asModel(element)));
    const place = first && !arrived[0]?.list && placeFor(present, undefined, first.element.getPath());
    const point = place ? pointBeside(place.beside, place.side) : { parent: root, offset: root.maxOffset };
    writer.insert(
      childElements(waiting).map((holder) => writer.clone(holder)),
      point,
    );
  }
}
