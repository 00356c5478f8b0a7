// What the keys do on a mark and in a note.

import {
  type EventInfo,
  type ModelElement,
  type ModelPosition,
  type ModelWriter,
  Plugin,
  type ViewDocumentArrowKeyEvent,
  type ViewDocumentDeleteEvent,
  type ViewDocumentEnterEvent,
  type ViewDocumentKeyDownEvent,
  isForwardArrowKeyCode,
} from 'ckeditor5';
import { isBacklink, targetOfMark } from '../../edits/document/notes.js';
import { type TreeElement, childElements } from '../../edits/document/tree.js';
import { type Note, noteAround, wordsOf } from '../../edits/notes/read.js';
import { removeNotes } from '../../edits/notes/tidy.js';
import { treeWriter } from '../document/writer.js';
import { NOTE_KEY, onKeystroke } from '../keystrokes.js';
import { mediaOf } from '../media/host.js';
import { asModel, asTree } from '../model-tree.js';
import { NoteKeeper } from './keeper.js';
import { endOfWords, goToMark, goToNote } from './navigation.js';

/** These would take a note out of its list, or make it a part of the note before. */
const LIST_COMMANDS = ['bulletedList', 'numberedList', 'indentList', 'outdentList', 'blockQuote'];
const FIRST = { context: '$capture', priority: 'high' } as const;

function cancel(event: EventInfo, data: { preventDefault(): void }): void {
  data.preventDefault();
  event.stop();
}

const isEmpty = (note: Note) =>
  !wordsOf(note) &&
  note.blocks
    .flatMap((block) => (note.list ? block : childElements(block)))
    .every((block) => block.name === 'paragraph' && childElements(block).every(isBacklink));

export class NoteKeys extends Plugin {
  /** The mark from which the writer went to a note, since a note can have several. */
  #origin: TreeElement | undefined;

  static get pluginName() {
    return 'RteNoteKeys' as const;
  }

  init(): void {
    const { editor } = this;
    const { model, editing, accessibility, commands } = editor;
    const { document } = editing.view;
    accessibility.addKeystrokeInfos({
      categoryId: 'navigation',
      keystrokes: [{ label: mediaOf(editor).t('noteJump'), keystroke: NOTE_KEY }],
    });
    onKeystroke(
      editor,
      NOTE_KEY,
      () => this.openSelected() || this.returnFrom(this.#selection.focus!),
      'high',
    );
    this.listenTo<ViewDocumentEnterEvent>(
      document,
      'enter',
      (event, data) => !data.isSoft && this.#enter() && cancel(event, data),
      FIRST,
    );
    this.listenTo<ViewDocumentDeleteEvent>(
      document,
      'delete',
      (event, data) => this.#delete(data.direction) && cancel(event, data),
      FIRST,
    );
    this.listenTo<ViewDocumentArrowKeyEvent>(
      document,
      'arrowKey',
      (event, data) => {
        const isAhead =
          /Left|Right/.test(data.domEvent.key) &&
          isForwardArrowKeyCode(data.keyCode, editor.locale.contentLanguageDirection);
        if (isAhead && !data.shiftKey && this.#stepOverBacklinks()) cancel(event, data);
      },
      FIRST,
    );
    this.listenTo<ViewDocumentKeyDownEvent>(
      document,
      'keydown',
      (_event, { domEvent: { key, ctrlKey, metaKey, isComposing } }) => {
        if (/^(?:.|Backspace|Delete|Enter)$/u.test(key) && !ctrlKey && !metaKey && !isComposing)
          editor.plugins.get(NoteKeeper).repairNow();
      },
      FIRST,
    );
    // A key brings its own range, which a repair would outdate. It has had its repair as it went down.
    const beforeTyping = (
      _event: unknown,
      [{ selection, range } = {}]: [{ selection?: object; range?: object }?],
    ) => (selection ?? range) || editor.plugins.get(NoteKeeper).repairNow();
    this.listenTo(commands.get('insertText')!, 'execute', beforeTyping, { priority: 'high' });
    model.document.registerPostFixer((writer) => this.#stayBeforeBacklinks(writer));
    this.listenTo(model.document, 'change', () => {
      const isInItem = !!this.#itemAt(this.#selection.focus!);
      for (const name of LIST_COMMANDS)
        commands.get(name)?.[isInItem ? 'forceDisabled' : 'clearForceDisabled']('rte-note');
    });
  }

  get #selection() {
    return this.editor.model.document.selection;
  }

  get #notes() {
    return this.editor.plugins.get(NoteKeeper).notes;
  }

  /** The note of the mark that is selected. */
  get selectedNote(): Note | undefined {
    const selected = this.#selection.getSelectedElement();
    return this.#notes.byId.get((selected && targetOfMark(selected)) ?? '');
  }

  /** Goes to the note of the selected mark, if there is one. */
  openSelected(): boolean {
    const note = this.selectedNote;
    if (!note) return false;
    this.#origin = asTree(this.#selection.getSelectedElement()!);
    goToNote(this.editor, note);
    return true;
  }

  /** Goes to the mark of the note that has this position, if there is one. */
  returnFrom(position: ModelPosition): boolean {
    const marks = this.#marksOf(this.#noteAt(position));
    if (marks[0]) goToMark(this.editor, marks.includes(this.#origin!) ? this.#origin! : marks[0]);
    return marks.length > 0;
  }

  #noteAt({ parent }: ModelPosition): Note | undefined {
    return noteAround(asTree(parent as ModelElement), this.#notes);
  }

  /** The note, if the position is in a block of its own list item, and not in a sublist or a table. */
  #itemAt(position: ModelPosition): Note | undefined {
    const note =
      (position.parent as ModelElement).getAttribute('listIndent') === 0 ? this.#noteAt(position) : undefined;
    return note?.list && note.blocks.includes(asTree(position.parent as ModelElement)) ? note : undefined;
  }

  #marksOf(note: Note | undefined): TreeElement[] {
    return this.#notes.marks.flatMap(({ element, target }) => (target === note?.id ? element : []));
  }

  /** Enter starts another paragraph of the same note. In an empty last paragraph, it leads back to the text. */
  #enter(): boolean {
    // On a Markdown mark, Enter edits the source, as on every box.
    if (this.selectedNote?.list) return this.openSelected();
    const { model } = this.editor;
    const caret = this.#selection.focus!;
    const [block, note] = [caret.parent as ModelElement, this.#itemAt(caret)];
    if (!note || block.name !== 'paragraph' || !model.canEditAt(caret)) return false;
    if (this.#noteAt(this.#selection.anchor!) !== note) return false;
    const isLast = asTree(block) === note.blocks.at(-1);
    model.change((writer) => {
      if (isLast && !endOfWords(block) && this.returnFrom(caret)) {
        const previous = note.blocks.at(-2);
        if (previous?.name === 'paragraph') writer.merge(writer.createPositionBefore(block));
        return;
      }
      model.deleteContent(this.#selection);
      writer.setSelection(writer.split(this.#selection.focus!).position.nodeAfter!, 0);
    });
    this.editor.editing.view.scrollToTheSelection();
    return true;
  }

  /** Backspace in an empty note removes it with its mark. Otherwise both keys step over a note's edge, and join nothing. */
  #delete(direction: 'forward' | 'backward'): boolean {
    const { editor } = this;
    const { model } = editor;
    const [caret, isForward] = [this.#selection.focus!, direction === 'forward'];
    const block = caret.parent as ModelElement;
    const isAtEdge = isForward ? caret.offset >= endOfWords(block) : caret.isAtStart;
    if (!this.#selection.isCollapsed || !isAtEdge || !model.canEditAt(caret)) return false;
    const note = this.#noteAt(caret);
    const next = this.#nextPosition(block, direction);
    if (next && this.#noteAt(next) === note) return false;
    if (note && !isForward && isEmpty(note)) {
      const marks = this.#marksOf(note);
      model.change((writer) => {
        this.returnFrom(caret);
        for (const mark of marks) writer.remove(asModel(mark));
        removeNotes([note], treeWriter(editor, writer));
      });
      return true;
    }
    // An empty line of the text is simply removed, and a Markdown note has keys of its own.
    if (!(note ?? (next && !block.isEmpty ? this.#noteAt(next) : undefined))?.list) return false;
    if (next) model.change((writer) => writer.setSelection(next));
    return true;
  }

  /** The nearest place for the caret beyond a block. A section's rule or heading is passed over. */
  #nextPosition(block: ModelElement, direction: 'forward' | 'backward'): ModelPosition | undefined {
    const { model } = this.editor;
    const startPosition = model.createPositionAt(block, direction === 'forward' ? 'after' : 'before');
    const sections = this.#notes.lists.map(({ section }) => section);
    for (const { nextPosition, item } of model
      .createRangeIn(model.document.getRoot()!)
      .getWalker({ startPosition, direction })) {
      const isOpening = (element: ModelElement) =>
        sections.includes(asTree(element).parent!) && !element.hasAttribute('listItemId');
      if (!item.is('element') || isOpening(item)) continue;
      if (model.schema.checkChild(nextPosition, '$text')) return nextPosition;
      if (model.schema.isObject(item)) return model.createPositionBefore(item);
    }
    return undefined;
  }

  #stepOverBacklinks(): boolean {
    const { focus, isCollapsed } = this.#selection;
    const block = focus!.parent as ModelElement;
    if (!isCollapsed || focus!.isAtEnd || focus!.offset !== endOfWords(block)) return false;
    const { model } = this.editor;
    const next = model.schema.getNearestSelectionRange(model.createPositionAfter(block), 'forward');
    if (next) model.change((writer) => writer.setSelection(next));
    return true;
  }

  /** The selection in a note ends before its backlinks, so that typing neither replaces them nor goes after them. */
  #stayBeforeBacklinks(writer: ModelWriter): boolean {
    const { anchor, focus, isBackward, rangeCount } = this.#selection;
    const end = (isBackward ? anchor : focus)!;
    const [start, block] = [(isBackward ? focus : anchor)!, end.parent];
    if (rangeCount > 1 || !block.is('element') || end.offset <= endOfWords(block)) return false;
    const note = this.#noteAt(end);
    if (!note || this.#noteAt(start) !== note) return false;
    const last = writer.createPositionAt(block, endOfWords(block));
    writer.setSelection(writer.createRange(start.isAfter(last) ? last : start, last), {
      backward: isBackward,
    });
    return true;
  }
}
