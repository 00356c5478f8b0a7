import type { BalloonPanelView, Editor, View } from 'ckeditor5';

const handled = new WeakSet<Editor>();

/**
 * Moves CKEditor's "powered by" badge out of the layer for balloons, which lies above everything, into the box of
 * the text. There the badge keeps to the text's corner, and cannot cover the status bar, a panel or a dialog.
 */
export function keepBadgeWithText(editor: Editor): void {
  if (handled.has(editor)) return;
  handled.add(editor);
  const { body, element } = editor.ui.view;
  const move = (view: View) => {
    if (!(view as BalloonPanelView).class?.includes('ck-powered-by-balloon')) return;
    const holder = Object.assign(document.createElement('div'), { className: 'ck ck-reset_all rte-badge' });
    element!.appendChild(holder).append(view.element!);
  };
  // CKEditor makes the badge when the text first gets the focus.
  for (const view of body) move(view);
  body.on('add', (_event, view: View) => move(view));
}
