import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { isHarmlessAttribute, isHarmlessElement } from '../../src/edits/changes/harmless.ts';
import { cleanNodes } from '../../src/html/clean.ts';
import { decodeEntities, parseHtml } from '../../src/html/parse.ts';
import {
  isSafeLink,
  isScriptUrl,
  isUnsafeUrl,
  mayLoadImage,
  wordLinkOf,
} from '../../src/html/policy/urls.ts';
import { cutScript } from '../../src/html/script.ts';
import { writeHtml } from '../../src/html/serialise.ts';

describe('the URL policy', () => {
  const PURPOSES = {
    page: (url) => !isScriptUrl(url),
    managedImage: (url) => !isUnsafeUrl(url),
    link: isSafeLink,
    word: (url) => !!wordLinkOf(url),
    replyImage: (url) => mayLoadImage(url, ['cdn.example'], 'https://site.example/'),
  };
  /** Each URL, with the purposes that allow it. */
  const URLS = {
    'https://cdn.example/a.png': 'page managedImage link word replyImage',
    '//cdn.example/a.png': 'page managedImage link word replyImage',
    'https://cdn.example@other.example/': 'page managedImage link word',
    'https://cdn.example:8443/': 'page managedImage link word',
    'ftp://cdn.example/a.png': 'page managedImage link word',
    '../a?b=c:d': 'page managedImage link word',
    'MAILTO:a@b.example': 'page managedImage link word',
    'tel:123': 'page managedImage link word',
    'xmpp:a@b.example': 'page managedImage link',
    'ms-msdt:id': 'page managedImage',
    'blob:https://cdn.example/1': 'page managedImage',
    'file:///a.txt': 'page',
    'data:image/png;base64,AA': 'page managedImage replyImage',
    'data:image/svg+xml,<svg/>': 'managedImage',
    'data:text/plain,a': 'managedImage',
    'data:text/html,a': '',
    'data:application/xhtml+xml,a': '',
    'javascript:a()': '',
    '\x01 Java\tScript:a()': '',
    'vbscript:a': '',
    '/a;javascript:b()': 'managedImage link word',
  };
  for (const [url, expected] of Object.entries(URLS)) {
    it(`allows ${JSON.stringify(url)} for: ${expected || 'nothing'}`, () => {
      const allowing = Object.keys(PURPOSES).filter((purpose) => PURPOSES[purpose](url));
      assert.equal(allowing.join(' '), expected);
    });
  }
});

describe("the policy for the page's own HTML", () => {
  const cut = (html) => cutScript(html, decodeEntities);

  it('keeps whatever runs no script, as it was written', () => {
    const html = `<P STYLE='position:fixed' id=a><iframe src="https://a.example"></iframe><style>p{}</style>
      <img src="data:image/svg+xml,a"><a href=slack://a title="javascript:a">b</a><form action=/a></form>`;
    assert.equal(cut(html), html);
  });

  it('removes elements and attributes that run script or change the page', () => {
    assert.equal(
      cut('a<script>b()</script><base href=/><link><meta http-equiv=refresh><frameset><frame><applet>c'),
      'ac',
    );
    for (const attribute of [
      'ONCLICK=a()',
      'srcdoc=a',
      'href="java&#115;cript&colon;a()"',
      'xlink:href=javascript:a',
      'formaction=javascript:a',
      'values="a;javascript:b"',
      'data="data:image/svg+xml,a"',
      'title="</noscript>"',
      'title="</TEXTAREA>"',
    ])
      assert.equal(cut(`<a ${attribute} lang=en>`), '<a lang=en>', attribute);
    assert.equal(cut('<svg><style><img onerror=a()></style>'), '<svg><style><img></style>');
  });
});

describe('the policy for a reply', () => {
  const clean = (html, fate = 'image') => writeHtml(cleanNodes(parseHtml(html), () => fate));

  for (const [what, html, expected] of [
    ['renames synonyms', '<b>a</b><i>b</i><del>c</del>', '<strong>a</strong><em>b</em><s>c</s>'],
    ['unwraps other elements', '<span style="color:red">a</span><x-y>b</x-y>', 'ab'],
    ['makes a paragraph of a wrapper', '<div>a</div><section><h2>b</h2></section>', '<p>a</p><h2>b</h2>'],
    ['drops embeds and script whole', '<svg>a</svg><script>b</script><video>c</video><object>d</object>', ''],
    ['drops other attributes', '<p id=a class=b style=c onclick=d title=e href=/f>', '<p title="e"></p>'],
    ['drops an unsafe link', '<a href="javascript:a">b</a><a href="/c">d</a>', '<a>b</a><a href="/c">d</a>'],
    [
      'limits spans',
      '<table><tr><td colspan=1000 rowspan=1001>',
      '<table><tbody><tr><td colspan="1000"></td></tr></tbody></table>',
    ],
    [
      'keeps only the language of code',
      '<code class=language-js>a</code><code class=b>c</code>',
      '<code class="language-js">a</code><code>c</code>',
    ],
  ])
    it(what, () => assert.equal(clean(html), expected));

  it('leaves images to the caller', () => {
    const results = ['image', 'alt', 'nothing'].map((fate) => clean('<img src=a alt=b srcset=c>', fate));
    assert.deepEqual(results, ['<img src="a" alt="b">', 'b', '']);
  });
});

describe("the policy for a colleague's typed suggestion", () => {
  it('allows the elements that typing makes, and no embed', () => {
    for (const name of ['paragraph', 'htmlH6', 'htmlFigcaption', 'htmlDiv', 'imageInline'])
      assert.ok(isHarmlessElement(name), name);
    for (const name of ['htmlIframe', 'htmlScript', 'htmlStyle', 'htmlForm', 'rawHtml'])
      assert.ok(!isHarmlessElement(name), name);
  });

  it('allows colours and sizes, and nothing that loads or covers the page', () => {
    const allows = (value) => isHarmlessAttribute('htmlSpan', value);
    assert.ok(
      allows({ styles: { color: 'rgb(1, 2, 3)', 'margin-left': '2em' }, attributes: { lang: 'de' } }),
    );
    for (const styles of [{ position: 'fixed' }, { background: 'url(a)' }, { margin: '0 -9em' }])
      assert.ok(!allows({ styles }), JSON.stringify(styles));
    for (const margin of ['-9em', '0-9em', '1%-.5em', '0e0-9em'])
      assert.ok(!allows({ styles: { margin } }), margin);
    assert.ok(allows({ styles: { 'font-family': 'Helvetica-55, "Source-Sans-3"' } }));
    for (const name of ['id', 'onclick', 'href']) assert.ok(!allows({ attributes: { [name]: 'a' } }), name);
    assert.ok(!isHarmlessAttribute('src', 'data:image/svg+xml,a'));
  });
});
