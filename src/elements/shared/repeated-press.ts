/** Two taps that are this close in time and place are one double tap. */
const DOUBLE_TAP = { milliseconds: 350, pixels: 24 };

let lastTap: MouseEvent | undefined;

/**
 * Whether a click is the second or a later click of a double click, or a key event comes from a key that is held down.
 * A decision moves the next suggestion's button under the pointer or the focus, so such a press must not decide again.
 */
export function isRepeatedPress(event: MouseEvent | KeyboardEvent): boolean {
  if ('repeat' in event) return event.repeat;
  if (event.detail > 1) return true;
  if ((event as PointerEvent).pointerType !== 'touch') return false;
  // Not every touch browser counts taps in `detail`.
  const previous = lastTap;
  lastTap = event;
  return (
    !!previous &&
    previous !== event &&
    event.timeStamp - previous.timeStamp < DOUBLE_TAP.milliseconds &&
    Math.hypot(event.clientX - previous.clientX, event.clientY - previous.clientY) < DOUBLE_TAP.pixels
  );
}

/** A `keydown` listener for a button. Without it, the browser clicks the button again and again while Enter is held. */
export function ignoreHeldKey(event: KeyboardEvent): void {
  if (event.repeat && (event.key === 'Enter' || event.key === ' ')) event.preventDefault();
}
