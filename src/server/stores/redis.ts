import { randomUUID } from 'node:crypto';
import { RateLimiterRedis } from 'rate-limiter-flexible';
import { z } from 'zod';
import type { QuestionBoard } from '../mcp/approvals.js';
import { waitAfterCounting } from '../rate-counter.js';
import { RedisLink } from '../redis-link.js';
import { type RedisOptions, redisOptions } from '../redis-options.js';
import { validate } from '../validate.js';
import { ANSWER, APPEND, CHANGES, ENTRIES, REMOVE, WRITE } from './redis-scripts.js';
import type { Store } from './store.js';
import { Watchers } from './watchers.js';

/** The format's version is part of every key. */
const VERSION = 'v1';
const ANSWER_POLL_INTERVAL = 200;
const SUBSCRIPTION_CHECK_INTERVAL = 1000;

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

/** Hears of every instance's writes. While it cannot subscribe, the watchers look for themselves at each check. */
function watchersOn(subscriber: RedisLink, channel: string): Watchers {
  let subscribed: object | undefined;
  const watchers: Watchers = new Watchers(SUBSCRIPTION_CHECK_INTERVAL, () =>
    subscriber.run(async (client) => {
      // The link replaces a connection that has gone silent, but only a command finds that out.
      if (client === subscribed) return void (await client.ping());
      await client.subscribe(channel, (document) => watchers.tell(document));
      subscribed = client;
      // It subscribes again by itself after a break, but what was published meanwhile is lost.
      client.on('ready', () => watchers.tellAll());
      watchers.tellAll();
    }),
  );
  return watchers;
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
  const logKeys = (document: string) => keysOf(document, 'log', 'logged', 'logged-at');
  const channel = `${prefix}written`;
  const subscriber = new RedisLink(settings.url, 'store-unavailable');
  const watchers = watchersOn(subscriber, channel);
  const putFor = async (key: string, value: string, lifetime: number) =>
    void (await redis.run((client) =>
      client.set(key, value, { expiration: { type: 'PX', value: lifetime } }),
    ));

  return {
    async write(document, writes, mostRecords) {
      const values = writes.flatMap(({ id, base, revision, writeId, json }) => [
        id,
        base,
        revision,
        writeId,
        json,
      ]);
      const answers = await redis.script<[number, string][]>(WRITE, ledgerKeys(document), [
        mostRecords,
        randomUUID(),
        Date.now(),
        channel,
        document,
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
    async find(document, ids) {
      const found = await redis.run((client) => client.hmGet(keysOf(document, 'records')[0]!, ids));
      return found.filter((json) => json !== null);
    },
    watch: (document, listener) => watchers.add(document, listener),
    async remove(document, idleSince) {
      const keys = [...ledgerKeys(document), ...logKeys(document)];
      await redis.script(REMOVE, keys, [channel, document, Date.now(), idleSince ?? '']);
    },
    async *documents() {
      const MATCH = `${prefix.replace(/[\\*?[\]]/g, '\\$&')}{*`;
      let cursor = '0';
      do {
        const found = await redis.run((client) => client.scan(cursor, { MATCH, COUNT: 1000 }));
        yield* new Set(found.keys.flatMap((key) => /\{(\w+)\}:(?:head|log)$/.exec(key)?.[1] ?? []));
        cursor = found.cursor;
      } while (cursor !== '0');
    },
    async append(document, entries, mostEntries) {
      const values = [mostEntries, Date.now(), ...entries.flatMap(({ id, json }) => [id, json])];
      return (await redis.script(APPEND, logKeys(document), values)) === 1;
    },
    async entries(document, before, most) {
      const [start, rows] = await redis.script<[number, string[]]>(ENTRIES, keysOf(document, 'log'), [
        before,
        most,
      ]);
      return { start, rows };
    },
    async close() {
      watchers.close();
      await Promise.all([redis.close(), subscriber.close()]);
    },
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
