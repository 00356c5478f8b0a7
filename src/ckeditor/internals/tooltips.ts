import type { Editor } from 'ckeditor5';

/** All editors share one tooltip manager, which would hold on to a shadow root for as long as any of them lives. */
export async function destroyWithTooltips(editor: Editor, root: Node): Promise<void> {
  const { tooltipManager } = editor.ui;
  await editor.destroy();
  tooltipManager.stopListening(root);
}
