import { expect } from '@open-wc/testing';
import { all, caretAt, editorWith, failureOf, pause, record, type } from '../support/editor.js';

const CMS = [
  '<h1 class="title" id="top">Title</h1>',
  '<div class="box" data-kind="note"><p style="color:red;">Text <span class="tag" data-id="7">tagged</span> <a href="/x" target="_blank" rel="noopener">link</a></p></div>',
  '<section><dl><dt>Term</dt><dd>Meaning</dd></dl></section>',
  '<p><iframe src="/embed-frame" width="560" allowfullscreen=""></iframe></p>',
  '<p><video controls="" src="/embed-video.mp4"></video></p>',
].join('');
const tree = (html) => Object.assign(document.createElement('template'), { innerHTML: html }).content;

describe('content', () => {
  for (const toolbar of ['basic', 'default', 'full', 'mobile']) {
    it(`keeps what CMS HTML holds under the ${toolbar} preset`, async () => {
      const element = await editorWith(CMS, { toolbar });
      const rendered = element.editor.getData();
      expect(tree(rendered).isEqualNode(tree(CMS)), rendered).to.equal(true);
      expect(all(element, '.rte-ask-ai')).to.have.length(1);
    });
  }

  it('keeps header cells where they were written, however often it is loaded', async () => {
    const html =
      '<figure class="table"><table><thead><tr><th>a</th><th>b</th></tr></thead><tbody><tr><th>c</th><th>d</th></tr><tr><td>e</td><th class="x">f</th></tr></tbody></table></figure>';
    expect((await editorWith(html)).editor.getData()).to.equal(html);
  });

  it('shows all the text of a <pre> that has code among other words', async () => {
    const html =
      '<pre>LISTEN <code>channel</code>;\n<code>next</code></pre><pre><span></span><code>one</code>\n</pre>';
    const element = await editorWith(html);
    expect(
      all(element, '.ck-content pre').map(({ textContent }) => textContent.replaceAll('\u2060', '')),
    ).to.eql(['LISTEN channel;\nnext', 'one']);
    caretAt(element, 'LISTEN');
    await type('S');
    expect(element.value).to.equal(html.replace('LISTEN', 'LISTENS'));
  });

  it('keeps comments', async () => {
    expect((await editorWith('<p>a</p><!-- more --><p>b</p>')).value).to.equal(
      '<p>a</p><!-- more --><p>b</p>',
    );
  });

  it('shows embeds as boxes that load nothing', async () => {
    const element = await editorWith(CMS);
    await pause(50);
    expect(all(element, 'iframe, video')).to.eql([]);
    expect(all(element, '.rte-embed')).to.have.length(2);
    expect(performance.getEntriesByType('resource').filter(({ name }) => name.includes('embed-'))).to.eql([]);
  });

  it('never runs script, and does not pass it on', async () => {
    const run = 'window.ran=1';
    const hostile = `<p onclick="${run}">a<script>${run}</script><img src="data:," onerror="${run}"><a href=" java\tscript:${run}">b</a></p><iframe srcdoc="<script>parent.ran=1</script>"></iframe><svg onload="${run}"></svg><button><img src="data:," onerror="${run}"></button>`;
    const element = await editorWith(hostile);
    element.pasteHTML(hostile);
    await pause(100);
    expect(window.ran).to.equal(undefined);
    expect(element.value).not.to.contain('ran=1');
  });

  it('takes the writer’s formatting from Word, and leaves Word’s own', async () => {
    const element = await editorWith();
    const item = (text) =>
      `<p class=MsoListParagraph style='text-indent:-18pt;mso-list:l0 level1 lfo1'><![if !supportLists]><span style='font-family:Symbol'><span style='mso-list:Ignore'>·<span>&nbsp;</span></span></span><![endif]>${text}<o:p></o:p></p>`;
    element.pasteHTML(
      `<html xmlns:o="urn:schemas-microsoft-com:office:office"><head><!--[if gte mso 9]><xml>${'<w:LsdException Name="x"/>'.repeat(300)}</xml><![endif]--><style>p.MsoNormal {margin:0cm;}\n@list l0:level1\n\t{mso-level-number-format:bullet;\n\tmso-level-text:·;}\n</style></head><body><p class=MsoNormal><b><span lang=EN-GB style='font-family:Calibri'>Plan</span></b></p>${item('One')}${item('Two')}</body></html>`,
    );
    expect(element.value).to.match(
      /^<p><strong>Plan<\/strong><\/p><ul[^>]*><li>One<\/li><li>Two<\/li><\/ul>$/,
    );
  });

  it('does not turn a paste from Google Docs bold', async () => {
    const element = await editorWith();
    const span = (text, weight) =>
      `<span style="font-size:11pt;font-family:Arial;color:#000000;font-weight:${weight};white-space:pre-wrap;">${text}</span>`;
    element.pasteHTML(
      `<b style="font-weight:normal;" id="docs-internal-guid-1"><p dir="ltr" style="line-height:1.38;">${span('Plain ', 400)}${span('bold', 700)}</p></b>`,
    );
    expect(element.value).to.equal('<p>Plain <strong>bold</strong></p>');
  });

  const refused = {
    'value-too-large': `<p>${'ü'.repeat(5_300_000)}</p>`,
    'value-too-deep': `${'<div>'.repeat(201)}x`,
  };
  for (const [code, html] of Object.entries(refused)) {
    it(`keeps the old content on ${code}`, async () => {
      const element = await editorWith('<p>Kept</p>');
      const errors = record(element, 'rte-error');
      element.value = html;
      expect(errors.map(({ error }) => error.code)).to.eql([code]);
      expect((await failureOf(() => element.pasteHTML(html))).code).to.equal(code);
      expect(element.value).to.equal('<p>Kept</p>');
    });
  }

  it('does not take omitted end tags for depth', async () => {
    const element = await editorWith(`${'<p><br>a'.repeat(250)}<ul>${'<li>b'.repeat(250)}</ul>`);
    expect(element.editor.getData().match(/<li\b/g)).to.have.length(250);
  });

  it('follows what is typed in the source view', async () => {
    const element = await editorWith('<p>One</p>', { toolbar: 'full' });
    const inputs = record(element, 'input');
    caretAt(element, 'One');
    element.editor.plugins.get('SourceEditing').isSourceEditingMode = true;
    const [field] = all(element, '.ck-source-editing-area textarea');
    field.setSelectionRange(field.value.length, field.value.length);
    await type('<p>Two');
    expect(element.value).to.equal('<p>One</p><p>Two');
    expect(inputs).to.have.length(6);
    element.editor.plugins.get('SourceEditing').isSourceEditingMode = false;
    expect(element.value).to.equal('<p>One</p><p>Two');
  });
});
