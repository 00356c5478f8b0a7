import { expect } from '@open-wc/testing';
import { editorWith } from '../support/editor.js';

describe('a deletion that starts or ends beside an object in a container', () => {
  it('leaves the text after a quotation in its paragraph', async () => {
    const element = await editorWith('<blockquote><p>One</p><hr></blockquote><p>Two</p>');
    const { editor } = element;
    editor.model.change((writer) => writer.setSelection(editor.model.document.getRoot().getChild(1), 0));
    editor.execute('delete');
    expect(element.value).to.equal('<blockquote><p>One</p><p>&nbsp;</p></blockquote><p>Two</p>');
  });

  it('leaves every node where the schema allows it, whatever is selected', async () => {
    const { editor } = await editorWith('');
    const { model, data } = editor;
    const all = () => model.createRangeIn(model.document.getRoot());

    for (const html of [
      '<p>a</p><blockquote><hr><p>b</p><hr></blockquote><h2>c</h2>',
      '<div><p>a</p><hr></div><ul><li>b</li></ul><section><hr><p>c</p></section>',
    ]) {
      data.set(html);
      const paths = Array.from(all().getPositions(), ({ path }) => path);
      for (const [at, from] of paths.entries())
        for (const to of paths.slice(at + 1)) {
          data.set(html);
          model.change((writer) => {
            const [start, end] = [from, to].map((path) => writer.createPositionFromPath(all().root, path));
            writer.setSelection(writer.createRange(start, end));
          });
          const { selection } = model.document;
          // Of two ends with nothing between them, CKEditor can make a range that ends before it starts.
          if (selection.getFirstRange().start.isAfter(selection.getFirstRange().end)) continue;
          model.deleteContent(selection);
          const misplaced = [...all().getItems()].filter(
            (item) => !model.schema.checkChild(item.parent, item),
          );
          expect(misplaced.length, `from ${from} to ${to} in ${html}`).to.equal(0);
        }
    }
  });
});
