import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { readWhole } from '../../../src/source/markdown/document.ts';
import { assertParsable } from '../../../src/source/markdown/limits.ts';

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at)).join('');
const BRACKETS = '['.repeat(20_000) + ']'.repeat(20_000);
const MARKS = '*a_ '.repeat(20);

/** The first are from cmark's pathological tests. */
const PATHOLOGICAL = {
  'nested emphasis': `${'*a **a '.repeat(20_000)}b${' a** a*'.repeat(20_000)}`,
  'closers without openers': 'a_ '.repeat(20_000),
  'openers without closers': '_a '.repeat(20_000),
  'link closers without openers': 'a]'.repeat(20_000),
  'link openers without closers': '[a'.repeat(20_000),
  'mismatched openers and closers': '*a_ '.repeat(20_000),
  'openers and closers that are a multiple of 3': `a**b${'c* '.repeat(20_000)}`,
  'brackets and parentheses': '[ (]('.repeat(20_000),
  'open images': '![[]()'.repeat(20_000),
  'nested brackets': BRACKETS,
  'nested quotes': `${'> '.repeat(20_000)}a`,
  'nested lists': times(500, (at) => `${'  '.repeat(at)}* a\n`),
  'nested lists on one line': `${'- '.repeat(20_000)}a`,
  'nested footnotes': `${'[^a]: '.repeat(20_000)}a`,
  'backticks of every length': times(2000, (at) => `e${'`'.repeat(at + 1)}`),
  'unclosed addresses': '[a](<b'.repeat(20_000),
  'unclosed links': '[a](b'.repeat(20_000),
  'unclosed comments': `a ${'<!-- >'.repeat(20_000)}`,
  'dollars of every length': times(400, (at) => `e${'$'.repeat(at + 2)}`),
  'unclosed tags for marks': `a${'<b>'.repeat(20_000)}`,
  'a wide table with short rows': `${'|a'.repeat(2000)}\n${'|-'.repeat(2000)}\n${'a\n'.repeat(2000)}`,
  'many references to a long address': `[a]: ${'x'.repeat(30_000)}\n\n${'[a]\n\n'.repeat(6000)}`,
  'lazy lines': `> a\n${'a\n'.repeat(30_000)}`,
  'many quotes': '> a\n\n'.repeat(20_000),
  'many underlined headings': 'a\n=\n'.repeat(20_000),
  'blank lines in a deep list': `${'- '.repeat(90)}a${'\n'.repeat(20_000)}`,
  'punctuation in a bare address': `www.a${'.'.repeat(20_000)}a`,
  'many bare addresses in one word': 'www.a_'.repeat(5000),
  'marks on lines that look like rows': `|${MARKS}\n`.repeat(500),
  'marks on lines that look like headings': `#a ${MARKS}\n`.repeat(500),
  'marks on lines that look like items': `a\n${`2. ${MARKS}\n`.repeat(500)}`,
  'brackets after a fence that is HTML': `<div>\n\`\`\`\n\n${BRACKETS}`,
  'many paragraphs that are each slow': `${'*a_ '.repeat(1000)}\n\n`.repeat(50),
};
for (const [name, source] of Object.entries(PATHOLOGICAL)) {
  test(`${name}: refused before parsing`, () => {
    assert.throws(() => assertParsable(source), { code: 'value-too-deep' });
  });
}

const LARGE = {
  'fenced code': `\`\`\`\n${BRACKETS}\n${'> '.repeat(500)}\n\`\`\``,
  'indented code': `a\n\n${'    [1, 2], [3, 4],\n'.repeat(5000)}`,
  'a long table': `| a | b |\n| - | - |\n${'| [a](/b) | **c** `d` |\n'.repeat(5000)}`,
  'a long table without outer pipes': `a | b\n--|--\n${'[a](/b) | **c** `d`\n'.repeat(5000)}`,
  'a long list': '- [A change](/pull/1) by **someone**\n'.repeat(10_000),
  'many definitions': times(5000, (at) => `[${at}]: https://example.org/${at} "A title"\n`),
  'a long block of HTML': `<table>\n${'<tr><td>a</td></tr>\n'.repeat(20_000)}</table>`,
  'an embedded image': `![a][b]\n\n[b]: data:image/png;base64,${'A'.repeat(1_000_000)}`,
  'a long rule': '- '.repeat(500),
};
for (const [name, source] of Object.entries(LARGE)) {
  test(`${name}: not refused`, () => assert.doesNotThrow(() => assertParsable(source)));
}

test('nesting is read up to the limit', () => {
  assert.equal(readWhole(`${'> '.repeat(190)}a`).placed[0].block.type, 'quote');
  assert.equal(readWhole(times(95, (at) => `${'  '.repeat(at)}- a\n`)).placed[0].block.type, 'list');
  assert.throws(() => readWhole(`${'> '.repeat(201)}a`), /nested more than 200 levels/);
});

test('no Markdown file of the installed packages is refused', () => {
  const files = readdirSync('node_modules', { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && entry.name.endsWith('.md'))
    .map(({ parentPath, name }) => join(parentPath, name));
  assert.ok(files.length > 300);
  for (const file of files) assert.doesNotThrow(() => assertParsable(readFileSync(file, 'utf8')), file);
});
