import type { DataController, Editor, EventInfo } from 'ckeditor5';
import type { Sandbox, SandboxListener } from '../../edits/compare/original.js';
import { release } from '../../edits/document/tracked-range.js';
import type { TreeElement } from '../../edits/document/tree.js';
import type { DocumentReader } from '../../edits/open-document.js';

import type { ModelReader } from '../document/reader.js';
import { asModel, asTree } from '../model-tree.js';
import { copyOfRoot } from '../internals/model.js';
import { type UndoStacks, holdTypingSteps, startSandbox } from '../internals/sandbox.js';
import { onOperation, replayedBatches, touchedBy } from '../operations.js';
import { StoredHtml } from '../value/stored-html.js';
import { keepCaretInTypedWords, stepOverGhosts } from './caret.js';
import { saveSelection } from './kept-selection.js';
import { ModelOriginal } from './model-original.js';

const LOCK = 'rte-suggesting';

/**
 * The sandbox of suggest mode in CKEditor. While it is open, CKEditor edits its model as usual, but `value`,
 * `getData()` and the document reader keep returning the document as it was when the sandbox opened.
 */
export class ModelSandbox implements Sandbox {
  listener: SandboxListener | undefined;
  readonly #reader: ModelReader;
  /** The state of the open sandbox. `takeBack` reverts every operation made since it was opened. */
  #session: { original: ModelOriginal; takeBack(): UndoStacks } | undefined;
  /** The sandbox's undo and redo stacks, while it is closed for a rebuild that keeps them. */
  #stacks: UndoStacks | undefined;
  #isEdited = false;

  constructor(
    private readonly editor: Editor,
    reader: DocumentReader,
  ) {
    const { model, data, ui } = editor;
    this.#reader = reader as ModelReader;
    stepOverGhosts(editor, () => !!this.#session);
    keepCaretInTypedWords(editor);
    onOperation(model, (operation) => {
      if (!this.#session) return;
      this.#isEdited = true;
      for (const element of touchedBy(operation)) this.#session.original.touch(element);
    });
    // The listener is called from a post-fixer that is registered after CKEditor's own. So it sees the final
    // result of an edit, and the previews that it draws are rendered together with that edit.
    model.document.registerPostFixer(({ batch }) => {
      const shouldReport = this.#isEdited && !!this.#session;
      this.#isEdited = false;
      if (shouldReport) this.listener?.edited(batch);
      return false;
    });
    // `getData()` returns the original, not what the sandbox shows.
    data.on(
      'get',
      (event, [options]: Parameters<DataController['get']>) => {
        const root = this.#session && asModel(this.#session.original.root);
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
        if (options?.batchType?.isUndoable) editor.plugins.get(StoredHtml).refuseIfSandboxed();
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

  open(): ModelOriginal {
    const { editor } = this;
    const { plugins, model } = editor;
    if (plugins.has('SourceEditing')) plugins.get('SourceEditing').isSourceEditingMode = false;
    const stored = plugins.get(StoredHtml);
    stored.sandboxedValue = stored.read();
    const original = new ModelOriginal(model, this.#reader);
    const revert: SandboxListener['revert'] = (step, reverting) => this.listener?.revert(step, reverting);
    this.#session = { original, takeBack: startSandbox(editor, this.#stacks, revert) };
    this.#reader.original = original;
    for (const feature of this.#disabledFeatures()) feature.forceDisabled(LOCK);
    // A suggestion must be anchored to a block of text, so nothing can be suggested in a document without one.
    if (!original.ranges.length) editor.enableReadOnlyMode(LOCK);
    return original;
  }

  withoutUndo(work: () => void): void {
    this.editor.model.enqueueChange({ isUndoable: false }, ({ batch }) => {
      replayedBatches.add(batch);
      work();
    });
  }

  close(): void {
    const [session, { editor }] = [this.#session, this];
    if (!session) return;
    this.#session = undefined;
    const stacks = session.takeBack();
    this.#stacks &&= stacks;
    release(session.original);
    editor.plugins.get(StoredHtml).sandboxedValue = this.#reader.original = undefined;
    for (const feature of this.#disabledFeatures()) feature.clearForceDisabled(LOCK);
    editor.disableReadOnlyMode(LOCK);
  }

  rebuild<Result>(how: Parameters<Sandbox['rebuild']>[0], work: () => Result): Result {
    const { model, editing } = this.editor;
    const restoreSelection = saveSelection(model, this.#reader, how === 'reverts');
    const resumeTyping = how === 'keeps-undo' ? holdTypingSteps(this.editor) : undefined;
    const skip = (event: EventInfo) => event.stop();
    this.#stacks = how === 'clears-undo' ? undefined : [];
    // The browser never sees the document without the user's suggestions, so it keeps its text nodes and its caret.
    editing.view.on('render', skip, { priority: 'highest' });
    try {
      return work();
    } finally {
      this.#stacks = undefined;
      try {
        restoreSelection();
      } finally {
        editing.view.off('render', skip);
      }
      resumeTyping?.();
      editing.view.forceRender();
    }
  }

  copyShown(): TreeElement {
    return asTree(copyOfRoot(this.editor.model.document.getRoot()!));
  }

  /**
   * The features that are disabled in suggest mode: the source view, which replaces the whole document, and
   * image upload, which would store a file before anyone has accepted it.
   */
  #disabledFeatures() {
    const { plugins, commands } = this.editor;
    const source = plugins.has('SourceEditing') ? [plugins.get('SourceEditing')] : [];
    return [...source, ...[commands.get('uploadImage')].filter((command) => !!command)];
  }
}
