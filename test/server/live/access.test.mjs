import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { describe, it } from 'node:test';
import { WebSocket, WebSocketServer } from 'ws';
import { createAiServer, lmdbStore } from '../../../src/server/index.ts';
import { folderWith } from '../support/folder.mjs';
import { connect, open, startLive, until } from '../support/live.mjs';
import { byHeader, failureOf } from '../support/servers.mjs';

async function withRoles(t, roles) {
  const server = await startLive(t, { authorize: byHeader, access: ({ userId }) => roles[userId] });
  return { server, ann: await open(t, server, { user: 'acme/ann', value: '<p>Text</p>' }) };
}

describe('who may edit live', { concurrency: true }, () => {
  it('is only this machine without authorize, whatever the token claims', async (t) => {
    const server = await startLive(t);
    const headers = { host: 'localhost', 'x-forwarded-for': '127.0.0.1' };
    for (const upgradeHeaders of [{ host: 'example.com' }, { 'x-forwarded-for': '203.0.113.5' }])
      assert.equal(await connect(t, server, { upgradeHeaders, headers }).refusal(), 'host-not-allowed');
    const { messages } = await open(t, server);
    assert.deepEqual(messages, [{ type: 'you', you: { role: 'decide' }, document: messages[0].document }]);
    assert.match(messages[0].document, /^\w{64}$/);
  });

  it('is only a page of a known origin', async (t) => {
    const server = await startLive(t, { allowedOrigins: ['https://app.example'] });
    const own = new URL(server.base).origin;
    const headers = { origin: own, 'sec-fetch-site': 'same-origin' };
    const foreign = connect(t, server, { upgradeHeaders: { origin: 'https://other.example' }, headers });
    assert.equal(await foreign.refusal(), 'origin-not-allowed');
    for (const origin of [own, 'https://app.example']) await open(t, server, { upgradeHeaders: { origin } });
  });

  it('is asked of authorize, with the cookies of the upgrade and the harmless headers of the token', async (t) => {
    let seen;
    const authorize = (request, nodeRequest) => {
      seen = {
        ...Object.fromEntries(request.headers),
        url: request.url,
        peer: nodeRequest.socket.remoteAddress,
      };
      return byHeader(request);
    };
    const server = await startLive(t, { authorize });
    assert.equal(await connect(t, server).refusal(), 'unauthorized');
    const forged = [
      'Host',
      'Origin',
      'Cookie',
      'X-Forwarded-User',
      'x_forwarded_for',
      'Forwarded',
      'X-Real-IP',
      'Sec-Fetch-Site',
      'X-Proxy-User',
    ];
    await open(t, server, {
      user: 'acme/ann',
      upgradeHeaders: { cookie: 'id=1', 'x-proxy-user': 'ann', authorization: 'Basic cached' },
      headers: {
        ...Object.fromEntries(forged.map((name) => [name, 'forged'])),
        Authorization: 'Bearer token',
      },
    });
    assert.ok(!Object.values(seen).some((value) => value.includes('forged')));
    assert.deepEqual(
      [seen.cookie, seen.authorization, seen.url, seen.peer],
      ['id=1', 'Bearer token', `${server.base}/ai/collaboration`, '127.0.0.1'],
    );
    assert.equal(await connect(t, server, { headers: { 'x-user': 'a\nb' } }).refusal(), 'invalid-request');
  });

  it('keeps tenants apart, and ignores the prefix of a key', async (t) => {
    const server = await startLive(t, { authorize: byHeader });
    const ann = await open(t, server, { user: 'acme/ann', value: '<p>Acme</p>', state: { name: 'Ann' } });
    const eve = await open(t, server, { user: 'other/ann', value: '<p>Other</p>' });
    const bob = await open(t, server, { user: 'acme/bob', key: 'acme:doc', query: '?prefix=acme%3A' });
    bob.replace('Acme', 'Acme too');
    await ann.sees('<p>Acme too</p>');
    await until(() => bob.peers().length);
    await eve.stored();
    assert.deepEqual([eve.text(), eve.peers()], ['<p>Other</p>', []]);
  });

  it('takes the role decide, and the others only watch', async (t) => {
    const roles = { ann: 'decide', read: 'read', comment: 'comment', suggest: 'suggest', none: 'none' };
    const { server, ann } = await withRoles(t, roles);
    assert.equal(await connect(t, server, { user: 'acme/none' }).refusal(), 'forbidden');
    for (const role of ['read', 'comment', 'suggest']) {
      const page = await open(t, server, { user: `acme/${role}` });
      assert.deepEqual(
        page.said('you').map(({ you }) => you),
        [{ userId: role, role }],
      );
      assert.equal(page.text(), '<p>Text</p>');
      await page.stored();
      page.replace('Text', 'Changed');
      const mark = page.mark();
      page.provider.setAwarenessField('rte', { name: role });
      await until(() => ann.peers().some(({ name }) => name === role));
      await ann.stored();
      assert.ok(!page.isStored(mark));

      const empty = await open(t, server, { user: `acme/${role}`, key: 'empty' });
      empty.say({ type: 'seed', value: '<p>Mine</p>' });
      await empty.stored();
    }
    assert.equal(ann.text(), '<p>Text</p>');
    assert.equal((await open(t, server, { user: 'acme/ann', key: 'empty' })).text(), undefined);
  });

  it('follows a role that changes, and ends with one that is taken away', async (t) => {
    const roles = { ann: 'decide', bob: 'decide' };
    const { server, ann } = await withRoles(t, roles);
    const bob = await open(t, server, { user: 'acme/bob' });
    const becomes = (role) => ((roles.bob = role), until(() => bob.said('you').at(-1).you.role === role));
    await becomes('comment');
    bob.replace('Text', 'Text by Bob');
    const mark = bob.mark();
    await becomes('suggest');
    assert.deepEqual([ann.text(), bob.isStored(mark)], ['<p>Text</p>', false]);
    await becomes('decide');
    await ann.sees('<p>Text by Bob</p>');
    await until(() => bob.isStored(mark));
    roles.bob = 'none';
    assert.equal(await bob.refusal(), 'forbidden');
    assert.equal(bob.messages.at(-1).type, 'closing');
    await ann.stored();
  });

  it('repeats authorize with the latest headers, which must name the same user', async (t) => {
    const tokens = { old: 'ann', new: 'ann', other: 'bob' };
    let renewals = 0;
    const authorize = ({ headers }) => {
      if (headers.get('x-token') === 'new') renewals++;
      return tokens[headers.get('x-token')] && { userId: tokens[headers.get('x-token')] };
    };
    const server = await startLive(t, { authorize });
    const [renewed, expired, swapped] = await Promise.all(
      [1, 2, 3].map(() => open(t, server, { headers: { 'x-token': 'old' } })),
    );
    renewed.say({ type: 'headers', headers: { 'x-token': 'new' } });
    swapped.say({ type: 'headers', headers: { 'x-token': 'other' } });
    assert.equal(await swapped.refusal(), 'unauthorized');
    delete tokens.old;
    assert.equal(await expired.refusal(), 'unauthorized');
    await until(() => renewals > 1);
    await renewed.stored();
  });

  it('hides what authorize throws, and does not wait for ever for it', async (t) => {
    const authorize = ({ headers }) =>
      headers.has('x-slow') ? new Promise(() => {}) : Promise.reject(new Error('the password'));
    const server = await startLive(t, { authorize, limits: { liveAuthTimeout: 2000 } });
    const page = connect(t, server);
    assert.equal(await page.refusal(), 'internal-error');
    assert.doesNotMatch(JSON.stringify([page.failure, server.log]), /password/);
    assert.equal(await connect(t, server, { headers: { 'x-slow': '1' } }).refusal(), 'connection-timeout');
  });

  it('limits the connections of each user, and their attempts', async (t) => {
    const limits = { liveConnections: 2, reviewRequestsPerMinute: 4 };
    const server = await startLive(t, { authorize: byHeader, limits });
    const ann = { user: 'acme/ann' };
    const [first] = [await open(t, server, ann), await open(t, server, { ...ann, key: 'other' })];
    assert.equal(await connect(t, server, ann).refusal(), 'too-many-connections');
    await open(t, server, { user: 'acme/bob' });
    await first.leave();
    await open(t, server, ann);
    assert.equal(await connect(t, server, ann).refusal(), 'rate-limited');
  });
});

describe('upgradeHandler', () => {
  async function host(t, ...basePaths) {
    const store = () => lmdbStore({ directory: folderWith(t) });
    const all = basePaths.map((basePath) => createAiServer({ basePath, logger: false, store: store() }));
    const server = createServer((incoming, response) =>
      all[0].nodeHandler(incoming, response, async () => response.end(`host ${await text(incoming)}`)),
    );
    for (const ai of all) server.on('upgrade', ai.upgradeHandler);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    t.after(() => Promise.all([...all.map((ai) => ai.close()), server.close().closeAllConnections()]));
    return { server, origin: `http://127.0.0.1:${server.address().port}` };
  }

  it('leaves other paths to the listeners of the host', async (t) => {
    const { server, origin } = await host(t, '/api');
    const own = new WebSocketServer({ noServer: true });
    server.on('upgrade', (incoming, socket, head) => {
      if (incoming.url === '/chat') own.handleUpgrade(incoming, socket, head, (chat) => chat.close(4000));
    });
    assert.equal((await once(new WebSocket(`${origin}/chat`), 'close'))[0], 4000);
    await open(t, { base: `${origin}/api` });
  });

  it('passes an upgrade that nobody wants on as a request, as Node does without a listener', async (t) => {
    const { origin } = await host(t, '/api', '/second');
    const headers = { connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c' };
    const [response] = await once(
      request(`${origin}/page`, { method: 'POST', headers }).end('body'),
      'response',
    );
    assert.equal(await text(response), 'host body');
    assert.match((await once(new WebSocket(`${origin}/chat`), 'error'))[0].message, /response: 200/);
    for (const path of ['/api', '/second']) await open(t, { base: origin + path });
  });

  it('is named in the answer to a request that was not upgraded', async (t) => {
    const server = await startLive(t);
    assert.match((await failureOf(fetch(`${server.base}/ai/collaboration`))).message, /ai\.upgradeHandler/);
  });
});
