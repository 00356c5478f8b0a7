// Makes the same suggestions in a page and in Node, and hands each side's records to the other through a ledger. All
// four ways must give the same bytes. `TEST_FILES` names further files to try, parted by commas.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import fc from 'fast-check';
import { lmdbStore } from '../../src/server/index.ts';
import { aiHandler, newPage, pageWith, startSite, visit } from '../e2e/support.mjs';
import { folderWith } from '../server/support/folder.mjs';
import { documents, replies } from '../support/random-documents.mjs';
import { structureReplies, structuredDocuments } from '../support/random-structure.mjs';
import { SEED } from '../support/seed.mjs';
import { HARD_HTML } from './hard-html.mjs';
import { HARD_MARKDOWN } from './hard-markdown.mjs';
import { openDocument } from './support.mjs';

const CASES = Number(process.env.TEST_CASES ?? 12);
const sample = (arbitrary, numRuns = CASES) => fc.sample(arbitrary, { seed: SEED, numRuns });
const prompt = 'Edit.';

const POSTS = [
  '<!-- wp:heading -->\n<h2 class="wp-block-heading">One two</h2>\n<!-- /wp:heading -->\n\n<!-- wp:paragraph -->\n<p>Three <em>four</em> five</p>\n<!-- /wp:paragraph -->\n\n<!-- wp:latest-posts /-->',
  'One two\nthree.\n\n<!--more-->\n\n[gallery ids="1"]\n\nFour five.',
];
const OTHER_HTML = [
  '<p>One <math xmlns="http://www.w3.org/1998/Math/MathML"><mi>x</mi></math> two <svg xmlns="http://www.w3.org/2000/svg"><g/></svg></p>',
  '<nav role="doc-toc"><ul><li><a href="#a">One two</a></li></ul></nav><h2 id="a">One two</h2><p>Three</p>',
  '<p @click="a" :b="c" title="a<b>">One <a@b.example> two <o:p></o:p></a@b.example></p><p>Three <x:y>four</x:y></p>',
  '<p>One<sup><a href="#n" id="r" role="doc-noteref">1</a></sup> two <math><mi>x</mi></math> three</p><section role="doc-endnotes"><ol><li id="n"><p>Four five</p></li></ol></section>',
  '<p>One <svg viewBox="0 0 1 1"><path d="M0 0"/></svg> two</p><template><p>x</p></template><noscript><p>Three four</p></noscript><select><option>a</select>',
];

/** Changes a word in some segments, and adds blocks after the first. */
const usualReply = ({ segments }) => ({
  segments: segments
    .filter((_, at) => at % Math.ceil(segments.length / 40) === 0)
    .map(({ id, text }) => ({ id, text: text.replace(/(?<![&<\w/])\p{L}+/u, 'Néw &amp; old') })),
  insertions: segments.slice(0, 1).map(({ id }) => ({ after: id, text: '## *New*\n\n- [a](/b "c<d")\n- e' })),
});

async function startComparing(t) {
  const api = aiHandler(t, {
    store: lmdbStore({ directory: folderWith(t) }),
    limits: { reviewRequestsPerMinute: 1e6 },
  });
  const site = await startSite(t, pageWith('<rte-editor id="editor"></rte-editor>'), api);
  const page = await visit(await newPage(t), `${site}/page`);
  const ledger = `${site}/api/ai/ledger`;
  let count = 0;

  /** Opens the source under a key, makes the response's suggestions if there is one, and accepts all. */
  const inPage = (given) =>
    page.evaluate(async ({ source, format, key, response, prompt }) => {
      window.editor.remove();
      const editor = Object.assign(document.createElement('rte-editor'), {
        id: 'editor',
        valueFormat: format,
        value: source,
        aiToolkitChunkSize: 0,
        aiToolkitResolver: () => response,
        aiToolkitPersistenceKey: key,
        aiToolkitSuggestionLedgerUrl: '/api/ai/ledger',
        aiToolkitReviewSyncInterval: 0,
      });
      editor.addEventListener('rte-error', (event) => event.preventDefault());
      document.querySelector('main').append(editor);
      await editor.ready;
      await editor.aiToolkit.loadSuggestionLedger();
      if (response) await editor.aiToolkit.runQuickAction('rewrite', { prompt, scope: 'document' });
      await editor.aiToolkit.saveSuggestionLedger();
      const { suggestions } = await (await fetch(`/api/ai/ledger?key=${key}&threads=1`)).json();
      editor.aiToolkit.acceptAll();
      return { value: editor.value, records: suggestions };
    }, given);

  /** Resolves to whether the response was usable and changed the document. */
  return async (source, format, reply) => {
    const open = (records) => openDocument(source, { format, records, onError() {} });
    const document = await open();
    const facts = document.describe();
    if (!facts.segments.length) return false;
    const response = reply(facts);
    const made = await document
      .suggest(response, { prompt })
      .catch((error) => assert.equal(error.code, 'invalid-reply', error.stack));
    if (!made?.length) return false;
    const [ours, theirs] = [`node${++count}`, `page${count}`];
    const body = JSON.stringify({ key: ours, suggestions: document.records() });
    assert.equal(
      (await fetch(ledger, { method: 'POST', headers: { 'content-type': 'application/json' }, body })).status,
      200,
    );
    document.acceptAll();

    const { value, records } = await inPage({ source, format, key: theirs, response, prompt });
    assert.equal(document.value, value, `Node and the page differ on ${source.slice(0, 500)}`);
    const taken = await open(records);
    taken.acceptAll();
    const handed = await inPage({ source, format, key: ours });
    assert.equal(
      taken.value,
      handed.value,
      `Records that were handed over differ on ${source.slice(0, 500)}`,
    );
    assert.equal(taken.getSuggestions('accepted').length, document.getSuggestions('accepted').length);
    return value !== source;
  };
}

async function compareAll(t, cases, leastChanged = cases.length / 2) {
  const compare = await startComparing(t);
  let changed = 0;
  for (const [source, format, reply = usualReply] of cases) changed += await compare(source, format, reply);
  t.diagnostic(`${changed} of ${cases.length} changed`);
  assert.ok(changed >= leastChanged, `Only ${changed} of ${cases.length} documents changed`);
}

test('hard documents end the same in Node as in the page', (t) =>
  compareAll(t, [
    ...[...HARD_HTML, ...OTHER_HTML].map((source) => [source, 'html']),
    ...HARD_MARKDOWN.map((source) => [source, 'markdown']),
    ...POSTS.map((source) => [source, 'wordpress']),
  ]));

test('random documents and responses end the same in Node as in the page', (t) => {
  const [texts, structures] = [sample(replies({ structural: true, least: 1 })), sample(structureReplies)];
  const asText =
    (edit) =>
    ({ segments }) => ({
      result: edit({ source: segments.map(({ text }) => text.replace(/<\/?\d+\/?>/g, '')).join('\n\n') }),
    });
  return compareAll(t, [
    ...sample(documents()).map((source, at) => [source, 'html', asText(texts[at])]),
    ...sample(structuredDocuments).map((source, at) => [
      source,
      at % 3 ? 'html' : 'wordpress',
      structures[at],
    ]),
  ]);
});

if (process.env.TEST_FILES)
  test('the given files end the same in Node as in the page', (t) =>
    compareAll(
      t,
      process.env.TEST_FILES.split(',').map((path) => [
        readFileSync(path, 'utf8'),
        /\.md$/.test(path) ? 'markdown' : 'html',
      ]),
    ));
