const GAP = 4;
const MARGIN = 8;
const PROBE = 100;

/**
 * Places an open popover below its anchor, or above it where there is more room, and keeps it inside the window.
 * `align` names the edge of the anchor with which the popover lines up.
 */
export function placePopover(popover: HTMLElement, anchor: DOMRect, align: 'start' | 'end'): void {
  const { style, scrollTop } = popover;
  // A page's CSS `zoom` scales the popover's lengths, so the scale is measured by moving the popover a known distance.
  Object.assign(style, { left: '0', top: '0', maxHeight: '', maxWidth: '' });
  const origin = popover.getBoundingClientRect();
  style.left = `${PROBE}px`;
  const scale = (popover.getBoundingClientRect().left - origin.left) / PROBE || 1;
  const pixels = (length: number) => `${length / scale}px`;

  // The visual viewport leaves out scrollbars and a phone's keyboard.
  const view = visualViewport!;
  const [left, top] = [view.offsetLeft + MARGIN, view.offsetTop + MARGIN];
  const [right, bottom] = [left + view.width - 2 * MARGIN, top + view.height - 2 * MARGIN];
  style.maxWidth = pixels(right - left);
  const { width, height } = popover.getBoundingClientRect();
  const [roomAbove, roomBelow] = [anchor.top - GAP - top, bottom - anchor.bottom - GAP];
  const isAbove = height > roomBelow && roomAbove > roomBelow;
  const alignsLeft = (align === 'start') !== popover.matches(':dir(rtl)');
  const x = Math.max(left, Math.min(alignsLeft ? anchor.left : anchor.right - width, right - width));
  const y = isAbove ? anchor.top - GAP - Math.min(height, roomAbove) : anchor.bottom + GAP;
  Object.assign(style, {
    left: pixels(x - origin.left),
    top: pixels(y - origin.top),
    maxHeight: pixels(isAbove ? roomAbove : roomBelow),
  });
  popover.scrollTop = scrollTop;
}
