import {
  BalloonPanelView,
  type Batch,
  type ClassicEditor,
  type ModelElement,
  type PositioningFunction,
  Rect,
  type ViewDocumentKeyDownEvent,
} from 'ckeditor5';
import type { MenuHost } from './host.js';
import { keptOnScreen, screenBox } from './placing.js';
import type { SlashItem } from './slash-item.js';
import { SlashItems, matching } from './slash-items.js';
import { SlashList } from './slash-list.js';

/**
 * Matches a slash, or the full-width slash of Japanese keyboards, and the start of a name. A second slash means a path.
 */
const COMMAND = /^[/／](?!\s)([^/／]*)$/;
const LONGEST = 40;
const GAP = 6;

/** The list that a slash opens in an empty block. What is typed stays ordinary text until an item is chosen. */
export class SlashMenu {
  readonly #panel: BalloonPanelView;
  readonly #list: SlashList;
  readonly #source: SlashItems;
  /** The block in which the slash was typed, for as long as the writer is typing a name there. */
  #block: ModelElement | undefined;
  #query: string | undefined;
  #items: SlashItem[] = [];
  #current = 0;

  constructor(
    private readonly editor: ClassicEditor,
    private readonly host: MenuHost,
  ) {
    const { model, ui, editing, locale } = editor;
    this.#source = new SlashItems(editor, host);
    this.#list = new SlashList(locale, {
      pointed: (index) => index !== this.#current && this.#point(index),
      chosen: (index) => this.#choose(index),
    });
    this.#panel = new BalloonPanelView(locale);
    this.#panel.class = 'rte-slash-menu';
    this.#panel.content.add(this.#list);
    ui.view.body.add(this.#panel);

    model.document.on('change:data', (_event, batch: Batch) => {
      if (!this.#block && batch.isTyping && this.#typed() !== undefined && this.#wasEmpty()) this.#begin();
    });
    ui.on('update', () => this.refresh());
    editing.view.document.on('blur', () => this.#end());
    editing.view.document.on<ViewDocumentKeyDownEvent>(
      'keydown',
      (event, { domEvent }) => {
        if (!this.#press(domEvent)) return;
        domEvent.preventDefault();
        domEvent.stopPropagation();
        event.stop();
      },
      { context: '$capture', priority: 'highest' },
    );
    if (model.document.version === host.since || !editing.view.document.isFocused) return;
    this.#begin();
    this.refresh();
  }

  refresh(): void {
    if (!this.#block) return;
    const query = this.#caretBlock === this.#block ? this.#typed() : undefined;
    if (query === undefined) return this.#end();
    if (query === this.#query) return;
    this.#query = query;
    this.#items = matching(this.#source.list(), query);
    // The list is only hidden, since Backspace may bring a match back.
    if (!this.#items.length) return this.#hide();
    this.#list.show(this.#items);
    const target = this.editor.editing.view.domConverter.mapViewToDom(
      this.editor.editing.mapper.toViewElement(this.#block)!,
    )!;
    this.#panel.pin({ target, positions: [this.#place], limiter: undefined, fitInViewport: false });
    this.#point(0);
    this.#list.reveal(0);
    const [{ t, ui }, { group, label }] = [this.editor, this.#items[0]!];
    ui.ariaLiveAnnouncer.announce(`${group}: ${label}, ${t('%0 of %1', [1, this.#items.length])}`);
  }

  get #caretBlock(): ModelElement {
    return this.editor.model.document.selection.focus!.parent as ModelElement;
  }

  /** The text after the slash, if the block holds nothing else and the caret is at its end. */
  #typed(): string | undefined {
    const { model, isReadOnly } = this.editor;
    const { selection } = model.document;
    const block = this.#caretBlock;
    if (block.maxOffset > LONGEST || !this.host.element.slashMenu || isReadOnly) return undefined;
    const isCode = block.name === 'codeBlock' || selection.hasAttribute('code');
    if (isCode || !model.schema.isBlock(block) || !selection.isCollapsed || !selection.focus!.isAtEnd)
      return undefined;
    const text = Array.from(block.getChildren(), (node) => (node.is('$text') ? node.data : '/ /')).join('');
    return COMMAND.exec(text)?.[1];
  }

  /** Whether the current change inserted the whole content of the caret's block. */
  #wasEmpty(): boolean {
    const block = this.#caretBlock;
    return this.editor.model.document.differ
      .getChanges()
      .some(
        (change) =>
          change.type === 'insert' && change.position.parent === block && change.length === block.maxOffset,
      );
  }

  #begin(): void {
    this.#block = this.#caretBlock;
  }

  #end(): void {
    this.#block = this.#query = undefined;
    this.#hide();
  }

  #hide(): void {
    this.#items = [];
    this.#panel.unpin();
    this.#describe(undefined);
  }

  #point(index: number): void {
    this.#current = index;
    this.#describe(this.#list.mark(index));
  }

  /** Tells screen readers of the list, and of the option that Enter would take. */
  #describe(option: string | undefined): void {
    const { view } = this.editor.editing;
    const root = view.document.getRoot()!;
    if (root.getAttribute('aria-activedescendant') === option) return;
    const attributes = {
      'aria-activedescendant': option,
      'aria-controls': SlashList.id,
      'aria-haspopup': 'listbox',
      'aria-autocomplete': 'list',
    };
    view.change((writer) => {
      for (const [name, value] of Object.entries(attributes))
        if (option) writer.setAttribute(name, value, root);
        else writer.removeAttribute(name, root);
    });
  }

  /** Handles a key, and returns whether the menu used it. */
  #press({ key, isComposing, altKey, ctrlKey, metaKey, shiftKey }: KeyboardEvent): boolean {
    const { length } = this.#items;
    if (!length || !this.#panel.isVisible || isComposing || altKey || ctrlKey || metaKey || shiftKey)
      return false;
    if (key === 'Escape') this.#end();
    else if (key === 'Enter' || key === 'Tab') this.#choose(this.#current);
    else if (key === 'ArrowDown' || key === 'ArrowUp') {
      this.#point((this.#current + (key === 'ArrowDown' ? 1 : length - 1)) % length);
      this.#list.reveal(this.#current);
    } else return false;
    return true;
  }

  #choose(index: number): void {
    const [item, block, { model }] = [this.#items[index]!, this.#block!, this.editor];
    this.#end();
    model.change((writer) => {
      writer.remove(writer.createRangeIn(block));
      if (item.edits) item.run();
    });
    if (item.edits) this.editor.editing.view.scrollToTheSelection();
    else item.run();
  }

  /**
   * Places the list at the start of the line, below it unless there is much more room above. The list's height is
   * limited to the room.
   */
  readonly #place: PositioningFunction = (line) => {
    const screen = screenBox();
    const [above, below] = [line.top - screen.top, screen.bottom - line.bottom];
    const isBelow = below > 200 || below > above;
    this.#list.element!.style.setProperty('--_room', `${(isBelow ? below : above) - 3 * GAP}px`);
    const { width, height } = new Rect(this.#panel.element!);
    const isRtl = this.editor.locale.contentLanguageDirection === 'rtl';
    return {
      name: isBelow ? 'below' : 'above',
      left: keptOnScreen(isRtl ? line.right - width : line.left, width),
      top: isBelow ? line.bottom + GAP : line.top - GAP - height,
      config: { withArrow: false },
    };
  };
}
