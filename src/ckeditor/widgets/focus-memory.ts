const FOCUSABLE = 'a[href], button, input, select, textarea, summary, [tabindex], [contenteditable]';
/** How many frames to wait for a control, since a framework may render some time after it is asked to. */
const FRAMES_TO_WAIT = 10;

function controlsIn(root: ParentNode): HTMLElement[] {
  return [...root.querySelectorAll<HTMLElement>('*')].flatMap((element) => [
    ...(element.matches(FOCUSABLE) ? [element] : []),
    ...(element.shadowRoot ? controlsIn(element.shadowRoot) : []),
  ]);
}

/** Focuses the widget's first control. Returns false if no control takes the focus. */
export function focusFirstControl(holder: HTMLElement): boolean {
  return controlsIn(holder).some((control) => {
    if (control.tabIndex >= 0) control.focus();
    return control.matches(':focus');
  });
}

/**
 * Records which control in `holder` has the focus. Returns a function to call after a redraw, which focuses the control
 * at the same position.
 */
export function rememberFocus(holder: HTMLElement): (() => void) | undefined {
  if (!holder.matches(':focus-within')) return undefined;
  const controls = controlsIn(holder);
  const nth = controls.findLastIndex((control) => control.matches(':focus'));
  const { selectionStart, selectionEnd } = (controls[nth] ?? {}) as Partial<HTMLInputElement>;
  const restore = (framesLeft: number) => {
    if (document.activeElement !== document.body) return;
    const heir = controlsIn(holder)[nth] as HTMLInputElement | undefined;
    heir?.focus({ preventScroll: true });
    if (selectionStart != null && heir?.selectionStart != null)
      heir.setSelectionRange(selectionStart, selectionEnd!);
    if (heir || !framesLeft) return;
    requestAnimationFrame(() => restore(framesLeft - 1));
  };
  // Lit and Vue render in a microtask, so the first attempt waits for one. That is still before the next key arrives.
  return () => queueMicrotask(() => restore(FRAMES_TO_WAIT));
}
