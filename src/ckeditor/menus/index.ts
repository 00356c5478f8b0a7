import type { ClassicEditor } from 'ckeditor5';
import { adoptLateStyles } from '../styles.js';
import type { MenuHost } from './host.js';
import css from './menus.css';
import { SelectionMenu } from './selection-menu.js';
import { SlashMenu } from './slash-menu.js';

/** Adds both menus for the life of the editor. Returns the function to call when an option may have changed. */
export function addMenus(editor: ClassicEditor, host: MenuHost): () => void {
  adoptLateStyles(editor.ui.getEditableElement()!, css);
  const menus = [new SelectionMenu(editor, host), new SlashMenu(editor, host)];
  return () => menus.forEach((menu) => menu.refresh());
}
