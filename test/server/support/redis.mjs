import { spawn } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { need, programs } from '../../support/programs.mjs';

/** Resolves to the process once it listens, or to what it said before it gave up. */
function launch(port, folder, password) {
  const settings = {
    port,
    bind: '127.0.0.1',
    dir: folder,
    appendonly: 'yes',
    // By default, Redis puts writes off while the disk is busy, and a kill would lose them.
    appendfsync: 'no',
    save: '',
    requirepass: password,
  };
  const args = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, String(value)]);
  const child = spawn('redis-server', args, { stdio: ['ignore', 'pipe', 'inherit'] });
  let said = '';
  return new Promise((resolve) => {
    child.stdout.on('data', (text) => /Ready to accept/.test((said += text)) && resolve({ child }));
    child.on('close', () => resolve({ said }));
  });
}

/**
 * A Redis of the test's own on a free loopback port, installed first where that is possible. It ends with the test
 * `t`, or else with `close()`. Between `stop()` and `start()` it is down, and keeps its port and data.
 */
export async function startRedis(t) {
  need(programs.redis);
  const folder = mkdtempSync(join(tmpdir(), 'rte-redis-'));
  const password = 'redis-password-for-tests';
  let port, child, said;
  do {
    // Below the range that the system hands out, so that the port stays free while Redis is down.
    port = randomInt(15_000, 30_000);
    ({ child, said } = await launch(port, folder, password));
  } while (!child && /in use/.test(said));
  if (!child) throw new Error(`redis-server did not start: ${said}`);

  const redis = {
    url: `redis://:${password}@127.0.0.1:${port}`,
    password,
    folder,
    signal: (name) => child.kill(name),
    async stop() {
      if (child?.kill('SIGKILL')) await once(child, 'close');
    },
    async start() {
      ({ child, said } = await launch(port, folder, password));
      if (!child) throw new Error(`redis-server did not start again: ${said}`);
    },
    async close() {
      await redis.stop();
      rmSync(folder, { recursive: true, force: true });
    },
  };
  t?.after(redis.close);
  return redis;
}

/** Runs commands, each a list of words, on a Redis from `startRedis`. */
export async function inRedis({ url }, ...commands) {
  const { createClient } = await import('redis');
  const client = await createClient({ url }).connect();
  try {
    return await Promise.all(commands.map((command) => client.sendCommand(command)));
  } finally {
    client.destroy();
  }
}
