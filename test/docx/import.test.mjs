import assert from 'node:assert/strict';
import { test } from 'node:test';
import { latexIn } from '../../src/html/mathml.ts';
import { docxToHtml } from '../../src/docx/index.ts';
import {
  GIF,
  WHEN,
  by,
  cell,
  comment,
  commented,
  del,
  end,
  ins,
  item,
  p,
  pandoc,
  partsWith,
  picture,
  row,
  run,
  style,
  styled,
  table,
  wordFile,
  zipped,
} from './word-files.mjs';

const htmlOf = async (body, parts, options) => (await docxToHtml(wordFile(body, parts), options)).html;
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const wordsOf = (html) =>
  String(html)
    .replace(/<a[^>]*doc-backlink.*?<\/a>|<\/?(?:a|strong|em|i|u|s|del|su[bp]|span|code)\b[^>]*>/gs, '')
    .replace(/<[^>]*>/g, ' ')
    .match(/\S+/g);

test('a file that pandoc wrote has the words that pandoc reads, with its changes rejected and accepted', async () => {
  const markdown = `# Plan

Some *old* [new]{.insertion author="A"} [gone]{.deletion author="B"} **words**,[^1] \`code\` and a [link](https://example.org/a).

> Quoted

3. three
   - inner
4. four

| Bed | Crop |
|-----|------|
| 1   | [Kale]{.deletion author="B"}[Leek]{.insertion author="B"} |

    let a;
      let b;

[^1]: A note.`;
  const bytes = pandoc(markdown, '-t', 'docx', '-o', '-');
  for (const trackedChanges of ['reject', 'accept'])
    assert.deepEqual(
      wordsOf((await docxToHtml(bytes, { trackedChanges })).html),
      wordsOf(pandoc(bytes, '-f', 'docx', '-t', 'html', `--track-changes=${trackedChanges}`)),
    );
  const { html } = await docxToHtml(bytes);
  for (const part of [
    '<h1>Plan</h1>',
    '<strong>words</strong>,<a href="#fn1" id="fnref1" role="doc-noteref"><sup>1</sup></a> <code>code</code> and a <a href="https://example.org/a">link</a>.',
    '<blockquote><p>Quoted</p></blockquote>',
    '<ol start="3"><li>three<ul><li>inner</li></ul></li><li>four</li></ol>',
    '<thead><tr><th>Bed</th><th>Crop</th></tr></thead>',
    '<pre><code>let a;\n  let b;</code></pre>',
    '<hr><ol><li id="fn1">A note.<a href="#fnref1" role="doc-backlink">↩︎</a></li></ol></section>',
  ])
    assert.ok(html.includes(part), `${part} is not in ${html}`);
});

test('headings go by their style, in any language, and a loop of styles ends', async () => {
  const defined = (id, name, rest = '') =>
    `<w:style w:styleId="${id}"><w:name w:val="${name}"/>${rest}</w:style>`;
  const outline = (level) => `<w:pPr><w:outlineLvl w:val="${level}"/></w:pPr>`;
  const styles = [
    defined('berschrift1', 'heading 1'),
    defined('a3', '見出し 2'),
    defined('Own', 'Clause', outline(2)),
    defined('Child', 'Mine', '<w:basedOn w:val="berschrift1"/>'),
    defined('Toc', 'TOC Heading', `<w:basedOn w:val="berschrift1"/>${outline(9)}`),
    defined('Loop', 'Loop', '<w:basedOn w:val="Loop"/>'),
  ].join('');
  const body = ['berschrift1', 'a3', 'Own', 'Child', 'Toc', 'Loop', 'Heading4'].map((id) =>
    styled(style(id), 'x'),
  );
  assert.deepEqual((await htmlOf(body.join(''), { styles })).match(/(?<=<)\w+/g), [
    'h1',
    'h2',
    'h3',
    'h1',
    'p',
    'p',
    'h4',
  ]);
});

test('lists count on after an interruption, and start again where the file says so', async () => {
  const level = (at, format, text) =>
    `<w:lvl w:ilvl="${at}"><w:start w:val="1"/><w:numFmt w:val="${format}"/><w:lvlText w:val="${text}"/></w:lvl>`;
  const numbering = `<w:abstractNum w:abstractNumId="0">${level(0, 'decimal', '%1.')}${level(1, 'lowerRoman', '%2.')}</w:abstractNum>
    <w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>
    <w:num w:numId="2"><w:abstractNumId w:val="0"/><w:lvlOverride w:ilvl="0"><w:startOverride w:val="1"/></w:lvlOverride></w:num>`;
  const body =
    styled(item(1), 'a') +
    styled(item(1, 1), 'b') +
    p('gap') +
    styled(item(1), 'c') +
    styled(item(2), 'd') +
    styled(item(0), 'e');
  const result = await docxToHtml(wordFile(body, { numbering }));
  assert.equal(
    result.html,
    '<ol><li>a<ol style="list-style-type:lower-roman;"><li>b</li></ol></li></ol><p>gap</p><ol start="2"><li>c</li></ol><ol><li>d</li></ol><p>e</p>',
  );
  assert.deepEqual(codesOf(result), []);
});

test('lines of code with no space between them are one block', async () => {
  const line = (text) => styled(`${style('HTMLPreformatted')}<w:spacing w:after="0"/>`, text);
  assert.equal(
    await htmlOf(line('if (a)') + line('\tb &lt; c;')),
    '<pre><code>if (a)\n\tb &lt; c;</code></pre>',
  );
});

test('tables keep their merged cells, header rows and inner tables', async () => {
  const body = table(
    row([cell('a', '<w:gridSpan w:val="2"/>')], '<w:tblHeader/>'),
    row([cell('b', '<w:vMerge w:val="restart"/>'), 'c']),
    row([cell('', '<w:vMerge/>'), cell(table(row(['d'])) + p())]),
  );
  assert.equal(
    (await htmlOf(body)).replace(/<\/?(?:figure|tbody)[^>]*>/g, ''),
    '<table><thead><tr><th colspan="2">a</th></tr></thead><tr><td rowspan="2">b</td><td>c</td></tr><tr><td><table><tr><td>d</td></tr></table></td></tr></table>',
  );
});

test('fields show their text, and no link runs script or opens a file', async () => {
  const sign = (type) => `<w:r><w:fldChar w:fldCharType="${type}"/></w:r>`;
  const field = (instruction, text) =>
    `${sign('begin')}<w:r><w:instrText>${instruction}</w:instrText></w:r>${sign('separate')}${run(text)}${sign('end')}`;
  const links = { a: ' java&#9;script:alert(1)', b: 'file:///c:/x', c: 'https://example.org/?a=&quot;&gt;' };
  const body =
    p(
      field('HYPERLINK "https://example.org" \\l "top" \\o "Tip"', 'one'),
      field('DDEAUTO cmd', 'two'),
      field('REF mark \\h', 'three'),
    ) +
    p(
      '<w:bookmarkStart w:id="1" w:name="mark"/>',
      field('HYPERLINK "javascript:x"', '&lt;b&gt;'),
      ...Object.keys(links).map((id) => `<w:hyperlink r:id="${id}">${run(id)}</w:hyperlink>`),
    );
  const result = await docxToHtml(wordFile(body, { links }));
  assert.equal(
    result.html,
    '<p><a href="https://example.org#top">one</a>two<a href="#mark">three</a></p><p id="mark">&lt;b&gt;ab<a href="https://example.org/?a=&quot;&gt;">c</a></p>',
  );
  assert.deepEqual(codesOf(result), ['link-dropped', 'link-dropped', 'link-dropped']);
});

test('words that LibreOffice left out of their link are in it again', async () => {
  const left = (text) => run(text, '<w:rStyle w:val="Hyperlink"/>');
  const body = p(left('a'), `<w:hyperlink r:id="a">${run('b')}</w:hyperlink>`, left('c'), ' ', left('d'));
  assert.equal(await htmlOf(body, { links: { a: '/a' } }), '<p><a href="/a">abc</a> d</p>');
});

test('content controls, text boxes, equations, signs and right-to-left text keep their words', async () => {
  const box = `<w:txbxContent>${p('boxed')}</w:txbxContent>`;
  const math = (text) => `<m:r><m:t>${text}</m:t></m:r>`;
  const body = [
    `<w:sdt><w:sdtPr><w:alias w:val="no"/></w:sdtPr><w:sdtContent>${p('control')}</w:sdtContent></w:sdt>`,
    p(
      'host',
      `<w:r><mc:AlternateContent><mc:Choice Requires="wps"><w:drawing>${box}</w:drawing></mc:Choice><mc:Fallback><w:pict>${box}</w:pict></mc:Fallback></mc:AlternateContent></w:r>`,
    ),
    p(
      `<m:oMath><m:f><m:num>${math('a+b')}</m:num><m:den>${math('2')}</m:den></m:f></m:oMath>`,
      '<w:r><w:sym w:font="Symbol" w:char="F0B1"/></w:r>',
      run('secret', '<w:vanish/>'),
    ),
    styled('<w:bidi/>', 'שלום'),
  ];
  const result = await docxToHtml(wordFile(body.join(''), { header: p('Draft') }));
  assert.equal(
    result.html.replace(/<math.*<\/math>/, latexIn),
    '<p>control</p><p>host</p><p>boxed</p><p>\\frac{a+b}{2}±</p><p dir="rtl">שלום</p>',
  );
  assert.deepEqual(codesOf(result), ['text-box-moved', 'hidden-left-out', 'header-left-out']);
});

test('a picture is stored once, and one that no browser shows leaves its alt text', async () => {
  const body =
    p(picture('a', 'Beds')) +
    styled(style('Caption'), 'July') +
    p('See ', picture('a', 'Again'), picture('b', 'Chart'));
  const bytes = wordFile(body, { media: { a: GIF, b: new Uint8Array(44) } });
  const stored = [];
  const result = await docxToHtml(bytes, { storeImage: ({ type }) => `/${stored.push(type)}.gif` });
  assert.equal(
    result.html,
    '<figure class="image"><img src="/1.gif" alt="Beds" width="20" height="10"><figcaption>July</figcaption></figure><p>See <img src="/1.gif" alt="Again" width="20" height="10">Chart</p>',
  );
  assert.deepEqual([stored, codesOf(result)], [['image/gif'], ['image-unreadable']]);
  const failed = await docxToHtml(bytes, { storeImage: () => Promise.reject(new Error('Full')) });
  assert.ok(
    failed.html.includes(`data:image/gif;base64,${GIF.toString('base64')}`) &&
      codesOf(failed).includes('image-upload-failed'),
  );
});

test('every kind of tracked change is listed, and is in one version only', async () => {
  const move = (how, text) =>
    `<w:${how}RangeStart w:id="9" w:name="m"/><w:${how} ${by()}>${run(text)}</w:${how}><w:${how}RangeEnd w:id="9"/>`;
  const body = [
    p('a ', del('old'), ins('new', 'B'), run(' bold', `<w:b/><w:rPrChange ${by()}><w:rPr/></w:rPrChange>`)),
    styled(end('ins'), 'spl') + p('it'),
    styled(end('del'), 'jo') + p('in'),
    p(move('moveFrom', 'far '), 'stays', move('moveTo', ' far')),
    styled(`${style('Heading1')}<w:pPrChange ${by()}><w:pPr/></w:pPrChange>`, 'title'),
    table(row(['kept']), row([ins('added')], `<w:ins ${by()}/>`), row([del('cut')], `<w:del ${by()}/>`)),
  ].join('');
  const rows = (...texts) =>
    `<figure class="table"><table><tbody>${texts.map((text) => `<tr><td>${text}</td></tr>`).join('')}</tbody></table></figure>`;
  const { html, changes } = await docxToHtml(wordFile(body));
  assert.equal(
    html,
    `<p>a old bold</p><p>split</p><p>jo</p><p>in</p><p>far stays</p><p>title</p>${rows('kept', 'cut')}`,
  );
  assert.equal(
    await htmlOf(body, {}, { trackedChanges: 'accept' }),
    `<p>a new<strong> bold</strong></p><p>spl</p><p>it</p><p>join</p><p>stays far</p><h1>title</h1>${rows('kept', 'added')}`,
  );
  assert.deepEqual(changes[1], { type: 'insertion', author: 'B', date: WHEN, text: 'new' });
  assert.equal(
    changes.map(({ type }) => type).join(' '),
    'deletion insertion format split join move-from move-to format row-insertion row-deletion',
  );
});

test('a join that would run two sentences together has the words that pandoc reads', async () => {
  const file = wordFile(styled(end('del'), 'One ends.') + p('Two starts.'));
  const { html } = await docxToHtml(file, { trackedChanges: 'accept' });
  assert.deepEqual(
    wordsOf(html),
    wordsOf(pandoc(file, '-f', 'docx', '-t', 'html', '--track-changes=accept')),
  );
  assert.deepEqual(
    (await docxToHtml(file)).changes.map(({ type }) => type),
    ['join'],
  );
});

test('comments come as threads, with their words', async () => {
  const comments = comment(1, 'Why?') + comment(2, 'Because.', 'B') + comment(3, 'Done');
  const commentsExtended =
    '<w15:commentEx w15:paraId="P2" w15:paraIdParent="P1"/><w15:commentEx w15:paraId="P3" w15:done="1"/>';
  const result = await docxToHtml(
    wordFile(p(commented(1, commented(2, 'these ', ins('new '), 'words')), commented(3, ins('!'))), {
      comments,
      commentsExtended,
    }),
  );
  assert.deepEqual(result.comments, [
    {
      id: '1',
      author: 'A',
      date: WHEN,
      text: 'Why?',
      quote: 'these words',
      resolved: false,
      replies: [{ id: '2', author: 'B', date: WHEN, text: 'Because.' }],
    },
    { id: '3', author: 'A', date: WHEN, text: 'Done', quote: '!', resolved: true, replies: [] },
  ]);
});

test('the same text is read however the file is written or handed over', async () => {
  const parts = partsWith(p('Größe 😀'));
  const changed = (change) =>
    zipped(Object.fromEntries(Object.entries(parts).map(([name, xml]) => change(name, xml))));
  const plain = zipped(parts);
  const variants = {
    stored: zipped(parts, { level: 0 }),
    strict: changed((name, xml) => [
      name,
      xml.replace(
        /schemas.openxmlformats.org\/(wordprocessingml|officeDocument)\/2006/g,
        'purl.oclc.org/ooxml/$1',
      ),
    ]),
    'other prefixes': changed((name, xml) => [name, xml.replace(/\bw(?=[:=])/g, 'ns0')]),
    'no prefix': changed((name, xml) => [name, xml.replace(/\bw:|:w(?==)/g, '')]),
    'a byte order mark': changed((name, xml) => [name, `\ufeff${xml}`]),
    'UTF-16': changed((name, xml) => [name, Buffer.from(`\ufeff${xml}`, 'utf16le')]),
    'CRLF and indents': changed((name, xml) => [name, xml.replaceAll('><w:', '>\r\n\t<w:')]),
    'another path': changed((name, xml) => [
      name.replace('document', 'Text2').replaceAll('/', '\\'),
      xml.replace('word/document', '/word/text2'),
    ]),
    blob: new Blob([plain]),
    buffer: plain.slice().buffer,
    'a view into more': Buffer.concat([Buffer.alloc(3), plain]).subarray(3),
  };
  for (const [name, bytes] of Object.entries(variants))
    assert.equal((await docxToHtml(bytes)).html, '<p>Größe 😀</p>', name);
  assert.deepEqual(await docxToHtml(wordFile('')), { html: '', changes: [], comments: [], warnings: [] });
});
