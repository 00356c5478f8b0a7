import assert from 'node:assert/strict';
import { test } from 'node:test';
import validate from '@ooxml-tools/validate';
import fc from 'fast-check';
import { docxToHtml } from '../../src/docx/index.ts';
import { isHarmlessAttribute } from '../../src/edits/changes/harmless.ts';
import { formatted } from '../../src/numbering/formats.ts';
import { labelStyleOf } from '../../src/numbering/markup.ts';
import { readScheme, writeScheme } from '../../src/numbering/scheme.ts';
import { SEED } from '../support/seed.mjs';
import {
  bookmark,
  definition,
  field,
  fieldStart,
  level,
  linesIn,
  linesOfText,
  list,
  paragraphStyle,
  sign,
  startAt,
  wholeFile,
} from './numbering-support.mjs';
import { all, exported } from './support.mjs';
import { del, end, ins, item, p, run, savedByLibreOffice, style, styled, table, row } from './word-files.mjs';

const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const read = (body, parts, options) => docxToHtml(wholeFile(body, parts), options);
const labelsOf = async (...file) =>
  linesIn((await read(...file)).html).map((line) => line.replace(/ ?x$/, ''));
/** Paragraphs from pairs of digits: the list, and the level. */
const items = (pairs) => pairs.replace(/(\d)(\d) ?/g, (_, id, at) => styled(item(id, at), 'x'));

const CONTRACT = {
  numbering:
    definition(
      0,
      level(0, 'decimal', '%1.', '<w:pStyle w:val="Heading1"/>'),
      level(1, 'decimal', '%1.%2'),
      level(2, 'lowerLetter', '(%3)'),
    ) + list(1, 0),
  styles:
    paragraphStyle('Heading1', 'heading 1', '<w:numPr><w:numId w:val="1"/></w:numPr>') +
    paragraphStyle('Own', 'Own', '', '<w:basedOn w:val="Heading1"/>') +
    paragraphStyle('Title', 'Title', ''),
};
const heading = (...content) => styled(style('Heading1'), ...content);
const entry = (name, text, page) =>
  `<w:hyperlink w:anchor="${name}">${run(text)}<w:r><w:tab/></w:r>${field(`PAGEREF ${name} \\h`, page)}</w:hyperlink>`;
const contract =
  styled(style('Title'), 'Agreement') +
  p(fieldStart('TOC \\o "1-2" \\h \\z \\u'), entry('_Toc1', '1. Payment', '1')) +
  p(entry('_Toc2', '2. Liability', '2')) +
  p(sign('end')) +
  heading(bookmark('_Toc1', 'Payment'), bookmark('_Ref1', '')) +
  styled(item(1, 1), 'Fees are due:') +
  styled(item(1, 2), bookmark('_Ref2', 'monthly')) +
  p('A remark.') +
  styled(item(1, 2), 'or as in ', field('REF _Ref2 \\r \\h', '(a)')) +
  styled(style('Own'), bookmark('_Toc2', 'Liability')) +
  styled(item(1, 1), 'See ', field('REF _Ref2 \\w \\h', '1.1(a)'), ' in ', field('REF _Ref1', 'Payment'));

test('a contract comes in with its numbers, references and contents', async () => {
  const result = await read(contract, CONTRACT);
  const scheme = 'data-numbering="%1.|%1.%2|(%3);lowerLetter"';
  const shown = (label) => `style="list-style-type:'${label} ';"`;
  const numbered = (label) =>
    `${scheme} ${shown(label).replace('"', '"display:list-item;list-style-position:inside;')}`;
  assert.equal(
    result.html,
    `<h1 data-unlisted="true">Agreement</h1><nav role="doc-toc" data-levels="1-2"><ol style="list-style-type:none;">
<li><a href="#_Toc1">1. Payment</a></li><li><a href="#_Toc2">2. Liability</a></li></ol></nav>
<h1 id="_Toc1" ${numbered('1.')}>Payment</h1>
<ol ${scheme} data-level="2"><li ${shown('1.1')}>Fees are due:<ol><li id="_Ref2" ${shown('(a)')}>monthly</li></ol></li></ol>
<p>A remark.</p>
<ol ${scheme} data-level="3"><li ${shown('(b)')}>or as in <a href="#_Ref2" data-reference="relative">(a)</a></li></ol>
<h1 id="_Toc2" ${numbered('2.')}>Liability</h1>
<ol ${scheme} data-level="2"><li ${shown('2.1')}>See <a href="#_Ref2" data-reference="full">1.1(a)</a> in 
<a href="#_Toc1" data-reference="text">Payment</a></li></ol>`.replaceAll('\n', ''),
  );
  assert.deepEqual(codesOf(result), []);
});

test('it goes back as Word’s numbering and fields, and comes in again the same', async () => {
  const { html } = await read(contract, CONTRACT);
  const { bytes, body, part, texts, warnings } = await exported(html);
  assert.deepEqual(await validate(Buffer.from(bytes), 'docx'), []);
  assert.deepEqual(all(body, /<w:instrText>(.*?)</g), [
    'TOC \\o &quot;1-2&quot; \\h \\z \\u',
    'REF _Ref2 \\r \\h',
    'REF _Ref2 \\w \\h',
    'REF _Toc1 \\h',
  ]);
  assert.deepEqual(texts.slice(0, 5), [
    'Agreement',
    '1. Payment',
    '2. Liability',
    'Payment',
    'Fees are due:',
  ]);
  assert.match(body, /w:name="_Toc1"[^>]*><w:r>(?:(?!<\/w:p>).)*Payment<\/w:t><\/w:r><w:bookmarkEnd/);
  assert.match(part('word/styles.xml'), /w:styleId="Heading1">(?:(?!<\/w:style>).)*<w:numId w:val="\d+"/);
  assert.deepEqual(warnings, []);
  assert.equal((await docxToHtml(bytes)).html, html);
});

const three = (second = '', third = '') =>
  definition(
    0,
    level(0, 'upperRoman', '%1.'),
    level(1, 'lowerLetter', '%1.%2', second),
    level(2, 'decimal', '(%3)', third),
  ) + list(1, 0);

// LibreOffice 7.4 has none of these rules, so the right values are from the standard, ECMA-376 §17.9.
for (const [name, numbering, pairs, labels] of [
  ['legal numbering', three('<w:isLgl/>'), '10 11 10 11', 'I. 1.1 II. 2.1'],
  ['a level that never restarts', three('<w:lvlRestart w:val="0"/>'), '10 11 10 11', 'I. I.a II. II.b'],
  [
    'a level that only the first restarts',
    three('', '<w:lvlRestart w:val="1"/>'),
    '10 11 12 11 12 10 12',
    'I. I.a (1) I.b (2) II. (1)',
  ],
  [
    'an overridden start, at each restart',
    three() + list(2, 0, startAt(1, 4)),
    '10 21 10 21',
    'I. I.d II. II.d',
  ],
])
  test(`numbers follow Word in ${name}, in and out`, async () => {
    assert.equal((await labelsOf(items(pairs), { numbering })).join(' '), labels);
    const { html } = await read(items(pairs), { numbering });
    const { bytes } = await exported(html);
    assert.deepEqual(await validate(Buffer.from(bytes), 'docx'), []);
    assert.equal((await docxToHtml(bytes)).html, html);
  });

const FORMATS =
  'decimal decimalZero lowerLetter upperLetter lowerRoman upperRoman ordinal cardinalText'.split(' ');
const textAt = (at) =>
  fc.constantFrom(`%${at + 1}.`, `(%${at + 1})`, `Art. %${at + 1}:`, ['%1', '%1.%2', '%1.%2.%3'][at]);
const levelAt = (at) =>
  fc
    .tuple(fc.constantFrom(...FORMATS), textAt(at), fc.constantFrom(1, 1, 3))
    .map(([format, text, start]) => level(at, format, text, '', start));
const levels = fc.tuple(levelAt(0), levelAt(1), levelAt(2));
const randomFile = fc
  .tuple(
    levels,
    levels,
    fc.array(fc.tuple(fc.constantFrom(0, 1, 1, 1, 2, 3, 4), fc.nat(2), fc.nat(5)), {
      minLength: 8,
      maxLength: 14,
    }),
  )
  .map(([first, second, paragraphs]) => ({
    numbering:
      definition(0, ...first) +
      definition(1, ...second) +
      list(1, 0) +
      list(2, 0) +
      list(3, 0, startAt(0, 5)) +
      list(4, 1),
    // Before the first number on the top level, LibreOffice 7.4 ignores a list's overridden start, unlike Word.
    body: [[2, 0, 1], ...paragraphs]
      .map(([id, at, kind], nth) =>
        styled(`${item(id, at)}${kind ? '' : `<w:outlineLvl w:val="${at}"/>`}`, `Words ${nth}`),
      )
      .join(''),
  }));

test('random files have the numbers that LibreOffice shows, and so have their exports', async () => {
  const files = fc
    .sample(randomFile, { seed: SEED, numRuns: Number(process.env.TEST_CASES ?? 8) })
    .map(({ body, numbering }) => wholeFile(body, { numbering }));
  files.push(
    wholeFile(
      contract.replace(
        /<w:p><w:pPr><\/w:pPr><w:r><w:fldChar.*?"end"\/><\/w:r><\/w:p>(?=<w:p><w:pPr><w:pStyle)/,
        '',
      ),
      CONTRACT,
    ),
  );
  const [shown, exports] = [[], []];
  for (const file of files) {
    const { html } = await docxToHtml(file);
    shown.push(linesIn(html));
    exports.push((await exported(html)).bytes);
  }
  const theirs = savedByLibreOffice([...files, ...exports], 'txt').map(linesOfText);
  assert.deepEqual(shown, theirs.slice(0, files.length));
  assert.deepEqual(shown, theirs.slice(files.length));
});

test('a count goes on through tables, empty headings and paragraphs with no visible number', async () => {
  const numbering = definition(0, level(0, 'none', ''), level(1, 'decimal', '%2)')) + list(1, 0);
  const body = items('11') + table(row([`<w:tc>${items('11')}</w:tc>`])) + items('10 11');
  assert.deepEqual(await labelsOf(body, { numbering }), ['1)', '2)', '', '1)']);
  assert.deepEqual(await labelsOf(heading() + heading('x'), CONTRACT), ['1.', '2.']);
});

test('a rule after a list or a quote stands outside it', async () => {
  const rule = styled('<w:pBdr><w:bottom w:val="single"/></w:pBdr>');
  const numbering = definition(0, level(0, 'decimal', '%1.')) + list(1, 0);
  const { html } = await read(items('10') + rule + styled(style('Quote'), 'q') + rule, { numbering });
  assert.equal(html, '<ol><li>x</li></ol><hr><blockquote><p>q</p></blockquote><hr>');
});

test('a colleague’s suggestion may have numbering, but no other style or link by way of it', () => {
  const label = (css) => isHarmlessAttribute('htmlLiAttributes', { styles: { 'list-style-type': css } });
  const entry = (href) => isHarmlessAttribute('entries', [{ depth: 0, href, text: 'A' }]);
  const display = (css) =>
    isHarmlessAttribute('htmlH2Attributes', {
      attributes: { 'data-numbering': '%1' },
      styles: { display: css },
    });
  assert.deepEqual([label(labelStyleOf("(a);'")), entry('#a'), display('list-item')], [true, true, true]);
  assert.deepEqual(
    [label("'';position:fixed;x:''"), entry('javascript:x'), display('none')],
    [false, false, false],
  );
});

test('each version of a tracked file has its own numbers and references', async () => {
  const body =
    styled(style('Heading1') + end('ins'), ins('New')) +
    heading(bookmark('_Ref1', 'Old')) +
    p(field('REF _Ref1 \\r \\h', del('1') + ins('2')));
  for (const [trackedChanges, lines] of [
    ['reject', ['1. Old', '1']],
    ['accept', ['1. New', '2. Old', '2']],
  ]) {
    const result = await read(body, CONTRACT, { trackedChanges });
    assert.deepEqual([linesIn(result.html), codesOf(result)], [lines, []]);
  }
});

test('what is shown otherwise than in the file is named in a warning', async () => {
  const numbering = definition(0, level(0, 'thaiCounting', '%1)')) + list(1, 0);
  assert.match(
    (await read(items('10'), { numbering })).warnings[0].message,
    /“thaiCounting” are shown in digits/,
  );
  const stale = await read(
    contract.replace('>1.1(a)<', '>4.2(c)<').replace('2. Liability', '2. Fault'),
    CONTRACT,
  );
  assert.equal(stale.html, (await read(contract, CONTRACT)).html);
  assert.deepEqual(codesOf(stale), ['reference-updated', 'contents-updated']);
});

test('a reference to a few words, to nothing or with other switches keeps its text', async () => {
  const body =
    heading('The ', bookmark('part', 'Fees')) +
    p(field('REF part', 'Fees'), field('REF gone \\r', ' 7'), field('REF part \\r \\p', ' 1 above'));
  assert.match((await read(body, CONTRACT)).html, /<p>Fees 7 1 above<\/p>$/);
  const { body: xml } = await exported('<p><a href="#gone" data-reference="full">7</a></p>');
  assert.doesNotMatch(xml, /fldChar/);
});

test('a table of contents takes no other text with it', async () => {
  const start = fieldStart('TOC \\o "1-1"');
  const linesOf = async (body) => linesIn((await read(body + heading('A'), CONTRACT)).html);
  assert.deepEqual(await linesOf(p('Lead', start, 'Old') + p(sign('end'), 'Rest')), [
    'Lead',
    '1. A',
    'Rest',
    '1. A',
  ]);
  assert.deepEqual(await linesOf(p(start, 'Never') + p('ends')), ['Never', 'ends', '1. A']);
  assert.deepEqual(await linesOf(p('<w:fldSimple w:instr="TOC"/>')), ['1. A', '1. A']);
  assert.deepEqual(await linesOf(p(field('TOC \\h \\c "Figure"', entry('f', 'Figure 1', '3')))), [
    'Figure 1',
    '1. A',
  ]);
});

test('another program’s table of contents is a field too, if it only links to headings', async () => {
  const page = (more) =>
    `<nav role="doc-toc"><p>Contents</p><ul><li><a href="#a">A</a>${more}</li></ul></nav><h2 id="a">A</h2>`;
  const { body, texts } = await exported(page(''));
  assert.deepEqual([all(body, /TOC \\o &quot;(...)/g), texts], [['2-2'], ['Contents', 'A', 'A']]);
  assert.deepEqual((await exported(page(' by me'))).texts, ['Contents', 'A by me', 'A']);
});

test('formats are written as Word writes them', () => {
  const cases = {
    lowerLetter: [28, 'bb'],
    upperRoman: [1994, 'MCMXCIV'],
    ordinal: [112, '112th'],
    cardinalText: [121, 'One hundred twenty-one'],
    ordinalText: [12, 'Twelfth'],
    decimalZero3: [7, '007'],
    chineseCounting: [21, '二十一'],
    hebrew1: [15, 'טו'],
    chicago: [6, '††'],
  };
  for (const [format, [count, text]] of Object.entries(cases)) assert.equal(formatted(count, format), text);
});

test('any string is a scheme, and is written so that it reads the same', () => {
  const text = fc.string({
    unit: fc.constantFrom(...'%1 %2 | ; \\ a . start= restart= 0 9 legal none'.split(' ')),
  });
  const readsAgain = (given) =>
    assert.deepEqual(readScheme(writeScheme(readScheme(given))), readScheme(given));
  fc.assert(fc.property(text, readsAgain), { seed: SEED });
});

test('damaged numbering and fields lose no words, form no markup and export validly', async () => {
  const values = [
    '',
    '-1',
    '99999999999',
    'NaN',
    '%9%9%0',
    "&lt;b&gt;&quot;';x:url(y)\\",
    '__proto__',
    '|;',
    'bullet',
  ];
  const damage = fc.array(fc.tuple(fc.nat(), fc.constantFrom(undefined, ...values)), {
    minLength: 1,
    maxLength: 6,
  });
  const damaged = (xml, steps) =>
    steps.reduce((text, [place, value]) => {
      const found = [
        ...text.matchAll(value === undefined ? /<w:[^<>]*\/>/g : /(?<=w:(?:val|ilvl|name)=")[^"]*/g),
      ];
      const { index, 0: old } = found[place % found.length];
      return text.slice(0, index) + (value ?? '') + text.slice(index + old.length);
    }, xml);
  const cases = fc.sample(fc.tuple(damage, damage), {
    seed: SEED,
    numRuns: Number(process.env.TEST_CASES ?? 60),
  });
  let whole = '';
  for (const [inBody, inNumbering] of cases) {
    const { html } = await read(damaged(contract, inBody), {
      ...CONTRACT,
      numbering: damaged(CONTRACT.numbering, inNumbering),
    });
    for (const words of ['Agreement', 'Fees are due:', 'monthly', 'A remark.', 'Liability'])
      assert.ok(html.includes(words), `"${words}" is not in ${html}`);
    assert.doesNotMatch(html, /<b>|style="[^"]*;x:url/);
    whole += html.replaceAll('data-numbering', `data-sequence="${whole.length}" $&`);
  }
  assert.deepEqual(await validate(Buffer.from((await exported(whole)).bytes), 'docx'), []);
});
