// Keeps marks and notes in step as the writer edits.

import { type Batch, type ModelWriter, type Operation, Plugin } from 'ckeditor5';
import { MARKUP, isBacklink, itemIdOf, markupOf, noteIdsIn } from '../../edits/document/notes.js';
import { type TreeElement, childElements, rootOf } from '../../edits/document/tree.js';
import { type TreeWriter, removeElement } from '../../edits/document/tree-writer.js';
import { type Note, type Notes, noteAround, readNotes, wordsOf } from '../../edits/notes/read.js';
import { areTidy, placeNewNotes, removeIfSpent, removeNotes, tidyNotes } from '../../edits/notes/tidy.js';
import { noteLinkOf } from '../../html/note-links.js';
import { NoteLinks } from '../content/note-links.js';
import { treeWriter } from '../document/writer.js';
import { exactUndoOf, isUndoneExactly } from '../internals/exact-undo.js';
import { isInDocument, isSuggesting } from '../media/model.js';
import { asModel, asTree } from '../model-tree.js';
import { type DocumentOperation, movedWords, onOperation, replayedBatches } from '../operations.js';

/** After this many milliseconds without another person's edit, nobody is taken to be typing in a note. */
const QUIET_TIME = 5000;
const NO_NOTES: Notes = { marks: [], notes: [], lists: [], byId: new Map() };

const orderOf = ({ marks, notes }: Notes) =>
  JSON.stringify([marks.map(({ target }) => target), notes.map(({ id }) => id)]);

const descendantsOf = (parent: TreeElement): TreeElement[] =>
  childElements(parent).flatMap((child) => [child, ...descendantsOf(child)]);

/** Whether an operation only adds or removes letters, which leaves all marks and notes as they are. */
function isTyping(operation: DocumentOperation): boolean {
  if ('nodes' in operation) return [...operation.nodes].every((node) => node.is('$text'));
  if (operation.type !== 'remove' || !('sourcePosition' in operation)) return false;
  const { sourcePosition, howMany } = operation;
  const text = sourcePosition.textNode ?? sourcePosition.nodeAfter;
  return !!text?.is('$text') && sourcePosition.offset + howMany <= text.endOffset!;
}

/** A new source is noted on the root. What it says about its notes is taken as it is. */
const setsSource = ({ type }: Operation) => type.endsWith('RootAttribute');

/** It fires `removed` with the words of the notes that an edit has taken away unseen. It needs no UI. */
export class NoteKeeper extends Plugin {
  /** Set while notes go to the clipboard with their marks, so that their removal needs no notice. */
  isCutting = false;
  /** The notes as the last change left them. */
  #before = NO_NOTES;
  #current: Notes | undefined;
  #hasNewSource = false;
  /**
   * Whether other people's edits have put the notes out of order. A reaction to those is not shared, or editors would
   * answer each other, so the repair waits for this writer's next key.
   */
  #isRepairDue = false;
  /** Whether the notes needed no repair after the last change. A document that came otherwise is left so. */
  #isTidy = true;
  #isLoading = false;
  #isRepairing = false;
  #repairBatch: Batch | undefined;
  #othersEditedAt = 0;
  /** The ids of the notes that this writer has added. */
  readonly #ownIds = new Set<string>();
  #hasEdits = false;

  static get pluginName() {
    return 'RteNoteKeeper' as const;
  }

  get notes(): Notes {
    return (this.#current ??= readNotes(this.#root, this.#before));
  }

  get #root(): TreeElement {
    return asTree(this.editor.model.document.getRoot()!);
  }

  init(): void {
    const { model, data } = this.editor;
    onOperation(model, (operation) => {
      this.#hasEdits = true;
      this.#hasNewSource ||= setsSource(operation);
      if (!isTyping(operation)) return () => (this.#current = undefined);
    });
    model.document.registerPostFixer((writer) => this.#hasEdits && this.#repair(writer));
    this.listenTo(model.document, 'change', (_event, batch: Batch) => this.#settle(batch), {
      priority: 'high',
    });
    this.listenTo(data, 'set', () => (this.#isLoading = true), { priority: 'high' });
    this.#before = this.notes;
    this.#isTidy = areTidy(this.notes);
    this.#repairArrival();
  }

  /**
   * Makes the repairs that are due, each as an edit of its own, just before the writer's. Two people who make one at
   * once then write the very same change.
   */
  repairNow(): void {
    const { editor } = this;
    if (editor.isReadOnly || isSuggesting(editor)) return;
    // What a colleague types into a note while it is being moved would be left behind, so each moves only their own.
    const isQuiet = performance.now() - this.#othersEditedAt > QUIET_TIME;
    const mayMove = ({ id }: Note) => isQuiet || this.#ownIds.has(id);
    for (let goesOn = this.#isRepairDue; goesOn;) {
      goesOn = false;
      this.#repairBatch = editor.model.createBatch({ isUndoable: false });
      editor.model.enqueueChange(this.#repairBatch, (writer) => {
        const [{ notes }, tree] = [this, treeWriter(editor, writer)];
        const move: TreeWriter['move'] = (element, to) => {
          const note = noteAround(element, notes);
          if (note) movedWords.set(writer.batch, wordsOf(note));
          tree.move(element, to);
        };
        goesOn = tidyNotes(notes, notes, { ...tree, move }, mayMove);
      });
    }
  }

  /** The edit that brought the first notes ended before this code had loaded, so its undo step is taken up again. */
  #repairArrival(): void {
    const { model } = this.editor;
    const batch = model.document.history.lastOperation?.batch;
    if (!batch?.isUndoable || batch.isUndo || batch.operations.some(setsSource)) return;
    const added = batch.operations.flatMap((each) =>
      'nodes' in each ? [...(each.nodes as TreeElement[])] : [],
    );
    if (!noteIdsIn(added.filter((node) => 'name' in node)).length) return;
    [this.#before, this.#hasEdits] = [NO_NOTES, true];
    model.enqueueChange(batch, (writer) => this.#repair(writer));
    [this.#before, this.#isRepairing] = [this.notes, false];
  }

  /** Whether a change is the writer's own. In suggest mode, that includes showing their suggestions again. */
  #isOwn(batch: Batch): boolean {
    if (this.#hasNewSource || batch.isUndo) return false;
    return batch.isUndoable || replayedBatches.has(batch);
  }

  #settle(batch: Batch): void {
    const [{ notes }, before] = [this, this.#before];
    this.isCutting = false;
    if (!this.#hasEdits) return;
    const isOthers =
      !this.#isLoading && (!batch.isUndoable || (batch.isUndo && exactUndoOf(this.editor).isShared));
    if (isOthers && batch !== this.#repairBatch) this.#othersEditedAt = performance.now();
    if (!isSuggesting(this.editor) && notes !== before) {
      const isTidy = areTidy(notes);
      this.#isRepairDue = !isTidy && !this.#isLoading && (this.#isRepairDue || (isOthers && this.#isTidy));
      this.#isTidy = isTidy;
      if (this.#isOwn(batch))
        for (const id of notes.byId.keys()) if (!before.byId.has(id)) this.#ownIds.add(id);
    }
    this.#before = notes;
    this.#hasEdits = this.#hasNewSource = this.#isLoading = this.#isRepairing = false;
  }

  #repair(modelWriter: ModelWriter): boolean {
    const { editor, notes } = this;
    const { batch } = modelWriter;
    if (!this.#isOwn(batch)) return false;
    const [before, isProposal] = [this.#before, isSuggesting(editor)];
    this.#isRepairing ||= notes !== before && orderOf(notes) !== orderOf(before);
    if (!this.#isRepairing) return false;
    const writer = treeWriter(editor, modelWriter);
    // An accepted suggestion does no more than it showed. A note that loses its mark by one stays, and is flagged.
    const isByHand =
      batch.isUndoable && !isUndoneExactly(batch) && !editor.plugins.get(NoteLinks).sparingEdits.has(batch);
    return (
      (isByHand && this.#removeUnmarked(writer)) ||
      (batch.isUndoable && this.#removeDangling(writer)) ||
      before.lists.some(
        ({ section }) => section && isInDocument(asModel(section)) && removeIfSpent(section, writer),
      ) ||
      (isProposal ? placeNewNotes : tidyNotes)(notes, before, writer)
    );
  }

  /** A note goes with its last mark. */
  #removeUnmarked(writer: TreeWriter): boolean {
    const { marks, byId } = this.notes;
    const targets = new Set(marks.map(({ target }) => target));
    const lost = this.#before.marks.flatMap(({ target }) => (!targets.has(target) && byId.get(target)) || []);
    const notes = [...new Set(lost)];
    if (!notes.length) return false;
    if (!this.isCutting && !isSuggesting(this.editor))
      this.fire('removed', notes.map(wordsOf).filter(Boolean));
    removeNotes(notes, writer);
    return true;
  }

  /** A mark goes with its note, and so does a backlink that the note's removal has left in the text. */
  #removeDangling(writer: TreeWriter): boolean {
    const { marks, byId } = this.notes;
    const lost = marks.filter(({ target }) => this.#before.byId.has(target) && !byId.has(target));
    if (!lost.length) return false;
    const elements = descendantsOf(rootOf(lost[0]!.element));
    const items = new Set(elements.map(itemIdOf));
    const gone = lost.filter(({ target }) => !items.has(target)).map(({ element }) => element);
    const ids = JSON.stringify(gone.map((mark) => mark.getAttribute(MARKUP)));
    const backlinks = elements.filter(
      (each) =>
        isBacklink(each) && ids.includes(`"id":${JSON.stringify(noteLinkOf(markupOf(each))!.target)}`),
    );
    for (const element of [...gone, ...backlinks]) removeElement(writer, element);
    return gone.length > 0;
  }
}
