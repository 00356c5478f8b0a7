import {
  ButtonView,
  type Editor,
  IconComments,
  IconDocumentWithCheckmark,
  IconMagicWand,
  IconRevisionHistory,
} from 'ckeditor5';

const ICONS = {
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
