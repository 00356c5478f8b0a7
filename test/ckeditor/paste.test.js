import { expect } from '@open-wc/testing';
import { all, caretAt, editorWith, pause, press, texts, until } from '../support/editor.js';

function paste(element, flavours) {
  const clipboardData = new DataTransfer();
  for (const [type, data] of Object.entries(flavours)) clipboardData.setData(`text/${type}`, data);
  element.editor.ui
    .getEditableElement()
    .dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
}

const fromWord = (body) =>
  `<html xmlns:o="urn:schemas-microsoft-com:office:office"><body>${body}</body></html>`;

describe('pasting', () => {
  it('takes the words of a styled web page, and their emphasis', async () => {
    const element = await editorWith('<p>Said:</p>');
    const source = Object.assign(document.body.appendChild(document.createElement('div')), {
      innerHTML:
        '<p style="font:20px Georgia;color:#333;background:#fff">So three plain words <b>and</b> more</p>',
    });
    const { firstChild: words, lastChild: more } = source.firstChild;
    for (const [end, expected] of [
      [[words, 20], 'three plain words'],
      [[more, 5], 'three plain words <strong>and</strong> more'],
    ]) {
      element.value = '<p>Said:</p>';
      element.blur();
      getSelection().setBaseAndExtent(words, 3, ...end);
      await press('Control+c');
      caretAt(element, 'Said:');
      await press('Control+v');
      expect(element.value.replaceAll('&nbsp;', ' ')).to.equal(`<p>Said:${expected}</p>`);
    }
    source.remove();
  });

  it('gives a footnote from Word its number, and links that lead somewhere, also the second time', async () => {
    const element = await editorWith();
    const mark = (to, name) =>
      `<a style='mso-footnote-id:ftn1' href="#${to}" name="${name}"><span class=MsoFootnoteReference><![if !supportFootnotes]>[1]<![endif]></span></a>`;
    const html =
      fromWord(`<p class=MsoToc1><a href="#_Toc7">Plan<span style='display:none;mso-hide:screen'>. 2</span></a></p>
      <p class=MsoToc1><a href="#_Toc8">Not copied</a></p><h1><a name="_Toc7">Plan</a></h1><p>Text${mark('_ftn1', '_ftnref1')}</p>
      <div style='mso-element:footnote-list'><div style='mso-element:footnote' id=ftn1><p>${mark('_ftnref1', '_ftn1')} Note</p></div></div>`);
    element.pasteHTML(html);
    const { model } = element.editor;
    element.editor.execute('insertParagraph', {
      position: model.createPositionAt(model.document.getRoot(), 'end'),
    });
    element.pasteHTML(html);
    const { content } = Object.assign(document.createElement('template'), { innerHTML: element.value });
    const leads = [...content.querySelectorAll('a')].map((link) => {
      const targets = content.querySelectorAll(link.getAttribute('href'));
      expect(targets, element.value).to.have.length(1);
      return `${link.textContent} → ${targets[0].textContent.replace(/\W/g, '')}`;
    });
    const once = ['Plan → Plan', '1 → Note', '^ → 1'];
    expect(leads).to.eql([...once, ...once]);
    expect(content.textContent).to.contain('Not copied');
  });

  it('leaves out a picture that is only the name of a file, and says so', async () => {
    const element = await editorWith();
    element.pasteHTML(fromWord('<p>Map<img width=9 src="file:///C:/Temp/clip_image001.png"></p>'));
    expect(element.value).to.equal('<p>Map</p>');
    expect(texts(element, '.rte-notice')[0]).to.contain('A pasted image was left out');
  });
});

describe('pasting Markdown', () => {
  const MARKDOWN = '# Title\n\n- item\n- **bold** <b>\n\nSee [it](https://example.com).';

  it('brings no address that runs script', async () => {
    const element = await editorWith();
    element.focus();
    paste(element, { plain: '# Title\n\n[Go](javascript:alert(1))' });
    await until(() => element.value.includes('<h1>'));
    expect(element.value).to.contain('Go').and.not.contain('javascript');
  });

  it('makes it rich text, and one undo gives the literal text', async () => {
    const element = await editorWith();
    element.focus();
    paste(element, { plain: MARKDOWN });
    const literal = element.value;
    expect(literal).to.contain('<p># Title</p>');
    await until(() => element.value !== literal);
    expect(element.value).to.equal(
      '<h1>Title</h1><ul><li>item</li><li><strong>bold</strong> &lt;b&gt;</li></ul><p>See <a href="https://example.com">it</a>.</p>',
    );
    await press('Control+z');
    expect(element.value).to.equal(literal);

    element.value = '<p>A word</p>';
    caretAt(element, 'A ');
    paste(element, { plain: '**bold**' });
    await until(() => element.value === '<p>A <strong>bold</strong>word</p>');
  });

  it('is not put off by a line that resembles code, and keeps front matter', async () => {
    const element = await editorWith();
    for (const [plain, expected] of [
      [
        '# Terms\n\n- pay on time;\n- be kind.',
        '<h1>Terms</h1><ul><li>pay on time;</li><li>be kind.</li></ul>',
      ],
      ['# Mass\n\nE = mc2 is famous.', '<h1>Mass</h1><p>E = mc2 is famous.</p>'],
      [
        '---\r\ntitle: A & B\r\n---\r\n# Post',
        '<pre><code class="language-yaml">title: A &amp; B</code></pre><h1>Post</h1>',
      ],
      ['```js\nlet a = 1;\n```', '<pre><code class="language-js">let a = 1;</code></pre>'],
    ]) {
      element.value = '';
      paste(element, { plain });
      const literal = element.value;
      await until(() => element.value !== literal);
      expect(element.value).to.equal(expected);
    }
  });

  it('leaves alone what only looks like it, what goes into code, and all when it is off', async () => {
    const element = await editorWith();
    const expectLiteral = async (plain, start = '') => {
      element.editor.setData(start);
      paste(element, { plain });
      const literal = element.value;
      await pause(60);
      expect(element.value, plain).to.equal(literal);
    };
    paste(element, { plain: '# Title' });
    await until(() => all(element, '.ck-content h1').length);
    for (const text of [
      '2 ** 3 ** 4',
      'call __init__',
      '- Ada',
      'a[i](x)',
      '# set up\nx = 1',
      '1. FC Köln won',
    ])
      await expectLiteral(text);
    await expectLiteral(MARKDOWN, '<pre><code>x</code></pre>');
    element.setAttribute('paste-markdown', 'false');
    await expectLiteral(MARKDOWN);
  });
});
