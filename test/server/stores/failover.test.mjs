import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { it } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { redisStore } from '../../../src/server/index.ts';
import { inRedis, startRedis } from '../support/redis.mjs';
import { reviewer, suggestion } from '../support/review.mjs';
import { failureOf, startServer } from '../support/servers.mjs';

const portOf = ({ url }) => new URL(url).port;

/** Stands for a service's address: new connections go to `target`, and open ones stay where they are. */
async function startEndpoint(t, target) {
  const endpoint = { target };
  const server = createServer((socket) => {
    const onward = connect(Number(portOf(endpoint.target)), '127.0.0.1');
    socket
      .on('error', () => onward.destroy())
      .pipe(onward.on('error', () => socket.destroy()))
      .pipe(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close());
  return Object.assign(endpoint, { url: target.url.replace(/\d+$/, server.address().port) });
}

it('after a failover of Redis, health is honest and writes follow the new primary', async (t) => {
  const [first, second] = await Promise.all([startRedis(t), startRedis(t)]);
  for (const redis of [first, second])
    await inRedis(redis, ['CONFIG', 'SET', 'masterauth', redis.password, 'repl-diskless-sync-delay', '0']);
  await inRedis(second, ['REPLICAOF', '127.0.0.1', portOf(first)]);
  const endpoint = await startEndpoint(t, first);
  const [watched, busy] = await Promise.all(
    [0, 1].map(() => startServer(t, { store: redisStore({ url: endpoint.url }) })),
  );
  await reviewer(watched).write(suggestion('a'));
  await reviewer(busy).write(suggestion('b'));
  const sizeOf = async (redis) => (await inRedis(redis, ['DBSIZE']).catch(() => []))[0];
  await inRedis(first, ['SET', 'mark', '1']);
  while ((await sizeOf(second)) !== (await sizeOf(first))) await sleep(20);

  await inRedis(second, ['REPLICAOF', 'NO', 'ONE']);
  await inRedis(first, ['REPLICAOF', '127.0.0.1', portOf(second)]);
  assert.equal((await (await watched.health()).json()).status, 'store_unreachable');
  const { code, message } = await failureOf(
    watched.send('/ai/ledger', { key: 'doc', suggestions: [suggestion('x')] }),
  );
  assert.deepEqual([code, /READONLY|LOADING/.test(message)], ['store-unavailable', true]);

  endpoint.target = second;
  await Promise.all(['c', 'd', 'e'].map((id) => reviewer(busy).write(suggestion(id))));
  assert.equal((await watched.health()).status, 200);
  assert.deepEqual([...(await reviewer(watched).readAll()).keys()].sort(), ['a', 'b', 'c', 'd', 'e']);
});
