import type { Batch, Editor } from 'ckeditor5';

export interface UndoListener {
  /**
   * Called before an undo or redo. `step` is the batch that first made the change, or undefined if the command is
   * disabled.
   */
  reverting(step: Batch | undefined): void;
  reverted(step: Batch, isUndone: boolean): void;
}

/**
 * Reports which step is undone or redone. CKEditor's `revert` event comes only afterwards, so this reads its private
 * stack.
 */
export function onUndoAndRedo(editor: Editor, listener: UndoListener): void {
  // Each undo or redo makes a new batch. This maps that batch to the one that first made the change.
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
