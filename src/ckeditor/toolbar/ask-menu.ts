import {
  type ButtonExecuteEvent,
  Collection,
  type Editor,
  type ListDropdownItemDefinition,
  UIModel,
  addListToDropdown,
} from 'ckeditor5';
import type { Translate } from '../../i18n/index.js';
import type { Action } from '../../protocol/types.js';
import { askDropdown } from './panel-button.js';

export interface AskMenuOptions {
  t: Translate;
  label(): string;
  actions(): Action[];
  /** Called with the chosen quick action, or without one when the writer chooses to open the dialog. */
  choose(action?: Action): void;
}

const KEYSTROKE = 'Ctrl+J';

/** Adds the toolbar item `askAi`, a menu that opens the dialog and lists the quick actions. */
export function addAskMenu(editor: Editor, options: AskMenuOptions): void {
  const { t, choose } = options;
  editor.keystrokes.set(KEYSTROKE, (_event, cancel) => {
    cancel();
    choose();
  });
  editor.accessibility.addKeystrokeInfos({ keystrokes: [{ label: options.label(), keystroke: KEYSTROKE }] });

  editor.ui.componentFactory.add('askAi', (locale) => {
    const dropdown = askDropdown(locale, options.label());
    const items = new Collection<ListDropdownItemDefinition>();
    const button = (fields: object): ListDropdownItemDefinition => ({
      type: 'button',
      model: new UIModel({ withText: true, role: 'menuitem', ...fields }),
    });
    dropdown.bind('isEnabled').to(editor, 'isReadOnly', (isReadOnly) => !isReadOnly);
    addListToDropdown(dropdown, items, { role: 'menu', ariaLabel: options.label() });

    // Actions can be registered at any time.
    dropdown.on(
      'change:isOpen',
      (_event, _name, isOpen) => {
        if (!isOpen) return;
        items.clear();
        items.add(button({ label: t('askAiOpen'), keystroke: KEYSTROKE, withKeystroke: true }));
        if (options.actions().length) items.add({ type: 'separator' });
        items.addMany(options.actions().map((action) => button({ label: action.title, action })));
      },
      { priority: 'highest' },
    );
    dropdown.on<ButtonExecuteEvent>(
      'execute',
      ({ source }) => {
        editor.focus();
        choose((source as { action?: Action }).action);
      },
      { priority: 'low' },
    );
    return dropdown;
  });
}
