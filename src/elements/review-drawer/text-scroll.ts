import type { EditorLink } from '../panels/editor-link.js';

/** After a jump through a long text, the previews there are drawn a moment later, so the position is read again. */
const SETTLE_TIME = 250;

/** An element and all that is around it on the screen, across shadow roots and slots. */
function withAncestors(element: Element): Element[] {
  const parent =
    element.assignedSlot ?? element.parentElement ?? (element.parentNode as ShadowRoot | null)?.host;
  return [element, ...(parent ? withAncestors(parent) : [])];
}

/** Watches an editor's text scroll, whether the page, a box around the editor or the text itself does the scrolling. */
export class TextScroll {
  #editable: HTMLElement | undefined;
  #boxes: Element[] = [];
  #listening: AbortController | undefined;
  #frame = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #ignoredUntil = 0;

  constructor(
    private readonly editor: () => EditorLink['editor']['editor'],
    private readonly scrolled: () => void,
  ) {}

  /** Call after each render, since a restarted editor has another editable element. */
  watch(): void {
    const editable = this.editor()?.ui.getEditableElement();
    if (editable === this.#editable) return;
    this.stop();
    if (!editable) return;
    this.#editable = editable;
    this.#boxes = withAncestors(editable).filter((box) => box !== document.scrollingElement);
    const { signal } = (this.#listening = new AbortController());
    for (const target of [document, ...this.#boxes])
      target.addEventListener('scroll', this.#onScroll, { passive: true, signal });
    // Turning the wheel is the person's own scrolling, however soon it follows ours.
    editable.addEventListener('wheel', () => (this.#ignoredUntil = 0), { passive: true, signal });
  }

  stop(): void {
    this.#listening?.abort();
    this.#cancel();
    this.#editable = undefined;
  }

  /** Ignores the scrolling that starts now, because the text is only moving to a suggestion that was picked. */
  ignoreNext(): void {
    this.#cancel();
    this.#ignoredUntil = performance.now() + SETTLE_TIME;
  }

  /** The id of the first wanted suggestion that has not scrolled out at the top, or else of the last one that has. */
  firstInView(isWanted: (id: string) => boolean): string | undefined {
    const { top } = this.#visibleRange();
    const previews = this.#previews(isWanted);
    const first = previews.find((preview) => preview.getBoundingClientRect().bottom > top);
    return (first ?? previews.at(-1))?.dataset.suggestion;
  }

  isInView(id: string): boolean {
    const { top, bottom } = this.#visibleRange();
    return this.#previews((other) => other === id)
      .map((preview) => preview.getBoundingClientRect())
      .some((box) => box.bottom > top && box.top < bottom);
  }

  #previews(isWanted: (id: string) => boolean): HTMLElement[] {
    const drawn = this.#editable?.querySelectorAll<HTMLElement>('[data-suggestion]') ?? [];
    return [...drawn].filter(({ dataset }) => isWanted(dataset.suggestion!));
  }

  /** The part of the window in which text can be seen: below the toolbar, and inside every box that scrolls. */
  #visibleRange(): { top: number; bottom: number } {
    const toolbar = this.editor()?.ui.view.toolbar.element?.getBoundingClientRect();
    const frames = this.#boxes
      .filter(
        (box) => box.scrollHeight > box.clientHeight && /auto|scroll/.test(getComputedStyle(box).overflowY),
      )
      .map((box) => box.getBoundingClientRect());
    return {
      top: Math.max(0, toolbar?.bottom ?? 0, ...frames.map(({ top }) => top)),
      bottom: Math.min(innerHeight, ...frames.map(({ bottom }) => bottom)),
    };
  }

  #cancel(): void {
    cancelAnimationFrame(this.#frame);
    clearTimeout(this.#timer);
  }

  readonly #onScroll = () => {
    // A smooth scroll to a picked suggestion stays ignored for as long as it goes on.
    if (performance.now() < this.#ignoredUntil) return this.ignoreNext();
    this.#cancel();
    this.#frame = requestAnimationFrame(this.scrolled);
    this.#timer = setTimeout(this.scrolled, SETTLE_TIME);
  };
}
