import type { DataController, Editor } from 'ckeditor5';
import type { Scratchpad, ScratchpadListener } from '../../edits/compare/original.js';
import { release } from '../../edits/document/tracked-range.js';
import type { DocumentReader } from '../../edits/open-document.js';

import type { ModelReader } from '../document/reader.js';
import { asModel } from '../document/tree.js';
import { startInterlude } from '../internals/interlude.js';
import { onOperation, touchedBy } from '../operations.js';
import { StoredHtml } from '../value/stored-html.js';
import { stepOverGhosts } from './arrows.js';
import { markCaret } from './caret.js';
import { ModelOriginal } from './model-original.js';
import { keepCaretInTypedWords } from './typed-end.js';

const LOCK = 'rte-suggesting';

/** Lets CKEditor edit as it always does, while `value`, `getData()` and the reader go on giving the document as it was. */
export class ModelScratchpad implements Scratchpad {
  listener: ScratchpadListener | undefined;
  readonly #reader: ModelReader;
  #held: { original: ModelOriginal; takeBack(): void } | undefined;
  #isEdited = false;

  constructor(
    private readonly editor: Editor,
    reader: DocumentReader,
  ) {
    const { model, data, ui } = editor;
    this.#reader = reader as ModelReader;
    stepOverGhosts(editor, () => !!this.#held);
    keepCaretInTypedWords(editor);
    onOperation(model, (operation) => {
      if (!this.#held) return;
      this.#isEdited = true;
      for (const element of touchedBy(operation)) this.#held.original.touch(element);
    });
    // As the last post-fixer it sees the outcome of an edit, and what it draws is part of that same edit.
    model.document.registerPostFixer(() => {
      const isNews = this.#isEdited && !!this.#held;
      this.#isEdited = false;
      if (isNews) this.listener?.edited();
      return false;
    });
    data.on(
      'get',
      (event, [options]: Parameters<DataController['get']>) => {
        const root = this.#held && asModel(this.#held.original.root);
        if (!root) return;
        const isEmpty = options?.trim !== 'none' && !model.hasContent(root, { ignoreWhitespaces: true });
        event.return = isEmpty ? '' : data.stringify(root, options);
        event.stop();
      },
      { priority: 'highest' },
    );
    data.on(
      'set',
      (_event, [, options]: Parameters<DataController['set']>) => {
        if (options?.batchType?.isUndoable) editor.plugins.get(StoredHtml).refuseIfHeld();
        this.listener?.replacing();
      },
      { priority: 'highest' },
    );
    data.on('set', () => this.listener?.replaced(), { priority: 'lowest' });
    ui.focusTracker.on(
      'change:isFocused',
      (_event, _name, isFocused: boolean) => isFocused || this.listener?.blurred(),
    );
  }

  get isComposing(): boolean {
    return this.editor.editing.view.document.isComposing;
  }

  hold(): ModelOriginal {
    const { editor } = this;
    const { plugins, model } = editor;
    if (plugins.has('SourceEditing')) plugins.get('SourceEditing').isSourceEditingMode = false;
    const stored = plugins.get(StoredHtml);
    stored.held = stored.read();
    const original = new ModelOriginal(model, this.#reader);
    this.#held = { original, takeBack: startInterlude(editor) };
    this.#reader.held = original;
    for (const feature of this.#unsuggestable()) feature.forceDisabled(LOCK);
    // A suggestion is found again by its text.
    if (!original.ranges.length) editor.enableReadOnlyMode(LOCK);
    return original;
  }

  prepare(work: () => void): void {
    this.editor.model.enqueueChange({ isUndoable: false }, work);
  }

  release(): void {
    const [held, { editor }] = [this.#held, this];
    if (!held) return;
    this.#held = undefined;
    held.takeBack();
    release(held.original);
    editor.plugins.get(StoredHtml).held = this.#reader.held = undefined;
    for (const feature of this.#unsuggestable()) feature.clearForceDisabled(LOCK);
    editor.disableReadOnlyMode(LOCK);
  }

  markCaret(): () => void {
    return this.#held ? markCaret(this.editor.model, this.#held.original) : () => {};
  }

  /** The source view replaces the whole document, and an upload stores a file before anyone has agreed. */
  #unsuggestable() {
    const { plugins, commands } = this.editor;
    const source = plugins.has('SourceEditing') ? [plugins.get('SourceEditing')] : [];
    return [...source, ...[commands.get('uploadImage')].filter((command) => !!command)];
  }
}
