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
 * After a button such as Apply has closed its dialog, the text has the focus, and the text or the page is under the
 * pointer. The rest of a double click would select a word, follow a link or take the focus away, and an Enter or a
 * space that is still held down would be typed.
 */
export function ignoreRepeatsFromButtons({ editing }: Editor, signal: AbortSignal): void {
  const text = editing.view.getDomRoot()!;
  let isHeldInText = true;
  let pressed: Element | undefined;
  const checkKey = (event: KeyboardEvent) => {
    const isInText = event.composedPath().includes(text);
    if (!event.repeat) isHeldInText = isInText;
    else if (isInText && !isHeldInText && ['Enter', ' '].includes(event.key)) stop(event);
  };
  const checkClick = (event: MouseEvent) => {
    const path = event.composedPath() as Element[];
    if (event.detail === 1 && event.type === 'mousedown')
      pressed = path.includes(text) ? undefined : path.find((node) => node instanceof HTMLButtonElement);
    else if (event.detail > 1 && pressed && !path.includes(pressed) && text.matches(':focus-within'))
      stop(event);
  };
  addEventListener('keydown', checkKey, { capture: true, signal });
  for (const type of ['mousedown', 'click'] as const)
    addEventListener(type, checkClick, { capture: true, signal });
}

function stop(event: Event): void {
  event.preventDefault();
  event.stopPropagation();
}
