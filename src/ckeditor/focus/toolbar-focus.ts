import type { Editor } from 'ckeditor5';

/**
 * Gives the focus back to the text once a writer who used the mouse is done with a toolbar. CKEditor leaves the focus
 * on the button after a menu closes or after a button that edits nothing, and the next keys would be lost there.
 * A writer who entered the toolbar by keyboard stays in it, as the ARIA toolbar pattern asks.
 */
export function leaveToolbarAfterClick(editor: Editor, root: ShadowRoot, signal: AbortSignal): void {
  let isClicked = false;
  const check = () => {
    if (signal.aborted || !isClicked || root.querySelector('.ck-dropdown__panel-visible')) return;
    const isOnButton = root.activeElement?.matches('.ck-toolbar, .ck-toolbar .ck-button');
    // A form that closes may also remove the focused field without moving the focus anywhere.
    if (isOnButton || document.activeElement === document.body) editor.focus();
  };
  const listen = (type: string, listener: (event: Event) => void) =>
    root.addEventListener(type, listener, { capture: true, signal });
  listen('pointerdown', ({ target }) => (isClicked = !!(target as Element).closest('.ck-toolbar')));
  // CKEditor's own handlers stop these events, so the check cannot wait for them to bubble.
  listen('click', () => isClicked && setTimeout(check));
  listen('keydown', (event) => {
    const { key } = event as KeyboardEvent;
    if (key === 'F10' || key === 'Tab') isClicked = false;
    else if (key === 'Escape' && isClicked) setTimeout(check);
  });
}
