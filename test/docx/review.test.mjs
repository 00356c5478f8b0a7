import assert from 'node:assert/strict';
import { test } from 'node:test';
import { docxToHtml, htmlToDocx } from '../../src/docx/index.ts';
import { wordsOf } from '../../src/edits/changes/diff-parts.ts';
import { propose } from '../edits/support.mjs';
import { check } from '../support/random-documents.mjs';
import { structureReplies, structuredDocuments } from '../support/random-structure.mjs';
import { exportReview, imported } from './review-support.mjs';
import {
  GIF,
  WHEN,
  by,
  comment,
  commented,
  del,
  end,
  ins,
  item,
  p,
  picture,
  row,
  run,
  style,
  styled,
  table,
  wordFile,
} from './word-files.mjs';

const IMAGE = `data:image/gif;base64,${GIF.toString('base64')}`;
const grid = (...rows) =>
  `<figure class="table"><table><tbody>${rows.map((cells) => `<tr>${cells.map((text) => `<td>${text}</td>`).join('')}</tr>`).join('')}</tbody></table></figure>`;
const numbering =
  '<w:abstractNum w:abstractNumId="0"/><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>';
const moved = (how, text) =>
  styled(
    `<w:rPr><w:${how} ${by()}/></w:rPr>`,
    `<w:${how}RangeStart w:id="9" w:name="m"/><w:${how} ${by()}>${run(text)}</w:${how}><w:${how}RangeEnd w:id="9"/>`,
  );

/** The document, the file's body, the authors of the suggestions, and the document once they are accepted. */
const CASES = {
  'two people in one paragraph': [
    '<p class="k">The <span class="x">old</span> roof is <a href="/a" rel="me">very dry</a> now.</p>',
    p(
      'The ',
      del('old'),
      ins('new'),
      ' roof is ',
      `<w:hyperlink r:id="a">${del('very ', 'B')}${run('dry')}</w:hyperlink>`,
      ' now.',
    ),
    'A; B',
    '<p class="k">The <span class="x">new</span> roof is <a href="/a" rel="me">dry</a> now.</p>',
  ],
  'two people in one word': [
    '<p>a cat sat</p>',
    p('a ', ins('bob'), 'cat', ins('s', 'B'), ' sat'),
    'A, B',
    '<p>a bobcats sat</p>',
  ],
  'an untracked edit beside a tracked one': [
    '<p>one two three four five</p>',
    p('uno two three four ', del('five'), ins('six')),
    '; A',
    '<p>uno two three four six</p>',
  ],
  'a split, with another’s edit further on': [
    '<p>First one. Then two and three.</p>',
    styled(end('ins'), 'First one.', del(' ')) + p('Then two and ', del('three', 'B'), ins('four', 'B'), '.'),
    'A; B',
    '<p>First one.</p><p>Then two and four.</p>',
  ],
  'a deletion across three paragraphs': [
    '<p>keep this</p><p>middle</p><p>that end</p>',
    styled(end('del'), 'keep ', del('this')) + styled(end('del'), del('middle')) + p(del('that '), 'end'),
    'A',
    '<p>keep end</p>',
  ],
  'Enter at the end of a heading': [
    '<h2>Title</h2>',
    styled(style('Heading2') + end('ins'), 'Title') + p(ins('Body')),
    'A',
    '<h2>Title</h2><p>Body</p>',
  ],
  'a new and a removed item': [
    '<ul class="k"><li>one</li><li>two</li><li>three</li></ul>',
    styled(item(1), 'one') +
      styled(item(1) + end('ins'), ins('more')) +
      styled(item(1), 'two') +
      styled(item(1) + end('del', 'B'), del('three', 'B')),
    'A; B',
    '<ul class="k"><li>one</li><li>more</li><li>two</li></ul>',
  ],
  'a tracked move': [
    '<p class="k">far</p><p>near</p>',
    moved('moveFrom', 'far') + p('near') + moved('moveTo', 'far'),
    'A',
    '<p>near</p><p class="k">far</p>',
  ],
  'an untracked move': [
    '<p class="k">far</p><p>near</p><p>by</p>',
    p('near') + p('by') + p('far'),
    '',
    '<p>near</p><p>by</p><p class="k">far</p>',
  ],
  'formatting and a style': [
    '<p>make this bold</p><p>Title</p>',
    p('make ', run('this', `<w:b/><w:rPrChange ${by()}><w:rPr/></w:rPrChange>`), ' bold') +
      styled(`${style('Heading3')}<w:pPrChange ${by('B')}><w:pPr/></w:pPrChange>`, 'Title'),
    'A; B',
    '<p>make <strong>this</strong> bold</p><h3>Title</h3>',
  ],
  'rows, and an empty cell': [
    grid(['a', '&nbsp;'], ['c', 'd'], ['e', 'f']),
    table(
      row(['a', ins('b')]),
      row([del('c', 'B'), del('d', 'B')], `<w:del ${by('B')}/>`),
      row(['e', 'f']),
      row([ins('g', 'C'), ins('h', 'C')], `<w:ins ${by('C')}/>`),
    ),
    'A; B; C',
    grid(['a', 'b'], ['e', 'f'], ['g', 'h']),
  ],
  'an untracked column': [
    grid(['a', 'c'], ['d', 'f']),
    table(row(['a', 'b', 'c']), row(['d', 'e', 'f'])),
    '',
    grid(['a', 'b', 'c'], ['d', 'e', 'f']),
  ],
  'one picture for another': [
    '<p>one</p><figure class="image"><img src="/linked.png" alt="Old"></figure><p>two</p>',
    p('one') +
      styled(end('del'), del('Old')) +
      p('two') +
      styled(end('ins', 'B'), ins(picture('g', 'New'), 'B')),
    'A; B',
    `<p>one</p><p>two</p><figure class="image"><img style="aspect-ratio:20/10;" src="${IMAGE}" alt="New" width="20" height="10"></figure>`,
  ],
  'changes that the document has by now': [
    '<p>a very big new cat</p><p>added</p><p>end</p>',
    p('a ', ins('very '), 'big ', del('old'), ins('new'), ' cat') +
      styled(end('ins'), ins('added')) +
      styled(end('del'), del('gone')) +
      p('end'),
  ],
  'white space, and a linked picture': [
    '<p>a&nbsp;b <img src="/x.png" alt="Sun"> c</p><p>&nbsp;</p><p>d</p>',
    p(' a b  Sun c ') + p('d') + p(),
  ],
  'no trace of a linked picture with no alt text': ['<p>a <img src="/x.png" alt=""></p>', p('a')],
  'two blocks of code': [
    '<pre><code class="language-js">a</code></pre><pre><code class="language-js">b c</code></pre>',
    styled(style('HTMLPreformatted'), 'a') + styled(style('HTMLPreformatted'), 'b ', del('c'), ins('d')),
    'A',
    '<pre><code class="language-js">a</code></pre><pre><code class="language-js">b d</code></pre>',
  ],
  'an alt text that is also among the words': [
    '<p>Sun and <img src="/x.png" alt="Sun"></p>',
    p('Sun and Sun'),
  ],
  'a table less, whose first cell holds only a picture': [
    `<p>a</p>${grid([`<figure class="image"><img src="${IMAGE}"></figure>`, 'b'])}`,
    p('a'),
    '',
    '<p>a</p>',
  ],
  'an empty document': ['', p('text'), '', '<p>text</p>'],
};

for (const [name, [html, body, authors, expected]] of Object.entries(CASES))
  test(`a review has ${name}`, async () => {
    const { edits, acceptAll, warnings } = await imported(
      wordFile(body, { numbering, links: { a: '/a' }, media: { g: GIF } }),
      html,
    );
    assert.deepEqual([edits.map(({ author }) => author), warnings], [authors?.split('; ') ?? [], []]);
    if (expected) assert.equal(acceptAll(), expected);
  });

test('a file that becomes the document brings the same changes', async () => {
  for (const name of [
    'a split, with another’s edit further on',
    'a deletion across three paragraphs',
    'rows, and an empty cell',
  ]) {
    const [html, body, , expected] = CASES[name];
    const { document, edits, acceptAll } = await imported(wordFile(body));
    assert.deepEqual([document.html, edits[0].date, acceptAll()], [html, WHEN, expected]);
  }
});

test('a comment lands on its words, or on the nearest', async () => {
  const point = '<w:r><w:commentReference w:id="3"/></w:r>';
  const body = p('one ', commented(1, 'two three'), ' four', commented(2, ins(' more')), ' five six', point);
  const { comments } = await imported(
    wordFile(body, { comments: [1, 2, 3, 4].map((id) => comment(id, `c${id}`)).join('') }),
  );
  assert.deepEqual(
    comments.map(({ comment, change }) => `${comment} ${change.spans[0].runs[0].text}`),
    ['c1 two three', 'c2 four', 'c3 six', 'c4 one two three four five six'],
  );
});

test('a change that cannot be suggested is named in a warning', async () => {
  const body =
    styled(style('Heading1') + end('del'), 'Title') +
    p('Body') +
    styled(`<w:jc w:val="center"/><w:pPrChange ${by()}><w:pPr/></w:pPrChange>`, 'End');
  assert.deepEqual((await imported(wordFile(body))).warnings, ['change-left-out', 'change-left-out']);
});

test('an export tracks whole words, and says in a comment what overlaps another suggestion', async () => {
  const { document, changes } = await propose('<p>We recieve it</p>', 'We receive it');
  const [rival] = await document.propose({ result: 'We get it' });
  const bytes = await exportReview(document, [changes[0], { live: rival, description: 'recieve → get' }]);
  const result = await docxToHtml(bytes);
  assert.deepEqual(
    result.changes.map(({ text }) => text),
    ['recieve', 'receive'],
  );
  assert.deepEqual(
    result.comments.map(({ text }) => text),
    ['recieve → get'],
  );
});

test('a paragraph with many links for another takes work in step with its length', async (t) => {
  const linked = (word) =>
    `<p>${Array.from({ length: 40 }, (_, at) => `<a href="https://example.org/${word}/${at}">${word}</a>`).join(' and ')}</p>`;
  const bytes = await htmlToDocx(linked('south'));
  const parsing = t.mock.method(URL, 'canParse');
  const { acceptAll } = await imported(bytes, linked('north'));
  assert.equal(acceptAll(), linked('south'));
  assert.ok(
    parsing.mock.callCount() < 10 * linked('south').length,
    `${parsing.mock.callCount()} addresses were parsed`,
  );
});

const wordsIn = (html) => html.replace(/<[^>]*>|&nbsp;/g, ' ').match(/\S+/g) ?? [];

test('a block that enters or leaves a quote stays behind what was removed before it', async () => {
  const html = '<blockquote><p>one</p><p>two</p></blockquote><p>three</p>';
  for (const reply of [
    {
      segments: [{ id: 's3', text: '' }],
      insertions: [{ after: 's1', text: '- three' }],
      operations: [{ type: 'move-blocks', segments: ['s2'], after: 's3' }],
    },
    {
      operations: [
        { type: 'remove-blocks', segments: ['s2'] },
        { type: 'move-blocks', segments: ['s3'], after: 's1' },
      ],
    },
  ]) {
    const { document, changes } = await propose(html, reply);
    const bytes = await exportReview(document, changes);
    for (const change of changes) document.accept(change);
    assert.deepEqual(wordsIn((await docxToHtml(bytes)).html), ['one', 'two', 'three']);
    assert.deepEqual(
      wordsIn((await docxToHtml(bytes, { trackedChanges: 'accept' })).html),
      wordsIn(document.html),
    );
  }
});

const RUNS = Number(process.env.RUNS ?? 30);

test('any reply’s suggestions are tracked changes, and come back with the same effect on the words', async () => {
  await check(RUNS, structuredDocuments, structureReplies, async (html, reply) => {
    const { document, changes } = await propose(html, reply).catch(() => ({}));
    if (!document) return;
    assert.deepEqual(
      (await imported(await htmlToDocx(html), html)).edits.map(({ change }) => wordsOf(change)),
      [],
    );
    const bytes = await exportReview(document, changes);
    for (const change of changes) document.accept(change);
    assert.deepEqual(wordsIn((await docxToHtml(bytes)).html), wordsIn(html));
    assert.deepEqual(
      wordsIn((await docxToHtml(bytes, { trackedChanges: 'accept' })).html),
      wordsIn(document.html),
    );
    assert.deepEqual(
      wordsIn((await imported(bytes, html)).acceptAll()).sort(),
      wordsIn(document.html).sort(),
    );
  });
});
