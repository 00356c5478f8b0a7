// A press that closes a dialog, a menu or a balloon must do nothing else, neither in the text nor in the page.
import type { Editor } from 'ckeditor5';

/**
 * Keeps an Escape that closed something in the editor from the page, where a modal around the editor would close too.
 * A handler marks the key as used with `preventDefault()`. An Escape that nothing used reaches the page.
 */
export function keepUsedEscape(host: HTMLElement, signal: AbortSignal): void {
  let pressed: KeyboardEvent | undefined;
  const note = (event: KeyboardEvent) => {
    if (event.key !== 'Escape') return;
    // A key that is held down would go on to close one thing after another.
    if (event.repeat && pressed?.defaultPrevented) stop(event);
    else pressed = event;
  };
  const keep = (event: KeyboardEvent) => {
    // During composition, Escape belongs to the input method.
    if (event.key === 'Escape' && (pressed?.defaultPrevented || pressed?.isComposing))
      event.stopPropagation();
  };
  // The key may go down in a panel elsewhere on the page, and come up in the text.
  addEventListener('keydown', note, { capture: true, signal });
  // Some modals close on `keyup`.
  for (const type of ['keydown', 'keyup'] as const) host.addEventListener(type, keep, { signal });
}

/**
 * After a button such as Apply has closed its dialog, the text is under the pointer and has the focus. The rest of a
 * double click would select a word there, and an Enter or a space that is still held down would be typed.
 */
export function ignoreRepeatsFromButtons({ editing, ui }: Editor, signal: AbortSignal): void {
  const text = editing.view.getDomRoot()!;
  const began = { mousedown: true, keydown: true };
  const check = (event: MouseEvent | KeyboardEvent) => {
    const type = event.type as keyof typeof began;
    const isInText = event.composedPath().includes(text);
    const isRepeat =
      'repeat' in event ? event.repeat && ['Enter', ' '].includes(event.key) : event.detail > 1;
    if (!isRepeat) began[type] = isInText;
    else if (isInText && !began[type] && ui.focusTracker.isFocused) stop(event);
  };
  for (const type of ['mousedown', 'keydown'] as const)
    addEventListener(type, check, { capture: true, signal });
}

function stop(event: Event): void {
  event.preventDefault();
  event.stopPropagation();
}
