// `serve` beside a backend in another language. The backend's side is written here from the two standards.
import assert from 'node:assert/strict';
import { createHmac } from 'node:crypto';
import { text } from 'node:stream/consumers';
import { test } from 'node:test';
import { lmdbStore } from '../../../src/server/index.ts';
import { run, startServe } from '../support/cli.mjs';
import { folderWith } from '../support/folder.mjs';
import { connect, open, until } from '../support/live.mjs';
import { jsonRequest, listen, startServer } from '../support/servers.mjs';

const SECRET = 'no PUBLIC secret, and long enough: 0123456789';
const encoded = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');

function tokenFor(claims, { secret = SECRET, alg = 'HS256' } = {}) {
  const all = { sub: 'ann', name: 'Ann', roles: { a: 'decide' }, exp: Date.now() / 1000 + 600, ...claims };
  const signed = `${encoded({ alg, typ: 'JWT' })}.${encoded(all)}`;
  return `${signed}.${
    alg === 'none'
      ? ''
      : createHmac(`sha${alg.slice(2)}`, secret)
          .update(signed)
          .digest('base64url')
  }`;
}
const as = (...given) => ({ headers: { authorization: `Bearer ${tokenFor(...given)}` } });

async function start(t) {
  const backend = { html: '<P>One two', version: 1, isDown: false, calls: [] };
  const url = await listen(t, async (request, response) => {
    const [body, { 'webhook-id': id, 'webhook-timestamp': at, 'webhook-signature': signature }] = [
      await text(request),
      request.headers,
    ];
    if (signature !== `v1,${createHmac('sha256', SECRET).update(`${id}.${at}.${body}`).digest('base64')}`)
      return response.writeHead(401).end();
    const call = { id, wasDown: backend.isDown, ...JSON.parse(body) };
    backend.calls.push(call);
    if (backend.isDown) return response.writeHead(503).end();
    if (call.type === 'list') return response.end('[{ "key": "a" }, { "key": "b" }]');
    if (call.key !== 'a') return response.writeHead(404).end();
    if (call.type === 'save' && call.version !== `${backend.version}`) return response.writeHead(409).end();
    if (call.type === 'save') Object.assign(backend, { html: call.html, version: backend.version + 1 });
    response.end(JSON.stringify({ html: backend.html, version: backend.version }));
  });
  const server = await startServe(
    t,
    { RTE_AI_JWT_SECRET: SECRET },
    { documentsUrl: `${url}/documents`, webhookUrl: `${url}/events` },
  );
  const ask = (path, init, body) => fetch(`${server.base}/${path}`, body ? jsonRequest(body, init) : init);
  return { backend, server, ask };
}

test('a token gives its holder’s name and roles, and no other token gives anything', async (t) => {
  const { ask, backend } = await start(t);
  const roleOf = async (...given) => {
    const response = await ask('ai/ledger?key=a', as(...given));
    return (await response.json()).you?.role ?? response.status;
  };
  for (const [expected, ...given] of [
    ['decide', {}],
    ['comment', { roles: { '*': 'comment' } }],
    [403, { roles: { '*': 'decide', a: 'none' } }],
    [403, { roles: { b: 'decide' } }],
    [401, { exp: Date.now() / 1000 - 1 }],
    [401, { exp: undefined }],
    [401, { roles: undefined }],
    [401, { roles: { a: 'admin' } }],
    [401, {}, { alg: 'none' }],
    [401, {}, { alg: 'HS512' }],
    [401, {}, { secret: `${SECRET}!` }],
  ])
    assert.equal(await roleOf(...given), expected, JSON.stringify(given));
  assert.equal((await ask('ai/ledger?key=a')).status, 401);
  const { documents } = await (await ask('documents', as({ sub: 7, tenant: 'acme' }))).json();
  assert.deepEqual(documents, [{ key: 'a', title: 'a' }]);
  assert.deepEqual([backend.calls[0].tenantId, backend.calls[0].userId], ['acme', '7']);
});

test('edits are kept while the backend is down, and an open connection ends with its token', async (t) => {
  const { backend, server } = await start(t);
  const ann = await open(t, server, { key: 'a', ...as({}) });
  backend.isDown = true;
  ann.replace('two', 'three');
  await until(() => ann.said('file').some(({ error }) => error));
  backend.isDown = false;
  await until(() => backend.html === '<P>One three');
  assert.equal(
    await connect(t, server, { key: 'a', ...as({ roles: { b: 'decide' } }) }).refusal(),
    'forbidden',
  );
  assert.equal(
    await connect(t, server, { key: 'a', ...as({ exp: Date.now() / 1000 + 3 }) }).refusal(),
    'unauthorized',
  );
});

test('a webhook is repeated under its id until the backend takes it', async (t) => {
  const { backend, ask } = await start(t);
  backend.isDown = true;
  const comment = { id: 'c', status: 'pending', kind: 'comment', text: 'See', mentions: ['ben'] };
  assert.equal((await ask('ai/ledger', as({}), { key: 'a', suggestions: [comment] })).status, 200);
  await until(() => backend.calls.length);
  backend.isDown = false;
  await until(() => backend.calls.some(({ wasDown }) => !wasDown));
  assert.equal(new Set(backend.calls.map(({ id }) => id)).size, 1);
  const { type, userId, key, mentions, suggestion } = backend.calls.at(-1);
  assert.deepEqual(
    [type, userId, key, mentions, suggestion.author],
    ['commented', 'ann', 'a', ['ben'], 'Ann'],
  );
});

test('onEvent hears each piece of news once, and its failure holds up no write', async (t) => {
  const events = [];
  const onEvent = ({ type, suggestion, mentions }) => {
    events.push([type, suggestion.id, ...mentions].join(' '));
    if (type === 'suggested') throw new Error('Broken');
    return new Promise(() => {});
  };
  const { base } = await startServer(t, { onEvent, store: lmdbStore({ directory: folderWith(t) }) });
  const edit = { id: 'e', status: 'pending', kind: 'edit', writeId: 'first' };
  const reply = { id: 'r', status: 'pending', kind: 'comment', replyTo: 'e', mentions: ['ben', 5] };
  for (const record of [
    edit,
    edit,
    { ...edit, text: 'Typed on', revision: 1, writeId: 'second' },
    { ...edit, status: 'rejected', revision: 1, writeId: 'lost' },
    reply,
    { ...reply, mentions: ['ben', 'cleo'], revision: 1 },
    { ...reply, status: 'rejected', withdrawn: true, revision: 2 },
    { ...edit, status: 'accepted', revision: 2, writeId: 'third' },
  ])
    assert.equal(
      (await fetch(`${base}/ai/ledger`, jsonRequest({ key: 'a', suggestions: [record] }))).status,
      200,
    );
  await until(() => events.includes('decided e'));
  assert.deepEqual(events, ['suggested e', 'replied r ben', 'replied r cleo', 'decided e']);
});

test('a short or missing secret stops the start', async (t) => {
  for (const [config, problem] of [
    [{ jwtSecret: 'short' }, /jwtSecret.*32 characters/],
    [{ webhookUrl: 'http://127.0.0.1:1/' }, /RTE_AI_JWT_SECRET/],
    [{ jwtSecret: SECRET, documentsUrl: 'http://127.0.0.1:1/', documents: '.' }, /not both/],
  ]) {
    const { code, errors } = await run(t, ['serve', '--config', 'c.json'], {
      'c.json': JSON.stringify(config),
    }).ended;
    assert.equal(code, 1);
    assert.match(errors, problem);
  }
});
