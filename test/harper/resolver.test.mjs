import assert from 'node:assert/strict';
import { test } from 'node:test';
import { harperResolver } from '../../src/harper/index.ts';
import '../support/light-dom.mjs';

const { openDocument } = await import('../../src/headless/index.ts');

const resolver = harperResolver({ fallback: ({ mode }) => `fallback for ${mode}` });
const ask = (...texts) =>
  resolver({
    mode: 'proofread',
    documentText: texts.join('\n\n'),
    segments: texts.map((text, at) => ({ id: `s${at + 1}`, text })),
  });

test('it returns the changed segments, with their objects in place and a reason for each fix', async () => {
  const { segments } = await ask('All is well.', '😀 We <1>recieve</1> <2/> an letter &amp; more.');
  assert.deepEqual(
    segments.map(({ id, text }) => [id, text]),
    [['s2', '😀 We receive <2/> a letter &amp; more.']],
  );
  assert.deepEqual(
    segments[0].reasons.map(({ from, to }) => [from, to]),
    [
      [6, 13],
      [16, 18],
    ],
  );
});

test('it leaves names, and a document’s own terms, alone', async () => {
  assert.deepEqual(await ask('We asked Kowalczyk about CKEditor.', 'The tokn is a tokn, as any tokn is.'), {
    segments: [],
  });
});

test('it leaves addresses, codes and entries in a list of names alone', async () => {
  const texts = [
    'See fourmilab.ch and www.bbc.co.uk.',
    'Currie, James. ISBN 0-19-858170-X, doi:10.1109/85.',
    'Ask Dr. Elwin for it.',
  ];
  assert.deepEqual(await ask(...texts), { segments: [] });
  assert.deepEqual((await ask('Teh end is near.')).segments[0].text, 'The end is near.');
});

test('British spelling passes unless a dialect is asked for', async () => {
  const text = 'We recognise the colour of the centre.';
  assert.deepEqual(await ask('A sceptical man left a grey tyre and some aluminium by the kerb.'), {
    segments: [],
  });
  assert.equal((await ask('We recieve a grey tyre.')).segments[0].text, 'We receive a grey tyre.');
  assert.deepEqual(await ask(text), { segments: [] });
  const { segments } = await harperResolver({ dialect: 'American' })({
    mode: 'proofread',
    segments: [{ id: 's1', text }],
  });
  assert.equal(segments[0].text, 'We recognize the color of the center.');
});

test('it says so when the text is not English', async () => {
  const { message } = await ask(
    'Das ist ein schöner Tag, und wir gehen deshalb mit unseren Freunden lange spazieren.',
  );
  assert.match(message, /English only/);
});

test('other modes go to the fallback', async () => {
  assert.equal(await resolver({ mode: 'shorten' }), 'fallback for shorten');
});

test('it leaves code and template variables alone, and mends the prose around them', async () => {
  const text = 'Call <1>strlen</1> after <2>npm i</2>, and {{ firstname }} will <3>recieve</3> it.';
  const { segments } = await resolver({
    mode: 'proofread',
    segments: [
      { id: 's1', text, tags: { 1: ['code'], 2: ['bold', 'code'], 3: ['bold'] } },
      { id: 's2', text: 'we recieve teh bytes', kind: 'code' },
    ],
  });
  assert.deepEqual(
    segments.map(({ text }) => text),
    ['Call strlen after npm i, and {{ firstname }} will receive it.'],
  );
});

test('it leaves compounds, identifiers and foreign titles alone, and still parts words that ran together', async () => {
  const texts = [
    'She drew a webcomic about an oilsilk coat, and set maxWidth for it.',
    'He took the idea from an essay that was called “La historia de la mujer” and printed in that year.',
  ];
  assert.deepEqual(await ask(...texts), { segments: [] });
  assert.equal((await ask('It is one ofthe best.')).segments[0].text, 'It is one of the best.');
});

/** A document once Harper's fixes are accepted. */
async function proofread(html, protect = []) {
  const document = await openDocument(html, { protect });
  await document.run('proofread', { resolver });
  document.acceptAll();
  return document.value;
}

test('it reads words whole across invisible characters', async () => {
  const html = '<p>The depart\u00adment has a well\u2011known cata\u200blog, and teh key.</p>';
  assert.equal(await proofread(html), html.replace('teh', 'the'));
  assert.equal(await proofread('<p>We re\u00adcieve it.</p>'), '<p>We receive it.</p>');
});

test('it leaves other languages and all protected text alone, and mends the prose around them', async () => {
  for (const spared of [
    '<p>She said <span lang="fr">merci</span> to him.</p>',
    '<div lang="fr"><p>Un grand merci.</p></div>',
    '<p>We <span translate="no">recieve</span> it.</p>',
    '<p class="notranslate">We recieve it.</p>',
    '<p>We <ruby>kanji<rt>k</rt></ruby> and @@ recieve @@ it.</p>',
  ])
    assert.equal(
      await proofread(`${spared}<p lang="en-GB">It is teh end.</p>`, [/@@.*@@/]),
      `${spared}<p lang="en-GB">It is the end.</p>`,
    );
});

test('it does not read the characters of code or protected text as the sentence’s punctuation', async () => {
  for (const html of [
    '<p>Call teh <code>.option()</code> method, or see <a href="#name">.name</a> and a .env file.</p>',
    '<p>Put teh <code>?</code> before <code>, b</code> or <span translate="no">! c</span> in a query.</p>',
    '<p>Write <code>a.</code> and then teh rest of it.</p>',
  ])
    assert.equal(await proofread(html), html.replace('teh', 'the'));
});

test('it leaves versions, short months and units alone', async () => {
  for (const html of [
    '<p>v3 (Apr 2019): teh watcher now uses far less memory, and it starts much faster than it did.</p>',
    '<p>If a file is added again within 100 ms of being deleted, teh watcher reports a change.</p>',
  ])
    assert.equal(await proofread(html), html.replace('teh', 'the'));
});

test('it leaves dot names, flags and the parts of compounds alone', async () => {
  const texts = [
    '.name',
    '.description and .summary',
    'It runs on Java and .NET today.',
    'Multi-word options such as "--template-engine" are camel-cased.',
    'You can use it to specify each expected command-argument.',
    'Behind a proxy, the de-facto standard is to use a header.',
    'You can use a combined form if needed like --id=-5.',
    'It uses printf-style formatting.',
  ];
  assert.deepEqual(await ask(...texts), { segments: [] });
  assert.equal((await ask('It is a well-recieved book .')).segments[0].text, 'It is a well-received book.');
});

test('it does not respell or capitalise a word that the document has in code', async () => {
  const html =
    '<p>ws is a simple to use, fast and thoroughly tested client and server.</p>' +
    "<p>Debug's enable state is kept in teh browser.</p>" +
    '<p>Install <code>debug</code> first.</p><pre><code class="language-sh">npm install ws # the server</code></pre>';
  assert.equal(await proofread(html), html.replace('teh', 'the'));
  const lower = '<p>the server is simple to use, and it is tested with <code>the tool</code> every day.</p>';
  assert.equal(await proofread(lower), lower.replace('the', 'The'));
});

test('it knows the names in code blocks that the request does not include', async () => {
  const texts = [
    'ws is a simple to use, fast and thoroughly tested client.',
    "Debug's enable state is kept.",
  ];
  const segments = texts.map((text, at) => ({ id: `s${at + 1}`, text }));
  const documentText = [...texts, 'npm install ws', "const log = require('debug');"].join('\n\n');
  assert.deepEqual(await resolver({ mode: 'proofread', segments, documentText }), { segments: [] });
});
