import {
  BalloonPanelView,
  type Batch,
  type PositioningFunction,
  type Editor,
  KeystrokeHandler,
  Rect,
  type ViewDocumentKeyDownEvent,
  type ViewDocumentMouseDownEvent,
} from 'ckeditor5';
import type { DocumentListener } from '../../edits/open-document.js';
import { type Translate, summaryText } from '../../i18n/index.js';
import { caretAfterEdits } from '../focus/caret.js';
import { adoptLateStyles } from '../styles.js';
import { SuggestionView } from './balloon-view.js';
import { GHOST_SELECTOR } from './markers.js';
import previewCss from './previews.css';
import type { Previews } from './previews.js';

const KEYS = {
  accept: 'Alt+Enter',
  reject: 'Alt+Shift+Enter',
  next: 'Alt+arrowdown',
  previous: 'Alt+arrowup',
};

/** The space, in pixels, between this balloon and one of CKEditor's. */
const GAP = 8;

/** Tracks the suggestion at the caret, and provides the balloon and the keys for accepting or rejecting it. */
export class SuggestionBalloon {
  readonly #panel: BalloonPanelView;
  readonly #view: SuggestionView;
  /** A single CSS rule highlights the current suggestion, so that moving between suggestions renders nothing again. */
  readonly #highlight = new CSSStyleSheet();
  #current: string | undefined;

  constructor(
    private readonly editor: Editor,
    private readonly previews: Previews,
    private readonly t: Translate,
    private readonly listener: Pick<
      DocumentListener,
      'decided' | 'mayDecide' | 'discussed' | 'learnt' | 'visited'
    >,
  ) {
    const { ui, model, editing } = editor;
    this.#view = new SuggestionView(editor.locale, t);
    this.#panel = new BalloonPanelView(editor.locale);
    this.#panel.content.add(this.#view);
    ui.view.body.add(this.#panel);
    this.#view.accept.on('execute', () => this.#decide(true));
    this.#view.reject.on('execute', () => this.#decide(false));
    this.#view.reply.on('execute', () => listener.discussed(this.#current!));
    this.#view.learn.on('execute', () => {
      const { original } = previews.suggestion(this.#current!)!;
      editor.focus();
      listener.learnt(original);
    });

    const root = this.#editable.getRootNode() as ShadowRoot;
    adoptLateStyles(this.#editable, previewCss);
    root.adoptedStyleSheets = [...root.adoptedStyleSheets, this.#highlight];
    editor.once('destroy', () => {
      root.adoptedStyleSheets = root.adoptedStyleSheets.filter((sheet) => sheet !== this.#highlight);
    });

    const { selection } = model.document;
    // No balloon opens on a suggestion that the writer typed, since they are probably going to edit it.
    const enter = (id: string | undefined) => this.#visit(id, !previews.isTyped(id ?? ''));
    const followCaret = () =>
      enter(
        selection.isCollapsed
          ? previews.at(selection.focus!)
          : editing.view.document.selection.getSelectedElement()?.getAttribute('data-suggestion'),
      );
    // The view reports only moves made by the writer, so the balloon does not pop up in the middle of typing.
    editing.view.document.on('selectionChange', followCaret, { priority: 'low' });
    // A colleague's edit is no undo step, and leaves the balloon open.
    model.document.on('change:data', (_event, batch: Batch) => {
      if (batch.isUndoable || !previews.suggestion(this.#current ?? '')) this.#visit(undefined, false);
    });
    editing.view.document.on<ViewDocumentMouseDownEvent>('mousedown', (_event, data) => {
      const drawn = data.domTarget.closest<HTMLElement>('[data-suggestion]');
      const id = drawn?.dataset.suggestion;
      if (!id) return;
      const isInText = !data.domTarget.closest('[contenteditable]')?.matches('[data-suggestion]');
      if (isInText) return enter(id);
      // CKEditor selects a marked widget itself, as it does any other.
      if (previews.isTyped(id) || !drawn.matches(GHOST_SELECTOR)) return this.#visit(id, true);
      // A ghost is not in the model, so the browser cannot place the caret in it.
      data.preventDefault();
      if (!drawn.closest('.ck-editor__nested-editable')) return this.reveal(id, true);
      // The suggestion may start in another cell, or before the table, which is not where the writer means to type.
      const place = editing.mapper.toModelPosition(editing.view.createPositionBefore(data.target));
      model.change((writer) => writer.setSelection(model.schema.getNearestSelectionRange(place)));
      editor.focus();
      this.#visit(id, true);
    });
    ui.focusTracker.on('change:isFocused', (_event, _name, isFocused) => {
      if (!isFocused) this.#panel.unpin();
    });
    ui.on('update', () => this.#refresh());
    // With the lowest priority, this runs after a click has opened the link balloon, so this balloon can avoid it.
    editing.view.document.on('click', () => this.#refresh(), { priority: 'lowest' });
    this.#bindKeys();
  }

  get #editable(): HTMLElement {
    return this.editor.ui.getEditableElement()!;
  }

  reveal(id: string, focus: boolean): void {
    const start = this.previews.startOf(id);
    if (!start) return;
    this.previews.keep(id);
    const { model } = this.editor;
    if (focus) {
      // The text nearest to the start of a marked table is that of the block above, so the caret goes inside.
      const inTable = start.nodeAfter?.is('element', 'table') && model.createPositionAt(start.nodeAfter, 0);
      const caret =
        inTable && this.previews.at(inTable) === id
          ? model.schema.getNearestSelectionRange(inTable, 'forward')
          : model.schema.getNearestSelectionRange(start);
      model.change((writer) => writer.setSelection(caret));
      this.editor.focus();
    }
    const target = this.#elementsOf(id)[0];
    target?.scrollIntoView({ block: this.#isInView(target) ? 'nearest' : 'center', inline: 'nearest' });
    this.#visit(id, focus);
  }

  step(direction: 1 | -1): boolean {
    const starts = this.previews.starts();
    const ids = starts.map(({ id }) => id);
    if (!ids.length) return false;
    const caret = this.editor.model.document.selection.focus!;
    const current = this.#current ? ids.indexOf(this.#current) : -1;
    const ahead = starts.findIndex(({ start }) => !start.isBefore(caret));
    const at = current >= 0 ? current + direction : Math.max(0, ahead) + Math.min(0, direction);
    this.reveal(ids.at(at % ids.length)!, true);
    return true;
  }

  /** Whether an element is on screen, with room for the sticky toolbar above it and for the balloon. */
  #isInView(element: Element): boolean {
    const [box, frame] = [element.getBoundingClientRect(), this.#editable.getBoundingClientRect()];
    return box.top > Math.max(frame.top, 140) && box.bottom < Math.min(frame.bottom, innerHeight - 80);
  }

  #elementsOf(id: string): HTMLElement[] {
    return [
      ...this.#editable.querySelectorAll<HTMLElement>(`[data-suggestion="${CSS.escape(id)}"]:not(.rte-cut)`),
    ];
  }

  #visit(id: string | undefined, withBalloon: boolean): void {
    const suggestion = id === undefined ? undefined : this.previews.suggestion(id);
    if (suggestion && withBalloon) {
      const isNew = id !== this.#current || !this.#panel.isVisible;
      const summary = this.previews
        .summariesOf(suggestion.id)
        .map((each) => summaryText(this.t, each))
        .join('. ');
      const [accept, reject] = [true, false].map((accepts) =>
        this.listener.mayDecide(suggestion.id, accepts),
      );
      this.#view.display(suggestion, summary, {
        edit: !this.editor.isReadOnly,
        accept: accept!,
        reject: reject!,
      });
      this.#pin(suggestion.id);
      const { kind, original, text, reason } = suggestion;
      const key = original === text ? 'aboutWords' : 'replaceWith';
      const words = kind === 'comment' ? text : original || text ? this.t(key, { original, text }) : '';
      if (isNew)
        this.editor.ui.ariaLiveAnnouncer.announce(
          [this.#view.author, `${this.#view.label}:`, summary && `${summary}.`, words, reason]
            .filter(Boolean)
            .join(' '),
        );
    } else this.#panel.unpin();

    if (suggestion?.id === this.#current) return;
    this.#current = suggestion?.id;
    if (suggestion) this.previews.keep(suggestion.id);
    const rule = `[data-suggestion="${CSS.escape(id ?? '')}"] { box-shadow: 0 0 0 1.5px color-mix(in srgb, currentColor 55%, transparent); }`;
    this.#highlight.replaceSync(suggestion ? rule : '');
    this.listener.visited(this.#current);
  }

  #pin(id: string): void {
    const {
      northArrowSouthWest,
      northArrowSouth,
      northArrowSouthEast,
      southArrowNorthWest,
      southArrowNorth,
      southArrowNorthEast,
    } = BalloonPanelView.defaultPositions;
    this.#panel.pin({
      target: () => this.#elementsOf(id)[0] ?? this.#editable,
      // Positions above the words come first, since the link balloon and the text still to be read are below.
      positions: [
        northArrowSouth!,
        northArrowSouthWest!,
        northArrowSouthEast!,
        southArrowNorth!,
        southArrowNorthWest!,
        southArrowNorthEast!,
        this.#pushedIn(northArrowSouth!),
        this.#pushedIn(southArrowNorth!),
      ].map((position) => this.#clearOfOthers(position)),
      limiter: this.#editable,
      fitInViewport: true,
      viewportOffsetConfig: { top: (this.editor.ui.viewportOffset.top ?? 0) + 48 },
    });
  }

  /** Shifts a position sideways into the editor. On a phone, no position at the words may fit the balloon's width. */
  #pushedIn(position: PositioningFunction): PositioningFunction {
    return (target, balloon, ...rest) => {
      const found = position(target, balloon, ...rest);
      const { left, right } = this.#editable.getBoundingClientRect();
      const inside = (wanted: number) => Math.max(left, Math.min(wanted, right - balloon.width));
      return found && { ...found, left: inside(found.left), config: { withArrow: false } };
    };
  }

  /** Moves a position away from its target, past a balloon of CKEditor's that is in the way, such as a table's toolbar. */
  #clearOfOthers(position: PositioningFunction): PositioningFunction {
    return (target, balloon, ...rest) => {
      const { plugins } = this.editor;
      const other = plugins.has('ContextualBalloon') ? plugins.get('ContextualBalloon').view : undefined;
      const found = position(target, balloon, ...rest);
      if (!found || !other?.isVisible) return found;
      const taken = new Rect(other.element!);
      if (!balloon.clone().moveTo(found.left, found.top).getIntersection(taken)) return found;
      return {
        ...found,
        top: found.top < target.top ? taken.top - GAP - balloon.height : taken.bottom + GAP,
      };
    };
  }

  #refresh(): void {
    if (this.#current === undefined) return;
    if (!this.previews.suggestion(this.#current)) this.#visit(undefined, false);
    else if (this.#panel.isVisible) this.#visit(this.#current, true);
  }

  #decide(accepts: boolean): boolean {
    const id = this.#current;
    if (id === undefined || !this.listener.mayDecide(id, accepts)) return false;
    if (accepts && this.editor.isReadOnly && this.previews.suggestion(id)?.kind === 'edit') return false;
    this.editor.focus();
    const moveCaret = caretAfterEdits(this.editor);
    this.listener.decided(id, accepts);
    moveCaret();
    return true;
  }

  #bindKeys(): void {
    const { editor, t } = this;
    const bind = (handler: KeystrokeHandler, keystroke: string, action: () => boolean) =>
      handler.set(keystroke, (_event, cancel) => action() && cancel(), { priority: 'highest' });
    const whenOpen = (action: () => void) => () => this.#panel.isVisible && (action(), true);
    // These keys get a handler of their own, because tables and widgets would consume the arrow keys and Tab before
    // they reach `editor.keystrokes`.
    const first = new KeystrokeHandler();
    editor.editing.view.document.on<ViewDocumentKeyDownEvent>(
      'keydown',
      (event, data) => {
        if (first.press(data) && data.domEvent.defaultPrevented) event.stop();
      },
      { priority: 'highest' },
    );
    for (const handler of [first, this.#view.keystrokes]) {
      bind(handler, KEYS.next, () => this.step(1));
      bind(handler, KEYS.previous, () => this.step(-1));
    }
    for (const handler of [editor.keystrokes, this.#view.keystrokes]) {
      bind(handler, KEYS.accept, () => this.#decide(true));
      bind(handler, KEYS.reject, () => this.#decide(false));
      bind(
        handler,
        'Esc',
        whenOpen(() => {
          editor.focus();
          this.#visit(undefined, false);
        }),
      );
    }
    bind(first, 'Tab', () => {
      const [button] = this.#panel.isVisible ? this.#view.usable : [];
      button?.focus();
      return !!button;
    });
    editor.accessibility.addKeystrokeInfoCategory({
      id: 'rteSuggestions',
      label: t('suggestionKeys'),
      groups: [
        {
          id: 'common',
          keystrokes: [
            ...Object.entries(KEYS).map(([key, keystroke]) => ({
              label: t(key as keyof typeof KEYS),
              keystroke,
            })),
            { label: t('enterBalloon'), keystroke: 'Tab' },
          ],
        },
      ],
    });
  }
}
