import { type ActionsRecorder, type Context, type Editor, onEditorError } from 'ckeditor5';

export interface CrashReport {
  error: Error;
  /** An edit was half made, so the model is not to be trusted. */
  isMidEdit?: boolean;
  /** It came from the context, so every editor in it is affected. */
  isShared?: boolean;
}

const CRASH = 'rte:crash';
const MOST_STEPS = 20_000;
/** The objects that belong to one editor alone. */
const owners = new WeakMap<object, Editor>();

/** CKEditor blames every editor that shares any object with the one that threw. The nearest is the one that did. */
function nearestEditor(start: unknown): Editor | undefined {
  const queue = new Set([start]);
  for (const node of queue) {
    if (typeof node !== 'object' || !node || node instanceof EventTarget) continue;
    if (owners.has(node) || queue.size > MOST_STEPS) return owners.get(node);
    for (const value of Object.values(node)) queue.add(value);
  }
  return undefined;
}

/** Calls `listener` for each error that escapes the editor, or its context, until the editor is destroyed. */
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

/** For an error that is caught, and so never reaches the window. */
export function reportCrash(editor: Editor, crash: CrashReport): void {
  editor.fire(CRASH, crash);
}

export function recordedActions({ plugins }: Editor): unknown[] {
  if (!plugins.has('ActionsRecorder')) return [];
  return (plugins.get('ActionsRecorder') as unknown as ActionsRecorder).getEntries();
}
