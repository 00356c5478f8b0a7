import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import express from 'express';
import { createAiServer } from '../../../src/server/index.ts';
import { clientOf, failureOf, jsonRequest, listen, startServer } from '../support/servers.mjs';

const BODY = { source: 'Text' };
const byHeader = (request) => {
  const [tenantId, userId] = request.headers.get('x-user')?.split('/') ?? [];
  return userId ? { tenantId, userId } : null;
};
const as = (user) => ({ headers: { 'x-user': user } });

/** In process, so that a request can name any host. Gives the error's code, or `answered`. */
async function outcome(options, host, headers) {
  let isAnswered = false;
  const ai = createAiServer({ resolver: () => ((isAnswered = true), 'Fine'), logger: false, ...options });
  const response = await ai.fetch(new Request(`http://${host}/api/ai`, jsonRequest(BODY, { headers })));
  return isAnswered ? 'answered' : `${response.status} ${(await response.json()).error.code}`;
}

describe('without authorize', () => {
  it('answers loopback hosts only', async () => {
    for (const host of ['localhost:3000', '127.0.0.1', '[::1]:80', 'app.localhost']) {
      assert.equal(await outcome({}, host), 'answered', host);
    }
    for (const host of ['site.example', 'localhost.site.example', '127.0.0.1.site.example', '192.0.2.1']) {
      assert.equal(await outcome({}, host), '403 host-not-allowed', host);
    }
  });

  it('refuses someone else whom a local proxy passes on', async () => {
    assert.equal(await outcome({}, 'localhost', { 'x-forwarded-for': '::ffff:127.0.0.1, ::1' }), 'answered');
    assert.equal(
      await outcome({}, 'localhost', { 'x-forwarded-for': '127.0.0.1, 192.0.2.1' }),
      '403 host-not-allowed',
    );
  });

  it('refuses another machine that claims a loopback host', async (t) => {
    const { nodeHandler } = createAiServer({ logger: false });
    const origin = await listen(t, (request, response) => {
      Object.defineProperty(request.socket, 'remoteAddress', { value: '192.0.2.1' });
      nodeHandler(request, response);
    });
    assert.equal((await failureOf(clientOf(`${origin}/api`).post(BODY))).code, 'host-not-allowed');
  });
});

describe('authorize', () => {
  it('decides, on any host', async () => {
    assert.equal(await outcome({ authorize: byHeader }, 'site.example', { 'x-user': 'a/b' }), 'answered');
    assert.equal(await outcome({ authorize: byHeader }, 'localhost'), '401 unauthorized');
  });

  it('admits nobody when it throws or returns something else', async () => {
    for (const authorize of [
      () => Promise.reject(new Error('Down')),
      () => 'no',
      () => ({ error: 'Expired' }),
    ]) {
      assert.equal(await outcome({ authorize }, 'localhost'), '500 internal-error');
    }
  });

  it("sees what Express middleware put on Node's request", async (t) => {
    const { ai, log } = await startServer(t, {
      authorize: (_request, { user }) => ({ tenantId: 'acme', userId: user.id }),
    });
    const session = (request, _response, next) => ((request.user = { id: 7 }), next());
    await clientOf(`${await listen(t, express().use(session, ai.nodeHandler))}/api`).post(BODY);
    assert.deepEqual([log[0].tenantId, log[0].userId], ['acme', '7']);
  });
});

describe('origins', () => {
  it('other than its own are refused, signed in or not', async () => {
    for (const options of [{}, { authorize: () => ({ tenantId: 'a', userId: 'b' }) }]) {
      for (const origin of ['https://site.example', 'http://localhost:4000', 'null']) {
        assert.equal(await outcome(options, 'localhost:3000', { origin }), '403 origin-not-allowed', origin);
      }
      assert.equal(await outcome(options, 'localhost:3000', { origin: 'http://localhost:3000' }), 'answered');
    }
  });

  it("are judged by the browser's word behind a proxy that rewrites Host", async () => {
    const from = (site) => ({ origin: 'http://localhost:5173', 'sec-fetch-site': site });
    assert.equal(await outcome({}, 'localhost:3000', from('same-origin')), 'answered');
    assert.equal(await outcome({}, 'localhost:3000', from('same-site')), '403 origin-not-allowed');
  });

  it('that are allowed get CORS on preflights, replies, streams and failures', async (t) => {
    const origin = 'https://app.example';
    const server = await startServer(t, { allowedOrigins: [`${origin}/`], authorize: byHeader });
    const signedIn = { headers: { origin, 'x-user': 'a/b' } };
    const preflight = await fetch(`${server.base}/ai/stream`, {
      method: 'OPTIONS',
      headers: {
        origin,
        'access-control-request-method': 'POST',
        'access-control-request-headers': 'x-user',
      },
    });
    assert.equal(preflight.headers.get('access-control-allow-headers'), 'x-user');
    const responses = [
      preflight,
      await server.post(BODY, signedIn),
      await server.stream(BODY, signedIn),
      await server.post(BODY, { headers: { origin } }),
    ];
    assert.deepEqual(
      responses.map(({ status, headers }) => [status, headers.get('access-control-allow-origin')]),
      [204, 200, 200, 401].map((status) => [status, origin]),
    );
  });
});

describe('limits', () => {
  it('count each user alone, across both routes, and say when to come back', async (t) => {
    const server = await startServer(t, { authorize: byHeader, limits: { requestsPerMinute: 2 } });
    assert.equal((await server.post(BODY, as('a/ann'))).status, 200);
    assert.equal((await server.stream(BODY, as('a/ann'))).status, 200);
    const refused = await server.stream(BODY, as('a/ann'));
    assert.match(refused.headers.get('retry-after'), /^[1-6]?\d$/);
    const { status, code } = await failureOf(refused);
    assert.deepEqual([status, code], [429, 'rate-limited']);
    for (const other of ['a/bob', 'b/ann']) assert.equal((await server.post(BODY, as(other))).status, 200);
  });

  it('by default let a 100-page document through, though every part repeats it', async (t) => {
    const server = await startServer(t, { resolver: () => ({ segments: [] }) });
    const documentText = 'Ορθογραφία '.repeat(30_000);
    const snapshot = { text: documentText, wholeText: documentText, rangeHTML: documentText };
    const count = Math.ceil(documentText.length / 8000);
    for (let index = 0; index < count; index++) {
      const source = documentText.slice(index * 8000, (index + 1) * 8000);
      const response = await server.post({ source, documentText, snapshot, part: { index, count } });
      assert.deepEqual(await response.json(), { segments: [] });
    }
  });
});
