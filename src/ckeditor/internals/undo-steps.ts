import type { Batch, Editor } from 'ckeditor5';

export interface UndoListener {
  /** `step` is the batch that first made the change. It is absent if the command has nothing to do. */
  reverting(step: Batch | undefined): void;
  reverted(step: Batch, isUndone: boolean): void;
}

/** Tells which step is undone or redone. CKEditor says so only afterwards, so its stack is read beforehand. */
export function onUndoAndRedo(editor: Editor, listener: UndoListener): void {
  // An undo or redo has a batch of its own, which the next redo or undo names.
  const originals = new WeakMap<Batch, Batch>();
  for (const name of ['undo', 'redo']) {
    const command = editor.commands.get(name);
    command?.on(
      'execute',
      () => {
        const { batch } = (command as unknown as { _stack: { batch: Batch }[] })._stack.at(-1) ?? {};
        listener.reverting(command.isEnabled && batch ? (originals.get(batch) ?? batch) : undefined);
      },
      { priority: 'highest' },
    );
    command?.on('revert', (_event, reverted: Batch, reverting: Batch) => {
      const step = originals.get(reverted) ?? reverted;
      originals.set(reverting, step);
      listener.reverted(step, name === 'undo');
    });
  }
}
