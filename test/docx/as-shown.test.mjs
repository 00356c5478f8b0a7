// What a reader of a Word file sees arrives, or is named in a warning. What they do not see stays out.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import validate from '@ooxml-tools/validate';
import fc from 'fast-check';
import { strFromU8, unzipSync } from 'fflate';
import sharp from 'sharp';
import { docxToHtml, htmlToDocx } from '../../src/docx/index.ts';
import { withStamp } from '../../src/docx/version/add-stamp.ts';
import { check } from '../support/random-documents.mjs';
import { DATE, exportReview, imported } from './review-support.mjs';
import { exported } from './support.mjs';
import {
  GIF,
  cell,
  editedPicture,
  item,
  p,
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

const font = (name) => `<w:rFonts w:ascii="${name}" w:hAnsi="${name}"/>`;
const named = (id) => `<w:rStyle w:val="${id}"/>`;
const defined = (type, id, look, rest = '') =>
  `<w:style w:type="${type}" w:styleId="${id}"><w:name w:val="${id}"/>${rest}<w:rPr>${look}</w:rPr></w:style>`;
const sign = (type) => `<w:r><w:fldChar w:fldCharType="${type}"/></w:r>`;
const code = (text) => `<w:r><w:instrText xml:space="preserve">${text}</w:instrText></w:r>`;
const field = (instruction, result) =>
  sign('begin') + code(instruction) + (result ? sign('separate') + run(result) : '') + sign('end');
const prompt = (content) =>
  `<w:sdt><w:sdtPr><w:showingPlcHdr/></w:sdtPr><w:sdtContent>${content}</w:sdtContent></w:sdt>`;
const bullets = (...signs) =>
  signs
    .map(
      ([text, name = 'Arial'], at) =>
        `<w:abstractNum w:abstractNumId="${at}"><w:lvl w:ilvl="0"><w:numFmt w:val="bullet"/><w:lvlText w:val="${text}"/><w:rPr>${font(name)}</w:rPr></w:lvl></w:abstractNum><w:num w:numId="${at + 1}"><w:abstractNumId w:val="${at}"/></w:num>`,
    )
    .join('');
const inTable = (rows) => `<figure class="table"><table>${rows}</table></figure>`;

const PARTS = {
  styles: [
    defined('paragraph', 'Note', '<w:vanish/>'),
    defined('paragraph', 'Aside', '', '<w:basedOn w:val="Note"/>'),
    defined('paragraph', 'Lead', '<w:i/>'),
    defined('paragraph', 'Deck', '<w:i/><w:b/>', '<w:basedOn w:val="Lead"/>'),
    defined('paragraph', 'Repealed', '<w:strike/>'),
    defined('paragraph', 'Alarm', '<w:color w:val="FF0000"/>'),
    defined('paragraph', 'Heading4', '<w:b/><w:i/>'),
    defined('character', 'Stress', '<w:i/>'),
    defined('character', 'Greek', font('Symbol')),
    defined('character', 'Secret', '<w:vanish/>'),
    defined(
      'table',
      'Sums',
      '',
      ['firstRow', 'lastRow']
        .map((type) => `<w:tblStylePr w:type="${type}"><w:rPr><w:b/></w:rPr></w:tblStylePr>`)
        .join(''),
    ),
  ].join(''),
  numbering: bullets(['☐'], ['\uf0fe', 'Wingdings'], ['\uf0b7', 'Symbol']),
  footnotes: `<w:footnote w:id="1">${p('We would take 40k.')}</w:footnote>`,
  fontTable: '<w:font w:name="Knots"><w:charset w:val="02"/></w:font>',
  media: { a: GIF },
};

/** The body, its HTML, the warnings, and any parts that differ from `PARTS`. */
const CASES = {
  'symbol fonts': [
    p(
      run('m\uf06d£ μ', font('Symbol')),
      run('Jü', font('Wingdings')),
      run('R', font('Wingdings 2')),
      run('p', font('Wingdings 3')),
      run('a', font('Webdings')),
      run('4¬', font('ZapfDingbats')),
      run('l', font('MT Extra')),
    ),
    '<p>μμ≤ μ☺✓☑▲✔✔①ℓ</p>',
    'formatting-left-out',
  ],
  'a symbol font from a style, and a theme’s font over it': [
    p('5 ', run('m', named('Greek')), run('g', `${named('Greek')}<w:rFonts w:asciiTheme="minorHAnsi"/>`)),
    '<p>5 μg</p>',
  ],
  'symbol fonts that are not known': [
    p('<w:r><w:sym w:font="Marlett" w:char="F061"/></w:r>', run('k', font('Knots'))),
    '<p>□k</p>',
    'symbol-unknown symbol-unknown formatting-left-out',
  ],
  'text that a style hides': [
    p('Public', run('x', named('Secret'))) +
      styled(style('Aside') + item(3), 'no') +
      styled(style('Note'), 'no', run('Shown', '<w:vanish w:val="0"/>'), run(' twice', named('Secret'))),
    '<p>Public</p><p>Shown twice</p>',
    'hidden-left-out',
  ],
  'a hidden note, text box, picture and row': [
    p(
      'Public',
      `<w:r><w:rPr><w:vanish/></w:rPr><w:footnoteReference w:id="1"/><w:pict><w:txbxContent>${p('no')}</w:txbxContent></w:pict></w:r>`,
      picture('a', 'no').replace('descr', 'hidden="1" descr'),
    ) + table(row(['a']), row(['no'], '<w:hidden/>')),
    `<p>Public</p>${inTable('<tbody><tr><td>a</td></tr></tbody>')}`,
    'hidden-left-out',
  ],
  'the chain of styles': [
    styled(style('Lead'), 'a', run('b', named('Stress')), run('c', `${named('Stress')}<w:i/>`)) +
      styled(style('Deck'), 'd', run('e', '<w:b w:val="0"/>')) +
      styled(style('Repealed'), 'f') +
      styled(style('Heading4'), 'g', run('h', named('Stress'))),
    '<p><i>a</i>b<i>c</i></p><p><i><strong>d</strong>e</i></p><p><s>f</s></p><h4>g<i>h</i></h4>',
  ],
  'the file’s defaults, and its default style': [
    p('a') + styled(style('Plain'), 'b') + styled(style('Missing'), 'c'),
    '<p><strong><u>a</u></strong></p><p>b</p><p><strong><u>c</u></strong></p>',
    '',
    {
      styles: `<w:docDefaults><w:rPrDefault><w:rPr><w:b/></w:rPr></w:rPrDefault></w:docDefaults>${defined('paragraph" w:default="1', 'Normal', '<w:b/><w:u w:val="single"/>')}${defined('paragraph', 'Plain', '<w:b w:val="0"/>')}`,
    },
  ],
  'a table’s style': [
    table(
      '<w:tblPr><w:tblStyle w:val="Sums"/><w:tblLook w:val="0060"/></w:tblPr>',
      row(['a']),
      row(['b']),
      row(['c']),
    ),
    inTable(
      '<thead><tr><th>a</th></tr></thead><tbody><tr><td>b</td></tr><tr><td><strong>c</strong></td></tr></tbody>',
    ),
  ],
  'a colour from a style': [styled(style('Alarm'), 'a'), '<p>a</p>', 'formatting-left-out'],
  'a coloured cell': [
    table(row([cell('a', '<w:shd w:fill="FF0000"/>')])),
    inTable('<tbody><tr><td>a</td></tr></tbody>'),
    'formatting-left-out',
  ],
  capitals: [
    p(run('a', '<w:caps/>'), run('b', '<w:smallCaps/>')),
    '<p><span style="text-transform:uppercase;">a</span><span style="font-variant:small-caps;">b</span></p>',
  ],
  'the unused branch of a field, over paragraphs and a table': [
    p('Dear ', sign('begin'), code('IF 1 = 2 "x')) +
      table(row(['no'])) +
      p(field('MERGEFIELD Secret', 'no'), code('" "Sir"'), sign('separate'), 'Sir', sign('end'), ',') +
      p('Next'),
    '<p>Dear Sir,</p><p>Next</p>',
  ],
  'a field that is never closed': [p('a', sign('begin'), code('IF')) + p('b'), '<p>a</p><p>b</p>'],
  'fields that show something else than their result': [
    p(
      field('SET price 40', '40'),
      field('XE "no"'),
      field('SYMBOL 109 \\f "Symbol"'),
      field('MACROBUTTON None Sign here'),
      field('DATE'),
    ),
    '<p>μSign here</p>',
    'field-left-out',
  ],
  placeholders: [
    p('Name: ', prompt(run('Click here'))) + table(`<w:tr>${cell('a')}${prompt(cell('Click here'))}</w:tr>`),
    `<p>Name:</p>${inTable('<tbody><tr><td>a</td><td></td></tr></tbody>')}`,
    'placeholder-left-out',
  ],
  'a control that is bound to data': [
    p(
      ...['name', 'none'].map(
        (name) =>
          `<w:sdt><w:sdtPr><w:dataBinding w:xpath="/ns0:customXml[1]/ns0:${name}"/><w:text/></w:sdtPr><w:sdtContent>${run(' old')}${run(' text')}</w:sdtContent></w:sdt>`,
      ),
    ),
    '<p>new old text</p>',
    '',
    { customXml: '<name>new</name><none/>' },
  ],
  'a drop cap': [styled('<w:framePr w:dropCap="drop"/>', 'D') + p('rop cap'), '<p>Drop cap</p>'],
  'a task list': [
    styled(item(1), 'open') + styled(item(2), 'done') + styled(item(3), 'plain'),
    '<ul><li>☐ open</li><li>☑ done</li><li>plain</li></ul>',
  ],
  ruby: [
    p(
      `<w:r><w:ruby><w:rt>${run('やま')}</w:rt><w:rubyBase>${run('山')}</w:rubyBase></w:ruby></w:r>`,
      field('EQ \\* jc2 \\o\\ad(\\s\\up 9(かわ),川)'),
    ),
    '<p><ruby>山<rt>やま</rt></ruby><ruby>川<rt>かわ</rt></ruby></p>',
  ],
  'a shape in a group with a text box': [
    p(
      'a',
      `<w:r><w:drawing><wps:wsp/><wps:wsp><w:txbxContent>${p('b')}</w:txbxContent></wps:wsp></w:drawing></w:r>`,
    ),
    '<p>a</p><p>b</p>',
    'object-left-out text-box-moved',
  ],
  'columns and a watermark': [
    `${p('a')}<w:sectPr><w:cols w:num="2"/></w:sectPr>`,
    '<p>a</p>',
    'layout-left-out header-left-out',
    { header: p('<w:r><w:pict><v:shape><v:textpath string="DRAFT"/></v:shape></w:pict></w:r>') },
  ],
};

for (const [name, [body, html, codes = '', parts]] of Object.entries(CASES))
  test(`as a reader sees it: ${name}`, async () => {
    const result = await docxToHtml(wordFile(body, { ...PARTS, ...parts }));
    assert.deepEqual([result.html, result.warnings.map(({ code }) => code).join(' ')], [html, codes]);
  });

/** Four pixels by two, each with its number as its grey. */
const NUMBERED = await sharp(Uint8Array.of(0, 1, 2, 3, 4, 5, 6, 7), {
  raw: { width: 4, height: 2, channels: 1 },
})
  .png()
  .toBuffer();

async function picturesIn(bytes) {
  const { html } = await docxToHtml(bytes);
  const rowsOf = async ([, base64]) => {
    const { data, info } = await sharp(Buffer.from(base64, 'base64'))
      .extractChannel(0)
      .raw()
      .toBuffer({ resolveWithObject: true });
    return data
      .join('')
      .match(new RegExp(`.{${info.width}}`, 'g'))
      .join(' ');
  };
  return Promise.all(Array.from(html.matchAll(/base64,([^"]*)/g), rowsOf));
}

test('a picture has only the pixels that Word shows, turned as there', async () => {
  const body = p(
    editedPicture('a', 'r="50000"'),
    editedPicture('a', 'l="25%" t="50%" b="-10000"'),
    editedPicture('a', 'r="25000"', 'rot="5400000" flipH="1"'),
    '<w:r><w:pict><v:shape><v:imagedata r:id="a" cropleft="49152f"/></v:shape></w:pict></w:r>',
    picture('a', 'Whole'),
  );
  assert.deepEqual(await picturesIn(wordFile(body, { media: { a: NUMBERED } })), [
    '01 45',
    '567',
    '62 51 40',
    '3 7',
    '0123 4567',
  ]);
});

test('a picture that cannot be cropped is left out', async () => {
  const { html, warnings } = await docxToHtml(
    wordFile(p(editedPicture('a', 'r="50000"')), { media: { a: NUMBERED.subarray(0, 20) } }),
  );
  assert.deepEqual([html, warnings.map(({ code }) => code)], ['<p>Beds</p>', ['image-unreadable']]);
});

test('a picture that the page crops is cropped in Word', async () => {
  const styles = [
    'width:40px;height:40px;object-fit:cover',
    'width:40px;aspect-ratio:1/1;object-fit:cover;object-position:right',
    'clip-path:inset(50% 0 0 25%)',
    'object-view-box:inset(0 3px 0 0)',
    'width:40px;height:40px',
  ];
  const html = styles.map(
    (css) => `<img src="data:image/png;base64,${NUMBERED.toString('base64')}" style="${css}">`,
  );
  assert.deepEqual(await picturesIn(await htmlToDocx(html.join(''))), [
    '12 56',
    '23 67',
    '567',
    '0 4',
    '0123 4567',
  ]);
});

test('ruby, capitals and form controls are exported as a reader sees them', async () => {
  const { bytes } = await exported(
    '<p><ruby>漢<rp>(</rp><rt>かん</rt><rp>)</rp>字<rt>じ</rt></ruby>と<ruby><rb>東</rb><rb>京</rb><rt>とう</rt><rt>きょう</rt></ruby></p>' +
      '<p><span style="text-transform:uppercase">a</span> <input type=checkbox checked>b <input value=c> <select><option>no<option selected>d</select></p>',
  );
  assert.deepEqual(await validate(bytes, 'docx'), []);
  assert.equal(
    (await docxToHtml(bytes)).html,
    '<p><ruby>漢<rt>かん</rt></ruby><ruby>字<rt>じ</rt></ruby>と<ruby>東<rt>とう</rt></ruby><ruby>京<rt>きょう</rt></ruby></p>' +
      '<p><span style="text-transform:uppercase;">a</span> ☒ b c d</p>',
  );
});

test('a date goes out as the clock showed it and as the true time, and comes in as the true time', async (t) => {
  const { TZ } = process.env;
  t.after(() => (TZ === undefined ? delete process.env.TZ : (process.env.TZ = TZ)));
  process.env.TZ = 'Asia/Tokyo';
  const { document, edits } = await imported(await htmlToDocx('<p>A new roof.</p>'), '<p>An old roof.</p>');
  const bytes = await withStamp(
    await exportReview(document, [{ live: edits[0].live, text: 'Why' }]),
    'id',
    [],
  );
  assert.deepEqual(await validate(bytes, 'docx'), []);
  const parts = unzipSync(bytes);
  const xml = strFromU8(parts['word/document.xml']);
  assert.match(xml, /w:date="2024-05-06T16:08:09Z" w16du:dateUtc="2024-05-06T07:08:09Z"/);
  const { changes, comments } = await docxToHtml(bytes);
  assert.deepEqual([changes[0].date, comments[0].date], [DATE, DATE]);
  const stripped = zipped({ ...parts, 'word/document.xml': xml.replace(/ w16du:dateUtc="[^"]*"/g, '') });
  assert.equal((await imported(stripped, '<p>An old roof.</p>')).edits[0].date, DATE, 'as from LibreOffice');
});

test('a file with odd values and missing elements in any part is read and compared, or refused', async () => {
  const VALUES = [
    '',
    '-1',
    '0',
    '1e99',
    '99999999999',
    'NaN',
    '__proto__',
    'constructor',
    '&lt;script&gt;',
    'Symbol',
    'end',
    'separate',
  ];
  const body =
    Object.values(CASES)
      .map(([own]) => own)
      .join('') + p(editedPicture('b', 'l="1" r="50000"', 'rot="5400000"'));
  const whole = wordFile(body, { ...PARTS, media: { a: GIF, b: NUMBERED } });
  const { html } = await docxToHtml(whole);
  const sample = partsWith(body, { ...PARTS, media: { a: GIF, b: NUMBERED } });
  sample['docProps/custom.xml'] = strFromU8(
    unzipSync(await withStamp(whole, 'id', []))['docProps/custom.xml'],
  );
  sample['_rels/.rels'] = sample['_rels/.rels'].replace(
    /<Relationship .*?>/,
    '$&<Relationship Id="c" Type="/custom-properties" Target="docProps/custom.xml"/>',
  );
  const names = [
    'word/document.xml',
    'word/document.xml',
    'word/styles.xml',
    'word/numbering.xml',
    'docProps/custom.xml',
  ];
  const changes = fc.array(
    fc.tuple(fc.constantFrom(...names), fc.nat(), fc.nat(2), fc.constantFrom(...VALUES)),
    { minLength: 5, maxLength: 40 },
  );
  await check(Number(process.env.TEST_CASES ?? 25), changes, async (list) => {
    const parts = { ...sample };
    for (const [name, nth, how, value] of list) {
      const patterns = name.includes('custom')
        ? [/(?<=<vt:lpwstr>[^<]*)[.!|/()]\w*/g]
        : [/(?<= (?!xmlns)[\w:]+=")[^"]*/g, /<\w+:[^>]*\/>/g, /(?<=>)[^<>]+/g];
      const all = [...parts[name].matchAll(patterns[how % patterns.length])];
      const found = all[nth % all.length];
      const put = name.includes('custom') ? '!|/()'.charAt(nth % 7) : how === 1 ? '' : value;
      if (found)
        parts[name] =
          parts[name].slice(0, found.index) + put + parts[name].slice(found.index + found[0].length);
    }
    const bytes = zipped(parts, { level: 0 });
    const result = await docxToHtml(bytes).catch((error) =>
      assert.equal(error.name, 'RteError', error.stack),
    );
    if (!result) return;
    assert.doesNotMatch(result.html, /<script|undefined|="NaN"/);
    (
      await imported(bytes, html.replace('Public', 'Open'), { from: 'document', closed: new Map() })
    ).acceptAll();
  });
});
