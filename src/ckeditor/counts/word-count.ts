import type { Editor, ModelElement, ModelItem } from 'ckeditor5';
import { make } from '../media/dom.js';
import { onOperation, touchedBy } from '../operations.js';
import { type Counts, countText } from './count-text.js';

/** How long after a change the counts are updated, in milliseconds. */
const DELAY = 300;
/** Counting yields to the page after this many milliseconds. */
const SLICE = 8;

/**
 * Shows the word and character counts in `line`. Counts are cached by element, so after a keystroke only its block is
 * counted again.
 */
export class WordCount {
  readonly #known = new WeakMap<ModelElement, Counts>();
  readonly #numbers: Intl.NumberFormat;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly editor: Editor,
    private readonly line: HTMLElement,
  ) {
    const { model, locale } = editor;
    this.#numbers = new Intl.NumberFormat(locale.uiLanguage);
    onOperation(model, (operation) => {
      for (const touched of touchedBy(operation))
        for (const element of touched.getAncestors({ includeSelf: true }))
          this.#known.delete(element as ModelElement);
    });
    model.document.on('change', () => this.#schedule(DELAY));
    editor.once('destroy', () => {
      clearTimeout(this.#timer);
      line.replaceChildren();
    });
    this.refresh();
  }

  /** Updates the counts soon. Nothing is counted while `line` is not in the page. */
  refresh(): void {
    this.#schedule(0);
  }

  #schedule(delay: number): void {
    if (this.line.isConnected) this.#timer ??= setTimeout(() => this.#show(), delay);
  }

  #show(): void {
    this.#timer = undefined;
    const { model, t } = this.editor;
    const root = model.document.getRoot()!;
    const deadline = performance.now() + SLICE;
    for (const child of root.getChildren()) {
      if (!child.is('element') || this.#known.has(child)) continue;
      this.#of(child);
      if (performance.now() > deadline) return this.#schedule(0);
    }
    const [all, selected] = [this.#of(root), this.#selected()];
    const figure = (key: keyof Counts) => {
      const [part, whole] = [selected[key], all[key]].map((count) => this.#numbers.format(count));
      return selected.characters ? t('%0 of %1', [part!, whole!]) : whole!;
    };
    const texts = [t('Words: %0', figure('words')), t('Characters: %0', figure('characters'))];
    if (this.line.textContent === texts.join(' ')) return;
    this.line.replaceChildren(make('span', {}, texts[0]), ' ', make('span', {}, texts[1]));
  }

  #selected(): Counts {
    const ranges = [...this.editor.model.document.selection.getRanges()];
    const flat = ranges.flatMap((range) => (range.isCollapsed ? [] : range.getMinimalFlatRanges()));
    return this.#sum(flat.flatMap((range) => [...range.getItems({ shallow: true }), undefined]));
  }

  #of(element: ModelElement): Counts {
    const counts = this.#known.get(element) ?? this.#sum(element.getChildren());
    this.#known.set(element, counts);
    return counts;
  }

  /**
   * Adds up the counts of some nodes. A word continues across a change of formatting, and ends at anything but text.
   */
  #sum(items: Iterable<ModelItem | undefined>): Counts {
    const sum = { words: 0, characters: 0 };
    const add = ({ words, characters }: Counts) => {
      sum.words += words;
      sum.characters += characters;
    };
    let text = '';
    for (const item of items) {
      if (item?.is('$text') || item?.is('$textProxy')) text += item.data;
      else if (text) text += '\n';
      if (item?.is('element')) add(this.#of(item));
    }
    add(countText(text));
    return sum;
  }
}
