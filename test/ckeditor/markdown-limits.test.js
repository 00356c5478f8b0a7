import { expect } from '@open-wc/testing';
import {
  all,
  caretAt,
  click,
  failureOf,
  load,
  pause,
  press,
  suggest,
  texts,
  type,
  until,
} from '../support/editor.js';
import { expectSaved, expectUndoneTo, markdownEditor, paste } from './markdown-support.js';

const TABLE = '| A | B |\n| - | :-: |\n| one | two |\n';
const enabledOf = ({ editor }, names) =>
  names.split(' ').filter((name) => editor.commands.get(name)?.isEnabled);
/** A table's source without its padding. */
const compact = (source) => source.replace(/ +/g, '').replace(/-+/g, '-');

describe('what a Markdown editor offers', () => {
  it('has no button, key or widget for what Markdown lacks', async () => {
    const widgets = [{ name: 'chart', className: 'chart', attributes: {}, render() {} }];
    const element = await markdownEditor('Some «words»\n', { toolbar: 'full', widgets });
    element.focus();
    const labels = element.editor.ui.view.toolbar.items.map((item) => (item.buttonView ?? item).label);
    expect(labels).to.include.members(['To-do List', 'Alert', 'Strikethrough']);
    expect(labels.filter((label) => /underline|script|color|align/i.test(label))).to.eql([]);
    expect(enabledOf(element, 'underline alignment indent fontColor listStyle')).to.eql([]);
    await press('Control+u');
    await expectSaved(element, 'Some words\n');
    expect((await failureOf(() => element.insertWidget('chart'))).code).to.equal('invalid-argument');
  });

  it('disables the formatting of a page’s plugin', async () => {
    const element = await markdownEditor('Some «words»\n', {
      plugins: ['Highlight'],
      toolbar: 'bold underline fontColor',
    });
    expect(enabledOf(element, 'highlight bold')).to.eql(['bold']);
    expect(element.editor.ui.view.toolbar.items.length).to.equal(1);
  });
});

describe('tables in Markdown', () => {
  it('hold only lines of text in a cell', async () => {
    const element = await markdownEditor(TABLE);
    caretAt(element, 'one');
    expect(
      enabledOf(
        element,
        'heading bulletedList todoList blockQuote alert codeBlock insertTable horizontalLine mergeTableCellRight splitTableCellVertically setTableRowHeader setTableColumnHeader',
      ),
    ).to.eql([]);
    await type('\n- x');
    paste(element, { html: '<h2>y</h2><ul><li>z</li></ul><pre>c</pre>' });
    await type('!');
    await expectSaved(element, '| A | B |\n| - | :-: |\n| one<br>- xy<br>z<br>`c`! | two |\n');
  });

  it('take pasted Markdown as lines', async () => {
    const element = await markdownEditor(TABLE);
    caretAt(element, 'two');
    paste(element, { plain: '# x\n\n- **y**\n- z\n\n<div>w</div>' });
    await until(() => all(element, 'td strong').length);
    await expectSaved(element, TABLE.replace('two', 'twox<br>**y**<br>z<br><div>w</div>'));
  });

  it('align a whole column, which new rows follow', async () => {
    const element = await markdownEditor(TABLE);
    caretAt(element, 'one');
    await click(element, 'Align right');
    expect(compact(element.value)).to.equal('|A|B|\n|-:|:-:|\n|one|two|\n');
    expectUndoneTo(element, TABLE);
    caretAt(element, 'B');
    await click(element, 'Row');
    expect(texts(element, '.ck-list__item')).to.eql([
      'Insert row above',
      'Insert row below',
      'Delete row',
      'Select row',
    ]);
    await click(element, 'Insert row above');
    expect(compact(element.value)).to.equal('|||\n|-|:-:|\n|A|B|\n|one|two|\n');
    await expectSaved(element, element.value);
    caretAt(element, 'two');
    await click(element, 'Align left');
    expect(all(element, 'table p')).to.eql([]);
  });

  it('always have one header row', async () => {
    const element = await markdownEditor(TABLE);
    caretAt(element, 'A');
    element.editor.execute('removeTableRow');
    expect(texts(element, 'th')).to.eql(['one', 'two']);
    expectUndoneTo(element, TABLE);
    await load(element, '');
    element.editor.execute('insertTable', { rows: 2, columns: 2, headingRows: 0, headingColumns: 1 });
    expect(all(element, 'th').length).to.equal(2);
    await expectSaved(element, element.value);
  });
});

describe('what comes into a Markdown editor', () => {
  it('is reduced on paste, and keeps its words', async () => {
    const element = await markdownEditor('');
    for (const [html, value] of [
      [
        '<p style="text-align:center"><u>a</u><sup>2</sup> <span style="color:red;font-weight:700">b</span></p>',
        'a² **b**\n',
      ],
      ['<iframe src="https://example.com/v" title="Film"></iframe>', '[Film](https://example.com/v)\n'],
      [
        '<figure class="image"><img src="data:," alt="A" width="9"><figcaption>Words</figcaption></figure>',
        '![A](data:,)\n\nWords\n',
      ],
      ['<details><summary>One</summary>Two</details>', 'One\n\nTwo\n'],
      ['<ol reversed type="a"><li><input type="checkbox" checked> Done</li></ol>', '1. [x] Done\n'],
      [
        '<table><caption>Cap</caption><tr><td colspan="2">a</td></tr><tr><td><p>b</p><p>c</p></td><td>d</td></tr></table>',
        'Cap\n\n|a||\n|-|-|\n|b<br>c|d|\n',
      ],
    ]) {
      await load(element, '');
      element.pasteHTML(html);
      expect(compact(element.value)).to.equal(compact(value));
      await expectSaved(element, element.value);
    }
  });

  it('keeps the spaces around pasted words, and the block that they go into', async () => {
    const element = await markdownEditor('## ab\n');
    caretAt(element, 'a');
    paste(element, { html: '<u>&nbsp;x&nbsp;</u>' });
    await expectSaved(element, '## a x b\n');
  });

  it('uploads a pasted image', async () => {
    const imageProvider = { upload: async () => ({ src: 'data:,up', fileUid: 7, width: 9, height: 9 }) };
    const element = await markdownEditor('Text\n', { imageProvider });
    caretAt(element, 'Text');
    paste(element, { html: `<img alt="A" src="${document.createElement('canvas').toDataURL()}">` });
    await until(() => element.value.includes('data:,up'));
    await pause(50);
    await expectSaved(element, 'Text![A](data:,up)\n');
  });

  it('is read by the editor’s own reader if it is Markdown', async () => {
    const element = await markdownEditor('');
    for (const plain of ['- [x] *Done*\n\n> [!TIP]\n> $x$[^1]\n\n[^1]: Note\n', 'Press <kbd>K</kbd>\n']) {
      await load(element, '');
      paste(element, { plain: plain.trim() });
      await until(() => all(element, '.rte-md-chip').length);
      await expectSaved(element, plain);
    }
    await load(element, '');
    paste(element, { plain: 'A List<String> of 2 * 3' });
    await pause(50);
    expect(texts(element, '.ck-content p')).to.eql(['A List<String> of 2 * 3']);
  });

  it('is reduced when a plugin writes to the model, in the same undo step', async () => {
    const source = `Text\n\n${TABLE}`;
    const element = await markdownEditor(source);
    const { model } = element.editor;
    model.change((writer) => {
      const [paragraph, table] = model.document.getRoot().getChildren();
      writer.setAttributes({ alignment: 'right', htmlPAttributes: { classes: ['lead'] } }, paragraph);
      writer.setAttribute('underline', true, writer.createRangeIn(paragraph));
      writer.insertElement('imageBlock', { src: 'data:,', width: 5 }, paragraph, 'after');
      const heading = writer.createElement('heading2');
      writer.appendText('more', heading);
      writer.append(heading, table.getNodeByPath([1, 1]));
    });
    await expectSaved(element, `Text\n\n![](data:,)\n\n${TABLE.replace('two', 'two<br>more')}`);
    expectUndoneTo(element, source);
  });

  it('has no merged cells, even if a plugin merges some', async () => {
    const element = await markdownEditor(TABLE);
    const { model } = element.editor;
    model.change((writer) => {
      const [first, second] = model.document.getRoot().getNodeByPath([0, 1]).getChildren();
      writer.setAttribute('colspan', 2, first);
      writer.remove(second);
    });
    expect(compact(element.value)).to.equal('|A|B|\n|-|:-:|\n|one||\n');
    await expectSaved(element, element.value);
    expectUndoneTo(element, TABLE);
  });

  it('is reduced when a reply is accepted, and undone exactly', async () => {
    const element = await markdownEditor('One\n');
    await suggest(element, '<p style="color:red">One <u>two</u></p><table><tr><td>a</td></tr></table>');
    element.aiToolkit.acceptAll();
    expect(compact(element.value)).to.equal('Onetwo\n\n|a|\n|-|\n');
    await expectSaved(element, element.value);
    expectUndoneTo(element, 'One\n');
  });
});
