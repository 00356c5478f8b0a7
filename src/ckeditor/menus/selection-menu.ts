import {
  BalloonPanelView,
  type ButtonView,
  type ClassicEditor,
  ToolbarSeparatorView,
  ToolbarView,
  type View,
  getEnvKeystrokeText,
} from 'ckeditor5';
import type { MenuHost } from './host.js';
import { type Side, clearOfOthers, selectedLines } from './placing.js';

/** The menu appears once the selection has been unchanged for this many milliseconds. */
const REST = 200;
const GAP = 8;
/** The gap in pixels after a selection by touch, which leaves room for the selection handles. */
const TOUCH_GAP = 28;
const FORMATS = ['bold', 'italic', 'link'];

/**
 * A small toolbar at selected text. It has a balloon of its own: in CKEditor's shared one it would hide the toolbar
 * of the table or link around the selection.
 */
export class SelectionMenu {
  readonly #panel: BalloonPanelView;
  readonly #toolbar: ToolbarView;
  readonly #items = new Map<string, View>();
  #names = '';
  #paths = '';
  #resting: ReturnType<typeof setTimeout> | undefined;
  #isDragging = false;
  #isTouch = matchMedia('(pointer: coarse)').matches;
  /** Whether the writer has closed the menu. It stays closed until the selection changes. */
  #isDismissed = false;
  #isAnnounced = false;

  constructor(
    private readonly editor: ClassicEditor,
    private readonly host: MenuHost,
  ) {
    const { ui, model, locale } = editor;
    this.#toolbar = new ToolbarView(locale, { isFloating: true });
    this.#toolbar.ariaLabel = locale.t('Editor contextual toolbar');
    this.#panel = new BalloonPanelView(locale);
    this.#panel.set({ class: 'ck-toolbar-container rte-selection-menu' });
    this.#panel.content.add(this.#toolbar);
    ui.view.body.add(this.#panel);
    ui.addToolbar(this.#toolbar, { isContextual: true });

    model.document.selection.on('change:range', (_event, { directChange }: { directChange: boolean }) => {
      // A formatting command sets the same selection again. That is no move, so the menu stays under the pointer.
      if (directChange && !this.#isSameSelection()) this.#moved();
    });
    // With the lowest priority, this runs after the other balloons have been placed, so the menu can avoid them.
    ui.on('update', () => this.refresh(), { priority: 'lowest' });
    // A form returns the focus before it closes, so the menu is refreshed in a microtask, when the form has gone.
    const refreshSoon = () => queueMicrotask(() => editor.state === 'ready' && this.refresh());
    ui.focusTracker.on('change:focusedElement', refreshSoon);
    if (editor.plugins.has('ContextualBalloon'))
      editor.plugins.get('ContextualBalloon').on('change:visibleView', refreshSoon);
    editor.keystrokes.set('Alt+F10', () => this.#rested(), { priority: 'highest' });
    editor.keystrokes.set(
      'Esc',
      (_event, cancel) => {
        if (!this.#isOnScreen || this.#toolbar.focusTracker.isFocused) return;
        this.#dismiss();
        cancel();
      },
      { priority: 'low' },
    );
    this.#followPointer();
    this.#isSameSelection();
    this.#moved();
  }

  refresh(): void {
    const names = this.#isWanted() ? this.#offered() : [];
    if (!names.length) return this.#panel.unpin();
    this.#fill(names);
    const { editor } = this;
    const place = clearOfOthers(editor, this.#panel.element!, this.#sides(), this.#isTouch ? TOUCH_GAP : GAP);
    const editable = editor.ui.getEditableElement()!;
    const options = { target: editable, positions: [place], limiter: undefined, fitInViewport: false };
    // Calling `pin()` again would hide the menu for a moment, which takes the focus from its buttons.
    if (this.#panel.isVisible) this.#panel.attachTo(options);
    else this.#panel.pin(options);
    if (!this.#isOnScreen) return this.#panel.unpin();
    if (this.#isAnnounced) return;
    this.#isAnnounced = true;
    editor.ui.ariaLiveAnnouncer.announce(`${this.#toolbar.ariaLabel}: ${getEnvKeystrokeText('Alt+F10')}`);
  }

  get #isOnScreen(): boolean {
    return this.#panel.isVisible && ['above', 'below'].includes(this.#panel.position);
  }

  #isSameSelection(): boolean {
    const { anchor, focus } = this.editor.model.document.selection;
    const before = this.#paths;
    this.#paths = `${anchor?.path.join()} ${focus?.path.join()}`;
    return before === this.#paths;
  }

  #moved(): void {
    clearTimeout(this.#resting);
    this.#isDismissed = false;
    const { isCollapsed } = this.editor.model.document.selection;
    this.#resting = isCollapsed ? undefined : setTimeout(() => this.#rested(), REST);
    if (!this.#toolbar.focusTracker.isFocused) this.#panel.unpin();
  }

  #rested(): void {
    clearTimeout(this.#resting);
    this.#resting = undefined;
    if (this.editor.state === 'ready') this.refresh();
  }

  #dismiss(): void {
    this.#isDismissed = true;
    this.#panel.unpin();
  }

  #followPointer(): void {
    const ending = new AbortController();
    const options = { signal: ending.signal, capture: true };
    const editable = this.editor.ui.getEditableElement()!;
    // The menu loads on first focus, so the mouse button that gave the focus may still be down.
    this.#isDragging = !this.#isTouch && editable.matches(':active');
    const press = ({ pointerType }: PointerEvent) => {
      this.#isTouch = pointerType === 'touch';
      this.#isDragging = !this.#isTouch;
    };
    const release = () => {
      if (!this.#isDragging) return;
      this.#isDragging = false;
      // The menu waits after the release, since a third click may follow, and the link balloon opens on `click`.
      this.#resting ??= setTimeout(() => this.#rested(), REST);
    };
    editable.addEventListener('pointerdown', press, options);
    for (const type of ['pointerup', 'pointercancel', 'contextmenu', 'keydown'])
      addEventListener(type, release, options);
    this.editor.once('destroy', () => {
      ending.abort();
      clearTimeout(this.#resting);
      for (const item of this.#items.values()) item.destroy();
    });
  }

  #isWanted(): boolean {
    const { model, ui } = this.editor;
    const { selection } = model.document;
    if (selection.isCollapsed || !this.host.element.selectionMenu || this.#isDismissed) return false;
    const focused = (this.#panel.element!.getRootNode() as ShadowRoot).activeElement;
    if (this.#panel.element!.contains(focused)) return true;
    // While the focus moves from the text into the menu, `activeElement` is briefly null.
    const hasFocus = focused
      ? ui.getEditableElement()!.contains(focused)
      : this.#panel.isVisible && ui.focusTracker.isFocused;
    return hasFocus && !this.#isDragging && this.#resting === undefined && this.#hasText();
  }

  /** Whether any text is selected. A selected image or widget does not count, since it has a toolbar of its own. */
  #hasText(): boolean {
    const { selection } = this.editor.model.document;
    if (selection.getSelectedElement()) return false;
    for (const range of selection.getRanges())
      for (const item of range.getItems()) if (item.is('$textProxy')) return true;
    return false;
  }

  #offered(): string[] {
    const { commands, isReadOnly, ui } = this.editor;
    const has = (name: string) => ui.componentFactory.has(name);
    const comment = has('comment') && (this.#item('comment') as ButtonView).isEnabled ? ['comment'] : [];
    if (isReadOnly) return this.host.isCommenting() ? comment : [];
    const help = [...(this.host.ai ? ['askAi'] : []), ...comment];
    const formats = FORMATS.filter((name) => has(name) && commands.get(name)?.isEnabled);
    return [...help, ...(help.length && formats.length ? ['|'] : []), ...formats];
  }

  #item(name: string): View {
    const known = this.#items.get(name);
    if (known) return known;
    const { ui, locale } = this.editor;
    const item = name === '|' ? new ToolbarSeparatorView(locale) : ui.componentFactory.create(name);
    // These buttons open a dialog or a panel, which the menu must not cover.
    if (name === 'askAi' || name === 'comment')
      item.on('execute', () => this.#dismiss(), { priority: 'lowest' });
    this.#items.set(name, item);
    return item;
  }

  #fill(names: string[]): void {
    if (names.join() === this.#names) return;
    this.#names = names.join();
    this.#toolbar.items.clear();
    this.#toolbar.items.addMany(names.map((name) => this.#item(name)));
    // The comment button shows its label when it is the only item.
    if (names.includes('comment')) (this.#item('comment') as ButtonView).withText = names.length === 1;
  }

  /**
   * The sides of the selection to try, starting where the writer stopped selecting. A phone shows its own menu above.
   */
  #sides(): Side[] {
    const [first, last] = selectedLines(this.editor);
    const endsBelow = last.top >= first.bottom && !this.editor.model.document.selection.isBackward;
    return this.#isTouch || endsBelow ? ['below', 'above'] : ['above', 'below'];
  }
}
