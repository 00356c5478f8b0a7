import type { Editor, Model, ModelElement } from 'ckeditor5';
import { StoredHtml } from '../value/stored-html.js';

/** Whether the editor is in suggest mode, in which edits become suggestions and the value stays as it is. */
export const isSuggesting = (editor: Editor) => editor.plugins.get(StoredHtml).sandboxedValue !== undefined;

/** Whether an element is still in the document. CKEditor moves removed elements to the `$graveyard` root, for undo. */
export const isInDocument = ({ root }: ModelElement) =>
  root.is('rootElement') && root.rootName !== '$graveyard';

/** The image, table or widget that is selected or whose caption has the caret. New blocks go after it. */
export function objectAtSelection({ document: { selection }, schema }: Model): ModelElement | undefined {
  const selected = selection.getSelectedElement();
  if (selected && schema.isBlock(selected)) return selected;
  return selection.focus?.findAncestor('caption')?.parent as ModelElement | undefined;
}
