import { randomUUID } from 'node:crypto';
import { RateLimiterRedis } from 'rate-limiter-flexible';
import { z } from 'zod';
import type { QuestionBoard } from '../mcp/approvals.js';
import { waitAfterCounting } from '../rate-counter.js';
import { RedisLink } from '../redis-link.js';
import { type RedisOptions, redisOptions } from '../redis-options.js';
import { validate } from '../validate.js';
import { LIVE_KEYS, liveTopicOf, redisLiveLog } from './redis-live.js';
import { ANSWER, APPEND, CHANGES, ENTRIES, REMOVE, WRITE } from './redis-scripts.js';
import type { Store } from './store.js';
import { Watchers } from './watchers.js';

/** The version of the storage format, which is part of every key. */
const VERSION = 'v1';
const ANSWER_POLL_INTERVAL = 200;
const SUBSCRIPTION_CHECK_INTERVAL = 1000;

/**
 * Keeps requests for tool approval in Redis. The writer's answer may reach another instance than the one that
 * is waiting, so the waiting one polls for it.
 */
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
        // A failure to delete is ignored, because the key expires anyway.
        redis.run((client) => client.del(key)).catch(() => {});
      };
      return { answer, withdraw };
    },
    answer: async (name, approved) => (await redis.script(ANSWER, [prefix + name], [String(approved)])) === 1,
  };
}

/**
 * Notifies watchers of writes by any instance, through a Redis channel. While subscribing fails, every
 * watcher is notified at each check, so that they poll instead.
 */
function watchersOn(subscriber: RedisLink, channel: string): Watchers {
  let subscribed: object | undefined;
  const watchers: Watchers = new Watchers(SUBSCRIPTION_CHECK_INTERVAL, () =>
    subscriber.run(async (client) => {
      // The ping detects a connection that has gone silent, so that the link can replace it.
      if (client === subscribed) return void (await client.ping());
      await client.subscribe(channel, (document) => watchers.tell(document));
      subscribed = client;
      // The client resubscribes by itself after a reconnect, but has missed what was published meanwhile, so
      // all watchers are notified.
      client.on('ready', () => watchers.tellAll());
      watchers.tellAll();
    }),
  );
  return watchers;
}

/**
 * Returns a store that keeps the ledger, review log, live documents, rate limits and tool approvals in Redis,
 * so that several instances can share them.
 */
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
    live: redisLiveLog(redis, keysOf, channel, watchers),
    async write(document, writes, mostRecords) {
      const values = writes.flatMap(({ id, base, revision, writeId, json }) => [
        id,
        base,
        revision,
        writeId,
        json,
      ]);
      const answers = await redis.script<[number, string][]>(WRITE, ledgerKeys(document), [
        randomUUID(),
        Date.now(),
        mostRecords,
        channel,
        document,
        ...values,
      ]);
      return answers.map(([lost, json]) => ({ hasLost: lost === 1, json }));
    },
    async changes(document, since, most) {
      const values = [randomUUID(), Date.now(), since?.epoch ?? '', since?.tick ?? 0, most];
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
      const keys = [...ledgerKeys(document), ...logKeys(document), ...keysOf(document, ...LIVE_KEYS)];
      await redis.script(REMOVE, keys, [
        channel,
        document,
        Date.now(),
        idleSince ?? '',
        liveTopicOf(document),
      ]);
    },
    async *documents() {
      const MATCH = `${prefix.replace(/[\\*?[\]]/g, '\\$&')}{*`;
      let cursor = '0';
      do {
        const found = await redis.run((client) => client.scan(cursor, { MATCH, COUNT: 1000 }));
        yield* new Set(
          found.keys.flatMap((key) => /\{(\w+)\}:(?:head|records|log|live)$/.exec(key)?.[1] ?? []),
        );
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
      // The health check writes a key, because a read-only replica would answer PING too.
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
