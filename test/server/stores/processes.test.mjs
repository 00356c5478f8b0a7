import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { createAdminClient } from '../../../src/admin/index.ts';
import { startServe } from '../support/cli.mjs';
import { folderWith } from '../support/folder.mjs';
import { callsTools, overStdio } from '../support/mcp.mjs';
import { says, startProvider } from '../support/provider.mjs';
import { startRedis } from '../support/redis.mjs';
import { logEntry, reviewer, suggestion } from '../support/review.mjs';
import { eventData, eventsOf } from '../support/servers.mjs';
import { SEED } from '../../support/seed.mjs';

const ROUNDS = 20;
const WRITERS = 6;
const UNLIMITED = { limits: { reviewRequestsPerMinute: 1_000_000 } };
const PLACES = {
  'one data directory': (t) => ({ RTE_AI_DATA_DIR: folderWith(t) }),
  'one Redis': async (t) => ({ RTE_AI_REDIS_URL: (await startRedis(t)).url }),
};

for (const [place, variablesFor] of Object.entries(PLACES)) {
  describe(`processes with ${place}`, () => {
    it(`lose no acknowledged decision to SIGKILL during writes, over ${ROUNDS} rounds`, async (t) => {
      const variables = await variablesFor(t);
      const acknowledged = new Map();
      const logged = new Set();
      let cutOff = 0;
      for (const [round, killAfter] of fc
        .sample(fc.noBias(fc.integer({ min: 1, max: 25 })), { seed: SEED, numRuns: ROUNDS })
        .entries()) {
        const server = await startServe(t, variables, UNLIMITED);
        const ann = reviewer(server);
        let decisions = 0;
        const keepDeciding = async (writer) => {
          for (let at = 0; ; at++) {
            const id = `${round}-${writer}-${at}`;
            const [pending] = (await ann.write(suggestion(id, { text: 'x'.repeat(at * 3000) }))).suggestions;
            const status = at % 2 ? 'accepted' : 'rejected';
            acknowledged.set(id, (await ann.write({ ...pending, status })).suggestions[0]);
            if (++decisions === killAfter) server.child.kill('SIGKILL');
            await ann.log(logEntry(id));
            logged.add(id);
          }
        };
        const endings = await Promise.allSettled(
          Array.from({ length: WRITERS }, (_, at) => keepDeciding(at)),
        );
        // Each writer must have been ended by the kill, not by an error from the server.
        cutOff += endings.filter(({ reason }) => reason instanceof TypeError).length;
        await server.ended;
      }

      const ann = reviewer(await startServe(t, variables, UNLIMITED));
      const stored = await ann.readAll();
      for (const [id, record] of acknowledged) assert.deepEqual(stored.get(id), record);
      const total = logged.size;
      for (let page = { next: '' }; page.next !== undefined;) {
        page = await ann.feed({ before: page.next });
        for (const { id } of page.entries) logged.delete(id);
      }
      assert.deepEqual([[...logged], cutOff], [[], ROUNDS * WRITERS]);
      t.diagnostic(`${acknowledged.size} decisions and ${total} log entries were acknowledged and kept.`);
    });

    it('converge, and exactly one of two decisions at once wins', async (t) => {
      const variables = await variablesFor(t);
      const both = (await Promise.all([1, 2].map(() => startServe(t, variables, UNLIMITED)))).map((one) =>
        reviewer(one),
      );
      const ids = Array.from({ length: 50 }, (_, at) => `s${at}`);
      await both[0].write(...ids.map((id) => suggestion(id)));
      for (const id of ids) {
        const answers = await Promise.all(
          ['accepted', 'rejected'].map((status, at) =>
            both[at].write(suggestion(id, { status, revision: 1, writeId: status })),
          ),
        );
        assert.deepEqual(
          answers.flatMap(({ conflicts }) => conflicts),
          [id],
        );
        assert.deepEqual(answers[0].suggestions, answers[1].suggestions);
      }
      assert.deepEqual(await both[0].readAll(), await both[1].readAll());
    });
  });
}

describe('two processes with one Redis', () => {
  it('share keys, tool approvals and rate limits', async (t) => {
    const provider = await startProvider(t, callsTools(['a-count']), says('Done.'));
    const [adminToken, token] = ['a-long-admin-token', 'a-long-token-of-acme'];
    const variables = {
      RTE_AI_REDIS_URL: (await startRedis(t)).url,
      RTE_AI_SECRET: 'a-secret-for-the-tests',
      RTE_AI_ADMIN_TOKEN: adminToken,
      RTE_AI_BASE_URL: provider.url,
      RTE_AI_MODEL: 'm',
    };
    const mcpServers = { a: overStdio({ requireApproval: true }) };
    const config = { mcpServers, tenants: { acme: token }, limits: { requestsPerMinute: 1 } };
    const [one, other] = await Promise.all([1, 2].map(() => startServe(t, variables, config)));
    const bearer = (token) => ({ headers: { authorization: `Bearer ${token}` } });

    await assert.rejects(createAdminClient({ baseUrl: other.base, ...bearer(token) }).list(), {
      code: 'unauthorized',
    });
    const admin = createAdminClient({ baseUrl: other.base, ...bearer(adminToken) });
    await admin.upsert({ tenantId: 'acme', provider: 'openai', apiKey: 'acme-key' });
    const events = eventsOf(await one.stream({ mode: 'chat', prompt: 'Go' }, bearer(token)));
    assert.equal((await other.post({ prompt: 'Hi' }, bearer(token))).status, 429);

    const { id } = (await events.next()).value.data;
    const answer = async (approved) =>
      (await other.send('/ai/approval', { id, approved }, bearer(token))).status;
    assert.deepEqual([await answer(true), await answer(false)], [200, 404]);
    assert.equal((await eventData(events)).tool[0].data.content[0].text, '1');
    assert.equal(provider.requests[0].headers.authorization, 'Bearer acme-key');

    one.child.kill('SIGTERM');
    assert.equal((await one.ended).code, 0);
  });
});
