// Against the build, because the thread that converts is a file of the build.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createAiServer } from '../../../dist/server/index.js';
import { unpack } from '../../docx/support.mjs';
import { failureOf, jsonRequest, listen, startServer } from '../support/servers.mjs';

async function exporter(t, options) {
  const warnings = [];
  const logger = { info() {}, warn: ({ code }) => warnings.push(code), error() {} };
  const base = `${await listen(t, createAiServer({ logger, ...options }).nodeHandler)}/api`;
  return { base, warnings, post: (body, init) => fetch(`${base}/export/docx`, jsonRequest(body, init)) };
}

const fileIn = async (response) => unpack(new Uint8Array(await response.arrayBuffer()));
const LONG = '<p>Some <b>bold</b> and <i>slanted</i> words.</p>'.repeat(15_000);

test('HTML goes in, and an attachment comes out with its warnings counted', async (t) => {
  const { post, warnings } = await exporter(t);
  const response = await post({
    html: '<h1>Plan</h1><img src="a.png" alt="A"><img src="b.png">',
    title: 'The plan',
  });
  assert.match(response.headers.get('content-type'), /wordprocessingml\.document$/);
  assert.match(response.headers.get('content-disposition'), /^attachment; filename="The plan.docx"/);
  assert.equal(response.headers.get('docx-warnings'), 'image-not-embedded=2');
  const { texts, part } = await fileIn(response);
  assert.deepEqual(texts, ['Plan', 'A']);
  assert.match(part('docProps/core.xml'), /<dc:title>The plan</);
  assert.deepEqual(warnings, []);
});

test('any file name is safe in the header', async (t) => {
  const { post } = await exporter(t);
  for (const [fileName, expected] of [
    ['Übersicht 日本語.DOCX', 'Übersicht 日本語.docx'],
    ['a"b\r\nSet-Cookie: c=d', 'a b Set-Cookie c=d.docx'],
    ['../../up\\there', 'up there.docx'],
    ["it's 100% (final);", "it's 100% (final);.docx"],
    ['x\u202efdp.\ud800', 'x fdp.docx'],
    ['😀'.repeat(500), `${'😀'.repeat(60)}.docx`],
    ['nul', '_nul.docx'],
    [' . ', 'document.docx'],
    [null, 'document.docx'],
  ]) {
    const header = (await post({ html: '', fileName })).headers.get('content-disposition');
    const [, encoded] = /^attachment; filename="[\w .()-]+"; filename\*=UTF-8''([\w.%!~-]+)$/.exec(header);
    assert.equal(decodeURIComponent(encoded), expected);
  }
});

test('bad input is refused with its cause, and the next export works', async (t) => {
  const { post } = await exporter(t, { limits: { bodyBytes: 2_000_000 } });
  for (const [body, status, code] of [
    [{}, 400, 'invalid-request'],
    [{ html: '', fileName: 5 }, 400, 'invalid-request'],
    [{ html: '<div>'.repeat(50_000) }, 400, 'document-too-deep'],
    [{ html: '<br>'.repeat(300_001) }, 413, 'document-too-large'],
    [{ html: 'x'.repeat(2_000_001) }, 413, 'body-too-large'],
  ]) {
    const failure = await failureOf(post(body));
    assert.deepEqual([failure.status, failure.code], [status, code]);
  }
  assert.equal((await post({ html: 'fine' })).status, 200);
});

test('a stranger gets no export', async (t) => {
  const { post } = await exporter(t, { authorize: () => null });
  assert.equal((await post({ html: '' })).status, 401);
});

test('other requests, short exports too, are answered during a long export', async (t) => {
  const { post, base } = await exporter(t);
  const finished = [];
  const long = post({ html: LONG }).then(() => finished.push('long'));
  for (let asked = 0; asked < 10; asked++) await fetch(`${base}/health`);
  await post({ html: 'short' });
  finished.push('short');
  await long;
  assert.deepEqual(finished, ['short', 'long']);
});

test('each of many exports at once gets its own file', async (t) => {
  const { post } = await exporter(t);
  const texts = [...'abcdef'];
  const files = await Promise.all(texts.map(async (html) => fileIn(await post({ html }))));
  assert.deepEqual(
    files.flatMap((file) => file.texts),
    texts,
  );
});

test('an export stops when its request does', async () => {
  const stop = new AbortController();
  const request = new Request(
    'http://localhost/api/export/docx',
    jsonRequest({ html: LONG }, { signal: stop.signal }),
  );
  const answer = createAiServer({ logger: false }).fetch(request);
  setTimeout(() => stop.abort());
  assert.equal((await failureOf(answer)).code, 'cancelled');
});

test('without its thread’s file, as in a bundle, the server still exports and logs why it may stall', async (t) => {
  const { base, log } = await startServer(t);
  assert.deepEqual((await fileIn(await fetch(`${base}/export/docx`, jsonRequest({ html: 'a' })))).texts, [
    'a',
  ]);
  assert.deepEqual(
    log.map(({ code }) => code),
    ['export-on-main-thread'],
  );
});
