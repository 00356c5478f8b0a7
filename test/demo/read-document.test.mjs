import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fileOf } from '../../demo/files.js';
import { pageOf, readDocument } from '../../demo/src/read-document.js';

const TEXT = 'Café “one” <b>\nline two\n\nNext';
const HTML = '<p>Café “one” &lt;b><br>line two</p><p>Next</p>';
const western = (text) => Buffer.from(text.replace('“', '\x93').replace('”', '\x94'), 'latin1');

const encodings = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16LE with a mark': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE with a mark': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'UTF-16LE': (text) => Buffer.from(text, 'utf16le'),
};
for (const [name, encode] of Object.entries(encodings)) {
  test(`text in ${name} is read with any line ends`, () => {
    for (const lineEnd of ['\n', '\r\n', '\r'])
      assert.equal(readDocument('a.txt', encode(TEXT.replaceAll('\n', lineEnd))), HTML);
  });
}

test('text that is not UTF-8 is read in the Windows code page', () => {
  assert.match(readDocument('a.txt', western(TEXT)), /^<p>Café /);
});

test('a page is read in the code page that it declares, unless it was saved again as UTF-8', () => {
  const page = (text) =>
    `<html><head><meta charset="windows-1251"><title>T</title></head><body class="x"><p>${text}</p></body></html>`;
  assert.equal(readDocument('a.html', Buffer.from(page('\xc4\xe0'), 'latin1')), '<p>Да</p>');
  assert.equal(readDocument('a.html', Buffer.from(page('Да'))), '<p>Да</p>');
});

test('an HTML file that is read and written again has the same bytes, and the editor sees none of its script', async () => {
  const page = (head, words) =>
    `<!doctype html>\n<html lang="ru"><head>${head}</head>\n<body><a href="javascript:go()">${words}</a><script>go()</script></body></html>\n`;
  for (const bytes of [
    Buffer.from(page('<meta charset="utf-8">', 'Да')),
    Buffer.from(`\ufeff${page('', 'Yes')}`),
    Buffer.from(page('', 'Да').replaceAll('\n', '\r\n')),
    Buffer.from(page('<meta charset="windows-1251">', '\xc4\xe0'), 'latin1'),
    Buffer.from('<p onclick="go()">A fragment</p>\n'),
  ]) {
    const html = readDocument('a.html', bytes);
    assert.doesNotMatch(html, /go\(\)|<head|lang/);
    assert.deepEqual(Buffer.from(await fileOf(pageOf('a.html', bytes), html).arrayBuffer()), bytes);
  }
});

test('one stray byte does not spoil the rest of a UTF-8 file', () => {
  assert.equal(
    readDocument('a.txt', Buffer.concat([Buffer.from('Crème brûlée '), Buffer.of(0xff)])),
    '<p>Crème brûlée \ufffd</p>',
  );
});

test('other files are refused by name', () => {
  assert.throws(() => readDocument('a.docx', Buffer.from('PK\x03\x04\x14\0\0\0')), /“a.docx” is not HTML/);
  assert.throws(() => readDocument('a.md', Buffer.from(' \n')), /“a.md” is empty/);
});
