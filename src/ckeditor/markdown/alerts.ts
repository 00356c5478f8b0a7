// GitHub's alerts: quotes with a kind, such as `> [!NOTE]`.

import {
  Autoformat,
  type ButtonView,
  Collection,
  Command,
  type DowncastAttributeEvent,
  IconQuote,
  type ListDropdownItemDefinition,
  type Model,
  type ModelElement,
  Plugin,
  UIModel,
  type ViewDocumentMouseDownEvent,
  WidgetToolbarRepository,
  addListToDropdown,
  blockAutoformatEditing,
  createDropdown,
} from 'ckeditor5';
import { ALERT } from '../../source/markdown/attributes.js';
import { ALERTS } from '../../source/markdown/tree.js';
import { readHtml, writeHtml } from '../content/html-attributes.js';
import { toolbarButton } from '../media/toolbar-item.js';
import type { SlashItem } from '../menus/slash-item.js';
import { type AlertKind, iconOf } from './alert-icons.js';
import { labelOf } from './labels.js';

const QUOTE_KEY = 'htmlBlockquoteAttributes';
const KINDS = ALERTS as AlertKind[];

const quoteAt = ({ document }: Model) => document.selection.getFirstPosition()!.findAncestor('blockQuote');

const kindOf = (quote: ModelElement | null) =>
  KINDS.find((kind) => quote && kind === readHtml(quote, QUOTE_KEY, 'attributes', ALERT));

/** Gives the quote at the selection a kind, and first makes that quote if there is none. Without a kind it is a plain quote. */
class SetAlert extends Command {
  declare value: AlertKind | undefined;

  override refresh(): void {
    const quote = quoteAt(this.editor.model);
    this.value = kindOf(quote);
    this.isEnabled = !!quote || !!this.editor.commands.get('blockQuote')?.isEnabled;
  }

  override execute({ value }: { value?: AlertKind } = {}): void {
    const { model } = this.editor;
    model.change((writer) => {
      if (value && !quoteAt(model)) this.editor.execute('blockQuote');
      const quote = quoteAt(model);
      if (quote) writeHtml(writer, quote, QUOTE_KEY, 'attributes', ALERT, value);
    });
  }
}

export class MarkdownAlerts extends Plugin {
  readonly #command = new SetAlert(this.editor);

  static get pluginName() {
    return 'RteMarkdownAlerts' as const;
  }

  static get requires() {
    return [WidgetToolbarRepository];
  }

  init(): void {
    const { editor } = this;
    editor.commands.add('alert', this.#command);
    editor.ui.componentFactory.add('alert', () => this.#dropdown());
    for (const kind of KINDS) editor.ui.componentFactory.add(`alert:${kind}`, () => this.#button(kind));
    editor.editing.downcastDispatcher.on<DowncastAttributeEvent<ModelElement>>(
      `attribute:${QUOTE_KEY}:blockQuote`,
      (_event, { item }, { mapper, writer }) => {
        const [kind, view] = [kindOf(item), mapper.toViewElement(item)!];
        if (kind) writer.setAttribute('data-label', labelOf(editor, kind), view);
        else writer.removeAttribute('data-label', view);
      },
      { priority: 'low' },
    );
  }

  afterInit(): void {
    const { editor } = this;
    if (editor.plugins.has(Autoformat)) {
      const pattern = new RegExp(String.raw`^\[!(${KINDS.join('|')})\]\s$`, 'i');
      blockAutoformatEditing(editor, editor.plugins.get(Autoformat), pattern, ({ match }) => {
        if (!this.#command.isEnabled) return false;
        this.#command.execute({ value: match[1]!.toLowerCase() as AlertKind });
        return true;
      });
    }
    editor.commands.get('blockQuote')?.on('change:isEnabled', () => this.#command.refresh());
    this.#offerKindsAtTitle();
  }

  slashItems(): Omit<SlashItem, 'group'>[] {
    const { editor } = this;
    return KINDS.filter((kind) => this.#command.isEnabled && kind !== this.#command.value).map((kind) => ({
      label: labelOf(editor, kind),
      icon: iconOf(kind),
      words: `${kind} ${labelOf(editor, 'alert')} alert callout`,
      edits: true,
      run: () => this.#command.execute({ value: kind }),
    }));
  }

  #choose(value: AlertKind | undefined): void {
    this.#command.execute({ value });
    this.editor.editing.view.focus();
  }

  #button(kind: AlertKind): ButtonView {
    const item = { label: labelOf(this.editor, kind), icon: iconOf(kind), command: 'alert' };
    const button = toolbarButton(this.editor, { ...item, press: () => this.#choose(kind) });
    button.isToggleable = true;
    button.bind('isOn').to(this.#command, 'value', (value) => value === kind);
    return button;
  }

  #dropdown() {
    const { editor } = this;
    const [dropdown, label] = [createDropdown(editor.locale), labelOf(editor, 'alert')];
    const items = [...KINDS, undefined].map((kind): ListDropdownItemDefinition => {
      const look = { label: labelOf(editor, kind ?? 'noAlert'), icon: kind ? iconOf(kind) : IconQuote };
      const model = new UIModel({ ...look, kind, withText: true, role: 'menuitemradio' });
      model.bind('isOn').to(this.#command, 'value', (value) => value === kind);
      return { type: 'button', model };
    });
    addListToDropdown(dropdown, new Collection(items), { role: 'menu', ariaLabel: label });
    dropdown.buttonView.set({ label, tooltip: true });
    dropdown.buttonView.bind('icon').to(this.#command, 'value', (kind) => iconOf(kind ?? 'note'));
    dropdown.bind('isEnabled').to(this.#command);
    dropdown.on('execute', ({ source }) => this.#choose((source as { kind?: AlertKind }).kind));
    return dropdown;
  }

  /** Shows the kinds while the caret is at the start of an alert, which is where a click on its title puts it. */
  #offerKindsAtTitle(): void {
    const { model, editing, plugins } = this.editor;
    plugins.get(WidgetToolbarRepository).register('alert', {
      ariaLabel: labelOf(this.editor, 'alert'),
      items: KINDS.map((kind) => `alert:${kind}`),
      getRelatedElement: () => {
        const [quote, { isCollapsed, focus }] = [quoteAt(model), model.document.selection];
        const isAtTitle = isCollapsed && focus!.isAtStart && focus!.parent === quote?.getChild(0);
        return isAtTitle && kindOf(quote) && this.#command.isEnabled
          ? editing.mapper.toViewElement(quote)!
          : null;
      },
    });
    this.listenTo<ViewDocumentMouseDownEvent>(editing.view.document, 'mousedown', (_event, data) => {
      const quote = data.target.hasAttribute(ALERT) && editing.mapper.toModelElement(data.target);
      const textTop = quote && data.domTarget.firstElementChild?.getBoundingClientRect().top;
      if (!textTop || data.domEvent.clientY >= textTop) return;
      data.preventDefault();
      const start = model.schema.getNearestSelectionRange(model.createPositionAt(quote, 0), 'forward');
      model.change((writer) => writer.setSelection(start));
      editing.view.focus();
    });
  }
}
