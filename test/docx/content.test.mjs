import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { test } from 'node:test';
import { htmlToDocx } from '../../src/docx/index.ts';
import { convert } from '../../src/server/export/conversion.ts';
import { all, exported, imageUri, textOf, unpack } from './support.mjs';

const runWith = ({ body }, text) => all(body, /<w:r>.*?<\/w:r>/gs).find((run) => textOf(run) === text);
const pixelSizes = ({ body }) =>
  [...body.matchAll(/<wp:extent cx="(\d+)" cy="(\d+)"/g)].map(([, x, y]) => [x / 9525, y / 9525]);

test('text is in real runs, not embedded HTML', async () => {
  const { body, files, texts } = await exported('<p>One <b>two</b> &lt;three&gt; &amp; four</p>');
  assert.deepEqual(texts, ['One two <three> & four']);
  assert.doesNotMatch(body + Object.keys(files), /altChunk|\.m?html?\b/);
});

test('headings, quotes, code and captions take styles that the file defines', async () => {
  const headings = [1, 2, 3, 4, 5, 6].map((level) => `<h${level}>x</h${level}>`).join('');
  const { body, part } = await exported(`${headings}<blockquote><p>q</blockquote><pre>c</pre><figcaption>f`);
  const styles = all(body, /<w:pStyle w:val="(\w+)"/g);
  assert.deepEqual(styles, [
    ...[1, 2, 3, 4, 5, 6].map((n) => `Heading${n}`),
    'Quote',
    'HTMLPreformatted',
    'Caption',
  ]);
  const defined = all(part('word/styles.xml'), /w:styleId="(\w+)"/g);
  for (const style of [...styles, 'Normal'])
    assert.equal(defined.filter((id) => id === style).length, 1, style);
  assert.deepEqual(all(part('word/styles.xml'), /<w:outlineLvl w:val="(\d)"/g), [...'012345']);
});

for (const [html, expected] of [
  ['<strong>x</strong>', '<w:b/>'],
  ['<span style="font-weight:700">x</span>', '<w:b/>'],
  ['<b style="font-weight:normal">x</b>', '<w:b w:val="false"/>'],
  ['<span style="FONT-STYLE: Italic !important">x</span>', '<w:i/>'],
  ['<u>x</u>', '<w:u w:val="single"/>'],
  ['<span style="text-decoration:underline line-through">x</span>', '<w:strike/>'],
  ['<sub>x</sub>', 'w:val="subscript"'],
  ['<sup>x</sup>', 'w:val="superscript"'],
  ['<code>x</code>', 'w:val="HTMLCode"'],
  ['<span style="color:#f80">x</span>', '<w:color w:val="FF8800"/>'],
  ['<span style="color:hsl(120, 100%, 25%)">x</span>', '<w:color w:val="008000"/>'],
  ['<p style="color:teal"><i style="color:constructor">x</i>', '<w:color w:val="008080"/>'],
  ['<span style="background-color:rgba(0,0,0,.5)">x</span>', 'w:fill="808080"'],
]) {
  test(`${html} keeps its look`, async () =>
    assert.ok(runWith(await exported(html), 'x').includes(expected)));
}

for (const [html, texts] of [
  ['<p>\n\t one \n <b> two </b> three </p>\n\t<p>four', ['one two three', 'four']],
  ['<p>a <br> b<br></p><p><br></p><p></p><p>&nbsp;</p>', ['a\nb', '', '\u00a0']],
  ['<pre>\n a\r\n\tb\n</pre>', [' a\n\tb']],
  ['<p>a<b>b<p>c</b>d<div>e</div>f</i>', ['ab', 'cd', 'e', 'f']],
  ['<p>an <x-y>unknown</x-y> <o:p>tag</o:p>', ['an unknown tag']],
  ['<title>t</title><style>p{}</style><script>s</script><p hidden>h</p><!-- c -->seen', ['seen']],
  [
    '\ufeff<!doctype html><p>CURRENT</p><ul><li>{bullet-0} {default-bullet-numbering-0}',
    ['CURRENT', '{bullet-0} {default-bullet-numbering-0}'],
  ],
  ['', ['']],
]) {
  test(`${JSON.stringify(html)} reads as in a browser`, async () =>
    assert.deepEqual((await exported(html)).texts, texts));
}

test('control characters reach no part, and tabs survive', async () => {
  const dirty = 'a\u0002b\vc\fd\te\ud800';
  const { files, part, texts, body } = await exported(
    `<p>${dirty}<img alt="${dirty}" src="${await imageUri(4, 4)}">`,
    { title: dirty },
  );
  assert.deepEqual(texts, ['ab c d\te\ufffd']);
  assert.match(body, /descr="ab c d(\t|&#9;|&#x9;)e/);
  assert.match(part('docProps/core.xml'), /<dc:title>ab c d/);
  for (const name of Object.keys(files).filter((each) => /\.(xml|rels)$/.test(each)))
    assert.ok(![...'\u0002\v\f'].some((sign) => part(name).includes(sign)), name);
});

test('a Hebrew paragraph is right to left, and its English word is not', async () => {
  const file = await exported('<p>Word הוא מעבד תמלילים.</p><p>They say שלום here.</p><p dir="rtl">abc');
  assert.deepEqual(
    file.paragraphs.map((paragraph) => paragraph.includes('<w:bidi/>')),
    [true, false, true],
  );
  assert.doesNotMatch(runWith(file, 'Word'), /<w:rtl/);
  assert.match(runWith(file, ' הוא מעבד תמלילים.'), /<w:rtl\/>/);
  assert.match(runWith(file, 'שלום'), /<w:rtl\/>/);
});

test('alignment, indent and page breaks are kept', async () => {
  const { paragraphs } = await exported(
    '<div align="center"><p>a<p style="text-align:justify;margin-left:40px">b</div><div style="page-break-after:always"></div><p>c',
  );
  assert.match(paragraphs[0], /<w:jc w:val="center"/);
  assert.match(paragraphs[1], /<w:ind w:left="600"\/><w:jc w:val="both"/);
  assert.match(paragraphs[2], /<w:pageBreakBefore\/>/);
});

test('links lead to the web or to a bookmark, and never to script or a file', async () => {
  const { part, body, texts, warnings } = await exported(
    '<a href="https://example.org/?a=1&b=2">a <b>b</b></a><a href="/c d">c</a><a href=" java\nscript:x()">d</a><a href="file:///x">e</a><a href="#z%C3%BC">f</a><h2 id="zü">g',
    { baseUrl: 'https://example.org/docs/' },
  );
  assert.deepEqual(all(part('word/_rels/document.xml.rels'), /Target="([^"]+)" TargetMode/g), [
    'https://example.org/?a=1&amp;b=2',
    'https://example.org/c%20d',
  ]);
  assert.deepEqual(texts, ['a bcdef', 'g']);
  assert.deepEqual(warnings, ['link-dropped', 'link-dropped']);
  assert.equal(all(body, /w:anchor="(\w+)"/g)[0], all(body, /<w:bookmarkStart[^>]*w:name="(\w+)"/g)[0]);
});

test('a 3,000 px image, one at 33.3% and a tall one fit the page in whole pixels and keep their ratio', async () => {
  const wide = await imageUri(3000, 1000);
  const file = await exported(
    `<img src="${wide}" alt="Wide"><img src="${wide}" style="width:33.3%">
    <figure class="image" style="width:33.3%"><img src="${wide}" width="3000" height="1000"></figure>
    <img src="${await imageUri(100, 4000, 'jpeg')}"><img src="${await imageUri(40, 20, 'gif')}" height="10">`,
  );
  assert.deepEqual(pixelSizes(file), [
    [601, 200],
    [200, 67],
    [200, 67],
    [20, 800],
    [20, 10],
  ]);
  assert.match(file.body, /descr="Wide"/);
});

test('a broken image becomes its alt text and is reported', async () => {
  const sources = [
    'data:image/png;base64,@@',
    (await imageUri(9, 9)).slice(0, 90),
    await imageUri(9, 9, 'webp'),
  ];
  const { texts, warnings } = await exported(
    sources.map((src, at) => `<p><img src="${src}" alt="Alt ${at}">`).join(''),
  );
  assert.deepEqual(texts, ['Alt 0', 'Alt 1', 'Alt 2']);
  assert.deepEqual(warnings, Array(3).fill('image-unreadable'));
});

test('the server converts a WebP and an SVG, and a caller can load any other image', async () => {
  const svg = 'data:image/svg+xml,<svg xmlns=%22http://www.w3.org/2000/svg%22 width=%229%22 height=%229%22/>';
  const html = `<img src="${await imageUri(9, 9, 'webp')}"><img src="${svg}"><img src="/a.png" width="5">`;
  const { bytes, warnings } = await convert({ html });
  assert.deepEqual(
    [all(unpack(bytes).body, /<w:drawing>/g).length, warnings],
    [2, { 'image-not-embedded': 1 }],
  );
  const png = Buffer.from((await imageUri(9, 9)).split(',')[1], 'base64');
  const file = await exported(html, {
    loadImage: (source, { width }) => (width === 5 ? png : Promise.reject(new Error(source))),
  });
  assert.deepEqual(file.warnings, ['image-unreadable', 'image-unreadable']);
});

test('an image with a URL is not fetched', async (t) => {
  let requests = 0;
  const server = createServer((request, response) => response.end(String(++requests)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close());
  const { texts, warnings } = await exported(
    `<img src="http://127.0.0.1:${server.address().port}/a.png" alt="A">`,
  );
  assert.deepEqual([texts, warnings, requests], [['A'], ['image-not-embedded'], 0]);
});

test('widgets and frames are reported', async () => {
  const { warnings } = await exported(
    '<section class="card" data-id="1"></section><iframe></iframe><section class="a">b',
  );
  assert.deepEqual(warnings, ['embed-left-out', 'embed-left-out']);
});

test('input past a limit, or of the wrong kind, is refused by name', async () => {
  assert.deepEqual((await exported(`${'<div>'.repeat(256)}x`)).texts, ['x']);
  await assert.rejects(htmlToDocx('<div>'.repeat(100_000)), { code: 'document-too-deep' });
  const reopened = Array.from({ length: 200 }, (_, at) => `<b id=${at}>`).join('');
  await assert.rejects(htmlToDocx(`<p>${reopened}${'<p>x'.repeat(2000)}`), { code: 'document-too-large' });
  const spans = `<table><tr>${'<td rowspan=0>'.repeat(60)}${'<tr>'.repeat(6000)}`;
  await assert.rejects(htmlToDocx(spans), { code: 'document-too-large' });
  await assert.rejects(htmlToDocx(`<pre>${'a\t'.repeat(160_000)}`), { code: 'document-too-large' });
  await assert.rejects(htmlToDocx(null), { code: 'invalid-argument' });
  await assert.rejects(htmlToDocx('', { pageSize: 'A5' }), { code: 'invalid-argument', message: /pageSize/ });
});
