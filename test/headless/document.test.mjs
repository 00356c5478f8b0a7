import assert from 'node:assert/strict';
import { once } from 'node:events';
import { test } from 'node:test';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Worker } from 'node:worker_threads';
import { openAiResolver } from '../../src/server/index.ts';
import { KEY, says, startProvider } from '../server/support/provider.mjs';
import { startServer } from '../server/support/servers.mjs';
import { lmdbStore } from '../../src/server/index.ts';
import { folderWith } from '../server/support/folder.mjs';
import { ENTRY, openDocument } from './support.mjs';

const GUIDE = { terms: [{ use: 'the', avoid: ['teh'] }] };
const HTML =
  "<!-- a -->\n<P class=x>Read <a href='/g'>teh guide</a> &amp; teh rest.\n<ul><li>One<li>Two</ul>";
const wordsOf = (suggestions) => suggestions.map(({ original, text }) => `${original}>${text}`);

for (const [format, source] of Object.entries({
  html: HTML,
  markdown:
    '---\ntitle: teh\n---\r\n\r\nRead [teh guide][g] \\& teh\r\nrest, not `teh`.\r\n\r\n[g]: /teh\r\n',
  wordpress:
    '<!-- wp:paragraph {"a":1} -->\n<p>Read teh guide &#038; teh rest.</p>\n<!-- /wp:paragraph -->\n\n<!-- wp:x /-->',
}))
  test(`${format} changes only once a suggestion is accepted, and only there`, async () => {
    const document = await openDocument(source, { format });
    const [first, second] = await document.checkStyle(GUIDE);
    assert.equal(document.value, source);
    assert.deepEqual(
      [document.acceptSuggestion(first.id), document.rejectSuggestion(second.id)],
      [true, true],
    );
    assert.equal(document.value, source.replace('teh guide', 'the guide'));
    assert.deepEqual(await document.checkStyle(GUIDE), [], 'a rejected fix stays away');
    await document.suggestValue(source);
    document.acceptAll();
    assert.equal(document.value, source);
  });

test('a mode runs with a resolver of the server, in parts, and keeps what the parts before a failure gave', async (t) => {
  const { url } = await startProvider(
    t,
    says('<segment id="s1">Read <1>the guide</1> &amp; teh rest.</segment>'),
  );
  const document = await openDocument(HTML);
  const resolver = openAiResolver({ apiKey: KEY, baseUrl: url, model: 'm' });
  assert.deepEqual(wordsOf(await document.run('proofread', { resolver })), ['teh>the']);

  const long = await openDocument(`<p>teh ${'word '.repeat(1700)}</p><p>Last</p>`);
  const failing = ({ part, segments: [{ id, text }] }) => {
    if (part.index) throw new Error('Down');
    return { segments: [{ id, text: text.replace('teh', 'the') }] };
  };
  await assert.rejects(long.run('proofread', { resolver: failing }), { code: 'resolver-failed' });
  assert.deepEqual(wordsOf(long.getSuggestions()), ['teh>the']);
});

test('a response refers to the ids that describe() gives, and brings no script', async () => {
  const document = await openDocument('<p>One</p>\n<pre><code>a = 1</code></pre>');
  const [, code] = document.describe().segments;
  const text =
    '<p onclick="go()">Two<script>go()</script> <a href="javascript:go()">b</a><img src="//x.example/a.png" alt="c"></p>';
  await document.suggest({
    segments: [{ id: code.id, text: 'a = 2' }],
    insertions: [{ after: 's1', text, format: 'html' }],
  });
  document.acceptAll();
  assert.equal(document.value, '<p>One</p>\n<p>Two bc</p>\n<pre><code>a = 2</code></pre>');
});

test('records go to a ledger and back, and those that nothing changed stay as they were', async (t) => {
  const server = await startServer(t, { store: lmdbStore({ directory: folderWith(t) }) });
  const url = `${server.base}/ai/ledger`;
  const headers = { 'content-type': 'application/json' };
  const post = async (suggestions) =>
    (await fetch(url, { method: 'POST', headers, body: JSON.stringify({ key: 'a', suggestions }) })).json();
  const job = await openDocument(HTML);
  await job.checkStyle(GUIDE);
  const newer = { id: 'newer', status: 'pending', format: 999 };
  const { suggestions: records } = await post([...job.records(), newer]);

  const errors = [];
  const next = await openDocument(HTML, {
    records,
    userName: 'Job',
    onError: ({ code }) => errors.push(code),
  });
  assert.deepEqual([errors, next.records()], [['unreadable-record'], records]);
  next.acceptSuggestion(records[0].id);
  const { suggestions, conflicts } = await post(next.records());
  assert.deepEqual(conflicts, []);
  assert.deepEqual(
    suggestions.slice(0, 2).map(({ status, revision, decidedBy }) => [status, revision, decidedBy]),
    [
      ['accepted', 2, 'Job'],
      ['pending', 2, undefined],
    ],
  );
  const last = await openDocument(next.value, { records: suggestions.slice(0, 2) });
  last.acceptAll();
  assert.equal(last.value, HTML.replaceAll('teh', 'the'));
});

test('script is removed as in a page, and that is reported', async () => {
  const errors = [];
  const { value } = await openDocument('<p onclick="go()">a</p>', {
    onError: ({ code }) => errors.push(code),
  });
  assert.deepEqual([value, errors], ['<p>a</p>', ['script-removed']]);
});

test('bad input is refused with its cause', async () => {
  const document = await openDocument('<p>a</p>');
  const wide = `<table>${'<td colspan=999 rowspan=999>a'.repeat(9)}${'<tr>'.repeat(999)}</table>`;
  for (const [act, code, message] of [
    [() => openDocument(Buffer.from('a')), 'invalid-argument', /as a string/],
    [() => openDocument('', { format: 'md' }), 'invalid-argument', /html, markdown, wordpress/],
    [() => openDocument('', { records: [null] }), 'invalid-argument', /"records"/],
    [() => openDocument('<div>'.repeat(201)), 'value-too-deep', /200 levels/],
    [() => openDocument('> '.repeat(5000), { format: 'markdown' }), 'value-too-deep', /200 levels/],
    [() => openDocument('a'.repeat(11_000_000)), 'value-too-large', /10 MB/],
    [() => openDocument(wide), 'document-too-large', /cells/],
    [() => document.run('polish'), 'unknown-action', /proofread/],
    [() => document.run('proofread', { resolver: 'openai' }), 'invalid-argument', /"resolver"/],
    [() => document.checkStyle({ terms: [{ use: 'a' }] }), 'invalid-argument', /terms\[0\]\.avoid/],
    [() => document.suggest({ segments: [{ id: 's9', text: 'b' }] }), 'invalid-reply', /s9/],
    [() => document.suggest({ insertions: [{ after: 's1', text: wide }] }), 'document-too-large', /cells/],
    [() => document.suggestValue(null), 'invalid-argument', /strings/],
  ])
    await assert.rejects(act, { code, message });
  assert.deepEqual([document.value, document.getSuggestions('all')], ['<p>a</p>', []]);
});

test('it leaves no browser globals, and needs no closing', async () => {
  setFlagsFromString('--expose-gc');
  const [collect, count] = [runInNewContext('gc'), 12];
  const used = async () => (await new Promise(setImmediate), collect(), process.memoryUsage().heapUsed);
  const before = await used();
  for (let at = 0; at < count; at++) await (await openDocument(HTML)).checkStyle(GUIDE);
  // An editor takes about 2 MB.
  assert.ok(((await used()) - before) / count < 1_000_000);
  assert.deepEqual(
    ['window', 'document', 'Node', 'DOMParser'].filter((name) => name in globalThis),
    [],
  );
});

test('it runs in a worker', async () => {
  const code = `import(${JSON.stringify(ENTRY)}).then(async ({ openDocument }) => {
    const document = await openDocument('*teh* end', { format: 'markdown' });
    await document.checkStyle(${JSON.stringify(GUIDE)});
    document.acceptAll();
    require('node:worker_threads').parentPort.postMessage(document.value);
  })`;
  assert.deepEqual(await once(new Worker(code, { eval: true, execArgv: [] }), 'message'), ['*the* end']);
});
