import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { overHttp, overStdio, toolRunner } from '../support/mcp.mjs';
import { says, startWithProvider } from '../support/provider.mjs';
import { as, byHeader, eventData, eventsOf, failureOf, listen, startServer } from '../support/servers.mjs';

async function start(t, a, options) {
  const server = await startServer(t, { resolver: toolRunner, mcpServers: { a }, ...options });
  const run = async (prompt, init) => {
    const { message, notices = [], toolData = [] } = await (await server.post({ prompt }, init)).json();
    return { message, codes: notices.map(({ code }) => code), results: toolData.length };
  };
  return { ...server, run };
}

it('a program that speaks only the protocol of 2026 is used, also after it has died', async (t) => {
  const { run } = await start(t, overStdio({ env: { ONLY_2026: '1' } }));
  assert.deepEqual(await run('a-count a-count'), { message: '1\n2', codes: [], results: 2 });
  assert.deepEqual((await run('a-count a-die')).codes, ['tool-interrupted']);
  assert.equal((await run('a-count')).message, '1');
});

for (const [transport, reach] of [
  ['stdio', (_t, options) => overStdio(options)],
  ['Streamable HTTP', overHttp],
]) {
  describe(`over ${transport}`, () => {
    it('a huge result costs that call only', async (t) => {
      const { run } = await start(t, await reach(t));
      const { codes, results, message } = await run('a-count a-huge a-count');
      assert.deepEqual([codes, results], [['tool-result-too-large'], 2]);
      assert.match(message, /^1\nThe tool a-huge gave more than 1,048,576 bytes.*\n2$/);
    });

    it('a slow tool is given up', async (t) => {
      const { run } = await start(t, await reach(t, { timeout: 50 }));
      assert.deepEqual((await run('a-hang')).codes, ['tool-timeout']);
    });

    it('Stop cancels the tool', async (t) => {
      const { run, stream } = await start(t, await reach(t));
      const stop = new AbortController();
      const events = eventsOf(await stream({ prompt: 'a-hang' }, { signal: stop.signal }));
      assert.equal((await events.next()).value.data.data.message, 'Working');
      stop.abort();
      let tally;
      do tally = JSON.parse((await run('a-tally')).message);
      while (!tally.cancelled);
      assert.equal(tally.cancelled, 1);
    });

    it('a server that dies costs that call, and is used again once it is back', async (t) => {
      const server = await reach(t);
      const { run } = await start(t, server);
      assert.deepEqual((await run('a-count a-die')).codes, ['tool-interrupted']);
      if (server.url) {
        assert.equal((await run('a-count')).codes[0], 'mcp-unavailable');
        await overHttp(t, {}, new URL(server.url).port);
      }
      assert.deepEqual(await run('a-count'), { message: '1', codes: [], results: 1 });
    });
  });
}

describe('an MCP server that is down', () => {
  it('leaves the answer and the other servers, and its secrets stay here', async (t) => {
    const headers = { authorization: 'Bearer private-token' };
    const mcpServers = {
      missing: { command: 'no-such-program' },
      hanging: { command: process.execPath, args: ['-e', 'process.stdin.resume()'], connectTimeout: 50 },
      refusing: {
        url: await listen(t, (_, response) => response.writeHead(401).end('private-token')),
        headers,
      },
      up: overStdio({ allowedTools: ['count'] }),
    };
    const server = await startWithProvider(t, [says('Hello.')], {}, { mcpServers });
    const { notice, response } = await eventData(await server.stream({ mode: 'chat', prompt: 'Hi' }));
    assert.equal(response[0].message, 'Hello.');
    assert.deepEqual(notice.map(({ code, message }) => `${code} ${message.split(' ')[3]}`).sort(), [
      'mcp-unavailable hanging',
      'mcp-unavailable missing',
      'mcp-unavailable refusing',
    ]);
    assert.equal(server.requests[0].body.tools.length, 1);
    assert.equal(server.log.find(({ mcpServer }) => mcpServer === 'missing').cause, 'ENOENT');
    assert.doesNotMatch(JSON.stringify([notice, server.log]), /private-token/);
  });
});

describe('closing', () => {
  it('ends the programs that were started', async (t) => {
    const { run, ai } = await start(t, overStdio());
    const { pid } = JSON.parse((await run('a-tally')).message);
    await ai.close();
    assert.throws(() => process.kill(pid, 0), { code: 'ESRCH' });
  });
});

describe('a tool that needs approval', () => {
  const ann = as('acme/ann');
  async function waiting(t, limits) {
    const server = await start(t, overStdio({ requireApproval: ['count'] }), { authorize: byHeader, limits });
    const events = eventsOf(await server.stream({ prompt: 'a-count' }, ann));
    const { event, data } = (await events.next()).value;
    assert.deepEqual([event, data.toolName, data.input], ['approval', 'a-count', {}]);
    return {
      ...server,
      rest: () => eventData(events),
      answer: (approved, who = ann) => server.send('/ai/approval', { id: data.id, approved }, who),
      runs: async () => JSON.parse((await server.run('a-tally', ann)).message).runs,
    };
  }

  it('runs once its own writer agrees, and nobody else can', async (t) => {
    const { answer, rest, runs } = await waiting(t);
    for (const other of ['acme/bob', 'globex/ann']) {
      assert.equal((await failureOf(answer(true, as(other)))).code, 'approval-not-found');
    }
    assert.deepEqual([(await answer(true, {})).status, (await answer('yes')).status], [401, 400]);
    assert.equal(await runs(), 0);
    assert.equal((await answer(true)).status, 200);
    assert.equal((await rest()).response[0].message, '1');
    assert.equal((await answer(true)).status, 404);
  });

  it('does not run when declined, or on the plain route', async (t) => {
    const { answer, rest, runs, run } = await waiting(t);
    await answer(false);
    assert.deepEqual((await rest()).notice, [
      {
        code: 'tool-declined',
        message: 'The tool a-count was not run: it was declined.',
        toolName: 'a-count',
      },
    ]);
    assert.deepEqual((await run('a-count', ann)).codes, ['tool-declined']);
    assert.equal(await runs(), 0);
  });

  it('does not run when no answer comes in time', async (t) => {
    const { answer, rest, runs } = await waiting(t, { approvalTimeout: 20 });
    assert.match((await rest()).notice[0].message, /nobody approved it/);
    assert.deepEqual([(await answer(true)).status, await runs()], [404, 0]);
  });

  it('keeps the stream alive while it waits', async (t) => {
    const { stream } = await start(t, overStdio({ requireApproval: true }));
    t.mock.timers.enable({ apis: ['setInterval'] });
    let received = '';
    for await (const text of (await stream({ prompt: 'a-count' })).body.pipeThrough(
      new TextDecoderStream(),
    )) {
      received += text;
      if (received.includes('keep-alive')) break;
      t.mock.timers.tick(15_000);
    }
    assert.match(received, /^event: approval\n.*\n\n: keep-alive/);
  });
});
