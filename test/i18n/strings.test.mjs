import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { test } from 'node:test';
import { de } from '../../src/i18n/de.ts';
import { en } from '../../src/i18n/en.ts';
import { translator } from '../../src/i18n/index.ts';

const slotsOf = (table) =>
  Object.fromEntries(
    Object.entries(table).map(([key, text]) => [key, (text.match(/\{\w+\}/g) ?? []).sort()]),
  );

test('German has every label, with the same slots', () => {
  assert.deepEqual(slotsOf(de), slotsOf(en));
  assert.deepEqual(
    Object.keys(de).filter((key) => !de[key].trim()),
    [],
  );
});

test('a count of one takes the singular, and values stay text', () => {
  const t = translator(de);
  assert.deepEqual(
    [1, 2].map((count) => t('suggestions', { count })),
    ['1 Vorschlag', '2 Vorschläge'],
  );
  assert.equal(t('remove', { name: '$& {name}' }), '$& {name} entfernen');
});

test('no template has a label of its own', () => {
  const files = readdirSync('src/elements', { recursive: true }).filter((file) => file.endsWith('.ts'));
  const fixedLabel =
    /(?:aria-label|title|placeholder)="[A-Za-z][^"]*"|(?<![=\w ])>\s*[A-Z][a-z]+[^<>$`;]*<\/|<\w+>[A-Z][a-z]+[^<>$]*<\/|[bB]utton\('[A-Z]/g;
  assert.deepEqual(
    files.flatMap((file) => readFileSync(`src/elements/${file}`, 'utf8').match(fixedLabel) ?? []),
    [],
  );
});
