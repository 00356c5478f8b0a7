const MARGIN = 12;
const GAP = 10;
const WIDTH = 600;
/** The height that the form, a short result and the buttons need. */
const ENOUGH_HEIGHT = 420;
/** With less height than this the dialog cannot be used, so it may cover a part of a long selection. */
const LEAST_HEIGHT = 220;

export interface Box {
  top: number;
  right: number;
  bottom: number;
  left: number;
}

const clamp = (value: number, least: number, most: number) => Math.max(least, Math.min(value, most));

/** The part of the window that the dialog may use. It leaves out a phone's keyboard. */
function screenBox(): Box {
  const { offsetTop: top, offsetLeft: left, height, width } = visualViewport!;
  return {
    top: top + MARGIN,
    left: left + MARGIN,
    bottom: top + height - MARGIN,
    right: left + width - MARGIN,
  };
}

/** The free strip below or above some words. Below is preferred, since the dialog then grows away from them. */
function roomBeside(words: Box, screen: Box): { top: number; bottom: number; isAbove: boolean } {
  const below = { top: Math.max(screen.top, words.bottom + GAP), bottom: screen.bottom, isAbove: false };
  const above = { top: screen.top, bottom: Math.min(screen.bottom, words.top - GAP), isAbove: true };
  const height = (room: typeof below) => room.bottom - room.top;
  const best = height(below) >= Math.min(ENOUGH_HEIGHT, height(above)) ? below : above;
  if (height(best) >= LEAST_HEIGHT) return best;
  // The words fill the screen. The dialog stands at the bottom, and leaves their start in view.
  const taken = clamp((screen.bottom - screen.top) * 0.6, LEAST_HEIGHT, ENOUGH_HEIGHT);
  return { top: Math.max(screen.top, screen.bottom - taken), bottom: screen.bottom, isAbove: true };
}

/**
 * Places the dialog next to the words that it is about, without scrolling the page. It is a popover, so no ancestor
 * can clip it and no modal can cover it.
 */
export class Floating {
  #dialog: HTMLElement | undefined;
  #listening: AbortController | undefined;
  #isDragged = false;
  /** The strip of the window that the dialog was last given. */
  #room: ReturnType<typeof roomBeside> | undefined;

  /** `words` gives the box to leave uncovered, and `text` the box of the editor's text. */
  constructor(private readonly subject: { words(): Box; text(): Box }) {}

  /** Call it after each render. */
  show(dialog: HTMLElement): void {
    if (!dialog.matches(':popover-open')) {
      this.stop();
      dialog.showPopover();
      const { signal } = (this.#listening = new AbortController());
      addEventListener('scroll', () => this.#keepClear(), { signal, capture: true, passive: true });
      visualViewport!.addEventListener('resize', () => this.#place(), { signal });
    }
    this.#dialog = dialog;
    this.#keepClear();
  }

  stop(): void {
    this.#listening?.abort();
    this.#dialog = this.#room = undefined;
    this.#isDragged = false;
  }

  /** Lets the dialog follow a pointer that was pressed on its title bar. It then stays where the writer put it. */
  readonly drag = (press: PointerEvent): void => {
    const handle = press.currentTarget as HTMLElement;
    if (press.button || (press.target as Element).closest('button')) return;
    const { left, top, width } = this.#dialog!.getBoundingClientRect();
    handle.setPointerCapture(press.pointerId);
    handle.onpointermove = ({ clientX, clientY }) => {
      const screen = screenBox();
      const y = clamp(top + clientY - press.clientY, screen.top, screen.bottom - LEAST_HEIGHT);
      this.#isDragged = true;
      this.#set(left + clientX - press.clientX, width, { top: y, bottom: screen.bottom, isAbove: false });
    };
    handle.onlostpointercapture = () => (handle.onpointermove = null);
  };

  /** The dialog stays still until the words come under it, as when the page scrolls or other words are selected. */
  #keepClear(): void {
    if (this.#isDragged) return;
    const [words, room] = [this.subject.words(), this.#room];
    const box = this.#dialog!.getBoundingClientRect();
    if (!room || (words.top < box.bottom && words.bottom > box.top)) this.#place();
  }

  #place(): void {
    const [words, text, screen] = [this.subject.words(), this.subject.text(), screenBox()];
    const width = Math.min(WIDTH * this.#zoom, screen.right - screen.left);
    const centred = (words.left + words.right - width) / 2;
    const left = clamp(centred, text.left + MARGIN, text.right - MARGIN - width);
    this.#isDragged = false;
    this.#set(left, width, roomBeside(words, screen));
  }

  /** A page's CSS `zoom` multiplies every length that is set on the dialog. */
  get #zoom(): number {
    return this.#dialog!.currentCSSZoom ?? 1;
  }

  #set(left: number, width: number, room: ReturnType<typeof roomBeside>): void {
    const [{ style }, screen, zoom] = [this.#dialog!, screenBox(), this.#zoom];
    const lengths = {
      left: clamp(left, screen.left, screen.right - width),
      width,
      top: room.isAbove ? room.bottom : room.top,
      room: room.bottom - room.top,
    };
    for (const [name, length] of Object.entries(lengths))
      style.setProperty(`--${name}`, `${length / zoom}px`);
    style.setProperty('--shift', room.isAbove ? '-100%' : '0');
    this.#room = room;
  }
}
