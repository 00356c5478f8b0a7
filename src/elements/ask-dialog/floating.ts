const MARGIN = 12;
/** The window starts high enough for a result to fit below the form. */
const ROOM_FOR_RESULT = 560;
const TOOLBAR_HEIGHT = 52;

const clamp = (value: number, most: number) => Math.max(MARGIN, Math.min(value, most - MARGIN));

function moveTo(window: HTMLElement, left: number, top: number, leastHeight: number): void {
  window.style.setProperty(
    '--left',
    `${clamp(left, document.documentElement.clientWidth - window.offsetWidth)}px`,
  );
  window.style.setProperty('--top', `${clamp(top, innerHeight - leastHeight)}px`);
}

/** Shows a popover over its editor. In the top layer no ancestor can clip it, and no modal can cover it. */
export function floatOver(window: HTMLElement, editor: HTMLElement): void {
  if (window.matches(':popover-open')) return;
  window.showPopover();
  const { left, width, top } = editor.getBoundingClientRect();
  moveTo(window, left + (width - window.offsetWidth) / 2, top + TOOLBAR_HEIGHT, ROOM_FOR_RESULT);
}

/** Lets the window follow a pointer that was pressed on its title bar, to uncover the text beneath. */
export function dragBy(press: PointerEvent): void {
  const handle = press.currentTarget as HTMLElement;
  if (press.button || (press.target as Element).closest('button')) return;
  const window = handle.closest<HTMLElement>('[popover]')!;
  const { left, top } = window.getBoundingClientRect();
  handle.setPointerCapture(press.pointerId);
  handle.onpointermove = ({ clientX, clientY }) =>
    moveTo(window, left + clientX - press.clientX, top + clientY - press.clientY, ROOM_FOR_RESULT / 2);
  handle.onlostpointercapture = () => (handle.onpointermove = null);
}
