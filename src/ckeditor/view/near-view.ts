import type { Editor, ModelElement } from 'ckeditor5';

/** Far enough ahead that scrolling finds the text already drawn. */
const MARGIN = '100% 0px';
/** Rendering may replace a block's DOM element. Looking for that can wait for a pause in typing. */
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
  /** Those of them of which `changed` has heard. */
  readonly #answered = new WeakSet<Block>();
  readonly #observer: IntersectionObserver;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #isUrgent = false;
  /** While the writer types, the blocks that are far away are not observed. */
  #isResting = false;

  /** `changed` gets the blocks that came near or moved away. */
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
      // The view has moved.
      if (this.#isResting) this.#refresh();
      changed(blocks);
    };
    // The second margin is for an editor with a height, which scrolls inside.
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

  /** What the browser last said, if anything. After an undo, that is a better guess than none. */
  isNear(block: Block): boolean | undefined {
    return this.#isNear.get(block);
  }

  /** Call with blocks that `wanted()` now gives. */
  include(blocks: Block[]): void {
    if (blocks.some((block) => !this.#watched.has(block))) this.#refresh();
  }

  /** After each keystroke, the browser would work out anew where every observed block is. */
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
