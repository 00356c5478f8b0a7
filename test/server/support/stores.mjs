import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { lmdbStore, redisStore } from '../../../src/server/index.ts';
import { folderWith } from './folder.mjs';
import { inRedis, startRedis } from './redis.mjs';

const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url));

/** Each gives a store, a way to make another on the same data, and a way to put it back to empty or to a fixture. */
export const STORES = {
  lmdbStore(t) {
    const directory = folderWith(t);
    const store = lmdbStore({ directory });
    async function reset(name) {
      await store.close();
      const path = join(directory, 'review.mdb');
      rmSync(path, { force: true });
      if (name) writeFileSync(path, gunzipSync(fixture(`${name}.mdb.gz`)));
    }
    return { store, another: () => lmdbStore({ directory }), reset };
  },
  async redisStore(t) {
    const redis = await startRedis(t);
    const reset = (name) =>
      inRedis(redis, ['FLUSHALL'], ...(name ? JSON.parse(fixture(`${name}.redis.json`)) : []));
    const another = () => redisStore({ url: redis.url });
    return { store: another(), another, reset };
  },
};
