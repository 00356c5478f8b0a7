import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import fc from 'fast-check';
import { strFromU8, unzipSync } from 'fflate';
import { docxToHtml, htmlToDocx } from '../../src/docx/index.ts';
import { check } from '../support/random-documents.mjs';
import { imported } from './review-support.mjs';
import {
  GIF,
  by,
  comment,
  commented,
  del,
  end,
  ins,
  p,
  partsWith,
  picture,
  row,
  styled,
  table,
  wordFile,
  zipped,
} from './word-files.mjs';

const good = wordFile(p('Some text'));
const withMain = (xml) => zipped({ ...partsWith(''), 'word/document.xml': xml });

/** The start of a compound file, and a directory entry for one stream. */
const compound = (stream) =>
  Buffer.concat([
    Buffer.from('d0cf11e0a1b11ae1', 'hex'),
    Buffer.alloc(632),
    Buffer.from(stream, 'utf16le'),
    Buffer.alloc(99),
  ]);

/** With a field of the directory's entry for the main part set to another number. */
function restated(bytes, offset, number) {
  const copy = Buffer.from(bytes);
  copy.writeUInt32LE(number, copy.lastIndexOf('word/document.xml') - 46 + offset);
  return copy;
}

const REFUSALS = [
  ['an old .doc', () => compound('WordDocument'), 'docx-old-format', /Word 97/],
  ['an encrypted file', () => compound('EncryptedPackage'), 'docx-encrypted', /password/],
  ['a truncated file', () => good.subarray(0, -30), 'docx-truncated', /cut short/],
  ['an empty file', () => new Uint8Array(), 'not-docx', /empty/],
  ['a renamed PDF', () => Buffer.from('%PDF-1.7'), 'not-docx', /PDF/],
  ['renamed RTF', () => Buffer.from('{\\rtf1 x}'), 'not-docx', /Rich Text/],
  ['a renamed OpenDocument', () => zipped({ 'content.xml': '<a/>' }), 'not-docx', /OpenDocument/],
  [
    'a renamed workbook',
    () => zipped({ '_rels/.rels': partsWith('')['_rels/.rels'].replace('word/document', 'xl/workbook') }),
    'not-docx',
    /Excel/,
  ],
  ['a wrong checksum', () => restated(good, 16, 1), 'docx-damaged', /cannot be unpacked/],
  ['XML that stops', () => withMain('<document><body><p>'), 'docx-damaged', /well-formed/],
  ['tags that cross', () => withMain('<document><body><p></body></document>'), 'docx-damaged', /well-formed/],
  [
    'an entity',
    () => withMain('<!DOCTYPE d [<!ENTITY e "x">]><document><body>&e;</body></document>'),
    'docx-damaged',
    /document type/,
  ],
  ['deep nesting', () => wordFile('<w:sdt>'.repeat(100_000)), 'document-too-deep', /200/],
  [
    'too many parts',
    () => zipped(Object.fromEntries(Array.from({ length: 10_001 }, (_, at) => [`p${at}`, ''])), { level: 0 }),
    'document-too-large',
    /10,000 parts/,
  ],
  ['a stated size past the limit', () => restated(good, 24, 300e6), 'document-too-large', /200 MB/],
  ['too much markup', () => restated(good, 24, 61e6), 'document-too-large', /60 MB/],
  [
    'more bytes than were stated',
    () => restated(wordFile(' '.repeat(5e6)), 24, 2000),
    'docx-damaged',
    /cannot be unpacked/,
  ],
  [
    'one picture shown very often',
    () =>
      wordFile(p(picture('a', '').repeat(201)), { media: { a: Buffer.concat([GIF, Buffer.alloc(1e6)]) } }),
    'document-too-large',
    /pictures/,
  ],
  ['endless properties', () => wordFile(styled('<w:bidi/>'.repeat(201))), 'docx-damaged', /200 properties/],
  [
    'one long link on very many runs',
    () =>
      wordFile(p(`<w:hyperlink r:id="a"><w:r>${'<w:tab/>'.repeat(8000)}</w:r></w:hyperlink>`), {
        links: { a: 'x'.repeat(8000) },
      }),
    'document-too-large',
    /links/,
  ],
  ['a path in place of the bytes', () => 'report.docx', 'invalid-argument', /File, a Blob/],
];

for (const [name, make, code, message] of REFUSALS)
  test(`${name} is refused as ${code}`, () =>
    assert.rejects(docxToHtml(make()), { name: 'RteError', code, message }));

const RUNS = Number(process.env.RUNS ?? 60);
const report = readFileSync(new URL('report.html', import.meta.url), 'utf8').replace(
  'PICTURE',
  `data:image/gif;base64,${GIF.toString('base64')}`,
);
const tracked =
  p('One ', del('two'), ins('three'), commented(1, ' four')) +
  styled(end('ins'), 'five ') +
  styled(end('del'), 'six') +
  p(picture('a', 'Beds'), 'seven') +
  table(
    row(['a', 'b']),
    row([ins('c'), ins('d')], `<w:ins ${by()}/>`),
    row([del('e'), del('f')], `<w:del ${by()}/>`),
  ) +
  styled(end('del'), del('eight'));
const samples = [
  await htmlToDocx(report, { onWarning() {} }),
  wordFile(tracked, { comments: comment(1, 'Why?'), media: { a: GIF } }),
];
const refusal = (error) => assert.equal(error.name, 'RteError', error.stack);
const places = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 6 });

test('a file with changed bytes is refused with a reason, or read as it was', async () => {
  const { html } = await docxToHtml(samples[1]);
  await check(RUNS, places, async (changes) => {
    const bytes = samples[1].slice();
    for (const [at, , value] of changes) bytes[at % bytes.length] = value;
    const result = await docxToHtml(bytes).catch(refusal);
    // A part whose name is hit is missing, and a picture then leaves its alt text.
    if (result) assert.equal(result.html.replace(/<img[^>]*>/, 'Beds'), html.replace(/<img[^>]*>/, 'Beds'));
  });
});

test('a file with elements moved, doubled, dropped and given odd values is read and compared', async () => {
  const VALUES = [
    '',
    '-1',
    '0',
    '99999999999',
    'NaN',
    '__proto__',
    '&lt;script&gt;',
    'javascript:x',
    'restart',
  ];
  const originals = await Promise.all(samples.map(async (bytes) => (await docxToHtml(bytes)).html));
  await check(RUNS, fc.nat(3), places, async (pick, changes) => {
    const parts = unzipSync(samples[Math.min(pick, 1)]);
    let xml = strFromU8(parts['word/document.xml']);
    for (const [first, second, how] of changes) {
      const any = (pattern, number) => ((all) => all[number % all.length])([...xml.matchAll(pattern)]);
      const elements = /<(w:(?:r|p|tc|tr|ins|del))\b[^>]*(?<!\/)>(?:(?!<\1\b).)*?<\/\1>|<w:\w+[^>]*\/>/gs;
      const [found, place] = [
        any(how % 3 ? elements : /(?<= \w+:(?:val|id|date|embed)=")[^"]*/g, first),
        any(/(?<=<\/w:\w+>)(?!$)/g, second),
      ];
      if (!found || !place) continue;
      if (how % 3 === 2) xml = xml.slice(0, place.index) + found[0] + xml.slice(place.index);
      else
        xml =
          xml.slice(0, found.index) +
          (how % 3 ? '' : VALUES[second % VALUES.length]) +
          xml.slice(found.index + found[0].length);
    }
    const bytes = zipped({ ...parts, 'word/document.xml': xml }, { level: 0 });
    assert.doesNotMatch((await docxToHtml(bytes)).html, /<script|="javascript|undefined|NaN"/);
    (await imported(bytes, changes.length % 2 ? originals[Math.min(pick, 1)] : undefined)).acceptAll();
  });
});
