import { expect } from '@open-wc/testing';
import {
  all,
  caretAt,
  editorWith,
  page,
  pause,
  press,
  record,
  replacing,
  suggest,
  type,
} from '../support/editor.js';
import { shown } from './support.js';

const UNTOUCHED = [
  '<!-- wp:latest-posts /-->',
  '<div id="app"></div>',
  '<ol><li>a</li></ol><ol start="7" class="b"><li>b</li></ol>',
  '<ul><!--x--><li>a</li><!--y--></ul>',
  '<p>a</p><ul class="icons"><!-- icon /--></ul>',
  '<!--a-->[gallery]<!--/a--><!--b--><p>x</p><!--/b-->',
  '<table><tfoot><tr><td>sum</td></tr></tfoot><tbody><tr><td>a</td></tr></tbody></table>',
  '<figure class="wide"><table><caption>c</caption><tr><td>a</td></tr></table></figure>',
  '<p style="padding:0;padding-top:24px">a</p>',
  '<p style="background:url(data:image/png;base64,AAAA)">a</p>',
  '<pre><code>a <mark>b</mark></code></pre>',
  '<figure class="pic"><img src="data:,"></figure>',
  '<blockquote><p>a</p><cite>b</cite></blockquote>',
  '<p style="font-weight:900">a</p><p><em>b</em> <del>c</del></p>',
  'One.\n\nTwo.',
  "\r\n<P  id = 'x' hidden>caf&eacute; &#65; &amp &nosuch; 1 < 2<BR/></P>\r\n",
  '<p><b>a<p>b</i></div><div>c<table><tr><td>d',
  '<p><b>a<br></b>b <a href="/x" title="t">c<br>d</a></p>a <hr>\n<hr>',
  '<!doctype html><html><head><title>t</title></head><body class="x"><p>a</p></body></html>',
  '<p></p>',
];

const POST = `<!-- lead -->
<p class='lead'>Caf&eacute; <em>opens</em> today</p>
<!-- /lead -->

<!-- archives /-->

<div  class=box>
  <ul>
    <li>tea &amp; cake
    <li><b>soup</b>s
  </ul>
  <table><tr><td style="padding:0;padding-top:2px">left</td><td>right</td></tr></table>
</div>`;

async function inForm(value, options) {
  const element = await editorWith(value, { name: 'body', ...options });
  const form = page('<form></form>').firstChild;
  form.append(element);
  return [element, () => new FormData(form).get('body'), form];
}

function select(element, text) {
  caretAt(element, text, 0);
  const { model } = element.editor;
  const start = model.document.selection.focus;
  model.change((writer) => writer.setSelection(writer.createRange(start, start.getShiftedBy(text.length))));
}

describe('stored HTML', () => {
  it('comes back as it was given, and a new letter in any of its texts is all that changes', async () => {
    const [element, submitted] = await inForm('');
    const { model } = element.editor;
    for (const html of UNTOUCHED) {
      element.value = html;
      expect([element.value, submitted()]).to.eql([html, html]);
      const texts = [...model.createRangeIn(model.document.getRoot()).getItems()].filter(({ data }) =>
        data?.trim(),
      );
      for (const [parent, offset, attributes] of texts.map((text) => [
        text.parent,
        text.startOffset + text.data.search(/\S/) + 1,
        [...text.getAttributes()],
      ])) {
        model.change((writer) => writer.insertText('Ω', attributes, parent, offset));
        expect(element.value.split('Ω'), element.value).to.have.length(2);
        expect(element.value.replace('Ω', '')).to.equal(html);
        element.editor.execute('undo');
        expect(element.value).to.equal(html);
      }
    }
  });

  it('takes typing at any depth, and undo gives the source', async () => {
    const [element, submitted] = await inForm(POST);
    for (const word of ['opens', 'cake', 'left']) {
      caretAt(element, word);
      await type(' <2');
    }
    const typed = POST.replace(/opens|cake|left/g, '$& &lt;2');
    expect([element.value, submitted()]).to.eql([typed, typed]);
    for (let step = 0; step < 3; step++) await press('Control+z');
    expect(element.value).to.equal(POST);
  });

  it('changes only the tags concerned for a change of format or structure', async () => {
    const element = await editorWith(POST);
    const execute =
      (text, ...command) =>
      () => (select(element, text), element.editor.execute(...command));
    const keys = (text, key, words) => async () => (caretAt(element, text), await press(key), type(words));
    const cases = [
      [execute('today', 'bold'), 'today', '<strong>today</strong>'],
      [execute('tea & cake', 'bold'), 'tea &amp; cake', '<strong>$&</strong>'],
      [execute('pen', 'italic'), '<em>opens</em>', '<em>o</em>pen<em>s</em>'],
      [execute('today', 'heading', { value: 'heading2' }), /<p .*?>(.*)<\/p>/, '<h2>$1</h2>'],
      [execute('today', 'alignment', { value: 'right' }), "'lead'", `'lead' style="text-align:right;"`],
      [execute('left', 'insertTableRowBelow'), '</tr>', '</tr><tr><td>&nbsp;</td><td>&nbsp;</td></tr>'],
      [execute('right', 'removeTableColumn'), '<td>right</td>', ''],
      [keys('today', 'Enter', 'New'), '<!-- /lead -->', '$&\n\n<p class="lead">New</p>'],
      [keys('cake', 'Enter', 'pie'), '<li><b>', '<li>pie</li>\n    <li><b>'],
    ];
    for (const [act, old, next] of cases) {
      element.editor.setData(POST);
      await act();
      expect(element.value).to.equal(POST.replace(old, next));
    }
  });

  it('moves and removes a block together with the comments around it', async () => {
    const block = (text) => `<!-- wp:paragraph -->\n<P>${text}&#33;</P>\n<!-- /wp:paragraph -->`;
    const element = await editorWith(['a', 'b', 'c'].map(block).join('\n\n'));
    const { model } = element.editor;
    const root = model.document.getRoot();
    model.change((writer) => writer.move(writer.createRangeOn(root.getChild(0)), root, 'end'));
    expect(element.value).to.equal(['b', 'c', 'a'].map(block).join('\n\n'));
    model.change((writer) => writer.remove(root.getChild(0)));
    expect(element.value).to.equal(['c', 'a'].map(block).join('\n\n'));
  });

  it('does not take an empty element that is not shown for one that is', async () => {
    const heading = '<h2>Icons</h2>';
    for (const unseen of ['<ul class="icons"><!-- icon /--></ul>', '<div id="app"></div>']) {
      const rest = `${unseen}<div style="height:9px" class="gap"></div>${unseen}<p>End</p>`;
      const element = await editorWith(`<p>Start</p>${heading}${rest}`);
      const { model } = element.editor;
      const root = model.document.getRoot();
      model.change((writer) => writer.move(writer.createRangeOn(root.getChild(1)), root, 'end'));
      expect(element.value).to.equal(`<p>Start</p>${rest}${heading}`);
    }
  });

  it('takes an accepted edit, and gives the source when that is undone', async () => {
    const element = await editorWith(POST);
    await suggest(element, replacing(['today', 'at noon'], ['tea', 'milk']));
    element.aiToolkit.acceptAll();
    expect(element.value).to.equal(POST.replace('today', 'at noon').replace('tea', 'milk'));
    element.editor.execute('undo');
    expect(element.value).to.equal(POST);
  });

  it('goes through a restart, a binding, a revision, the source view and a reset', async () => {
    const [element, , form] = await inForm(POST, { revisionHistory: true, toolbar: 'full' });
    element.setAttribute('value', POST);
    element.addEventListener('input', ({ detail }) => (element.value = detail.value));
    caretAt(element, 'today');
    await type('!');
    const edited = POST.replace('today', 'today!');
    element.plugins = [class extends Object {}];
    await element.ready;
    expect(element.value).to.equal(edited);

    await element.revisions.restore('initial');
    expect(element.value).to.equal(POST);
    element.editor.execute('undo');
    expect(element.value).to.equal(edited);

    const view = element.editor.plugins.get('SourceEditing');
    view.isSourceEditingMode = true;
    expect(all(element, '.ck-source-editing-area textarea')[0].value).to.equal(edited);
    await type('<!--x-->');
    view.isSourceEditingMode = false;
    expect(element.value).to.equal(`<!--x-->${edited}`);
    form.reset();
    expect(element.value).to.equal(POST);
  });

  it('keeps comments out of the model, and in CKEditor’s own data', async () => {
    const element = await editorWith('<P>a</P><!-- more --><p>b</p>');
    expect([...element.editor.model.markers]).to.eql([]);
    expect(element.editor.getData()).to.equal('<p>a</p><!-- more --><p>b</p>');
    caretAt(element, 'b');
    element.editor.plugins
      .get('HtmlComment')
      .createHtmlComment(element.editor.model.document.selection.focus, 'own');
    expect(element.value).to.equal('<P>a</P><!-- more --><p>b<!--own--></p>');
  });
});

describe('content that cannot be seen', () => {
  const boxes = (element) => all(element, '.rte-embed--block').map(({ dataset }) => dataset.address);

  it('is shown as a box that can be deleted', async () => {
    for (const html of ['<!-- latest-posts /-->', '<div id="app"></div>', '<style>p{margin:0}</style>']) {
      const element = await editorWith(html, { required: true });
      expect([boxes(element), element.validity.valid]).to.eql([[html], true]);
      element.focus();
      await press('Control+a');
      await press('Backspace');
      expect([element.value, element.validity.valid]).to.eql(['', false]);
      await press('Control+z');
      expect(element.value).to.equal(html);
    }
  });

  it('stays when the last word goes, and goes with Select all', async () => {
    const html = '<!-- archives /-->\n<p>a</p>';
    const element = await editorWith(html);
    caretAt(element, 'a');
    await press('Backspace');
    expect(boxes(element)).to.eql(['<!-- archives /-->']);
    expect(element.value).to.contain('<!-- archives /-->');
    await press('Control+z');
    expect(element.value).to.equal(html);
    await press('Control+a');
    await type('b');
    expect(element.value).to.equal('<p>b</p>');
  });

  it('does not count empty paragraphs as a value', async () => {
    const html = '<!-- wp:paragraph -->\n<p>&nbsp;<br></p>\n<!-- /wp:paragraph -->';
    const element = await editorWith(html, { required: true });
    expect([element.value, boxes(element), element.validity.valueMissing]).to.eql([html, [], true]);
  });
});

describe('script in stored HTML', () => {
  const RUN = 'window.ran=1';

  it('is cut out, the rest stays as it was, and the page is told', async () => {
    const element = await editorWith();
    const errors = record(element, 'rte-error');
    element.value = `<P  id=a OnClick='${RUN}'><em>a</em></P>\n<SCRIPT>${RUN}</SCRIPT >\n<a href="jav&#x61;script&colon;${RUN}" title=t>b</a>`;
    expect(element.value).to.equal('<P  id=a><em>a</em></P>\n\n<a title=t>b</a>');
    element.value = '<p>onclick= and &lt;script> are only words</p>';
    element.pasteHTML('<meta charset="utf-8">harmless');
    await pause();
    expect(errors.map(({ error }) => error.code)).to.eql(['script-removed']);
    element.pasteHTML(`<b onclick="${RUN}">c</b>`);
    await pause();
    expect(errors).to.have.length(2);
  });

  it('never comes back, however it is spelt or nested', async () => {
    const element = await editorWith();
    const image = `<img src="data:," onerror="${RUN}">`;
    for (const hostile of [
      `<img/src="data:,"/onerror="${RUN}">`,
      `<template><template>${image}</template></template>`,
      `<noscript><p title="</noscript>${image.replaceAll('"', "'")}"></p></noscript>`,
      `<noscript><!--</noscript>${image}--></noscript>`,
      `<svg><style>${image}</style></svg>`,
      `<svg><title>${image}</title><script>${RUN}</script></svg>`,
      `<math><mtext><table><mglyph><style>${image}`,
      `<<script></script>${image.slice(1)}`,
      `<!-->${image}-->`,
      `<xmp/><!-- <xmp> </xmp>${image}-->`,
      `<textarea/>${image}`,
      `{{ "${image.replaceAll('"', "'")}" }}`,
      `<td onclick="${RUN}">a</td><body onload="${RUN}">`,
      `<form onsubmit="${RUN}"><input name="attributes"></form>`,
      image.slice(0, -1),
    ]) {
      element.value = `<p>a</p>${hostile}`;
      const { content } = Object.assign(document.createElement('template'), { innerHTML: element.value });
      expect(content.querySelector('p').textContent).to.equal('a');
      expect(element.value, hostile).not.to.match(/<[^<>]*ran=1|<script/);
    }
    expect(window.ran).to.equal(undefined);
  });

  it('cannot be made by an edit that brings text together', async () => {
    const element = await editorWith(`<p>a < img src=x onerror=${RUN}> b</p>`);
    caretAt(element, '< ');
    await press('Backspace');
    expect(element.value).to.equal(shown(element));
    expect(element.value).to.contain('&lt;img');
  });
});
