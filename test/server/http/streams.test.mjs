import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import compression from 'compression';
import express from 'express';
import { createAiServer, openAiResolver } from '../../../src/server/index.ts';
import {
  KEY,
  PROOFREAD,
  delta,
  fails,
  finish,
  frame,
  openStream,
  startProvider,
  startWithProvider,
} from '../support/provider.mjs';
import {
  clientOf,
  deferred,
  eventsOf,
  failureOf,
  jsonRequest,
  listen,
  readEvents,
  startServer,
} from '../support/servers.mjs';

const streamRequest = (init) =>
  new Request('http://localhost/api/ai/stream', jsonRequest({ source: 'a' }, init));

/** A provider step that sends `frames`, then stalls. `reached` gives its response. */
function stalling(frames) {
  const { promise: reached, resolve } = deferred();
  const step = (response) => {
    if (frames) openStream(response).write(frames);
    resolve(response);
  };
  return { step, reached };
}

describe("a provider's stream", () => {
  for (const [name, lineEnd] of Object.entries({ LF: '\n', CRLF: '\r\n', CR: '\r' })) {
    for (const prefix of ['data: ', 'data:']) {
      it(`gives the same events with ${name} and "${prefix}", cut at every byte`, async () => {
        const frames = delta('Grüße ') + delta('😀') + finish();
        const bytes = Buffer.from(frames.replaceAll('data: ', prefix).replaceAll('\n', lineEnd));
        const cuts = Array.from(bytes, (_byte, at) => [bytes.subarray(0, at), bytes.subarray(at)]);
        let chunks;
        // A socket would join the pieces again, so they come through `fetch`.
        const fetch = async () => new Response(ReadableStream.from(chunks));
        const ai = createAiServer({
          resolver: openAiResolver({ apiKey: KEY, baseUrl: 'http://localhost', fetch }),
          limits: { requestsPerMinute: 10_000 },
          logger: false,
        });
        for (chunks of [...cuts, Array.from(bytes, (byte) => Uint8Array.of(byte))]) {
          assert.deepEqual(await readEvents(await ai.fetch(streamRequest())), {
            names: ['delta', 'delta', 'response', 'done'],
            text: 'Grüße 😀',
            response: {
              result: 'Grüße 😀',
              finishReason: 'stop',
              usage: { inputTokens: 11, outputTokens: 7 },
            },
            error: undefined,
          });
        }
      });
    }
  }

  it('gives one error and no response after two deltas and an error frame', async (t) => {
    const { step } = stalling(delta('One') + delta(' two') + frame({ error: { message: 'Overloaded' } }));
    const server = await startWithProvider(t, [step]);
    const { names, error } = await readEvents(await server.stream(PROOFREAD));
    assert.deepEqual(names, ['delta', 'delta', 'error']);
    assert.deepEqual(error, {
      code: 'provider-failed',
      message: 'The AI provider failed while replying. Try again. It said: Overloaded',
    });
    assert.equal(server.requests.length, 1);
    await server.requests[0].closed;
  });

  it('reaches the page through Express compression before the provider has finished', async (t) => {
    const { step, reached } = stalling(delta('First'));
    const { url } = await startProvider(t, step);
    const ai = createAiServer({ resolver: openAiResolver({ apiKey: KEY, baseUrl: url }), logger: false });
    const app = express().use(compression({ threshold: 0 }), express.json(), ai.nodeHandler);
    const client = clientOf(`${await listen(t, app)}/api`);
    const events = eventsOf(await client.stream({ source: 'a' }, { headers: { 'accept-encoding': 'gzip' } }));
    assert.deepEqual((await events.next()).value, { event: 'delta', data: 'First' });
    (await reached).end(finish());
    assert.equal((await readEvents(events)).response.result, 'First');
  });
});

describe('Stop', () => {
  for (const route of ['stream', 'post']) {
    for (const [when, frames] of [
      ['before its headers', ''],
      ['mid-reply', delta('One')],
    ]) {
      it(`on ${route} closes the connection of a provider that stalls ${when}`, async (t) => {
        const { step, reached } = stalling(frames);
        const server = await startWithProvider(t, [step]);
        const stop = new AbortController();
        const reading = server[route](PROOFREAD, { signal: stop.signal }).then((response) => response.text());
        await reached;
        stop.abort();
        await assert.rejects(reading, { name: 'AbortError' });
        await server.requests[0].closed;
        assert.deepEqual(
          server.log.map(({ level, code }) => [level, code]),
          [['info', 'cancelled']],
        );
      });
    }
  }

  it('ends the wait for a retry', async (t) => {
    const { step, reached } = stalling();
    const { url, requests } = await startProvider(t, step);
    const stop = new AbortController();
    const reply = openAiResolver({ apiKey: KEY, baseUrl: url })({ ...PROOFREAD, signal: stop.signal });
    fails(429, {}, { 'retry-after': '9' })(await reached);
    await sleep(50);
    stop.abort();
    await assert.rejects(reply, { name: 'AbortError' });
    assert.equal(requests.length, 1);
  });

  it('reaches the resolver whether a fetch host aborts the request or cancels the response', async () => {
    const signals = [];
    const ai = createAiServer({
      resolver: ({ signal }) => new Promise(() => signals.push(signal)),
      logger: false,
    });
    const stop = new AbortController();
    const request = streamRequest({ signal: stop.signal });
    await ai.fetch(request);
    const response = await ai.fetch(streamRequest());
    assert.deepEqual(
      signals.map(({ aborted }) => aborted),
      [false, false],
    );
    stop.abort();
    await response.body.cancel();
    assert.deepEqual(
      signals.map(({ aborted }) => aborted),
      [true, true],
    );
  });

  it('is never inferred from a body having been read', async (t) => {
    const resolver = async ({ signal }) => (await sleep(50), `aborted: ${signal.aborted}`);
    const { nodeHandler } = createAiServer({ resolver, logger: false });
    for (const host of [nodeHandler, express().use(express.json(), nodeHandler)]) {
      const response = await clientOf(`${await listen(t, host)}/api`).post({ source: 'a' });
      assert.deepEqual(await response.json(), { result: 'aborted: false' });
    }
  });
});

describe('our stream', () => {
  it('has one delta for a resolver that cannot stream', async (t) => {
    const replies = [
      ['A\nb', 'A\nb'],
      [{ message: 'Hi' }, 'Hi'],
      [{ segments: [{ id: 's1', text: '<1>a</1> &lt; b' }] }, 'a < b'],
    ];
    for (const [reply, shown] of replies) {
      const server = await startServer(t, { resolver: () => reply });
      const { names, text } = await readEvents(await server.stream({ source: 'a' }));
      assert.deepEqual([names, text], [['delta', 'response', 'done'], shown]);
    }
  });

  it('ignores a delta that comes after the end', async (t) => {
    let late;
    const server = await startServer(t, { resolver: ({ onDelta }) => ((late = onDelta), 'Done') });
    assert.equal((await readEvents(await server.stream({ source: 'a' }))).text, 'Done');
    assert.doesNotThrow(() => late('More'));
  });

  it('sends comments while the resolver is silent', async (t) => {
    t.mock.timers.enable({ apis: ['setInterval'] });
    const ai = createAiServer({ resolver: () => new Promise(() => {}), logger: false });
    const reader = (await ai.fetch(streamRequest())).body.getReader();
    t.mock.timers.tick(15_000);
    assert.equal(new TextDecoder().decode((await reader.read()).value), ': keep-alive\n\n');
    await reader.cancel();
  });
});

describe('close()', () => {
  it('lets a running reply finish, and refuses new ones', async (t) => {
    const { step, reached } = stalling(delta('One'));
    const server = await startWithProvider(t, [step]);
    const running = await server.stream({ source: 'a' });
    const provider = await reached;
    const closed = server.ai.close();
    for (const refused of [server.post({ source: 'a' }), server.health()]) {
      const { status, code } = await failureOf(refused);
      assert.deepEqual([status, code], [503, 'server-closing']);
    }
    provider.end(finish());
    assert.equal((await readEvents(running)).response.result, 'One');
    await closed;
  });

  it('stops what outlasts the grace period, and tells the writer', async (t) => {
    const { step, reached } = stalling(delta('One'));
    const server = await startWithProvider(t, [step]);
    const running = await server.stream({ source: 'a' });
    await reached;
    await server.ai.close({ grace: 10 });
    assert.equal((await readEvents(running)).error.code, 'server-closing');
    await server.requests[0].closed;
  });
});
