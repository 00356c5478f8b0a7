import assert from 'node:assert/strict';
import { it } from 'node:test';
import { decodeSettings, decodeText, unicodeEncodingOf } from '../../src/html/encoding.ts';

const latin = (text) => Buffer.from(text, 'latin1');
const wide = (text) => Buffer.from(text, 'utf16le');
const sure = (text) => ({ text, isDoubtful: false });

it('the first bytes prove a Unicode encoding, or nothing', () => {
  const forms = [
    Buffer.from('\ufeffa'),
    wide('\ufeffД'),
    wide('\ufeffД').swap16(),
    wide('a'),
    wide('a').swap16(),
  ];
  assert.deepEqual(forms.map(unicodeEncodingOf), ['utf-8', 'utf-16le', 'utf-16be', 'utf-16le', 'utf-16be']);
  for (const form of [Buffer.of(), Buffer.from('é'), latin('ÿes')])
    assert.equal(unicodeEncodingOf(form), undefined);
});

it('settings are Unicode, and invalid bytes stay visible', () => {
  assert.equal(decodeSettings(wide('\ufeffa=é\r\nb\r')), 'a=é\nb\n');
  assert.equal(decodeSettings(latin('a=é')), 'a=\ufffd');
});

it('UTF-16 without a BOM is recognised when it starts in another script', () => {
  const text = 'Да, это так и есть.';
  for (const form of [wide(text), wide(text).swap16()]) assert.deepEqual(decodeText(form, false), sure(text));
});

it('a declaration counts in markup alone, and only where the bytes are not UTF-8', () => {
  for (const head of [
    '<meta charset=windows-1251>',
    '<meta http-equiv="Content-Type" content="text/html; charset=windows-1251">',
    '<?xml version="1.0" encoding="windows-1251"?>',
    '<!-- <meta charset=koi8-r> --><meta charset="windows-1251">',
  ]) {
    assert.deepEqual(decodeText(latin(`${head}\xc4\xe0`), true), sure(`${head}Да`));
    assert.deepEqual(decodeText(Buffer.from(`${head}Да`), true), sure(`${head}Да`));
    assert.deepEqual(decodeText(latin(`${head}\xc4\xe0`), false), sure(`${head}Äà`));
  }
  assert.match(decodeText(latin('<meta charset=iso-2022-jp>\x1b$B$"\x1b(B'), true).text, />あ$/);
  for (const label of ['nonsense', 'utf-16'])
    assert.match(decodeText(latin(`<meta charset=${label}> é`), true).text, /> é$/);
});

it('damaged text, and text in an undeclared script, are doubtful', () => {
  const stray = Buffer.concat([Buffer.from('Crème brûlée'), Buffer.of(0xff)]);
  assert.deepEqual(decodeText(stray, false), { text: 'Crème brûlée\ufffd', isDoubtful: true });
  assert.equal(decodeText(latin('\xcf\xf0\xe8\xe2\xe5\xf2'), false).isDoubtful, true);
  assert.equal(decodeText(wide('\ufeffabc').subarray(0, -1), false).isDoubtful, true);
});
