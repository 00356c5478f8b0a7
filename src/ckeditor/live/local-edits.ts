// Reports each of the writer's edits as it happens, and hands undo and redo over to the shared text.

import type { Batch, Editor, ModelNode } from 'ckeditor5';
import { CONTEXT, type TextPoint } from '../../source/text-points.js';
import { decode } from '../content/no-script.js';
import { caretAfterEdits } from '../focus/caret.js';
import { exactUndoOf } from '../internals/exact-undo.js';
import { isInSourceView } from '../internals/source-view.js';
import { movedWords } from '../operations.js';
import { changeTo, cleaned } from '../value/other-version.js';
import { markdownOf } from '../value/markdown-of.js';
import { StoredHtml } from '../value/stored-html.js';
import { pointOf } from './exact-selection.js';
import { textAround } from './places.js';

/** The text around the caret after an edit, and the text that the edit inserted. */
export interface Caret {
  before: string;
  after: string;
  typed: string;
  wider?: TextPoint;
  blankBlocks?: number;
  isTyping: boolean;
  moved?: string;
  decode: typeof decode;
}

export interface EditListener {
  /** `undoStep` is undefined for an edit that cannot be undone. */
  edited(undoStep: Batch | undefined, caret: Caret | undefined): void;
  /** Whether undo and redo go through the shared text just now. If not, they are edits like any other. */
  hasSharedUndo(): boolean;
  /** Returns the source after the undo or redo of a step, or undefined if nothing changes. */
  revert(undoStep: object, reverting: object): string | undefined;
  reverted(): void;
}

/** A longer insertion is found well enough by its words. */
const LONGEST_TYPED = 2000;

const textIn = (node: ModelNode): string =>
  node.is('$text') ? node.data : node.is('element') ? Array.from(node.getChildren(), textIn).join('') : '';

const hintOf = (batch: Batch): Caret | undefined =>
  movedWords.has(batch)
    ? { before: '', after: '', typed: '', isTyping: false, moved: movedWords.get(batch), decode }
    : undefined;

/** Starts to report to `listener`, until the returned function is called. `read` gives the editor's value. */
export function watchEdits(editor: Editor, read: () => string, listener: EditListener): () => void {
  const { model, plugins, commands } = editor;
  const [stored, undo] = [plugins.get(StoredHtml), exactUndoOf(editor)];
  let version = model.document.version;
  let sharedUndo: Batch | undefined;
  let placeCaret: (() => void) | undefined;

  const caretAfter = (since: number, { isTyping }: Batch): Caret | undefined => {
    const { selection, history } = model.document;
    const typed = history
      .getOperations(since)
      .flatMap((operation) =>
        'nodes' in operation ? Array.from(operation.nodes as Iterable<ModelNode>, textIn) : [],
      )
      .join('');
    if (typed.length > LONGEST_TYPED) return undefined;
    const around = selection.isCollapsed ? textAround(selection.focus!) : { before: '', after: '' };
    const isVague = selection.isCollapsed && around.before.trim().length < CONTEXT;
    const wider = isVague ? pointOf(editor, selection.focus!) : undefined;
    const blankBlocks = wider && !around.before.trim() ? /\n*$/.exec(wider.before)![0].length : 0;
    return { ...around, wider, blankBlocks, typed, isTyping, decode };
  };
  const changed = (_event: unknown, batch: Batch) => {
    const since = version;
    version = model.document.version;
    if (stored.sandboxedValue !== undefined) return;
    if (batch === sharedUndo) listener.reverted();
    else
      listener.edited(
        batch.isUndoable ? batch : undefined,
        batch.isUndoable ? caretAfter(since, batch) : hintOf(batch),
      );
  };
  const reverted = () => {
    // CKEditor restores a selection that was formatted. Any other is lost, since the text comes back as new nodes.
    if (model.document.selection.isCollapsed) placeCaret?.();
    placeCaret = undefined;
  };

  const sourceView = plugins.has('SourceEditing') ? plugins.get('SourceEditing') : undefined;
  const toggled = () => isInSourceView(editor) || listener.edited(undefined, undefined);

  model.document.on('change:data', changed, { priority: 'low' });
  sourceView?.on('change:isSourceEditingMode', toggled, { priority: 'lowest' });
  const reverting = ['undo', 'redo'].flatMap((name) => commands.get(name) ?? []);
  for (const command of reverting) command.on('revert', reverted, { priority: 'high' });
  // CKEditor's own undo would remove a colleague's words together with the block that this writer had inserted.
  undo.replacement = (step, batch) => {
    if (stored.sandboxedValue !== undefined || !listener.hasSharedUndo()) return false;
    sharedUndo = batch;
    const [old, next] = [read(), listener.revert(step, batch)];
    markdownOf(editor)?.dropUnwritten(editor, next === undefined);
    placeCaret = caretAfterEdits(editor, batch);
    changeTo(editor, batch, old, next === undefined ? old : cleaned(editor, next));
    return true;
  };
  return () => {
    model.document.off('change:data', changed);
    sourceView?.off('change:isSourceEditingMode', toggled);
    for (const command of reverting) command.off('revert', reverted);
    undo.replacement = undefined;
  };
}
