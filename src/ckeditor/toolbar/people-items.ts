import {
  type ButtonExecuteEvent,
  Collection,
  type Editor,
  IconAddComment,
  IconPencil,
  IconTrackChanges,
  type ListDropdownItemDefinition,
  UIModel,
  addListToDropdown,
  createDropdown,
} from 'ckeditor5';
import type { Translate } from '../../i18n/index.js';
import { commentButton } from './panel-button.js';

const MODES = { edit: IconPencil, suggest: IconTrackChanges, comment: IconAddComment };

type EditMode = keyof typeof MODES;

export interface PeopleItems {
  t: Translate;
  mode(): EditMode | 'read';
  isAllowed(mode: EditMode): boolean;
  setMode(mode: EditMode): void;
  comment(): void;
  /**
   * Calls `listener` when the mode or the permissions may have changed. Returns the function that ends the
   * subscription.
   */
  subscribe(listener: () => void): () => void;
}

function follow(editor: Editor, { subscribe }: PeopleItems, update: () => void): void {
  update();
  editor.once('destroy', subscribe(update));
}

function addCommentItem(editor: Editor, items: PeopleItems): void {
  const label = items.t('addComment');
  editor.ui.componentFactory.add('comment', (locale) => {
    const button = commentButton(locale, label);
    button.on('execute', items.comment);
    follow(editor, items, () => (button.isEnabled = items.isAllowed('comment')));
    return button;
  });
  // `editor.keystrokes` cannot tell Ctrl+Alt+M from AltGr+M, which types µ on German keyboards, so this is a DOM
  // listener.
  editor.ui.getEditableElement()!.addEventListener('keydown', (event) => {
    const isChord =
      event.altKey && (event.metaKey || event.ctrlKey) && !event.shiftKey && event.code === 'KeyM';
    if (!isChord || event.getModifierState('AltGraph') || !items.isAllowed('comment')) return;
    event.preventDefault();
    items.comment();
  });
  editor.accessibility.addKeystrokeInfos({ keystrokes: [{ label, keystroke: 'Ctrl+Alt+M' }] });
}

function addModeItem(editor: Editor, items: PeopleItems): void {
  const { t } = items;
  editor.ui.componentFactory.add('editMode', (locale) => {
    const dropdown = createDropdown(locale);
    const options = (Object.keys(MODES) as EditMode[]).map((mode) => {
      const fields = {
        label: t(`editMode.${mode}`),
        icon: MODES[mode],
        withText: true,
        role: 'menuitemradio',
      };
      return {
        mode,
        model: new UIModel({ ...fields, mode, isOn: false, isEnabled: true, isToggleable: true }),
      };
    });
    const list = new Collection<ListDropdownItemDefinition>(
      options.map(({ model }) => ({ type: 'button' as const, model })),
    );
    addListToDropdown(dropdown, list, { role: 'menu', ariaLabel: t('editMode') });
    dropdown.buttonView.set({ withText: true, tooltip: t('editMode'), class: 'rte-edit-mode' });
    follow(editor, items, () => {
      const current = items.mode();
      dropdown.isEnabled = current !== 'read';
      dropdown.buttonView.set({
        label: t(`editMode.${current}`),
        icon: current === 'read' ? undefined : MODES[current],
      });
      for (const { mode, model } of options)
        model.set({ isOn: mode === current, isEnabled: items.isAllowed(mode) });
    });
    dropdown.on<ButtonExecuteEvent>('execute', ({ source }) => {
      items.setMode((source as { mode: EditMode }).mode);
      editor.focus();
    });
    return dropdown;
  });
}

/** Adds the toolbar items `comment` and `editMode`. */
export function addPeopleItems(editor: Editor, items: PeopleItems): void {
  addCommentItem(editor, items);
  addModeItem(editor, items);
}
