/**
 * Keeps an Escape that closed something in the editor from the page, where a modal around the editor would close too.
 * A handler marks the key as used with `preventDefault()`. An Escape that nothing used reaches the page.
 */
export function keepUsedEscape(host: HTMLElement, signal: AbortSignal): void {
  let pressed: KeyboardEvent | undefined;
  const note = (event: KeyboardEvent) => event.key === 'Escape' && (pressed = event);
  const keep = (event: KeyboardEvent) => {
    if (event.key !== 'Escape') return;
    // During composition, Escape belongs to the input method.
    if (pressed?.defaultPrevented || pressed?.isComposing) event.stopPropagation();
    if (event.type === 'keyup') pressed = undefined;
  };
  // The key may go down in a panel elsewhere on the page, and come up in the text.
  addEventListener('keydown', note, { capture: true, signal });
  // Some modals close on `keyup`.
  for (const type of ['keydown', 'keyup'] as const) host.addEventListener(type, keep, { signal });
}
