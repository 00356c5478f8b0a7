import type { Editor, ModelElement } from 'ckeditor5';

/** Far enough ahead that scrolling finds the text already drawn. */
const MARGIN = '100% 0px';
/** Rendering may replace a block's DOM element. Looking for that can wait for a pause in typing. */
const AFTER_RENDER = 400;

/** Tells which of some blocks are on the screen, or nearly so. */
export class NearView {
  readonly #isNear = new WeakMap<ModelElement, boolean>();
  #observed = new Map<Element, ModelElement>();
  #watched = new Set<ModelElement>();
  readonly #observer: IntersectionObserver;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #isUrgent = false;

  /** `changed` gets the blocks that came near or moved away. */
  constructor(
    private readonly editor: Editor,
    private readonly wanted: () => Iterable<ModelElement>,
    changed: (blocks: Set<ModelElement>) => void,
  ) {
    const see = (entries: IntersectionObserverEntry[]) => {
      const blocks = new Set<ModelElement>();
      for (const { target, isIntersecting } of entries) {
        const block = this.#observed.get(target);
        if (!block) continue;
        if (!target.isConnected) this.#refresh();
        else {
          this.#isNear.set(block, isIntersecting);
          blocks.add(block);
        }
      }
      changed(blocks);
    };
    // The second margin is for an editor with a height, which scrolls inside.
    this.#observer = new IntersectionObserver(see, {
      root: document,
      rootMargin: MARGIN,
      scrollMargin: MARGIN,
    });
    editor.editing.view.on('render', () => this.#observed.size && this.#schedule(AFTER_RENDER));
    editor.once('destroy', () => {
      clearTimeout(this.#timer);
      this.#observer.disconnect();
      this.#isUrgent = true;
    });
  }

  /** What the browser last said, if anything. After an undo, that is a better guess than none. */
  isNear(block: ModelElement): boolean | undefined {
    return this.#isNear.get(block);
  }

  /** Call with blocks that `wanted()` now gives. */
  include(blocks: ModelElement[]): void {
    if (blocks.some((block) => !this.#watched.has(block))) this.#refresh();
  }

  #refresh(): void {
    this.#schedule(0);
    this.#isUrgent = true;
  }

  #schedule(delay: number): void {
    if (this.#isUrgent) return;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#observe(), delay);
  }

  #observe(): void {
    this.#isUrgent = false;
    const { mapper, view } = this.editor.editing;
    const before = this.#observed;
    [this.#observed, this.#watched] = [new Map<Element, ModelElement>(), new Set(this.wanted())];
    for (const block of this.#watched) {
      const viewElement = mapper.toViewElement(block);
      const element = viewElement && view.domConverter.mapViewToDom(viewElement);
      if (!element) continue;
      this.#observed.set(element, block);
      if (!before.delete(element)) this.#observer.observe(element);
    }
    for (const element of before.keys()) this.#observer.unobserve(element);
  }
}
