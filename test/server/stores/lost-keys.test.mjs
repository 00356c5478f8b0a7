import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { redisStore } from '../../../src/server/index.ts';
import { inRedis, startRedis } from '../support/redis.mjs';
import { logEntry, reviewer, suggestion } from '../support/review.mjs';
import { startServer } from '../support/servers.mjs';

describe('when Redis has lost a key', () => {
  let redis;
  let count = 0;
  before(async () => (redis = await startRedis()));
  after(() => redis.close());

  async function start(t) {
    const prefix = `test${++count}:`;
    const store = redisStore({ url: redis.url, prefix });
    t.after(() => store.close());
    async function lose(...parts) {
      for (const part of parts) {
        const [keys] = await inRedis(redis, ['KEYS', `${prefix}*}:${part}`]);
        assert.deepEqual(await inRedis(redis, ['DEL', ...keys]), [1]);
      }
    }
    return { store, lose, ann: reviewer(await startServer(t, { store })) };
  }
  const idsIn = ({ suggestions }) => suggestions.map(({ id }) => id).sort();

  for (const parts of [['head'], ['stamps'], ['order'], ['head', 'stamps', 'order']]) {
    it(`every record is still read without ${parts.join(', ')}, also from an earlier cursor`, async (t) => {
      const { ann, lose } = await start(t);
      const many = Array.from({ length: 250 }, (_record, at) => suggestion(`r${at}`));
      await ann.write(suggestion('a'));
      const { cursor } = await ann.read();
      await ann.write(...many);
      await lose(...parts);
      assert.notEqual((await ann.read()).cursor, '0');
      assert.ok(idsIn(await ann.read(cursor)).length >= 200);
      await ann.write(suggestion('b'));
      assert.equal((await ann.readAll()).size, 252);
    });
  }

  it('the ledger starts again without its records, and is not full', async (t) => {
    for (const isReadFirst of [true, false]) {
      const { ann, lose } = await start(t);
      await ann.write(suggestion('a', { writeId: 'w' }), suggestion('b'));
      await lose('records');
      if (isReadFirst) assert.deepEqual(idsIn(await ann.read()), []);
      await ann.write(suggestion('a', { writeId: 'w' }));
      assert.deepEqual(idsIn(await ann.read()), ['a']);
    }
  });

  it('a stale write still loses without the stamps, and a known record still fits a full ledger', async (t) => {
    const { store, lose } = await start(t);
    const write = async (base, text) => {
      const json = JSON.stringify({ id: 'a', text, nested: { revision: 0 }, revision: base + 1 });
      return (await store.write('doc', [{ id: 'a', base, revision: base + 1, writeId: '', json }], 1))[0];
    };
    const { json } = await write(4, 'half a pair: \ud83d');
    await lose('stamps');
    assert.deepEqual(await write(4, 'stale'), { hasLost: true, json });
    assert.match((await write(5, 'fresh')).json, /fresh/);
  });

  it('a ledger without its head is not taken as idle since its last log entry', async (t) => {
    const { store, lose } = await start(t);
    await store.append('doc', [{ id: 'e', json: '{}' }], 10);
    await inRedis(redis, ['SET', (await inRedis(redis, ['KEYS', `test${count}:*logged-at`]))[0][0], '1']);
    await store.write('doc', [{ id: 'a', base: 0, revision: 1, writeId: '', json: '{}' }], 10);
    await lose('head');
    await store.remove('doc', Date.now() - 60_000);
    assert.deepEqual(await store.find('doc', ['a']), ['{}']);
  });

  for (const part of ['log', 'logged']) {
    it(`a log entry that is sent again is there once, without ${part}`, async (t) => {
      const { ann, lose } = await start(t);
      await ann.log(logEntry('a","b'));
      await lose(part);
      await ann.log(logEntry('a","b'));
      assert.equal((await ann.feed()).entries.length, 1);
    });
  }
});
