// Footnotes on the way to Word and back, with pandoc and the Open XML validator as judges.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import validate from '@ooxml-tools/validate';
import { unzipSync } from 'fflate';
import { docxToHtml, htmlToDocx } from '../../src/docx/index.ts';
import { withStamp } from '../../src/docx/version/add-stamp.ts';
import { FORMS } from '../notes/forms.js';
import { definition, level, list } from './numbering-support.mjs';
import { exportReview, imported } from './review-support.mjs';
import { exported, unpack } from './support.mjs';
import {
  cell,
  comment,
  commented,
  del,
  end,
  ins,
  item,
  p,
  pandoc,
  row,
  run,
  savedByLibreOffice,
  styled,
  table,
  wordFile,
  zipped,
} from './word-files.mjs';

/** The text and the notes that pandoc reads. */
const read = (bytes, ...options) =>
  String(pandoc(bytes, '-f', 'docx', '-t', 'gfm+footnotes', '--wrap=none', ...options))
    .replace(/\s+/g, ' ')
    .trim();
const readPage = async (html) => read(await htmlToDocx(html));
const BOTH = 'One[^1] and two.[^2] End. [^1]: First. [^2]: Second.';

const mark = (id, kind = 'footnote', more = '') => `<w:r><w:${kind}Reference w:id="${id}"${more}/></w:r>`;
const note = (id, content, kind = 'footnote') =>
  `<w:${kind} w:id="${id}">${content.startsWith('<') ? content : p(` ${content}`)}</w:${kind}>`;
const NOTES = note(1, 'First.') + note(2, 'Second.');

for (const [name, html] of Object.entries(FORMS))
  test(`the notes of ${name} are real ones in Word, and come back`, async () => {
    const { bytes, texts, warnings } = await exported(html);
    assert.deepEqual([read(bytes), texts, warnings], [BOTH, ['One and two. End.'], []]);
    assert.equal((await docxToHtml(bytes)).html, FORMS.ours);
    assert.deepEqual((await imported(bytes, html)).edits, []);
  });

test('a note keeps its paragraphs, lists, tables, code and links, wherever its mark is', async () => {
  const markdown = `# Head[^h]\n\n| A[^c] |\n|---|\n| b |\n\n- item[^i]\n\n[^h]: *One* [link](https://example.org/a).\n\n    Two.\n\n[^c]: Lead\n\n    - x\n    - y\n\n[^i]: Before\n\n    | p | q |\n    |---|---|\n    | 1 | 2 |\n`;
  const theirs = pandoc(markdown, '-t', 'docx', '-o', '-');
  const { html, changes } = await docxToHtml(theirs);
  const ours = await htmlToDocx(html);
  const plain = (text) => text.replaceAll('**', '').replace(/-{2,}/g, '-');
  assert.deepEqual([plain(read(ours)), changes], [plain(read(theirs)), []]);
  assert.deepEqual(await validate(ours, 'docx'), []);
  assert.deepEqual((await imported(ours, html)).edits, []);
});

test('endnotes stay endnotes, and each kind keeps its numbers and its second marks', async () => {
  const again = `<w:fldSimple w:instr="NOTEREF a \\h">${run('C', '<w:vertAlign w:val="superscript"/>')}</w:fldSimple>`;
  const body = p(
    'A',
    mark(1, 'endnote'),
    'B',
    '<w:bookmarkStart w:id="1" w:name="a"/>',
    mark(1),
    '<w:bookmarkEnd w:id="1"/>',
    mark(2),
    again,
  );
  const numbering =
    '<w:sectPr><w:footnotePr><w:numFmt w:val="upperLetter"/><w:numStart w:val="3"/></w:footnotePr></w:sectPr>';
  const { html, warnings } = await docxToHtml(
    wordFile(body + numbering, { footnotes: NOTES, endnotes: note(1, 'Last.', 'endnote') }),
  );
  assert.deepEqual([html.match(/(?<=<sup>)\w+/g), warnings], [['i', 'C', 'D', 'C'], []]);
  const { bytes, part } = await exported(html);
  assert.match(part('word/endnotes.xml'), /Last\./);
  assert.deepEqual(await validate(bytes, 'docx'), []);
  assert.equal((await docxToHtml(bytes)).html, html);
  assert.deepEqual((await imported(bytes, html)).edits, []);
});

test('a hidden mark publishes no note, and numbers that cannot be kept are named', async () => {
  const hidden = mark(1).replace('<w:r>', '<w:r><w:rPr><w:vanish/></w:rPr>');
  const custom = mark(2, 'footnote', ' w:customMarkFollows="1"').replace('</w:r>', '<w:t>*</w:t></w:r>');
  const { html, warnings } = await docxToHtml(
    wordFile(p('A', hidden, custom, mark(9)), { footnotes: NOTES }),
  );
  assert.equal(await readPage(html), 'A[^1] [^1]: Second.');
  assert.deepEqual(
    warnings.map(({ code }) => code),
    ['hidden-left-out', 'notes-renumbered'],
  );
});

test('a note without a mark is exported as text, and a mark without a note as a number', async () => {
  const { texts, bytes } = await exported(FORMS.ours.replace('href="#fn1"', 'href="#gone"'));
  assert.deepEqual(texts, ['One1 and two. End.', '', 'First.']);
  assert.match(read(bytes), /\[\^1\]: Second\.$/);
});

const REVIEWS = {
  'adds a note': [
    [p('One', mark(1), ' and', ins(mark(3)), ' two.', mark(2), ' End.'), NOTES + note(3, 'New.')],
    'One[^1] and[^2] two.[^3] End. [^1]: First. [^2]: New. [^3]: Second.',
  ],
  'adds a sentence with a note': [
    [
      p('One', mark(1), ' and two.', mark(2), ' End.', ins(' More'), ins(mark(3)), ins(' words.')),
      NOTES + note(3, 'New.'),
    ],
    'One[^1] and two.[^2] End. More[^3] words. [^1]: First. [^2]: Second. [^3]: New.',
  ],
  'adds a paragraph with a note': [
    [
      styled(end('ins'), ins('Start.'), ins(mark(3))) + p('One', mark(1), ' and two.', mark(2), ' End.'),
      NOTES + note(3, 'New.'),
    ],
    'Start.[^1] One[^2] and two.[^3] End. [^1]: New. [^2]: First. [^3]: Second.',
  ],
  'adds a note untracked, just before another': [
    [p('One', mark(3), mark(1), ' and two.', mark(2), ' End.'), NOTES + note(3, 'New.')],
    'One[^1][^2] and two.[^3] End. [^1]: New. [^2]: First. [^3]: Second.',
  ],
  'removes a note': [
    [p('One', del(mark(1)), ' and two.', mark(2), ' End.'), NOTES],
    'One and two.[^1] End. [^1]: Second.',
  ],
  'removes a note untracked': [
    [p('One and two.', mark(2), ' End.'), NOTES],
    'One and two.[^1] End. [^1]: Second.',
  ],
  'changes a note': [
    [
      p('One', mark(1), ' and two.', mark(2), ' End.'),
      note(1, 'First.') + note(2, p(' ', del('Second'), ins('Other'), '.')),
    ],
    'One[^1] and two.[^2] End. [^1]: First. [^2]: Other.',
  ],
  'adds a paragraph to a note': [
    [
      p('One', mark(1), ' and two.', mark(2), ' End.'),
      note(1, styled(end('ins'), ' First.') + p(ins('More.'))) + note(2, 'Second.'),
    ],
    'One[^1] and two.[^2] End. [^1]: First. More. [^2]: Second.',
  ],
};

for (const [name, [[body, footnotes], expected]] of Object.entries(REVIEWS))
  test(`a review that ${name} gives one suggestion, which goes out and comes back`, async () => {
    const { edits, warnings, document, acceptAll } = await imported(
      wordFile(body, { footnotes }),
      FORMS.ours,
    );
    assert.deepEqual([edits.length, warnings], [1, []]);
    const bytes = await exportReview(
      document,
      edits.map(({ live }) => ({ live, text: 'Why.' })),
    );
    assert.equal(await readPage(acceptAll()), expected);
    assert.equal(read(bytes, '--track-changes=accept'), expected);
    assert.equal(read(bytes, '--track-changes=reject'), BOTH);
    const back = await imported(bytes, FORMS.ours);
    assert.deepEqual(
      [back.edits.map(({ reason }) => reason), await readPage(back.acceptAll())],
      [['Why.'], expected],
    );
    const opened = await imported(bytes);
    assert.deepEqual([opened.document.html, await readPage(opened.acceptAll())], [FORMS.ours, expected]);
  });

test('a note goes with the paragraph or the row that has its mark', async () => {
  const body = (first, second) => first + table(row(['Kept']), ...second) + p('End.');
  const [paragraph, line] = [p('Gone soon', mark(1)), row([cell(p('Cell', mark(2)))])];
  const { html } = await docxToHtml(wordFile(body(paragraph, [line]), { footnotes: NOTES }));
  const { edits, acceptAll } = await imported(wordFile(body('', [])), html);
  assert.deepEqual(
    edits.map(({ original }) => original),
    ['Gone soon\n\nFirst.', 'Cell\n\nSecond.'],
  );
  assert.doesNotMatch(acceptAll(), /First|Second|noteref/);
});

test('a new clause with a note or an equation joins its list, at its level', async () => {
  const numbering = definition(0, level(0, 'decimal', '%1.'), level(1, 'decimal', '%1.%2')) + list(1, 0);
  const file = (added) =>
    wordFile(styled(item(1), 'Pay for') + styled(item(1, 1), 'seeds') + added + styled(item(1, 1), 'water'), {
      numbering,
      footnotes: note(1, 'Peat free.'),
    });
  const { html } = await docxToHtml(file(''));
  for (const object of [mark(1), '<m:oMath><m:r><m:t>x</m:t></m:r></m:oMath>']) {
    const { acceptAll } = await imported(file(styled(item(1, 1), 'soil', object)), html);
    const [body] = acceptAll().split('<section');
    assert.equal(body.match(/<\/?(?:ol|li|p)\b/g).join(''), '<ol<li<ol<li</li<li</li<li</li</ol</li</ol');
    assert.match(body, /soil<(?:a|math) /);
  }
});

test('a review brings only the colleague’s notes, whatever the writer has done to notes since', async () => {
  const page = async (...words) => {
    const body = p(...words.flatMap(([word, text], at) => [word, ...(text ? [mark(at + 1)] : []), '. ']));
    return (
      await docxToHtml(
        wordFile(body, { footnotes: words.map(([, text], at) => note(at + 1, text ?? '')).join('') }),
      )
    ).html;
  };
  const sent = await page(['One'], ['Two', 'Old source.'], ['Three'], ['Four', 'Last source.']);
  const edited = await page(
    ['One'],
    ['Two', 'Old source, page 2.'],
    ['Three', 'From the colleague.'],
    ['Four', 'Last source.'],
  );
  const now = await page(
    ['One', 'By the writer.'],
    ['Two', 'Old source.'],
    ['Three'],
    ['Four', 'Final source.'],
  );
  const { 'docProps/custom.xml': stamp } = unzipSync(await withStamp(await htmlToDocx(sent), 'id', []));
  const { document, edits: tracked } = await imported(await htmlToDocx(edited), sent);
  for (const bytes of [await htmlToDocx(edited), await exportReview(document, tracked)]) {
    const file = zipped({ ...unzipSync(bytes), 'docProps/custom.xml': stamp });
    const { edits, warnings, acceptAll } = await imported(file, now, { from: 'document', closed: new Map() });
    assert.deepEqual(
      [await readPage(acceptAll()), edits.length, warnings],
      [
        'One[^1]. Two[^2]. Three[^3]. Four[^4]. [^1]: By the writer. [^2]: Old source, page 2. [^3]: From the colleague. [^4]: Final source.',
        2,
        [],
      ],
    );
  }
});

test('a comment on words of a note comes back on those words', async () => {
  const footnotes = note(1, 'First.') + note(2, p(commented(0, 'Second'), '.'));
  const body = p('One', mark(1), ' and two.', mark(2), ' End.');
  const { comments, document } = await imported(
    wordFile(body, { footnotes, comments: comment(0, 'Who?') }),
    FORMS.ours,
  );
  const bytes = await exportReview(document, [{ live: comments[0].live, text: 'Who?' }]);
  for (const each of [comments, (await imported(bytes, FORMS.ours)).comments])
    assert.deepEqual(
      each.map(({ comment: text, change }) => [text, change.spans[0].runs[0].text]),
      [['Who?', 'Second']],
    );
});

test('tracked notes are valid, and survive LibreOffice', async () => {
  const body = p('One', del(mark(1)), ' and', ins(mark(3), 'B'), ' two.', mark(2), ' End.');
  const footnotes =
    note(1, 'First.') + note(2, p(del('Second', 'C'), ins('Other', 'C'), '.')) + note(3, 'New.');
  const { edits, document } = await imported(wordFile(body, { footnotes }), FORMS.ours);
  const bytes = await exportReview(
    document,
    edits.map(({ live, author }) => ({ live, author, text: 'Why.' })),
  );
  assert.deepEqual(await validate(bytes, 'docx'), []);
  assert.match(unpack(bytes).body, /<w:del [^>]*>(?:(?!<\/w:del>).)*<w:footnoteReference/);
  assert.deepEqual(
    edits.map(({ author }) => author),
    ['A', 'B', 'C'],
  );
  // LibreOffice 7.4 mixes up the notes of any file in which a mark is a tracked deletion, so it gets the other two.
  const others = edits.slice(1).map(({ live, author }) => ({ live, author, text: 'Why.' }));
  const back = await imported(savedByLibreOffice([await exportReview(document, others)])[0], FORMS.ours);
  assert.deepEqual(
    back.edits.map(({ author, reason }) => `${author} ${reason}`),
    ['B Why.', 'C Why.'],
  );
  assert.equal(
    await readPage(back.acceptAll()),
    'One[^1] and[^2] two.[^3] End. [^1]: First. [^2]: New. [^3]: Other.',
  );
});
