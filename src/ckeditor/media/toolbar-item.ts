import { ButtonView, type Editor } from 'ckeditor5';

interface ToolbarItem {
  label: string;
  icon: string;
  /** The button is enabled while this command is. */
  command?: string;
  press(): void;
}

export function toolbarButton(editor: Editor, { label, icon, command, press }: ToolbarItem): ButtonView {
  const button = new ButtonView(editor.locale);
  button.set({ label, icon, tooltip: true });
  if (command) button.bind('isEnabled').to(editor.commands.get(command)!);
  button.on('execute', press);
  return button;
}
