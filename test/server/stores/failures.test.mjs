import assert from 'node:assert/strict';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';
import { open } from 'lmdb';
import { lmdbStore, redisStore, redisVault } from '../../../src/server/index.ts';
import { folderWith } from '../support/folder.mjs';
import { says, startWithProvider } from '../support/provider.mjs';
import { startRedis } from '../support/redis.mjs';
import { reviewer, suggestion } from '../support/review.mjs';
import { failureOf, startServer } from '../support/servers.mjs';

const write = (server) => server.send('/ai/ledger', { key: 'doc', suggestions: [] });

async function untilOk(ask) {
  while (!(await ask()).ok) await sleep(20);
}

describe('with Redis down', () => {
  it('the server answers 503, and recovers alone with nothing lost', async (t) => {
    const redis = await startRedis(t);
    const server = await startServer(t, { store: redisStore({ url: redis.url }) });
    await reviewer(server).write(suggestion('a'));
    await redis.stop();
    for (const response of [await write(server), await server.post({ source: 'a' })]) {
      assert.equal(response.headers.get('retry-after'), '1');
      const { status, code } = await failureOf(response);
      assert.deepEqual([status, code], [503, 'store-unavailable']);
    }
    assert.equal((await (await server.health()).json()).status, 'store_unreachable');
    await redis.start();
    await untilOk(server.health);
    assert.deepEqual([...(await reviewer(server).readAll()).keys()], ['a']);
  });

  it("from the start, the server's key does not pay for a tenant who may have their own", async (t) => {
    const redis = await startRedis(t);
    await redis.stop();
    const vault = redisVault({ url: redis.url, secret: 'a-secret-for-the-tests' });
    const server = await startWithProvider(t, [says('Hi')], {}, { vault });
    const { status, code } = await failureOf(server.post({ prompt: 'Hi' }));
    assert.deepEqual([status, code, server.requests.length], [503, 'vault-unavailable', 0]);
    await redis.start();
    await untilOk(() => server.post({ prompt: 'Hi' }));
  });

  it('but still connected, a request does not hang', async (t) => {
    const redis = await startRedis(t);
    const server = await startServer(t, { store: redisStore({ url: redis.url }) });
    await write(server);
    redis.signal('SIGSTOP');
    assert.match((await failureOf(write(server))).message, /Redis is not available \(TIMEOUT\)/);
    redis.signal('SIGCONT');
    await untilOk(() => write(server));
  });

  it('for a wrong password, the error says so without showing it', async (t) => {
    const redis = await startRedis(t);
    const server = await startServer(t, {
      store: redisStore({ url: redis.url.replace('tests', 'private') }),
    });
    const { message } = await failureOf(write(server));
    assert.match(message, /\(WRONGPASS\)/);
    assert.doesNotMatch(message + JSON.stringify(server.log), /private/);
  });
});

describe('the data directory', () => {
  const start = (t, directory) => startServer(t, { store: lmdbStore({ directory }) });

  it('is made at first use, and kept out of git', async (t) => {
    const directory = join(folderWith(t), 'data');
    const server = await start(t, directory);
    await server.post({ source: 'a' });
    assert.equal(existsSync(directory), false);
    await write(server);
    assert.equal(readFileSync(join(directory, '.gitignore'), 'utf8'), '*\n');
  });

  it('keeps a damaged file as it is, and works once that is moved away', async (t) => {
    const whole = gunzipSync(readFileSync(new URL('../fixtures/review-v1.mdb.gz', import.meta.url)));
    for (const content of [Buffer.from('Some text'), Buffer.alloc(50_000, 'x'), whole.subarray(0, 9000)]) {
      const directory = folderWith(t, { 'review.mdb': content });
      const server = await start(t, directory);
      assert.equal((await failureOf(write(server))).code, 'store-damaged');
      assert.deepEqual(readFileSync(join(directory, 'review.mdb')), content);
      rmSync(join(directory, 'review.mdb'));
      assert.equal((await write(server)).status, 200);
    }
  });

  it('is refused in a newer format', async (t) => {
    const directory = folderWith(t);
    const newer = open({ path: join(directory, 'review.mdb'), encoding: 'json' });
    await newer.put('version', 2);
    await newer.close();
    assert.match(
      (await failureOf(write(await start(t, directory)))).message,
      /has format 2.*Update the package/,
    );
  });

  it('says so if it cannot be written', async (t) => {
    const server = await start(t, join(folderWith(t, { file: '' }), 'file', 'data'));
    const { status, message } = await failureOf(write(server));
    assert.equal(status, 503);
    assert.match(message, /^The data directory could not be read or written \(ENOTDIR\)/);
  });
});
