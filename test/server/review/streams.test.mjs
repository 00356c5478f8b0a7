import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import compression from 'compression';
import express from 'express';
import { lmdbStore, redisStore } from '../../../src/server/index.ts';
import { folderWith } from '../support/folder.mjs';
import { inRedis, startRedis } from '../support/redis.mjs';
import { logEntry, reviewer, suggestion } from '../support/review.mjs';
import { as, byHeader, clientOf, listen, startServer } from '../support/servers.mjs';
import { STORES } from '../support/stores.mjs';

const DAY = 86_400_000;
const idsIn = ({ suggestions }) => suggestions.map(({ id }) => id);
const start = (t, options) =>
  startServer(t, {
    store: options?.store ?? lmdbStore({ directory: folderWith(t) }),
    authorize: byHeader,
    ...options,
  });
const ann = (server, key) => reviewer(server, as('acme/ann'), key);

async function listening(user) {
  const stream = await user.listen();
  await stream.next();
  return stream;
}

for (const [name, create] of Object.entries(STORES)) {
  describe(`two instances on one ${name}`, () => {
    it("push each other's writes and deletions, to that tenant's document alone", async (t) => {
      const { store, another } = await create(t);
      const [one, other] = [await start(t, { store }), await start(t, { store: another() })];
      await ann(one).write(...Array.from({ length: 201 }, (_, at) => suggestion(`r${at}`)));
      await ann(one).log(logEntry('e'));
      await ann(one, 'kept').write(suggestion('k'));
      const stranger = await listening(reviewer(other, as('globex')));
      const stream = await ann(other).listen();
      assert.deepEqual([(await stream.next()).more, idsIn(await stream.next())], [true, ['r200']]);

      let last;
      for (const [at, server] of [one, other, one].entries()) {
        await ann(server).write(suggestion(`n${at}`));
        assert.deepEqual(idsIn((last = await stream.next())), [`n${at}`]);
      }
      assert.deepEqual(idsIn(await (await ann(one).listen({ since: last.cursor })).next()), []);

      await ann(one).remove();
      assert.equal((await stream.next()).cursor, '0');
      assert.deepEqual(
        [await ann(other).feed(), idsIn(await ann(other, 'kept').read())],
        [{ entries: [] }, ['k']],
      );
      await ann(one).write(suggestion('r0'));
      await ann(one).log(logEntry('e'));
      assert.notEqual((await stream.next()).cursor.split('.')[0], last.cursor.split('.')[0]);
      assert.equal((await ann(other).feed()).entries.length, 1);

      await reviewer(one, as('globex')).write(suggestion('own'));
      assert.deepEqual(idsIn(await stranger.next()), ['own']);
    });

    it('drop what nobody has written to for ledgerDays, asked for or not', async (t) => {
      const { store, another, reset } = await create(t);
      await reset('review-v1');
      const keeping = await start(t, { store });
      const sizeOf = async (server, key) =>
        (await ann(server, key).readAll()).size + (await ann(server, key).feed()).entries.length;
      assert.equal(await sizeOf(keeping, 'doc'), 3);
      let now = Date.now() + 1000 * DAY;
      t.mock.method(Date, 'now', () => now);
      for (const key of ['idle', 'logged']) await ann(keeping, key).write(suggestion('a'));
      await ann(keeping, 'only a log').log(logEntry('e'));
      now += 2 * DAY;
      await ann(keeping, 'logged').log(logEntry('e'));
      now += 2 * DAY;

      const expiring = await start(t, { store: another(), limits: { ledgerDays: 3 } });
      for (const key of ['doc', 'idle', 'only a log']) while (await sizeOf(keeping, key)) await sleep(10);
      assert.equal(await sizeOf(expiring, 'logged'), 2);
      now += 2 * DAY;
      assert.deepEqual([await sizeOf(keeping, 'logged'), await sizeOf(expiring, 'logged')], [2, 0]);
    });
  });
}

describe('a ledger stream', () => {
  it('follows a change of role, and sends nothing more once access is gone', async (t) => {
    let role = 'suggest';
    const server = await start(t, { access: ({ userId }) => (userId === 'bob' ? role : 'decide') });
    const stream = await listening(reviewer(server, as('acme/bob')));
    role = 'read';
    await ann(server).write();
    assert.equal((await stream.next()).you.role, 'read');
    role = 'none';
    await ann(server).write(suggestion('secret'));
    assert.deepEqual([(await stream.next()).error.code, await stream.next()], ['forbidden', undefined]);
  });

  it('is kept alive while nothing happens, and ends with the session', async (t) => {
    t.mock.timers.enable({ apis: ['setInterval'] });
    let user = { userId: 'ann' };
    const { ai } = await start(t, { authorize: () => user });
    const { body } = await ai.fetch(new Request('http://localhost/api/ai/ledger/stream?key=doc'));
    const frames = body.pipeThrough(new TextDecoderStream()).getReader();
    await frames.read();
    t.mock.timers.tick(15_000);
    assert.equal((await frames.read()).value, ': keep-alive\n\n');
    user = null;
    t.mock.timers.tick(15_000);
    assert.match((await frames.read()).value, /^event: error\n.*unauthorized/);
  });

  it('counts against its user until the page leaves', async (t) => {
    const server = await start(t, { limits: { ledgerStreams: 1 } });
    await fetch(`${server.base}/ai/ledger/stream?key=doc`, { method: 'HEAD', ...as('acme/ann') });
    const first = await listening(ann(server));
    await assert.rejects(ann(server, 'another').listen(), { code: 'too-many-streams' });
    await listening(reviewer(server, as('acme/bob')));
    first.leave();
    while (
      !(await ann(server)
        .listen()
        .catch(() => {}))
    )
      await sleep(10);
  });

  it('gets through compression, and ends at shutdown without using the grace', async (t) => {
    const { ai } = await start(t);
    const user = ann(
      clientOf(`${await listen(t, express().use(compression({ threshold: 0 }), ai.nodeHandler))}/api`),
    );
    const stream = await listening(user);
    await user.write(suggestion('a'));
    assert.deepEqual(idsIn(await stream.next()), ['a']);
    await ai.close({ grace: 600_000 });
    assert.deepEqual([(await stream.next()).error.code, await stream.next()], ['server-closing', undefined]);
  });

  it('misses nothing when its subscription breaks, or Redis allows none', async (t) => {
    const redis = await startRedis(t);
    await inRedis(redis, ['ACL', 'SETUSER', 'mute', 'on', '>word', '~*', '+@all', '-@pubsub']);
    const urls = [redis.url, redis.url.replace(/\/\/.*@/, '//mute:word@')];
    const servers = await Promise.all(urls.map((url) => start(t, { store: redisStore({ url }) })));
    const streams = await Promise.all(servers.map((server) => listening(ann(server))));
    while (!(await inRedis(redis, ['PUBSUB', 'CHANNELS']))[0].length) await sleep(10);
    await inRedis(redis, ['CLIENT', 'KILL', 'TYPE', 'pubsub']);
    await ann(servers[1]).write(suggestion('a'));
    for (const stream of streams) assert.deepEqual(idsIn(await stream.next()), ['a']);
  });
});
