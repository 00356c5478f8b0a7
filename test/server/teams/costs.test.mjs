import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { setImmediate as turn } from 'node:timers/promises';
import { bufferingCostSink, memoryVault } from '../../../src/server/index.ts';
import { callsTools, overStdio } from '../support/mcp.mjs';
import { delta, fails, openStream, says, startWithProvider } from '../support/provider.mjs';
import { as, byHeader, deferred, eventsOf, startServer } from '../support/servers.mjs';

function collecting() {
  const records = [];
  return { records, record: (record) => void records.push(record) };
}

describe('the cost sink', () => {
  it('gets a record of each provider call, with who pays: a failed try and each round of tools', async (t) => {
    const costSink = collecting();
    const vault = memoryVault([
      { tenantId: 'acme', provider: 'openai', apiKey: 'a', keyId: 'k1', model: 'own' },
    ]);
    const steps = [fails(500, {}, { 'retry-after': '0' }), callsTools(['a-count']), says('Hi')];
    const options = { costSink, vault, authorize: byHeader, mcpServers: { a: overStdio() } };
    const server = await startWithProvider(t, steps, {}, options);
    for (const user of ['acme/ann', 'globex/bob'])
      await server.post({ mode: 'chat', prompt: 'Hi' }, as(user));

    assert.deepEqual(
      costSink.records.map(({ tenantId, keyId, model, outcome, totalTokens }) =>
        [tenantId, keyId, model, outcome, totalTokens].join(),
      ),
      ['acme,k1,own,failed,0', 'acme,k1,own,answered,18', 'acme,k1,own,answered,18', 'globex,,m,answered,18'],
    );
    const { latencyMs, timestamp, ...record } = costSink.records[1];
    assert.ok(latencyMs >= 0 && new Date(timestamp).toISOString() === timestamp);
    assert.deepEqual(record, {
      ...{
        tenantId: 'acme',
        userId: 'ann',
        mode: 'chat',
        provider: 'openai-compatible',
        model: 'own',
        keyId: 'k1',
      },
      ...{ inputTokens: 11, outputTokens: 7, totalTokens: 18, isCounted: true, outcome: 'answered' },
    });
  });

  it('gets a call that shutdown stopped, through a buffer, before close resolves', async (t) => {
    const inner = collecting();
    const costSink = bufferingCostSink({ inner, flushInterval: 3_600_000 });
    const server = await startWithProvider(
      t,
      [(response) => openStream(response).write(delta('Hi'))],
      {},
      { costSink },
    );
    await eventsOf(await server.stream({ prompt: 'Hi' })).next();
    await server.ai.close({ grace: 0 });
    assert.deepEqual(
      inner.records.map(({ outcome, isCounted }) => [outcome, isCounted]),
      [['stopped', false]],
    );
  });

  it('gets one record for a resolver of your own', async (t) => {
    const costSink = collecting();
    const resolver = () => ({ result: 'Hi', usage: { inputTokens: 2, outputTokens: 3 } });
    await (await startServer(t, { resolver, costSink })).post({ prompt: 'Hi' });
    assert.deepEqual(
      costSink.records.map(({ provider, totalTokens }) => [provider, totalTokens]),
      [['custom', 5]],
    );
  });

  it('neither holds up nor fails a reply, and the log has what it missed', async (t) => {
    const { promise, resolve } = deferred();
    const costSink = { record: () => promise.then(() => Promise.reject(new Error('Down'))) };
    const server = await startWithProvider(t, [says('Hi')], {}, { costSink });
    assert.equal((await server.post({ prompt: 'Hi' })).status, 200);
    resolve();
    await server.ai.close();
    assert.deepEqual([server.log.at(-1).message, server.log.at(-1).totalTokens], ['cost sink failed', 18]);
  });
});

/** The sockets of earlier tests may still be closing, and `fetch` throws later if it cannot clear their real timers. */
function mockTimeouts(t) {
  const [clearReal, { constructor: RealTimeout }] = [clearTimeout, setTimeout(() => {})];
  t.mock.timers.enable({ apis: ['setTimeout'] });
  const clearMocked = clearTimeout;
  t.mock.method(globalThis, 'clearTimeout', (timer) =>
    (timer instanceof RealTimeout ? clearReal : clearMocked)(timer),
  );
}

describe('bufferingCostSink', () => {
  it('passes records on after the interval, or once a batch is full', async (t) => {
    mockTimeouts(t);
    const inner = collecting();
    const sink = bufferingCostSink({ inner, flushInterval: 1000, maxBatchSize: 2 });
    const after = async (milliseconds) => {
      t.mock.timers.tick(milliseconds);
      await turn();
      return inner.records.join('');
    };
    sink.record(1);
    assert.deepEqual([await after(999), await after(1)], ['', '1']);
    [2, 3].forEach(sink.record);
    assert.equal(inner.records.length, 1);
    assert.equal(await after(0), '123');
  });

  it('counts what overflows while the inner sink is stuck, and drains the rest on close', async () => {
    const { promise: unstuck, resolve } = deferred();
    const taken = [];
    const inner = {
      record: (record) => unstuck.then(() => taken.push(record)),
      close: () => taken.push('closed'),
    };
    const sink = bufferingCostSink({ inner, maxBatchSize: 1, maxQueueSize: 2 });
    sink.record(1);
    await turn();
    [2, 3, 4, 5].forEach(sink.record);
    resolve();
    await sink.close();
    sink.record(6);
    assert.deepEqual([taken, sink.droppedCount], [[1, 2, 3, 'closed'], 3]);
  });

  it('loses only the record that fails', async () => {
    const [taken, failed] = [[], []];
    const inner = { record: (record) => (record === 2 ? assert.fail() : taken.push(record)) };
    const sink = bufferingCostSink({ inner, onError: (_error, record) => failed.push(record) });
    [1, 2, 3].forEach(sink.record);
    await sink.close();
    assert.deepEqual([taken, failed, sink.failedCount], [[1, 3], [2], 1]);
  });
});
