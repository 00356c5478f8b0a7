import type { ClassicEditor, Editor } from 'ckeditor5';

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

/** CKEditor's toolbar sticks to the top of the window only while the text has the focus. Our panels count too. */
export function keepToolbarForPanels({ ui }: ClassicEditor, root: ShadowRoot, signal: AbortSignal): void {
  const { stickyPanel } = ui.view;
  const side = root.querySelector(':host > .root > .frame > .side')!;
  const update = () => {
    // `:focus-within` covers the page's slotted panels, but does not reach out of a popover such as the dialog.
    const isInPanel = side.contains(root.activeElement) || side.matches(':focus-within');
    if (!signal.aborted) stickyPanel.isActive = ui.focusTracker.isFocused || isInPanel;
  };
  stickyPanel.unbind('isActive');
  ui.focusTracker.on('change:isFocused', update);
  for (const type of ['focusin', 'focusout'])
    root.addEventListener(type, () => queueMicrotask(update), { signal });
}

/**
 * Hides a button's tooltip once the writer clicks or types. The pointer often stays on the button that opened a panel,
 * and CKEditor would spend the next Escape on closing the tooltip instead of the panel.
 */
export function hideTooltipOnUse(root: ShadowRoot, signal: AbortSignal): void {
  let hovered: Element | null = null;
  const note = ({ target }: Event) => (hovered = (target as Element).closest('[data-cke-tooltip-text]'));
  const hide = () => {
    hovered?.dispatchEvent(new MouseEvent('mouseleave'));
    hovered = null;
  };
  root.addEventListener('mouseover', note, { signal });
  for (const type of ['click', 'keydown']) root.addEventListener(type, hide, { capture: true, signal });
}
