import { expect } from '@open-wc/testing';
import fc from 'fast-check';
import { editorWith } from '../support/editor.js';
import { check } from '../support/random-documents.mjs';
import { withPlainEdges } from './support.js';

const CONTENT =
  '<h2>A title</h2><p>One <b>two </b>three<br>four <a href="/?a=1&amp;b=>">five</a><i> six</i></p><p></p>' +
  '<ul><li>first <b>item</b></li><li></li><li>third<ol><li>inner</li></ol></li></ul><ol><li>a &amp; b</li><li>c&nbsp;d</li></ol>' +
  '<pre><code>let  a;\n  b</code></pre><p style="white-space:pre-wrap">kept  apart</p>' +
  '<table><tr><td>cell</td><td><p>upper</p><p>lower</p></td></tr></table>';

const edit = fc.record({
  text: fc.nat(999),
  at: fc.nat(999),
  removed: fc.nat(2),
  added: fc.constantFrom('', 'x', ' ', ' y ', '\u00a0', '&', '&nbsp;', '<b>', '"', '\t', 'é😀'),
});

async function written(options) {
  const element = await editorWith('', { aiToolkitEnabled: false, ...options });
  element.style.display = 'none';
  return element;
}

describe('the value, when only words change', () => {
  it('is what CKEditor writes, whatever the spaces and signs', async () => {
    const element = await written();
    const { editor } = element;
    const { model } = editor;
    await check(20, fc.array(edit, { minLength: 15, maxLength: 15 }), (edits) => {
      editor.setData('');
      model.insertContent(editor.data.parse(CONTENT));
      for (const { text, at, removed, added } of edits) {
        const texts = [...model.createRangeIn(model.document.getRoot()).getItems()].filter(
          (item) => item.is('$textProxy') && !item.data.includes('😀'),
        );
        const { parent, startOffset, endOffset, data, textNode } = texts[text % texts.length];
        const from = startOffset + (at % (data.length + 1));
        model.change((writer) => {
          const ends = [from, Math.min(endOffset, from + removed)].map((to) =>
            writer.createPositionAt(parent, to),
          );
          const attributes = [...textNode.getAttributes()];
          writer.remove(writer.createRange(...ends));
          if (added) writer.insertText(added, attributes, ends[0]);
        });
        expect(element.value).to.equal(withPlainEdges(editor.getData({ skipListItemIds: true })));
      }
    });
  });

  it('does not convert a list again', async () => {
    const element = await written();
    const { editor } = element;
    editor.setData('<ul><li>one</li><li>two &amp; <b>three</b></li></ul>');
    let converted = 0;
    editor.data.downcastDispatcher.on('insert:$text', () => converted++, { priority: 'highest' });
    editor.execute('insertText', { text: 'n' });
    expect([element.value, converted]).to.eql(['<ul><li>none</li><li>two &amp; <b>three</b></li></ul>', 0]);
  });

  it('has what a page’s plugin makes of the new words', async () => {
    function Slugs(editor) {
      editor.data.downcastDispatcher.on(
        'insert:heading2',
        (_event, { item }, { mapper, writer }) =>
          writer.setAttribute('data-slug', item.getChild(0).data, mapper.toViewElement(item)),
        { priority: 'low' },
      );
    }
    const element = await written({ plugins: [Slugs] });
    element.editor.model.insertContent(element.editor.data.parse('<h2>one</h2><p>two</p>'));
    expect(element.value).to.contain('data-slug="one"');
    element.editor.model.change((writer) =>
      writer.insertText('n', element.editor.model.document.getRoot().getChild(0), 0),
    );
    expect(element.value).to.contain('<h2 data-slug="none">none</h2>');
  });
});
