import { expect } from '@open-wc/testing';
import { editorWith } from '../support/editor.js';

export const markdownEditor = (value, options) => editorWith(value, { valueFormat: 'markdown', ...options });

export const editableOf = (element) => element.editor.ui.getEditableElement();

export function paste(element, flavours) {
  const clipboardData = new DataTransfer();
  for (const [type, data] of Object.entries(flavours)) clipboardData.setData(`text/${type}`, data);
  editableOf(element).dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
}

/** The editor's HTML without its empty paragraphs, which only hold the caret. */
const shownIn = ({ editor }) => editor.getData({ skipListItemIds: true }).replaceAll('<p>&nbsp;</p>', '');

/** Asserts the value, and that loading this value shows what the editor shows now. */
export async function expectSaved(element, value) {
  expect(element.value).to.equal(value);
  const fresh = await markdownEditor(value);
  expect(shownIn(element)).to.equal(shownIn(fresh));
  fresh.remove();
}

export function expectUndoneTo(element, value) {
  element.editor.execute('undo');
  expect(element.value).to.equal(value);
}
