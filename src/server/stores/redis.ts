import { randomUUID } from 'node:crypto';
import { RateLimiterRedis } from 'rate-limiter-flexible';
import { z } from 'zod';
import type { QuestionBoard } from '../mcp/approvals.js';
import { waitAfterCounting } from '../rate-counter.js';
import { RedisLink } from '../redis-link.js';
import { type RedisOptions, redisOptions } from '../redis-options.js';
import { validate } from '../validate.js';
import { ANSWER, APPEND, CHANGES, ENTRIES, WRITE } from './redis-scripts.js';
import type { Store } from './store.js';

/** The format's version is part of every key. */
const VERSION = 'v1';
const ANSWER_POLL_INTERVAL = 200;

/** An approval may reach another instance than the one whose tool call waits for it. */
function questionsIn(redis: RedisLink, prefix: string): QuestionBoard {
  return {
    async post(name, lifetime) {
      const key = prefix + name;
      await redis.run((client) => client.set(key, 'open', { expiration: { type: 'PX', value: lifetime } }));
      let poll: NodeJS.Timeout;
      const answer = new Promise<boolean>((resolve) => {
        const look = async () => {
          const state = await redis.run((client) => client.get(key)).catch(() => undefined);
          if (state === 'true' || state === 'false') resolve(state === 'true');
        };
        poll = setInterval(() => void look(), ANSWER_POLL_INTERVAL);
      });
      const withdraw = () => {
        clearInterval(poll);
        // If this fails, the key expires.
        redis.run((client) => client.del(key)).catch(() => {});
      };
      return { answer, withdraw };
    },
    answer: async (name, approved) => (await redis.script(ANSWER, [prefix + name], [String(approved)])) === 1,
  };
}

/** The ledger, review log, rate limits and tool approvals in Redis, for several instances to share. */
export function redisStore(options: RedisOptions): Store {
  const settings = validate(
    z.strictObject(redisOptions),
    options,
    'invalid-option',
    'the options of redisStore',
  );
  const redis = new RedisLink(settings.url, 'store-unavailable');
  const prefix = `${settings.prefix}${VERSION}:`;
  const keysOf = (document: string, ...parts: string[]) =>
    parts.map((part) => `${prefix}{${document}}:${part}`);
  const ledgerKeys = (document: string) => keysOf(document, 'head', 'records', 'stamps', 'order');
  const putFor = async (key: string, value: string, lifetime: number) =>
    void (await redis.run((client) =>
      client.set(key, value, { expiration: { type: 'PX', value: lifetime } }),
    ));

  return {
    async write(document, writes, mostRecords) {
      const values = writes.flatMap(({ id, base, writeId, json }) => [id, base, writeId, json]);
      const answers = await redis.script<[number, string][]>(WRITE, ledgerKeys(document), [
        mostRecords,
        randomUUID(),
        Date.now(),
        ...values,
      ]);
      return answers.map(([lost, json]) => ({ hasLost: lost === 1, json }));
    },
    async changes(document, since, most) {
      const values = [since?.epoch ?? '', since?.tick ?? 0, most];
      const [epoch, after, rows] = await redis.script<[string, string, [string, string][]]>(
        CHANGES,
        ledgerKeys(document),
        values,
      );
      return {
        epoch: epoch || undefined,
        after: Number(after),
        rows: rows.map(([tick, json]) => ({ tick: Number(tick), json })),
      };
    },
    async append(document, entries, mostEntries) {
      const values = [mostEntries, ...entries.flatMap(({ id, json }) => [id, json])];
      return (await redis.script(APPEND, keysOf(document, 'log', 'logged'), values)) === 1;
    },
    async entries(document, before, most) {
      const [start, rows] = await redis.script<[number, string[]]>(ENTRIES, keysOf(document, 'log'), [
        before,
        most,
      ]);
      return { start, rows };
    },
    close: () => redis.close(),
    shared: {
      // A write, since a replica answers PING too.
      ping: () => putFor(`${prefix}health`, '', 1000),
      counter: (name, points) => (key) =>
        redis.run((storeClient) => {
          const limit = { keyPrefix: `${prefix}rate:${name}`, points, duration: 60 };
          return waitAfterCounting(
            new RateLimiterRedis({ ...limit, storeClient, useRedisPackage: true }),
            key,
          );
        }),
      questions: questionsIn(redis, `${prefix}question:`),
      texts: {
        put: (name, json, lifetime) => putFor(`${prefix}text:${name}`, json, lifetime),
        get: async (name) => (await redis.run((client) => client.get(`${prefix}text:${name}`))) ?? undefined,
      },
    },
  };
}
