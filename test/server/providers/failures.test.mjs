import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { anthropicResolver } from '../../../src/server/index.ts';
import {
  KEY,
  PROOFREAD,
  PROOFREAD_REPLY,
  PROOFREAD_SEGMENTS,
  delta,
  fails,
  finish,
  frame,
  openStream,
  says,
  startProvider,
  startWithProvider,
  streams,
} from '../support/provider.mjs';
import { failureOf, readEvents } from '../support/servers.mjs';

describe('a provider that fails', () => {
  const page = (status) => (response) =>
    response.writeHead(status, { 'content-type': 'text/html' }).end('<h1>Hi</h1>');
  const cases = {
    'a 403': [fails(403, { message: 'Denied' }), 'provider-auth', /Check the key/],
    'a 404': [fails(404, { message: 'No such model' }), 'provider-rejected', /model name.*No such model/],
    'a 400': [fails(400, { message: 'Bad role' }), 'provider-rejected', /\(400\)\. It said: Bad role/],
    'a 429': [fails(429, { message: 'Slow down' }), 'provider-rate-limited', /busy/],
    'a 500': [fails(500, { message: 'Oops' }), 'provider-failed', /\(500\)/],
    'no credit': [fails(429, { message: 'Pay', code: 'insufficient_quota' }), 'provider-quota', /billing/],
    'a filtered prompt': [
      fails(400, { message: 'No', code: 'content_filter' }),
      'provider-refused',
      /declined/,
    ],
    'too much text': [
      fails(400, { message: 'No', code: 'context_length_exceeded' }),
      'text-too-long',
      /Select less/,
    ],
    "a gateway's error page": [page(502), 'provider-failed', /^[^<]*$/],
    'a web page in place of a stream': [page(200), 'provider-interrupted', /stopped before/],
    'a dropped connection': [
      (response) => response.destroy(),
      'provider-unreachable',
      /could not be reached/,
    ],
    'a stream that ends without finishing': [
      streams(delta(PROOFREAD_REPLY)),
      'provider-interrupted',
      /stopped before/,
    ],
    'a frame that is not JSON': [streams('data: {"cho\n\n'), 'provider-failed', /could not be read/],
    'an empty reply': [says(' \n'), 'empty-reply', /empty/],
    'a segment that was not sent': [says('<segment id="s9">Hi</segment>'), 'invalid-reply', /not sent/],
  };
  for (const [name, [step, expected, pattern]] of Object.entries(cases)) {
    it(`says so plainly on both routes after ${name}`, async (t) => {
      const server = await startWithProvider(t, [step], { maxRetries: 0 });
      const { status, code, message } = await failureOf(server.post(PROOFREAD));
      assert.deepEqual([status, code], [502, expected]);
      assert.match(message, pattern);
      const { names, error } = await readEvents(await server.stream(PROOFREAD));
      assert.match(names.join(), /^(delta,)*error$/);
      assert.deepEqual(error, { code, message });
    });
  }

  it('is quoted for at most 500 characters, without keys, and never in the log', async (t) => {
    const message = `Bad ${KEY} or sk-proj-****abcd or Bearer abcdefgh123 in "Read teh guide". ${'x'.repeat(900)}`;
    const server = await startWithProvider(t, [fails(400, { message })]);
    const shown = (await failureOf(server.post(PROOFREAD))).message;
    assert.equal(shown.length, 500);
    assert.match(shown, /Bad \[hidden\] or \[hidden\] or \[hidden\] in/);
    assert.equal(server.log.length, 1);
    assert.doesNotMatch(JSON.stringify(server.log), /teh|test-key/);
  });

  it('is not followed to another address', async (t) => {
    const other = await startProvider(t, says('Hi'));
    const server = await startWithProvider(t, [
      (response) => response.writeHead(307, { location: other.url }).end(),
    ]);
    assert.equal((await failureOf(server.post(PROOFREAD))).code, 'provider-rejected');
    assert.equal(other.requests.length, 0);
  });

  it('is given up and hung up on when it stays silent', async (t) => {
    for (const step of [() => {}, (response) => openStream(response).write(delta('One'))]) {
      const server = await startWithProvider(t, [step], { timeout: 700 });
      assert.equal((await failureOf(server.post(PROOFREAD))).code, 'provider-timeout');
      assert.equal(server.requests.length, 1);
      await server.requests[0].closed;
    }
  });

  it('is not given up while it still sends', async (t) => {
    const slowly = (response) => {
      openStream(response);
      const timer = setInterval(() => response.write(delta('a')), 20);
      setTimeout(() => (clearInterval(timer), response.end(finish())), 1000);
    };
    const server = await startWithProvider(t, [slowly], { timeout: 700 });
    assert.match((await (await server.post({ source: 'b' })).json()).result, /^a+$/);
  });
});

describe('a refusal', () => {
  it('from chat completions has nothing to apply', async (t) => {
    const refusal = frame({ choices: [{ index: 0, delta: { refusal: 'I cannot help.' } }] });
    const server = await startWithProvider(t, [streams(refusal, finish())]);
    assert.deepEqual(await (await server.post(PROOFREAD)).json(), {
      message: 'I cannot help.',
      finishReason: 'content-filter',
      usage: { inputTokens: 11, outputTokens: 7 },
    });
  });

  it('from Anthropic has nothing to apply', async (t) => {
    const events = [
      { type: 'message_start', message: { id: 'm', usage: { input_tokens: 3 } } },
      { type: 'message_delta', delta: { stop_reason: 'refusal' }, usage: { output_tokens: 0 } },
      { type: 'message_stop' },
    ];
    const { url } = await startProvider(t, streams(...events.map(frame)));
    const { finishReason, result, segments } = await anthropicResolver({ apiKey: KEY, baseUrl: url })(
      PROOFREAD,
    );
    assert.deepEqual([finishReason, result, segments], ['content-filter', undefined, undefined]);
  });
});

describe('retries', () => {
  it('wait as long as Retry-After says', async (t) => {
    const server = await startWithProvider(t, [
      fails(429, {}, { 'retry-after': '1' }),
      says(PROOFREAD_REPLY),
    ]);
    assert.deepEqual((await (await server.post(PROOFREAD)).json()).segments, PROOFREAD_SEGMENTS);
    assert.ok(server.requests[1].at - server.requests[0].at >= 990);
  });

  it('hand a long Retry-After to the writer, in any of its forms', async (t) => {
    const date = new Date(Date.now() + 125_000).toUTCString();
    for (const headers of [
      { 'retry-after': '120' },
      { 'retry-after-ms': '120000' },
      { 'retry-after': date },
    ]) {
      const server = await startWithProvider(t, [fails(429, {}, headers)]);
      const response = await server.post(PROOFREAD);
      assert.match(response.headers.get('retry-after'), /^1[12]\d$/);
      assert.match((await failureOf(response)).message, /Try again in 1[12]\d seconds/);
      assert.equal(server.requests.length, 1);
    }
  });

  it('end after two', async (t) => {
    const server = await startWithProvider(t, [fails(503, {}, { 'retry-after': '0' })]);
    assert.equal((await failureOf(server.post(PROOFREAD))).code, 'provider-failed');
    assert.equal(server.requests.length, 3);
  });

  it('follow a dropped connection, but not a wrong key', async (t) => {
    const server = await startWithProvider(t, [(response) => response.destroy(), fails(401, {})]);
    assert.equal((await failureOf(server.post(PROOFREAD))).code, 'provider-auth');
    assert.equal(server.requests.length, 2);
  });
});
