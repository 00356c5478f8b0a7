import { html, nothing } from 'lit';
import { repeat } from 'lit/directives/repeat.js';

const PAGE_SIZE = 25;
const GUESSED_HEIGHT = 76;

/**
 * Draws only the pages of a long list that are near the view. Every other page is an empty box of about the same
 * height.
 */
export class WindowedList {
  readonly #near = new Set<number>([0]);
  readonly #itemHeights = new Map<number, number>();
  #observer: IntersectionObserver | undefined;
  #watched = new WeakSet<Element>();

  constructor(private readonly redraw: () => void) {}

  /** The items at the `pinned` indexes are always drawn, so that they can be scrolled to and keep the focus. */
  render<Item>(
    items: Item[],
    pinned: number[],
    keyOf: (item: Item) => string,
    view: (item: Item, at: number) => unknown,
  ) {
    return Array.from({ length: Math.ceil(items.length / PAGE_SIZE) }, (_, page) => {
      const start = page * PAGE_SIZE;
      const own = items.slice(start, start + PAGE_SIZE);
      const isDrawn = this.#near.has(page) || pinned.some((at) => Math.floor(at / PAGE_SIZE) === page);
      return html`<div class="page" data-page=${page} data-size=${own.length} ?data-drawn=${isDrawn}>
        ${isDrawn ? repeat(own, keyOf, (item, at) => view(item, start + at)) : nothing}
      </div>`;
    });
  }

  /** Call after each render. */
  watch(scroller: HTMLElement): void {
    if (this.#observer?.root !== scroller) {
      this.stop();
      this.#observer = new IntersectionObserver((entries) => this.#see(entries), {
        root: scroller,
        rootMargin: '800px 0px',
      });
    }
    for (const element of scroller.querySelectorAll<HTMLElement>('.page')) {
      const { page, size, drawn } = element.dataset;
      const height = Number(size) * (this.#itemHeights.get(Number(page)) ?? GUESSED_HEIGHT);
      element.style.height = drawn === undefined ? `${height}px` : '';
      if (!this.#watched.has(element)) this.#observer.observe(element);
      this.#watched.add(element);
    }
  }

  stop(): void {
    this.#observer?.disconnect();
    this.#observer = undefined;
    this.#watched = new WeakSet();
  }

  #see(entries: IntersectionObserverEntry[]): void {
    for (const { target, isIntersecting, boundingClientRect } of entries) {
      const { page, size, drawn } = (target as HTMLElement).dataset;
      if (!target.isConnected) {
        this.#observer?.unobserve(target);
        continue;
      }
      if (drawn !== undefined) this.#itemHeights.set(Number(page), boundingClientRect.height / Number(size));
      this.#near[isIntersecting ? 'add' : 'delete'](Number(page));
    }
    this.redraw();
  }
}
