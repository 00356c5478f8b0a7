import { expect } from '@open-wc/testing';
import { editorWith, suggest } from '../support/editor.js';

describe('a request about selected table cells', () => {
  it('has those cells, as a table', async () => {
    const element = await editorWith(
      '<table><tr><td>a</td><td>b</td></tr><tr><td>c</td><td>d</td></tr></table>',
    );
    const { model, plugins } = element.editor;
    const row = model.document.getRoot().getChild(0).getChild(1);
    plugins.get('TableSelection').setCellSelection(row.getChild(0), row.getChild(1));
    let sent;
    await suggest(element, (request) => (sent = request).source);
    expect(sent.source).to.equal('c\n\nd');
    expect(sent.snapshot.rangeHTML).to.contain('<tbody><tr><td>c</td><td>d</td></tr></tbody>');
  });
});
