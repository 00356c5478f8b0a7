import type { Editor } from 'ckeditor5';

/**
 * Destroys an editor, and stops the tooltip manager listening to its shadow root. All editors share that manager, so it
 * would keep the root in memory for as long as any other editor lives.
 */
export async function destroyWithTooltips(editor: Editor, root: Node): Promise<void> {
  const { tooltipManager } = editor.ui;
  await editor.destroy();
  tooltipManager.stopListening(root);
}
