// What programs other than ours make of the files.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import validate from '@ooxml-tools/validate';
import { parse } from 'parse5';
import { need, programs } from '../support/programs.mjs';
import { exported, imageUri } from './support.mjs';

const picture = await imageUri(3000, 1000);
const dirty = 'one\u0002 two\vthree\ffour\tfive';
const fixtures = {
  report: readFileSync(new URL('report.html', import.meta.url), 'utf8').replace('PICTURE', picture),
  lists: `<ol><li>a<li>b</ol><ol><li>c</ol><ol start="5"><li>d<li>e</ol><ol reversed><li>f<li>g</ol>
    <ol type="I"><li>h<li value="9">i<li>j</ol><ol><li>k<ol><li>l</ol><ol><li>m</ol><li>n<ol><li>o</ol></ol>
    <ol><li>p</li><ol><li>q<li>r</ol><li>s</ol>`,
  awkward: `<p>${dirty} <img alt="${dirty}" title="${dirty}" src="${picture}" width="33.3%"><b>open <i>tags<p>go</b> on
    <a href="https://example.org/a b%zz"><img src="${picture}" width="20"> linked</a> <a href="ü ß.html">near</a>
    <table><tr><td colspan=100>wide<tr><td rowspan=9><table><td>inner</table><td><ul><li>listed</ul><tr></table>
    ${'<ul><li>deep '.repeat(12)}${'</ul>'.repeat(12)}<li>stray<li><blockquote><h3>quoted</h3><hr></blockquote>`,
  empty: '',
};

const folder = mkdtempSync(join(tmpdir(), 'rte-'));
const pathOf = (name, ending) => join(folder, `${name}.${ending}`);
const textIn = (node) =>
  node.nodeName === 'head' ? '' : (node.value ?? node.childNodes?.map(textIn).join(' ') ?? '');

before(async () => {
  for (const [name, html] of Object.entries(fixtures))
    writeFileSync(pathOf(name, 'docx'), (await exported(html, { title: dirty })).bytes);
  need(programs.libreOffice);
  const files = Object.keys(fixtures).map((name) => pathOf(name, 'docx'));
  const profile = `-env:UserInstallation=${pathToFileURL(join(folder, 'profile'))}`;
  const options = ['--headless', '--convert-to', 'txt:Text (encoded):UTF8', '--outdir', folder];
  const { status, stderr } = spawnSync('soffice', [profile, ...options, ...files]);
  assert.equal(status, 0, String(stderr));
});
after(() => rmSync(folder, { recursive: true }));

for (const [name, html] of Object.entries(fixtures)) {
  test(`${name} is valid Office Open XML`, async () => {
    assert.deepEqual(await validate(readFileSync(pathOf(name, 'docx')), 'docx'), []);
  });

  test(`LibreOffice finds every word of ${name}, in order`, () => {
    const found = readFileSync(pathOf(name, 'txt'), 'utf8');
    let at = 0;
    for (const word of textIn(parse(html)).match(/[\p{L}\d]+/gu) ?? []) {
      assert.ok(found.includes(word, at), `"${word}" is missing`);
      at = found.indexOf(word, at) + word.length;
    }
  });
}

test('LibreOffice numbers the lists as a browser does: separate ones begin at 1, 1 and 5', () => {
  assert.equal(
    readFileSync(pathOf('lists', 'txt'), 'utf8').trim().replace(/\s+/g, ' '),
    '1. a 2. b 1. c 5. d 6. e 2. f 1. g I. h IX. i X. j 1. k 1. l 1. m 2. n 1. o 1. p 1. q 2. r 2. s',
  );
});
