import { expect } from '@open-wc/testing';
import { paste } from '../../ckeditor/markdown-support.js';
import { caretAt, editorWith, press, type, until } from '../../support/editor.js';
import { PLAIN } from './documents.js';

/** Selects the first occurrence of some text. `|` in it marks a caret instead. */
function select({ editor: { model } }, marked) {
  const text = marked.replace('|', '');
  const items = [...model.createRangeIn(model.document.getRoot()).getItems()];
  const item = items.find(({ data }) => data?.includes(text));
  const start = model.createPositionAt(item.parent, item.startOffset + item.data.indexOf(text));
  const [from, to] = marked.includes('|') ? Array(2).fill(marked.indexOf('|')) : [0, text.length];
  model.change((writer) =>
    writer.setSelection(model.createRange(start.getShiftedBy(from), start.getShiftedBy(to))),
  );
}

/** A step is text to type, or a command with its options. */
const ROWS = {
  'keeps the spelling around an edit': [
    ['a\nteh &amp; \\* [b][1]\n\n[1]: /u', 'teh', ['the'], 'a\nthe &amp; \\* [b][1]\n\n[1]: /u'],
    ['> one\n>two\nthree', 'two', ['2'], '> one\n>2\nthree'],
    ['\ufeffone\r\ntwo\r\n', 'two|', [['enter'], 'new'], '\ufeffone\r\ntwo\r\n\r\nnew\r\n'],
    ['see [docs]\n\n[docs]: /d\n', 'docs', ['help'], 'see [help][docs]\n\n[docs]: /d\n'],
    ['one two\nthree four', ' two', [['delete']], 'one\nthree four'],
    ['one\ntwo', 'one|', [' more'], 'one more\ntwo'],
    ['one\ntwo three', 'two ', [['delete']], 'one\nthree'],
    [
      'aa _b_\ncc. Dd [e][1] and\nff gg hh.\n\n[1]: /u',
      '. |Dd',
      [['enter']],
      'aa _b_\ncc.\n\nDd [e][1] and\nff gg hh.\n\n[1]: /u',
    ],
    ['a\n_b_\n\nc\n\\[d]', '|c', [['delete']], 'a\n*b*c\n\\[d]'],
    ['one\n_two_', 'one|', [['bulletedList']], '- one\n  _two_'],
    ['one\n_two_', 'one|', [['blockQuote']], '> one\n> _two_'],
    ['~~~ js {1}\nlet a;\n~~~~', 'a|', ['b'], '~~~ js {1}\nlet ab;\n~~~~'],
    ['|a   |  b|\n|-|-|\n|  teh |c|', 'teh', ['the'], '|a   |  b|\n|-|-|\n|  the |c|'],
    ['a <b>teh</b> <kbd>x</kbd>', 'teh', ['the'], 'a <b>the</b> <kbd>x</kbd>'],
    ['one\n\n[1]: /u\n', 'one|', [['enter'], 'two'], 'one\n\ntwo\n\n[1]: /u\n'],
    ['one two', 'two|', [' ', ['enter'], ['enter']], 'one two'],
  ],
  'changes one word and no more': [
    '[^1]: z\n\n    1. word\n    2. b\n    3. c',
    '1. word\n   ```\n   x\n2. b',
    '1. a\n   ```\n   word\n2. b',
    '- word\n  <!--\n- b',
    '> - word\n>\n> 1. b',
    '> > word\n> - b',
    '-\n- word\n- [ ]\n- b',
    '| word\u2028y | z |\n|-|-|',
    '## [](#intro) word text',
    'word [ ](x) b `x\ty`',
    '> [!NOTE]\n> &nbsp;&nbsp;a word',
    'word\n\n[^a\\]b]: c',
    'export variables word',
    'import the word from "Downloads"',
    '---\n\n# Title\n\nSee https://a.example word.\n\n---',
  ].map((source) => [source, 'word', ['new'], source.replace('word', 'new')]),
  'follows the file’s habits': [
    ['__a__ _b_ word', 'word', [['bold']], '__a__ _b_ __word__'],
    ['_b_ word', 'word', [['italic']], '_b_ _word_'],
    ['_b_ word', 'or', [['italic']], '_b_ w*or*d'],
    ['a word here', 'word ', [['bold']], 'a **word** here'],
    ['a"b"c', '"b"', [['bold']], 'a<strong>"b"</strong>c'],
    ['*   a\n\nb', 'b|', [['bulletedList']], '*   a\n*   b'],
    ['+ a\n\ntext\n\nb', 'b|', [['bulletedList']], '+ a\n\ntext\n\n+ b'],
    ['- a\n\n- b', 'a|', [['enter'], 'c'], '- a\n\n- c\n\n- b'],
    ['- a\n\t- b\n- c\n- d', 'd|', [['indentList']], '- a\n\t- b\n- c\n\t- d'],
    ['1. a\n2. b', 'a|', [['enter'], 'c'], '1. a\n2. c\n3. b'],
    ['1) a\n1) b', 'a|', [['enter'], 'c'], '1) a\n1) c\n1) b'],
    ['8. a\n9. b\n   c', 'a|', [['enter'], 'x'], '8. a\n9. x\n10. b\n    c'],
    ['Title\n=====\n\nPart', 'Part', [['heading', { value: 'heading2' }]], 'Title\n=====\n\nPart\n----'],
    ['# Title #\n\nPart', 'Part', [['heading', { value: 'heading2' }]], '# Title #\n\n## Part ##'],
    ['~~~\na\n~~~\n\nb', 'b|', [['codeBlock', { language: 'css' }]], '~~~\na\n~~~\n\n~~~css\nb\n~~~'],
    ['a  \nb c', 'b |', [['shiftEnter']], 'a  \nb  \nc'],
    ['a\n\n* * *\n\nb', 'b|', [['horizontalLine']], 'a\n\n* * *\n\nb\n\n* * *'],
    [
      '| a   |   b |\n| --- | --: |\n| one | two |',
      'one|',
      [['insertTableRowBelow']],
      '| a   |   b |\n| --- | --: |\n| one | two |\n|     |     |',
    ],
    ['|a|b|\n|-|:-:|\n|one|two|', 'one|', [['insertTableColumnRight']], '|a| |b|\n|-|---|:-:|\n|one| |two|'],
    ['| a   | b |\n| --- | - |\n| one | 2 |', 'one|', [['removeTableColumn']], '| b |\n| - |\n| 2 |'],
    ['a b', 'b', [['link', '/x y']], 'a [b](</x y>)'],
  ],
  'escapes only what would mean something': [
    ...['snake_case 2 * 3 < 4 & [5] #6 (7)! a|b $8 or $9 C:\\dir', 'see https://a.example/b_c.'].map(
      (text) => ['x', 'x', [text], text],
    ),
    ...Object.entries({
      '*a* 2 * 3': '\\*a\\* 2 * 3',
      '[a](b) [c]': '\\[a](b) [c]',
      '# a # b': '\\# a # b',
      '1. a 2. b': '1\\. a 2. b',
      '<b> &amp; a': '\\<b> \\&amp; a',
      '---': '\\---',
    }).map(([text, written]) => ['x', 'x', [text], written]),
    ['a *b c', 'c|', ['*'], 'a *b c\\*'],
    ['a b\n\n[1]: /u', 'b', ['[1] [2]'], 'a \\[1] [2]\n\n[1]: /u'],
    ['https://a.example word', 'word', ['(https://a.example)'], 'https://a.example (https://a.example)'],
    ['<Tabs />\n\nword', 'word', ['import {a} if 2 <3'], '<Tabs />\n\n&#105;mport \\{a} if 2 \\<3'],
    ['- x', 'x', ['[ ] a'], '- \\[ ] a'],
    ['|a|\n|-|\n|x|', 'x', ['b|c'], '|a|\n|-|\n|b\\|c|'],
    ['`ab`', 'a|', ['`'], '``a`b``'],
    ['```\nx\n```', 'x', ['```'], '````\n```\n````'],
    ['go www.a.example now', 'www.a.example', [['unlink']], 'go www\\.a.example now'],
  ],
  'keeps blocks apart': [
    ['    a\n\nb\n\n    c', 'b', [['delete']], '    a\n\n<!-- -->\n\n    c'],
    ['[r]: /u\nx', 'x', ['(a)'], '[r]: /u\n\n(a)'],
    ['x <!-- c --> y', 'x ', [['delete']], '&#32;<!-- c --> y'],
    ['a|b\n-|-\nx|z', 'x', ['!!! c'], 'a|b\n-|-\n|!!! c|z'],
    ['|a|b|\n|-|-|\n|`xy`|z|', 'x|', ['\\|'], '|a|b|\n|-|-|\n|`x\\`\\|`y`|z|'],
    ['> x\n>\n> [r]: /u\n\n```\n[r]: /u', 'x', [['blockQuote']], 'x\n\n```\n[r]: /u\n```\n\n[r]: /u'],
    ['# a\nb', 'a', [['heading', { value: 'paragraph' }]], 'a\n\nb'],
    ['```\na', 'a|', [['horizontalLine'], 'b'], '```\na\n```\n\n---\n\nb'],
    ['- a\n\nb\n\n    code', 'b', [['delete'], ['delete']], '- a\n\n<!-- -->\n\n    code'],
    ['> a\n>\n> [1]: /u\n\n[b][1]', 'a', [['blockQuote']], 'a\n\n[b][1]\n\n[1]: /u'],
  ],
};

describe('An edit of Markdown', function () {
  this.timeout(120_000);
  for (const [name, rows] of Object.entries(ROWS))
    it(name, async () => {
      const element = await editorWith('', { valueFormat: 'markdown' });
      const { editor } = element;
      // Otherwise what these rows insert would be formatted, as if it had been typed as Markdown.
      editor.plugins.get('Autoformat').forceDisabled('test');
      const results = rows.map(([source, place, steps]) => {
        element.value = '';
        element.value = source;
        select(element, place);
        for (const step of steps)
          editor.execute(...(typeof step === 'string' ? ['insertText', { text: step }] : step));
        const edited = element.value;
        while (editor.commands.get('undo').isEnabled) editor.execute('undo');
        return [edited, element.value];
      });
      const wrong = results.filter(
        ([edited, undone], at) => edited !== rows[at][3] || undone !== rows[at][0],
      );
      expect(
        wrong.map((result) => JSON.stringify([rows[results.indexOf(result)][3], ...result])).join('\n'),
      ).to.equal('');
    });

  it('writes a new document, with real keys', async () => {
    const element = await editorWith('', { valueFormat: 'markdown' });
    element.focus();
    await type('# Notes\nSome **bold** words, 2 * 3.\n- one\ntwo');
    expect(element.value).to.equal('# Notes\n\nSome **bold** words, 2 * 3.\n\n- one\n- two\n');
  });

  it('gives the source back when all of it is cut and pasted', async () => {
    const element = await editorWith(PLAIN, { valueFormat: 'markdown' });
    caretAt(element, 'Title');
    for (const keys of ['Control+a', 'Control+x']) await press(keys);
    expect(element.value).to.equal('');
    await press('Control+v');
    await until(() => element.value);
    expect(element.value).to.equal(PLAIN);
  });

  it('keeps what a pasted fence and a pasted exponent mean', async () => {
    const element = await editorWith('', { valueFormat: 'markdown' });
    element.pasteHTML('<p>10<sup>-2</sup> H<sub>2</sub>O</p>');
    element.editor.execute('enter');
    paste(element, { plain: '~~~go title="a.go"\nb\n~~~' });
    await until(() => element.value.includes('go'));
    expect(element.value).to.equal('10⁻² H₂O\n\n```go title="a.go"\nb\n```\n');
  });

  it('leaves no trace of a space or a paragraph until a word follows', async () => {
    const element = await editorWith('One\n', { valueFormat: 'markdown' });
    caretAt(element, 'One');
    await type(' ');
    expect(element.value).to.equal('One\n');
    await type('two');
    await press('Enter');
    expect(element.value).to.equal('One two\n');
  });
});
