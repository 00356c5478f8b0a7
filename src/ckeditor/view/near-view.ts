import type { Editor, ModelElement } from 'ckeditor5';

/** A block counts as near within one screen of the view, so that it is drawn before scrolling reaches it. */
const MARGIN = '100% 0px';
/**
 * CKEditor may replace a block's DOM element when it renders. We look for new elements this many milliseconds later.
 */
const AFTER_RENDER = 400;

export function elementOf({ editing }: Editor, block: ModelElement): HTMLElement | undefined {
  const viewElement = editing.mapper.toViewElement(block);
  return viewElement && editing.view.domConverter.mapViewToDom(viewElement);
}

/** Tells which of some blocks are on the screen, or nearly so. */
export class NearView<Block extends ModelElement | Element = ModelElement> {
  readonly #isNear = new WeakMap<Block, boolean>();
  #observed = new Map<Element, Block>();
  #watched = new Set<Block>();
  /** The watched blocks that have been reported to `changed` at least once. */
  readonly #answered = new WeakSet<Block>();
  readonly #observer: IntersectionObserver;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #isUrgent = false;
  /**
   * True while the writer types. Blocks that are far from the visible part of the text are then taken out of the
   * IntersectionObserver, to keep each key cheap.
   */
  #isResting = false;

  /**
   * `wanted` lists the blocks to watch. `changed` is called with those that came near the view or moved away from it.
   */
  constructor(
    private readonly editor: Editor,
    private readonly wanted: () => Iterable<Block>,
    changed: (blocks: Set<Block>) => void,
  ) {
    const see = (entries: IntersectionObserverEntry[]) => {
      const blocks = new Set<Block>();
      for (const { target, isIntersecting } of entries) {
        const block = this.#observed.get(target);
        if (!block) continue;
        if (!target.isConnected) this.#refresh();
        else if (this.#isNear.get(block) !== isIntersecting || !this.#answered.has(block)) {
          this.#isNear.set(block, isIntersecting);
          this.#answered.add(block);
          blocks.add(block);
        }
      }
      if (!blocks.size) return;
      // The view has scrolled, so far blocks must be observed again.
      if (this.#isResting) this.#refresh();
      changed(blocks);
    };
    // `scrollMargin` is needed for an editor with a fixed height, whose text scrolls inside it.
    this.#observer = new IntersectionObserver(see, {
      root: document,
      rootMargin: MARGIN,
      scrollMargin: MARGIN,
    });
    editor.editing.view.on('render', () => this.#watched.size && this.#schedule(AFTER_RENDER));
    editor.editing.view.document.on('beforeinput', () => this.#rest(), { priority: 'highest' });
    editor.once('destroy', () => {
      clearTimeout(this.#timer);
      this.#observer.disconnect();
      this.#isUrgent = true;
    });
  }

  /**
   * Whether the block was near when the browser last reported it, or undefined if it never has. The answer is kept
   * while the block is removed, so it is there at once after an undo.
   */
  isNear(block: Block): boolean | undefined {
    return this.#isNear.get(block);
  }

  /** Starts watching blocks that `wanted()` has begun to list. */
  include(blocks: Block[]): void {
    if (blocks.some((block) => !this.#watched.has(block))) this.#refresh();
  }

  /** Stops observing far blocks during typing, since the browser recomputes every observed position after each key. */
  #rest(): void {
    if (this.#isResting || !this.#observed.size) return;
    this.#isResting = true;
    for (const [element, block] of this.#observed) {
      if (this.#isNear.get(block) !== false) continue;
      this.#observer.unobserve(element);
      this.#observed.delete(element);
    }
    this.#schedule(AFTER_RENDER);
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
    this.#isUrgent = this.#isResting = false;
    const [before, wasWatched] = [this.#observed, this.#watched];
    [this.#observed, this.#watched] = [new Map<Element, Block>(), new Set(this.wanted())];
    for (const block of this.#watched) {
      if (!wasWatched.has(block)) this.#answered.delete(block);
      const element = block instanceof Element ? block : elementOf(this.editor, block);
      if (!element) continue;
      this.#observed.set(element, block);
      if (!before.delete(element)) this.#observer.observe(element);
    }
    for (const element of before.keys()) this.#observer.unobserve(element);
  }
}
