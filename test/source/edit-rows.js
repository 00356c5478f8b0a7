import { expect } from '@open-wc/testing';
import { editorWith, press, type } from '../support/editor.js';

/**
 * Checks rows of `[source, steps, value]`. `|` in the source is the caret, and `«…»` a selection. A step is a key in
 * angle brackets, a function, or text to type. Undo must give the source.
 */
export async function expectEdits(rows, options) {
  const element = await editorWith('', { aiToolkitEnabled: false, ...options });
  const { model, commands } = element.editor;
  const wrong = [];
  for (const [marked, steps, expected] of rows) {
    const source = marked.replace(/[|«»]/g, '');
    // The marks are loaded once to find their places, so that the source itself never has them.
    element.editor.setData(marked.replace('|', '«»'));
    const [start, end] = ['«', '»'].map((sign) => {
      const text = [...model.createRangeIn(model.document.getRoot()).getItems()].find(({ data }) =>
        data?.includes(sign),
      );
      return [...text.parent.getPath(), text.startOffset + text.data.indexOf(sign)];
    });
    if (String(start.slice(0, -1)) === String(end.slice(0, -1))) end[end.length - 1]--;
    element.editor.setData(source);
    element.focus();
    const positionAt = (path) => model.createPositionFromPath(model.document.getRoot(), path);
    model.change((writer) => writer.setSelection(writer.createRange(positionAt(start), positionAt(end))));
    for (const step of [steps].flat()) {
      if (typeof step === 'function') step(element.editor);
      else await (/^<[A-Z][\w+]+>$/.test(step) ? press(step.slice(1, -1)) : type(step));
    }
    if (element.value !== expected)
      wrong.push(`${JSON.stringify(element.value)}\nis not\n${JSON.stringify(expected)}`);
    while (commands.get('undo').isEnabled) element.editor.execute('undo');
    if (element.value !== source) wrong.push(`Undo gave ${element.value}`);
  }
  expect(wrong.length, wrong.join('\n\n')).to.equal(0);
}

export const run =
  (...command) =>
  (editor) =>
    editor.execute(...command);
