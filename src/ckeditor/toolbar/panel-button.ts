import {
  ButtonView,
  type Editor,
  IconComments,
  IconDocumentWithCheckmark,
  IconMagicWand,
  IconRevisionHistory,
  IconThreeStars,
  type DropdownView,
  type Locale,
  createDropdown,
} from 'ckeditor5';

export const ICONS = {
  aiWrite: IconMagicWand,
  aiChat: IconComments,
  aiReview: IconDocumentWithCheckmark,
  revisions: IconRevisionHistory,
};

export interface PanelButtonOptions {
  label: string;
  isOn(): boolean;
  /** Returns the function that ends the subscription. */
  subscribe(listener: () => void): () => void;
  press(): void;
}

/** Adds a toolbar item that opens and closes a panel. */
export function addPanelButton(editor: Editor, name: keyof typeof ICONS, options: PanelButtonOptions): void {
  editor.ui.componentFactory.add(name, (locale) => {
    const button = new ButtonView(locale);
    button.set({
      label: options.label,
      icon: ICONS[name],
      tooltip: true,
      isToggleable: true,
      isOn: options.isOn(),
    });
    button.on('execute', options.press);
    editor.once(
      'destroy',
      options.subscribe(() => (button.isOn = options.isOn())),
    );
    return button;
  });
}

/** The Ask AI button, with an empty menu. */
export function askDropdown(locale: Locale, label: string): DropdownView {
  const dropdown = createDropdown(locale);
  dropdown.buttonView.set({ label, icon: IconThreeStars, withText: true, class: 'rte-ask-ai' });
  return dropdown;
}
