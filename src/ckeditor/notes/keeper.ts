// Keeps marks and notes in step as the writer edits.

import { type Batch, type ModelWriter, type Operation, Plugin } from 'ckeditor5';
import { openingOf } from '../../edits/changes/summary.js';
import { MARKUP, isBacklink, itemIdOf, markupOf, noteIdsIn } from '../../edits/document/notes.js';
import { type TreeElement, childElements, rootOf } from '../../edits/document/tree.js';
import { type TreeWriter, removeElement } from '../../edits/document/tree-writer.js';
import { type Note, type Notes, readNotes, wordsOf } from '../../edits/notes/read.js';
import { areTidy, removeIfSpent, removeNotes, tidyNotes } from '../../edits/notes/tidy.js';
import { noteLinkOf } from '../../html/note-links.js';
import { NoteLinks } from '../content/note-links.js';
import { treeWriter } from '../document/writer.js';
import { exactUndoOf, isUndoneExactly } from '../internals/exact-undo.js';
import { mediaOf } from '../media/host.js';
import { isInDocument, isSuggesting } from '../media/model.js';
import { Notices } from '../media/notices.js';
import { asModel, asTree } from '../model-tree.js';
import { type DocumentOperation, onOperation, replayedBatches } from '../operations.js';

/** How many milliseconds the notice of a removed note stays. */
const NOTICE_TIME = 12_000;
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

export class NoteKeeper extends Plugin {
  /** Set while notes go to the clipboard with their marks, so that their removal needs no notice. */
  isCutting = false;
  /** The notes as the last change left them. */
  #before = NO_NOTES;
  #current: Notes | undefined;
  #hasNewSource = false;
  /**
   * Whether other people's edits have put the notes out of order. A reaction to those is not shared, or editors would
   * answer each other, so the repair goes with this writer's next edit.
   */
  #isRepairDue = false;
  /** Whether the notes needed no repair after the last change. A document that came otherwise is left so. */
  #isTidy = true;
  #isLoading = false;
  #isRepairing = false;
  #hasEdits = false;
  #closeNotice: (() => void) | undefined;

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

  override destroy(): void {
    this.#closeNotice?.();
    super.destroy();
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
    if (batch.isUndo) this.#closeNotice?.();
    if (!isSuggesting(this.editor) && (notes !== before || this.#isRepairDue)) {
      const isOthers =
        !this.#isLoading && (!batch.isUndoable || (batch.isUndo && exactUndoOf(this.editor).isShared));
      const isTidy = areTidy(notes);
      this.#isRepairDue = isOthers && !isTidy && (this.#isTidy || this.#isRepairDue);
      this.#isTidy = isTidy;
    }
    this.#before = notes;
    this.#hasEdits = this.#hasNewSource = this.#isLoading = this.#isRepairing = false;
  }

  #repair(modelWriter: ModelWriter): boolean {
    const { editor, notes } = this;
    const { batch } = modelWriter;
    if (!this.#isOwn(batch)) return false;
    const [before, isProposal] = [this.#before, isSuggesting(editor)];
    this.#isRepairing ||=
      (notes !== before && orderOf(notes) !== orderOf(before)) || (this.#isRepairDue && !isProposal);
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
      tidyNotes(notes, before, writer, isProposal)
    );
  }

  /** A note goes with its last mark. */
  #removeUnmarked(writer: TreeWriter): boolean {
    const { marks, byId } = this.notes;
    const targets = new Set(marks.map(({ target }) => target));
    const lost = this.#before.marks.flatMap(({ target }) => (!targets.has(target) && byId.get(target)) || []);
    const notes = [...new Set(lost)];
    if (!notes.length) return false;
    if (!this.isCutting && !isSuggesting(this.editor)) this.#tell(notes.filter(wordsOf));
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

  /** The notes may be far from what the writer is looking at, so their removal is announced. */
  #tell(notes: Note[]): void {
    const { editor } = this;
    if (!notes.length || !editor.plugins.has(Notices)) return;
    const { t } = mediaOf(editor);
    const text = openingOf([{ text: wordsOf(notes[0]!), style: '' }]);
    this.#closeNotice?.();
    const close = editor.plugins
      .get(Notices)
      .show({ text: t('notesRemoved', { count: notes.length, text }) });
    const timer = setTimeout(close, NOTICE_TIME);
    this.#closeNotice = () => (clearTimeout(timer), close());
  }
}
