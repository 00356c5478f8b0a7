import { expect } from '@open-wc/testing';
import { caretAt, editorWith, press, type } from '../../support/editor.js';

/** Puts the caret after some text, and presses or types each of the rest. */
export const keys =
  (text, ...strokes) =>
  async (element) => {
    caretAt(element, text);
    for (const stroke of strokes)
      await (/^(?:Enter|Delete|Backspace|Home|Arrow\w+|\w+\+\w+)$/.test(stroke) ? press : type)(stroke);
  };

export const command =
  (text, ...args) =>
  (element) => {
    caretAt(element, text);
    element.editor.execute(...args);
  };

export const paste = (html, text) => (element) => {
  if (text) caretAt(element, text);
  element.pasteHTML(html);
};

/** Makes a test of each `[source, edit, expected]`. It also checks that loading changes nothing, and that undo is exact. */
export function editing(cases, options) {
  for (const [name, [source, edit, expected]] of Object.entries(cases)) {
    it(`takes ${name}`, async () => {
      const element = await editorWith(source, options);
      expect(element.value).to.equal(source);
      await edit(element);
      expect(element.value).to.equal(expected);
      while (element.editor.commands.get('undo').isEnabled) element.editor.execute('undo');
      expect(element.value).to.equal(source);
    });
  }
}
