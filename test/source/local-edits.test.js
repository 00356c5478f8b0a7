import { expect } from '@open-wc/testing';
import { caretAt, editorWith, pause, press, record } from '../support/editor.js';
import { expectEdits, run } from './edit-rows.js';

const removeBlock = ({ model }) =>
  model.change((writer) => writer.remove(model.document.selection.focus.parent));
const paste = (html) => (editor) => editor.model.insertContent(editor.data.parse(html));
const hasIdOnce = (id) => (editor) => expect(editor.getData().split(`id="${id}"`)).to.have.length(2);

describe('edits of structure', function () {
  this.timeout(180_000);

  it('keep XHTML well-formed, and its empty elements empty', () =>
    expectEdits([
      [
        '<h1><a id="t"/>Title</h1><p>o|ne two</p><p>three</p>',
        '<Enter>',
        '<h1><a id="t"/>Title</h1><p>o</p><p>ne two</p><p>three</p>',
      ],
      ['<p>one| <a id="t"/>two</p>', '<Enter>', '<p>one</p><p> <a id="t"/>two</p>'],
      ['<p><a id="t"/>one|</p>', '<Enter>', '<p><a id="t"/>one</p><p>&#160;</p>'],
      ['<p>a|b</p><hr />', '<Shift+Enter>', '<p>a<br />b</p><hr />'],
      ['<p>a&nbsp;b|</p><hr/>', run('horizontalLine'), '<p>a&nbsp;b</p><hr/><p>&nbsp;</p><hr/>'],
      ['<p>a|b<br>c<br>d<br/>e</p>', '<Shift+Enter>', '<p>a<br>b<br>c<br>d<br/>e</p>'],
      ['<div class="gap"/><p>a|b</p><span/>', '<Enter>', '<div class="gap"/><p>a</p><p>b</p><span/>'],
      [
        '<table><tr><td>a|</td><td/></tr></table>',
        ['<Tab>', 'b'],
        '<table><tr><td>a</td><td>b</td></tr></table>',
      ],
      ['<p>a|<br/>b</p>', ['<Control+a>', 'c', '<Shift+Enter>', 'd'], '<p>c<br/>d</p>'],
      ['<p><iframe src="/f"/></p><p>a|b</p>', '<Enter>', '<p><iframe src="/f"/></p><p>a</p><p>b</p>'],
      ['<p><a href=/home/>a|b</a></p>', '<Enter>', '<p><a href=/home/>a</a></p><p><a href=/home/>b</a></p>'],
    ]));

  it('double no id', () =>
    expectEdits([
      ['<p id="x">one|</p>', ['<Enter>', 'two', hasIdOnce('x')], '<p id="x">one</p><p>two</p>'],
      [
        "<P id=x CLASS='a'>o|ne</P>",
        ['<Enter>', hasIdOnce('x')],
        "<P id=x CLASS='a'>o</P><P CLASS='a'>ne</P>",
      ],
      ['<h2 id="x">|one</h2>', ['<Enter>', hasIdOnce('x')], '<h2>&nbsp;</h2><h2 id="x">one</h2>'],
      [
        '<p><a id="x" href="/">o|ne</a></p>',
        ['<Enter>', hasIdOnce('x')],
        '<p><a id="x" href="/">o</a></p><p><a href="/">ne</a></p>',
      ],
      ['<ul><li id="x">o|ne</li></ul>', ['<Enter>', hasIdOnce('x')], '<ul><li id="x">o</li><li>ne</li></ul>'],
      [
        '<ul id="x"><li>a</li><li>b|</li><li>c</li></ul>',
        [run('outdentList'), hasIdOnce('x')],
        '<ul id="x"><li>a</li></ul><p>b</p><ul><li>c</li></ul>',
      ],
      [
        '<blockquote id="x"><p>a</p><p>b|</p><p>c</p></blockquote>',
        [run('blockQuote'), hasIdOnce('x')],
        '<blockquote id="x"><p>a</p></blockquote><p>b</p><blockquote><p>c</p></blockquote>',
      ],
      [
        '<p>a|</p><h2 id="x">b</h2>',
        [paste('<p>c</p><h2 id="x">b</h2>'), hasIdOnce('x')],
        '<p>ac</p><h2>b</h2><h2 id="x">b</h2>',
      ],
      [
        '<p><span id="x">a «b» c</span></p>',
        run('italic'),
        '<p><span id="x">a </span><i><span>b</span></i><span> c</span></p>',
      ],
      ['<p id="x">a|b</p><p id="x">c</p>', '<Enter>', '<p id="x">a</p><p>b</p><p id="x">c</p>'],
      ['<h2 id="x">a|</h2>', run('heading', { value: 'heading3' }), '<h3 id="x">a</h3>'],
    ]));

  it('keep the characters of both halves', () =>
    expectEdits([
      ['<p>One |caf&eacute; <em>two</em></p>', '<Enter>', '<p>One </p><p>caf&eacute; <em>two</em></p>'],
      ['<p><B>o|n&#101;</B> <!--c-->x</p>', '<Enter>', '<p><B>o</B></p><p><B>n&#101;</B> <!--c-->x</p>'],
      [
        '<p>One.</p>\n<p>|Caf&eacute; <em>two</em><!--c--> x</p>',
        '<Backspace>',
        '<p>One.Caf&eacute; <em>two</em><!--c--> x</p>',
      ],
      [
        '<ul><li>One.|</li></ul><p>Caf&eacute; <em>two</em></p>',
        '<Delete>',
        '<ul><li>One.Caf&eacute; <em>two</em></li></ul>',
      ],
      [
        '<p>Caf&eacute;| <em>two</em></p>',
        ['!', run('bulletedList')],
        '<ul><li>Caf&eacute;! <em>two</em></li></ul>',
      ],
      [
        '<ul>\n  <li class=i>\n    <p>a|&#98;</p>\n  </li>\n</ul>',
        '<Enter>',
        '<ul>\n  <li class=i>\n    <p>a</p>\n  </li>\n  <li class=i>\n    <p>&#98;</p>\n  </li>\n</ul>',
      ],
      [
        '<p>First &#65; here.| Second <em>B</em> there.</p><p>Third <del>C</del> now.</p>',
        ['<Enter>', '<End>', '<Delete>'],
        '<p>First &#65; here.</p><p> Second <em>B</em> there.Third <del>C</del> now.</p>',
      ],
    ]));

  it('store no stray no-break space, and keep those that are meant', () =>
    expectEdits([
      ['<p>One |two</p>', '<Enter>', '<p>One </p><p>two</p>'],
      ['<p>One| two</p>', '<Enter>', '<p>One</p><p> two</p>'],
      ['<p><b>One |two</b></p>', '<Shift+Enter>', '<p><b>One <br>two</b></p>'],
      ['<p>One|</p>', [' two ', '<Enter>', 'three '], '<p>One two </p><p>three </p>'],
      ['<p>One «two»</p>', '<Backspace>', '<p>One </p>'],
      ['<p>10&nbsp;k|m&nbsp;</p>', 'k', '<p>10&nbsp;kkm&nbsp;</p>'],
      ['<p>a|b</p>', '  ', '<p>a &nbsp;b</p>'],
    ]));

  it('keep two lists apart', () => {
    const [first, second] = ['<ol class=a><li>a</li></ol>', '<ol start=7 class=b><!--c--><li>b</li></ol>'];
    const isTwo = (editor) => expect(editor.getData().match(/<ol/g)).to.have.length(2);
    return expectEdits([
      [`${first}\n<p>x|</p>\n${second}`, [removeBlock, isTwo], `${first}\n${second}`],
      [`${first}<p>x|</p>${second}`, ['<Backspace>', '<Backspace>', isTwo], first + second],
      [`${first}<p>|x</p>${second}`, '<Backspace>', first.replace('>a<', '>ax<') + second],
      [
        first + second.replace('>b<', '>b|<'),
        ['<Enter>', 'c', isTwo],
        first + second.replace('</ol>', '<li>c</li></ol>'),
      ],
      [
        `<ul><li><p>i</p>${first}<p>x|</p>${second}</li></ul>`,
        [removeBlock, isTwo],
        `<ul><li><p>i</p>${first}${second}</li></ul>`,
      ],
      [`${first}<p>x|</p>${second}`, run('numberedList'), first.replace('</ol>', '<li>x</li></ol>') + second],
      [
        '<p>x|</p><ul id=u class=b><li>b</li></ul>',
        run('bulletedList'),
        '<ul id=u class=b><li>x</li><li>b</li></ul>',
      ],
      [
        '<ul><li>a|</li><li>b</li></ul>',
        ['<Enter>', '<Enter>', '<Backspace>'],
        '<ul><li>a</li><li>b</li></ul>',
      ],
    ]);
  });

  it('keep the sections and the short rows of a table', () => {
    const [foot, body] = ['<tfoot><tr><td>f</td></tr></tfoot>', '<tbody><tr><td>b</td></tr></tbody>'];
    const row = '<tr><td>&nbsp;</td></tr>';
    return expectEdits([
      [
        `<table>${foot}${body.replace('>b', '>b|')}</table>`,
        run('insertTableRowBelow'),
        `<table>${foot}${body.replace('</tbody>', `${row}$&`)}</table>`,
      ],
      [
        `<table>${body}${foot.replace('>f', '>f|')}</table>`,
        run('insertTableRowBelow'),
        `<table>${body}${foot.replace('</tfoot>', `${row}$&`)}</table>`,
      ],
      [`<table>${foot.replace('>f', '>f|')}${body}</table>`, run('removeTableRow'), `<table>${body}</table>`],
      [
        '<div><table><tr><td>a</td></tr><tr><td>b|</td><td>c</td></tr><tr><td>d</td><td rowspan=4>e</td></tr></table></div>',
        run('insertTableRowAbove'),
        '<div><table><tr><td>a</td></tr><tr><td>&nbsp;</td><td>&nbsp;</td></tr><tr><td>b</td><td>c</td></tr><tr><td>d</td><td rowspan=4>e</td></tr></table></div>',
      ],
    ]);
  });

  it('keep a link whole, also one that stands around blocks', () =>
    expectEdits([
      ['<p><a href=/x>a|b</a></p>', '<Shift+Enter>', '<p><a href=/x>a<br>b</a></p>'],
      ['<p><a href=/x>a|</a>b</p>', '<Shift+Enter>', '<p><a href=/x>a</a><br>b</p>'],
      [
        '<a href=/x><div><H3>t</H3><p>a|b</p></div></a>',
        '<Enter>',
        '<a href=/x><div><H3>t</H3><p>a</p><p>b</p></div></a>',
      ],
      ['<a href=/x><H3>t</H3><p>a|b</p></a>', '<Shift+Enter>', '<a href=/x><H3>t</H3><p>a<br>b</p></a>'],
      ['<b><p>a</p><p>b|c</p></b><p>d</p>', '<Enter>', '<b><p>a</p><p>b</p><p>c</p></b><p>d</p>'],
      ['<b><p>a«b»</p></b>', run('bold'), '<p><strong>a</strong>b</p>'],
    ]));

  it('leave a bare line break beside a removed block', () =>
    expectEdits([
      [
        '<div><div>a</div><br class="x"/><p>b|</p></div>',
        removeBlock,
        '<div><div>a</div><br class="x"/></div>',
      ],
    ]));

  it('keep a definition list within a definition', () => {
    const list = '<dl><dt>t</dt><dd><dl><DT>i</DT></dl></dd></dl>';
    return expectEdits([
      [`<p>a|</p>${list}`, ['<Enter>', 'b'], `<p>a</p><p>b</p>${list}`],
      [list.replace('>i', '>i|j'), '<Enter>', list.replace('>i', '><p>i</p><p>j</p>')],
    ]);
  });
});

it('XHTML with many empty anchors in a row is not too deep', async () => {
  const html = Array.from({ length: 250 }, (_, at) => `<a id="a${at}"/><p>${at}</p>`).join('');
  const element = await editorWith();
  element.value = html;
  expect(element.value).to.equal(html);
});

describe('<meta>', () => {
  it('stays if it is harmless, also through an edit', async () => {
    const head = `<meta charset="utf-8"><meta name=viewport content="width=device-width">
      <meta http-equiv="Content-Type" content="text/html; charset=UTF-8" />`;
    const element = await editorWith();
    const errors = record(element, 'rte-error');
    for (const html of [`<html><head>${head}</head><body><p>ab</p></body></html>`, `${head}<p>ab</p>`]) {
      element.value = html;
      caretAt(element, 'a');
      await press('Enter');
      expect(element.value).to.equal(html.replace('ab', 'a</p><p>b'));
    }
    await pause();
    expect(errors).to.eql([]);
  });

  it('goes if it acts on the page', async () => {
    const element = await editorWith();
    for (const meta of [
      'http-equiv="refresh" content="0;url=/x"',
      'HTTP-EQUIV=&#114;efresh content=0',
      'http-equiv=content-type http-equiv=set-cookie',
      'name=referrer content=unsafe-url',
      'charset=ISO-2022-JP',
      'http-equiv=content-type content="text/html;charset=utf-7"',
    ]) {
      element.value = `<meta ${meta}><p>a</p>`;
      expect(element.value, meta).to.equal('<p>a</p>');
    }
  });
});
