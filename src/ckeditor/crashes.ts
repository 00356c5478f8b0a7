import { type ActionsRecorder, type Context, type Editor, onEditorError } from 'ckeditor5';

export interface CrashReport {
  error: Error;
  /** Whether the error interrupted an edit. The model may then be half changed, and must not be saved. */
  isMidEdit?: boolean;
  /** Whether the error came from the shared CKEditor context, which affects every editor in that context. */
  isShared?: boolean;
}

const CRASH = 'rte:crash';
const MOST_STEPS = 20_000;
/** Maps objects that only one editor has, such as its model, to that editor. */
const owners = new WeakMap<object, Editor>();

/**
 * Finds the editor that an error belongs to, by a breadth-first search from the object that threw. CKEditor itself
 * blames every editor that shares any object with that one, so one crash would restart them all.
 */
function nearestEditor(start: unknown): Editor | undefined {
  const queue = new Set([start]);
  for (const node of queue) {
    if (typeof node !== 'object' || !node || node instanceof EventTarget) continue;
    if (owners.has(node) || queue.size > MOST_STEPS) return owners.get(node);
    for (const value of Object.values(node)) queue.add(value);
  }
  return undefined;
}

/**
 * Calls `listener` for each uncaught error of the editor or its context, and for each `reportCrash()`, until the editor
 * is destroyed.
 */
export function watchForCrashes(
  editor: Editor,
  context: Context | undefined,
  listener: (crash: CrashReport) => void,
): void {
  const { model, editing, data, ui } = editor;
  for (const part of [
    editor,
    model,
    model.document,
    model.schema,
    editing,
    editing.view,
    editing.view.document,
    data,
    ui,
  ])
    owners.set(part, editor);
  editor.on(CRASH, (_event, crash: CrashReport) => listener(crash));
  const stop = onEditorError(({ error, source }) => {
    const isOurs = source === editor && (nearestEditor(error.context) ?? editor) === editor;
    if (isOurs || (context && source === context)) listener({ error, isShared: !isOurs });
  });
  editor.once('destroy', stop, { priority: 'highest' });
}

/** Reports a crash whose error we have caught. CKEditor only notices errors that reach the window. */
export function reportCrash(editor: Editor, crash: CrashReport): void {
  editor.fire(CRASH, crash);
}

export function recordedActions({ plugins }: Editor): unknown[] {
  if (!plugins.has('ActionsRecorder')) return [];
  return (plugins.get('ActionsRecorder') as unknown as ActionsRecorder).getEntries();
}
