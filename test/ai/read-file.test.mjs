import assert from 'node:assert/strict';
import { it } from 'node:test';
import { Attachments } from '../../src/ai/chat/attachments.ts';
import { readFile } from '../../src/ai/chat/read-file.ts';
import { PNG } from '../server/support/files.mjs';

const TEXT = 'Größe: 5 m²\nCafé';
const read = (content, name = 'a.txt', type = '') => readFile(new File([content], name, { type }));

it('a text file reads the same however it was saved', async () => {
  const utf16 = Buffer.from(TEXT, 'utf16le');
  const forms = [
    TEXT,
    `\ufeff${TEXT}`,
    TEXT.replace('\n', '\r\n'),
    TEXT.replace('\n', '\r'),
    Buffer.from(TEXT, 'latin1'),
  ];
  for (const form of [...forms, utf16, Buffer.from(utf16).swap16(), Buffer.from(`\ufeff${TEXT}`, 'utf16le')])
    assert.equal((await read(form)).text, TEXT);
});

it('files that are still being read do not land in the next conversation', async () => {
  const attachments = new Attachments(() => {});
  const offering = attachments.offer(['a.txt', 'b.txt'].map((name) => new File([TEXT], name)));
  attachments.clear();
  await offering;
  assert.deepEqual(attachments.files, []);
});

it('a picture is known by its content, and a table by its name', async () => {
  const { type, data } = await read(Buffer.from(PNG, 'base64'), 'photo.JPG', 'image/jpeg');
  assert.deepEqual([type, data], ['image/png', PNG]);
  assert.equal((await read('a;b', 'list.csv', 'application/vnd.ms-excel')).type, 'text/plain');
  assert.equal((await read('%PDF-1.7 is how a PDF starts.', 'notes.md')).type, 'text/markdown');
});

it('a file that cannot be sent is refused by name', async () => {
  const cyrillic = Buffer.from([0xcf, 0xf0, 0xe8, 0xe2, 0xe5, 0xf2]);
  for (const [content, name, code, pattern] of [
    ['', 'a.pdf', 'attachment-empty', /is empty/],
    ['\ufeff \n', 'a.txt', 'attachment-empty', /is empty/],
    ['a'.repeat(2_000_001), 'a.md', 'attachment-too-large', /may have 2 MB/],
    ['PK', 'a.zip', 'attachment-unsupported', /Attach text, Markdown/],
    [
      'PK\x03\x04',
      'a.docx',
      'attachment-unsupported',
      /“a.docx” cannot be attached. The Word file is cut short/,
    ],
    ['text', 'a.odt', 'attachment-unsupported', /Save it as .docx or as a PDF/],
    ['<html>Sign in', 'a.pdf', 'attachment-unsupported', /not what its name says/],
    ['PK\x03\x04\x14\0\0\0\x08', 'a.txt', 'attachment-unsupported', /known encoding/],
    [cyrillic, 'a.txt', 'attachment-unsupported', /Save it as UTF-8/],
  ]) {
    await assert.rejects(
      read(content, name),
      (error) => error.code === code && error.message.startsWith(`“${name}”`) && pattern.test(error.message),
    );
  }
});
