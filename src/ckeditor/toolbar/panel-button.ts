import {
  ButtonView,
  type Editor,
  IconAddComment,
  IconComments,
  IconDocumentWithCheckmark,
  IconMagicWand,
  IconRevisionHistory,
  IconThreeStars,
  type DropdownView,
  type Locale,
  createDropdown,
} from 'ckeditor5';

const ICONS = {
  write: IconMagicWand,
  chat: IconComments,
  review: IconDocumentWithCheckmark,
  history: IconRevisionHistory,
};

export interface PanelButtonOptions {
  label: string;
  /** The name of a built-in icon, or SVG markup. */
  icon: keyof typeof ICONS | `<svg${string}`;
  /** Whether the button is enabled. It is read each time the toolbar is filled. */
  isEnabled(): boolean;
  isOn(): boolean;
  /** Calls `listener` when `isOn()` may have changed. Returns the function that ends the subscription. */
  subscribe(listener: () => void): () => void;
  press(): void;
}

/** Adds a toolbar item that opens and closes a panel. */
export function addPanelButton(editor: Editor, name: string, options: PanelButtonOptions): void {
  editor.ui.componentFactory.add(name, (locale) => {
    const button = new ButtonView(locale);
    button.set({
      label: options.label,
      icon: (ICONS as Record<string, string>)[options.icon] ?? options.icon,
      isEnabled: options.isEnabled(),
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

/** Adds a disabled copy of the Ask AI button, so that the toolbar does not shift when the AI code has loaded. */
export function addAskPlaceholder({ ui }: Editor, label: string): void {
  ui.componentFactory.add('askAi', (locale) =>
    Object.assign(askDropdown(locale, label), { isEnabled: false }),
  );
}

/** The Comment button, disabled until the code behind it has arrived. */
export function commentButton(locale: Locale, label: string): ButtonView {
  const button = new ButtonView(locale);
  button.set({ label, icon: IconAddComment, tooltip: true, keystroke: 'Ctrl+Alt+M', isEnabled: false });
  return button;
}

export function addCommentPlaceholder({ ui }: Editor, label: string): void {
  ui.componentFactory.add('comment', (locale) => commentButton(locale, label));
}
