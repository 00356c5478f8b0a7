import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import * as Y from 'yjs';
import { generationOf } from '../../../src/collaboration/shared-document.ts';
import { redisStore } from '../../../src/server/index.ts';
import { documentOf } from '../../../src/server/review/records.ts';
import { SEED } from '../../support/seed.mjs';
import { startServe } from '../support/cli.mjs';
import { folderWith } from '../support/folder.mjs';
import { connect, open, startLive, until } from '../support/live.mjs';
import { inRedis, startRedis } from '../support/redis.mjs';

const KEY = `rte-ai:v1:{${documentOf({ tenantId: 'default', key: 'doc' })}}:live`;

describe('live editing when Redis fails', { concurrency: true }, () => {
  async function start(t) {
    const redis = await startRedis(t);
    const another = () => startLive(t, { store: redisStore({ url: redis.url }) });
    const server = await another();
    return { redis, server, another, ann: await open(t, server, { value: '<p>One</p><p>Two</p>' }) };
  }

  it('calls nothing stored while it is down, and catches up afterwards', async (t) => {
    const { redis, server, another, ann } = await start(t);
    const [bob, eve] = [await open(t, await another()), await open(t, server)];
    await redis.stop();
    ann.replace('One', 'One ann');
    bob.replace('Two', 'Two bob');
    const marks = [ann.mark(), bob.mark()];
    await eve.sees('<p>One ann</p><p>Two</p>');
    assert.equal(await connect(t, server).refusal(), 'store-unavailable');
    await sleep(1500);
    assert.deepEqual([ann.isStored(marks[0]), bob.isStored(marks[1])], [false, false]);
    await bob.leave();
    await redis.start();
    await until(() => ann.isStored(marks[0]));
    await ann.sees('<p>One ann</p><p>Two bob</p>');
    assert.ok(server.log.length < 5);
  });

  it('closes in time while it is down', async (t) => {
    const { redis, server, ann } = await start(t);
    // A page sees its seed before the server has finished with Redis, and a failure then refuses the page.
    await ann.stored();
    await redis.stop();
    ann.replace('One', 'First');
    const mark = ann.mark();
    await server.ai.close({ grace: 0 });
    assert.deepEqual([await ann.refusal(), ann.isStored(mark)], ['server-closing', false]);
  });

  it('stores again what a failover has lost', async (t) => {
    const { redis, another, ann } = await start(t);
    ann.replace('One', 'One lost');
    await ann.stored();
    await inRedis(redis, ['ZPOPMAX', `${KEY}-rows`]);
    ann.replace('lost', 'lost and found');
    await ann.stored();
    assert.equal((await open(t, await another())).text(), '<p>One lost and found</p><p>Two</p>');
  });

  it('refuses a document in a newer format', async (t) => {
    const { redis, another } = await start(t);
    await inRedis(redis, ['HSET', KEY, 'format', '2']);
    const page = connect(t, await another());
    assert.equal(await page.refusal(), 'store-damaged');
    assert.match(page.failure.message, /format 2.*Update the package/);
  });
});

const PLACES = {
  'one Redis': { kills: 20, variablesFor: async (t) => ({ RTE_AI_REDIS_URL: (await startRedis(t)).url }) },
  'one data directory': { kills: 6, variablesFor: (t) => ({ RTE_AI_DATA_DIR: folderWith(t) }) },
};
const [WRITERS, key] = [4, 'a.html'];

describe('the people on a process that was killed', { concurrency: true }, () => {
  for (const [place, { variablesFor }] of Object.entries(PLACES)) {
    it(`cease to be shown by another with ${place}, unlike those who are idle`, async (t) => {
      const variables = await variablesFor(t);
      const [one, two, three] = await Promise.all([1, 2, 3].map(() => startServe(t, variables)));
      const ann = await open(t, one, { value: '<p>Text</p>' });
      await open(t, two, { state: { name: 'Idle' } });
      await open(t, three, { state: { name: 'Gone' } });
      await until(() => ann.peers().length === 2);
      three.child.kill('SIGKILL');
      await until(() => ann.peers().length < 2, 60_000);
      assert.deepEqual(ann.peers(), [{ name: 'Idle' }]);
    });
  }
});

for (const [place, { kills, variablesFor }] of Object.entries(PLACES)) {
  it(`two processes with ${place} lose and double nothing, though killed ${kills} times while people type`, async (t) => {
    const documents = folderWith(t, { [key]: '<p>Start</p>' });
    const variables = await variablesFor(t);
    const serve = () => startServe(t, variables, { documents });
    const servers = await Promise.all([serve(), serve()]);
    const stored = new Set();
    let [isTyping, visits] = [true, 0];

    // Half of the writers lose their copy with each connection, so that only the store can have kept their words.
    async function write(writer) {
      for (let doc = new Y.Doc(), count = 0; isTyping; doc = writer % 2 ? doc : new Y.Doc()) {
        const page = await open(t, servers[visits++ % 2], { key, doc }).catch(() => sleep(50));
        const words = new Map();
        while (page && !page.isClosed && isTyping) {
          const word = `w${writer}-${count++} `;
          doc.getMap('rte-ai-editor').get(generationOf(doc)).insert(1, word);
          words.set(page.mark(), word.trim());
          await sleep(25);
        }
        for (const { mark } of page?.said('stored') ?? []) stored.add(words.get(mark));
        await page?.leave();
      }
    }
    const writing = Promise.all(Array.from({ length: WRITERS }, (_, writer) => write(writer)));
    const pauses = fc.sample(fc.noBias(fc.integer({ min: 100, max: 600 })), { seed: SEED, numRuns: kills });
    for (const [round, pause] of pauses.entries()) {
      await sleep(pause);
      // Every fifth time both die, so that no process has the document in its memory.
      const victims = round % 5 === 4 ? [0, 1] : [round % 2];
      for (const at of victims) servers[at].child.kill('SIGKILL');
      await Promise.all(victims.map((at) => servers[at].ended));
      await Promise.all(victims.map(async (at) => (servers[at] = await serve())));
    }
    isTyping = false;
    await writing;

    const path = join(documents, key);
    const pages = await Promise.all(servers.map((server) => open(t, server, { key })));
    await until(() => pages.every((page) => page.text() === readFileSync(path, 'utf8')), 60_000);
    writeFileSync(path, pages[0].text().replace('Start', 'End'));
    await until(() => pages.every((page) => page.text().endsWith('End</p>')));
    const words = pages[0].text().slice(3, -7).trim().split(' ');
    const found = new Set(words);
    assert.equal(words.length, found.size);
    assert.deepEqual(
      [...stored].filter((word) => !found.has(word)),
      [],
    );
    assert.ok(stored.size > 10 * kills);
    t.diagnostic(`${stored.size} words were called stored, and ${words.length} are there`);
  });
}
