import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import express from 'express';
import { RteError, createAiServer } from '../../../src/server/index.ts';
import { KEY, PROOFREAD, PROOFREAD_REPLY, fails, says, startWithProvider } from '../support/provider.mjs';
import { clientOf, failureOf, jsonRequest, listen, startServer } from '../support/servers.mjs';

const DEMO = { mode: 'rewrite', source: 'A very good day.' };
const resultOf = async (pending) => (await (await pending).json()).result;

describe('mounting', () => {
  const hosts = {
    'node:http': (handler) => [handler, '/api'],
    Express: (handler) => [express().use(handler), '/api'],
    'Express at the base path': (handler) => [express().use('/api', handler), '/api'],
    'Express under a prefix': (handler) => [express().use('/editor', handler), '/editor/api'],
    'Express after its JSON parser': (handler) => [express().use(express.json(), handler), '/api'],
    'Express after its raw parser': (handler) => [
      express().use(express.raw({ type: '*/*' }), handler),
      '/api',
    ],
    'Express after its text parser': (handler) => [
      express().use(express.text({ type: '*/*' }), handler),
      '/api',
    ],
  };
  for (const [name, mount] of Object.entries(hosts)) {
    it(`works in ${name}`, async (t) => {
      const [host, base] = mount(createAiServer({ logger: false }).nodeHandler);
      assert.equal(await resultOf(clientOf((await listen(t, host)) + base).post(DEMO)), 'A good day.');
    });
  }

  it('works as a fetch handler, with any base path, and leaves the globals alone', async () => {
    const globals = [Request, Response];
    for (const [basePath, path] of [
      ['v2/', '/v2/ai'],
      ['/', '/ai'],
      ['', '/ai'],
    ]) {
      const { fetch } = createAiServer({ basePath, logger: false });
      assert.equal(
        await resultOf(fetch(new Request(`http://localhost${path}`, jsonRequest(DEMO)))),
        'A good day.',
      );
    }
    assert.deepEqual([Request, Response], globals);
  });

  it("leaves the host's own routes under the base path alone", async (t) => {
    const { nodeHandler } = createAiServer({ authorize: () => null, logger: false });
    const app = express()
      .use(nodeHandler)
      .get('/api/users', (_request, response) => response.send('ours'));
    assert.equal(await (await fetch(`${await listen(t, app)}/api/users`)).text(), 'ours');
  });

  it('refuses a wrong option by name', () => {
    for (const options of [
      { authorise() {} },
      { resolver: 'openai' },
      { allowedOrigins: ['*'] },
      { limits: { bodyBytes: 0 } },
    ]) {
      assert.throws(() => createAiServer(options), {
        code: 'invalid-option',
        message: new RegExp(Object.keys(options)[0]),
      });
    }
  });
});

describe('a request', () => {
  it('reaches the resolver with what it left out filled in', async (t) => {
    const server = await startServer(t, { resolver: (request) => JSON.stringify(request) });
    const seen = async (body) => JSON.parse(await resultOf(server.post(body)));
    const { contract, ...fields } = await seen({ actionId: 'a', documentText: 'All', part: null, novel: 1 });
    assert.ok(contract.operations.includes('add-comment'));
    assert.deepEqual(fields, {
      ...{ actionId: 'a', mode: 'a', scope: 'document', source: 'All', segments: [], selectionText: '' },
      ...{ documentText: 'All', prompt: '', language: '', messages: [], signal: {} },
      ...{ tenantId: 'default', userId: 'local', tools: {} },
      snapshot: { hasSelection: false, rangeHTML: '', text: 'All', wholeText: 'All' },
    });
    assert.equal((await seen({ selectionText: 'Some', documentText: 'All' })).source, 'Some');
    assert.equal((await seen({ segments: PROOFREAD.segments })).source, PROOFREAD.source);
    assert.equal((await seen('\ufeff{"source":"After a BOM"}')).source, 'After a BOM');
  });

  const twice = [PROOFREAD.segments[0], PROOFREAD.segments[0]];
  const cases = {
    'malformed JSON': ['{"source":', {}, 'invalid-json', /not valid JSON/],
    'no body': ['', {}, 'invalid-json', /not valid JSON/],
    'Latin-1': ['', { body: Buffer.from('{"source":"é"}', 'latin1') }, 'invalid-json', /UTF-8/],
    'a list': [[], {}, 'invalid-request', /expected object/],
    'nothing to work on': [{ source: ' ' }, {}, 'invalid-request', /nothing to work on/],
    'a wrong type': [{ source: 5 }, {}, 'invalid-request', /"source": expected string/],
    'a segment without text': [{ segments: [{ id: 's1' }] }, {}, 'invalid-request', /"segments\[0\]\.text"/],
    'an id used twice': [{ segments: twice }, {}, 'invalid-request', /same id/],
    'a system turn': [
      { messages: [{ role: 'system', content: 'a' }] },
      {},
      'invalid-request',
      /messages\[0\]\.role/,
    ],
    'a million wrong items': [{ messages: Array(1e6).fill(0) }, {}, 'invalid-request', /^.{0,200}$/],
    "a form's content type": [
      DEMO,
      { headers: { 'content-type': 'text/plain; a=application/json' } },
      'invalid-content-type',
      /application\/json/,
    ],
  };
  for (const [name, [body, init, expected, pattern]] of Object.entries(cases)) {
    it(`with ${name} gets a 400 that names the cause`, async (t) => {
      const server = await startServer(t, { resolver: assert.fail });
      for (const route of [server.post, server.stream]) {
        const { status, code, message } = await failureOf(route(body, init));
        assert.deepEqual([status, code], [400, expected]);
        assert.match(message, pattern);
      }
    });
  }

  it('that is too large gets a 413, with a stated length, without one, or parsed by Express', async (t) => {
    const server = await startServer(t, { limits: { bodyBytes: 1000 } });
    const inExpress = clientOf(
      `${await listen(t, express().use(express.json(), server.ai.nodeHandler))}/api`,
    );
    const neverEnding = new ReadableStream({ start: (stream) => stream.enqueue(new Uint8Array(2000)) });
    for (const send of [
      () => server.post({ source: 'a'.repeat(8e6) }),
      () => server.post('', { body: neverEnding, duplex: 'half' }),
      () => inExpress.post({ source: 'a'.repeat(2000) }),
    ]) {
      const { status, code, message } = await failureOf(send());
      assert.deepEqual([status, code], [413, 'body-too-large']);
      assert.match(message, /1,000 bytes/);
    }
    assert.equal(await resultOf(server.post(DEMO)), 'A good day.');
  });

  it('to a wrong path or with a wrong method is told so', async (t) => {
    const { base } = await startServer(t);
    assert.equal((await failureOf(fetch(`${base}/nothing`))).status, 404);
    const response = await fetch(`${base}/ai`);
    assert.deepEqual([response.status, response.headers.get('allow')], [405, 'POST']);
  });
});

describe("a resolver of the host's own", () => {
  it('has its exception kept from the writer, and its message from the log', async (t) => {
    const server = await startServer(t, {
      resolver({ source }) {
        throw new TypeError(`No luck with\n    at ${source}`);
      },
    });
    const failure = await failureOf(server.post(DEMO));
    assert.deepEqual([failure.status, failure.code], [502, 'resolver-failed']);
    assert.doesNotMatch(JSON.stringify([failure, server.log]), /luck|good day/);
    assert.equal(server.log[0].exception.type, 'TypeError');
    assert.match(server.log[0].exception.stack[0], /requests\.test\.mjs/);
  });

  it('speaks to the writer through an RteError', async (t) => {
    const server = await startServer(t, {
      resolver: () => Promise.reject(new RteError('no-plan', 'Upgrade.')),
    });
    assert.deepEqual(await failureOf(server.post(DEMO)), {
      status: 502,
      code: 'no-plan',
      message: 'Upgrade.',
    });
  });

  it('has its reply checked', async (t) => {
    const server = await startServer(t, { resolver: () => ({ result: 5 }) });
    assert.equal((await failureOf(server.post(DEMO))).code, 'invalid-reply');
  });
});

describe('the log', () => {
  it('has one line for a call, with figures and no text or key', async (t) => {
    const server = await startWithProvider(t, [says(PROOFREAD_REPLY)]);
    await server.post({ ...PROOFREAD, prompt: 'Private' });
    const [{ latencyMs, ...line }, ...others] = server.log;
    assert.deepEqual([typeof latencyMs, others], ['number', []]);
    assert.deepEqual(line, {
      ...{ level: 'info', message: 'request answered', tenantId: 'default', userId: 'local' },
      ...{ provider: 'openai-compatible', model: 'm', mode: 'proofread', characters: 29 },
      ...{ finishReason: 'stop', inputTokens: 11, outputTokens: 7 },
    });
  });
});

describe('/health', () => {
  it('names the demo or a custom resolver', async (t) => {
    for (const [resolver, provider] of [
      [undefined, 'demo'],
      [assert.fail, 'custom'],
    ]) {
      const server = await startServer(t, { resolver });
      assert.deepEqual(await (await server.health()).json(), { status: 'ok', provider });
    }
  });

  it('probes the provider without spending tokens, and not on every request', async (t) => {
    const server = await startWithProvider(t, [(response) => response.end('{}')], {}, { healthProbe: true });
    for (const response of await Promise.all([server.health(), server.health()])) {
      assert.deepEqual([response.status, (await response.json()).aiResolverProbe.ok], [200, true]);
    }
    assert.deepEqual(
      server.requests.map(({ url, headers }) => [url, headers.authorization]),
      [['/v1/models', `Bearer ${KEY}`]],
    );
  });

  it('is a 503 when the provider is down, silent or refuses the key', async (t) => {
    const steps = {
      'provider-failed': fails(500, {}),
      'provider-auth': fails(401, {}),
      'provider-timeout'() {},
    };
    for (const [code, step] of Object.entries(steps)) {
      const response = await (await startWithProvider(t, [step], {}, { healthProbe: true })).health();
      const { status, aiResolverProbe } = await response.json();
      assert.deepEqual([response.status, status, aiResolverProbe.code], [503, 'ai_unreachable', code]);
    }
  });

  it('tells a stranger only whether it is up', async (t) => {
    const server = await startServer(t, { resolver: assert.fail, authorize: () => null, healthProbe: true });
    assert.deepEqual(await (await server.health()).json(), {
      status: 'ai_unreachable',
      authorized: false,
      aiResolverProbe: { ok: false },
    });
  });
});
