// Draws what the stored document does not say: the present number of each mark, and which notes have lost theirs.

import {
  type Batch,
  ButtonView,
  type ClassicEditor,
  IconFootnote,
  Plugin,
  type ViewDowncastWriter,
  type ViewElement,
  WidgetToolbarRepository,
} from 'ckeditor5';
import { openingOf } from '../../edits/changes/summary.js';
import { NOTE_LINK, markupOf } from '../../edits/document/notes.js';
import type { TreeElement } from '../../edits/document/tree.js';
import { type Notes, numeralsOf, wordsOf } from '../../edits/notes/read.js';
import { withNumeral } from '../../html/notes.js';
import { wordsIn } from '../../html/tree.js';
import { mediaOf } from '../media/host.js';
import { Notices } from '../media/notices.js';
import { asModel } from '../model-tree.js';
import { adoptLateStyles } from '../styles.js';
import { markdownOf } from '../value/markdown-of.js';
import { NoteKeeper } from './keeper.js';
import { NoteKeys } from './keys.js';
import css from './notes.css';

const OPEN = 'openNote';
/** How many milliseconds the notice of a removed note stays. */
const NOTICE_TIME = 12_000;

/** Whether a Markdown note has a word for its label. The writer chose that, so it is shown in place of the number. */
const isName = (id: string) => /^\^\D/.test(id);

export class NoteView extends Plugin {
  /** The attributes that have been drawn on elements of the editing view. */
  #drawn = new Map<ViewElement, Record<string, string>>();
  #drawnFor: Notes | undefined;
  #closeNotice: (() => void) | undefined;

  static get pluginName() {
    return 'RteNoteView' as const;
  }

  init(): void {
    const editor = this.editor as ClassicEditor;
    const { view } = editor.editing;
    adoptLateStyles(editor.config.get('ui.overlayContainer') as Element, css);
    view.document.registerPostFixer((writer) => (this.#draw(writer), false));
    view.change((writer) => this.#draw(writer));
    this.#offerOpening();
    this.listenTo(editor.plugins.get(NoteKeeper), 'removed', (_event, texts: string[]) => this.#tell(texts));
    this.listenTo(
      editor.model.document,
      'change',
      (_event, { isUndo }: Batch) => isUndo && this.#closeNotice?.(),
    );
  }

  override destroy(): void {
    this.#closeNotice?.();
    super.destroy();
  }

  /** The notes may be far from what the writer is looking at, so their removal is announced. */
  #tell(texts: string[]): void {
    if (!texts[0]) return;
    const values = { count: texts.length, text: openingOf([{ text: texts[0], style: '' }]) };
    this.#closeNotice?.();
    const close = this.editor.plugins
      .get(Notices)
      .show({ text: mediaOf(this.editor).t('notesRemoved', values) });
    const timer = setTimeout(close, NOTICE_TIME);
    this.#closeNotice = () => (clearTimeout(timer), close());
  }

  #draw(writer: ViewDowncastWriter): void {
    const { editor } = this;
    const { notes } = editor.plugins.get(NoteKeeper);
    if (notes === this.#drawnFor && [...this.#drawn.keys()].every((view) => view.isAttached())) return;
    const [numerals, drawn] = [numeralsOf(notes), new Map<ViewElement, Record<string, string>>()];
    const draw = (view: ViewElement | null | undefined, name: string, value: string) =>
      view && drawn.set(view, { ...drawn.get(view), [name]: value });
    const viewOf = (element: TreeElement) => editor.editing.mapper.toViewElement(asModel(element));
    for (const { element, target } of notes.marks) {
      const numeral = numerals.get(target);
      if (!numeral || isName(target)) continue;
      // After a colleague's edit or a suggestion, the stored number may not have followed yet.
      const stored = element.name === NOTE_LINK ? markupOf(element) : undefined;
      const shown = stored ? wordsIn(withNumeral(stored, numeral)) : numeral;
      if (!stored || shown !== wordsIn(stored)) draw(viewOf(element), 'data-numeral', shown);
    }
    const targets = new Set(notes.marks.map(({ target }) => target));
    for (const { id, list, blocks } of notes.notes) {
      const view = list ? viewOf(blocks[0]!)?.findAncestor('li') : viewOf(blocks[0]!);
      draw(view, 'data-note', list ? 'item' : 'block');
      if (!targets.has(id)) draw(view, 'data-unmarked', mediaOf(editor).t('noteUnmarked'));
      else if (!list && !isName(id)) draw(view, 'data-numeral', numerals.get(id)!);
    }
    for (const [view, attributes] of this.#drawn)
      for (const name of Object.keys(attributes))
        if (!drawn.get(view)?.[name]) writer.removeAttribute(name, view);
    for (const [view, attributes] of drawn)
      for (const [name, value] of Object.entries(attributes))
        if (view.getAttribute(name) !== value) writer.setAttribute(name, value, view);
    [this.#drawn, this.#drawnFor] = [drawn, notes];
  }

  /** A selected mark shows how its note begins, on a button that leads there. */
  #offerOpening(): void {
    const { editor } = this;
    const { editing, model, plugins, ui } = editor;
    const [keys, label] = [plugins.get(NoteKeys), mediaOf(editor).t('noteOpen')];
    ui.componentFactory.add(OPEN, (locale) => {
      const button = new ButtonView(locale);
      button.set({ icon: IconFootnote, withText: true, tooltip: label, class: 'rte-note-opener' });
      button.on('execute', () => (keys.openSelected(), editing.view.focus()));
      const update = () => {
        const note = keys.selectedNote;
        button.label = (note && openingOf([{ text: wordsOf(note), style: '' }])) || label;
      };
      update();
      this.listenTo(model.document, 'change', update);
      return button;
    });
    plugins.get(WidgetToolbarRepository).register(OPEN, {
      ariaLabel: label,
      items: [OPEN, ...(markdownOf(editor) ? ['editMarkdownSource'] : [])],
      getRelatedElement: (selection) => (keys.selectedNote ? selection.getSelectedElement() : null),
    });
    const editable = ui.getEditableElement()!;
    editable.addEventListener(
      'dblclick',
      ({ target }) => (target as Element).closest('.rte-note-mark') && keys.openSelected(),
    );
    editable.addEventListener('click', ({ target }) => {
      const dom = (target as Element).closest<HTMLElement>('.rte-note-backlink');
      const view = dom && (editing.view.domConverter.mapDomToView(dom) as ViewElement | undefined);
      const link = view && editing.mapper.toModelElement(view);
      if (link) keys.returnFrom(model.createPositionBefore(link));
    });
  }
}
