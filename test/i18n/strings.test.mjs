import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { test } from 'node:test';
import { FLAGS } from '../../src/edits/document/style.ts';
import { de } from '../../src/i18n/de.ts';
import { en } from '../../src/i18n/en.ts';
import { EQUATION_LABELS } from '../../src/i18n/equations.ts';
import { labelsFor } from '../../src/ckeditor/translations.ts';
import { errorText, translator } from '../../src/i18n/index.ts';
import { LANGUAGES } from '../../src/i18n/languages.ts';
import { MARKDOWN_LABELS } from '../../src/i18n/markdown.ts';
import { WORD_LABELS } from '../../src/i18n/word.ts';

const slotsOf = (table) =>
  Object.fromEntries(
    Object.entries(table).map(([key, text]) => [key, (text.match(/\{\w+\}/g) ?? []).sort()]),
  );

/** The English summaries, which stand where each kind of change is described. */
function summaries() {
  const files = readdirSync('src/edits/changes').map((file) =>
    readFileSync(`src/edits/changes/${file}`, 'utf8'),
  );
  const said = [...files.join('').matchAll(/\bsay\(\s*'(\w+)',\s*'([^']*)'/g)].map(([, key, text]) => [
    key,
    text,
  ]);
  const flags = FLAGS.flatMap((flag) => [
    [`as-${flag}`, ''],
    [`no-${flag}`, ''],
  ]);
  return Object.fromEntries([...said, ...flags].map(([key, text]) => [`summary.${key}`, text]));
}

for (const [code, language] of Object.entries(LANGUAGES)) {
  test(`the language ${code} has every label, with the same slots`, async () => {
    const labels = await language.labels();
    const all = { ...en, ...WORD_LABELS, ...MARKDOWN_LABELS, ...EQUATION_LABELS };
    const isFurtherPlural = (key) => !(key in all) && key.replace(/(?:Zero|One|Two|Few|Many)$/, '') in all;
    const errors = Object.fromEntries(
      Object.entries(de).filter(([key]) => /^(?:error|importWarning)\./.test(key)),
    );
    assert.deepEqual(
      slotsOf(Object.fromEntries(Object.entries(labels).filter(([key]) => !isFurtherPlural(key)))),
      slotsOf(code === 'en' ? en : { ...all, ...summaries(), ...errors }),
    );
    assert.deepEqual(
      Object.keys(labels).filter((key) => !labels[key].trim()),
      [],
    );
  });
}

test('a count takes the plural form of its language', () => {
  const t = translator(
    { suggestions: '{count} sugestii', suggestionsOne: '1 sugestia', suggestionsFew: '{count} sugestie' },
    'pl',
  );
  assert.deepEqual(
    [1, 3, 5, 22].map((count) => t('suggestions', { count })),
    ['1 sugestia', '3 sugestie', '5 sugestii', '22 sugestie'],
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

test('none is never told as one', async () => {
  const t = translator(await LANGUAGES.fr.labels(), 'fr');
  assert.deepEqual(
    [0, 1].map((count) => t('suggestions', { count })),
    ['0 suggestions', '1 suggestion'],
  );
});

test('an error is told in the writer’s language, or else as it is', () => {
  const errors = [
    { code: 'attachment-empty', message: '“a {name}.txt” is empty.' },
    {
      code: 'resolver-failed',
      message: 'The resolver failed: Kein Guthaben',
      cause: new Error('Kein Guthaben'),
    },
    { code: 'our-own', message: 'In {name} words.' },
  ];
  assert.deepEqual(
    errors.map((error) => errorText(translator(de), error)),
    ['„a {name}.txt“ ist leer.', 'Das hat nicht geklappt. Kein Guthaben', 'In {name} words.'],
  );
  assert.deepEqual(
    errors.map((error) => errorText(translator(), error)),
    errors.map(({ message }) => message),
  );
});

test('every language that CKEditor ships is found by its tag', async () => {
  const files = readdirSync('node_modules/ckeditor5/dist/translations');
  const shipped = files.flatMap((file) => /^((?!en\b)[a-z-]+)\.js$/.exec(file)?.[1] ?? []);
  const tags = {
    'zh-Hans': 'zh-cn',
    'zh-SG': 'zh-cn',
    'zh-TW': 'zh',
    'zh-HK': 'zh',
    'pt-PT': 'pt',
    'de-AT': 'de',
    zh: 'zh-cn',
  };
  for (const [tag, code] of Object.entries({
    ...Object.fromEntries(shipped.map((code) => [code, code])),
    ...tags,
  })) {
    const labels = await labelsFor(Intl.getCanonicalLocales(tag)[0]);
    assert.deepEqual([labels?.code, Object.keys(labels.translations)], [code, [code]], tag);
  }
  assert.equal(await labelsFor('tlh'), undefined);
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
