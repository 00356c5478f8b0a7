// Live documents in Redis. Each script below takes the same KEYS:
//
// 1. live: a hash with format, generation, tick (that of the last row), and the stamp and JSON of the file's row.
// 2. live-rows: a sorted set of "TICK UPDATE", scored by tick, with the Yjs update in Base64.
// 3. live-presence: a hash from instance to "TIME JSON".
//
// ARGV starts with the channel and message that announce a write, the time, the generation, and an update or an empty
// string.
import type { RedisLink } from '../redis-link.js';
import { LIVE_FORMAT, type LiveLog, PRESENCE_LIFETIME, assertLiveFormat } from './live-log.js';
import type { Watchers } from './watchers.js';

export const LIVE_KEYS = ['live', 'live-rows', 'live-presence'];

/** The name under which a live document is announced. It differs from the ledger's, so typing wakes no ledger stream. */
export const liveTopicOf = (document: string) => `${document}:live`;

const COMMON = `
local isCurrent = redis.call('HGET', KEYS[1], 'generation') == ARGV[4]
local function announce() redis.pcall('PUBLISH', ARGV[1], ARGV[2]) end
local function append()
  if ARGV[5] == '' then return end
  local tick = math.max((redis.call('HGET', KEYS[1], 'tick') or 0) + 1, tonumber(ARGV[3]))
  redis.call('ZADD', KEYS[2], tick, tick .. ' ' .. ARGV[5])
  redis.call('HSET', KEYS[1], 'tick', tick)
  announce()
end`;

/** Further ARGV: the stamp and JSON of the file's row. */
const CREATE = `${COMMON}
if redis.call('EXISTS', KEYS[1]) == 1 then return end
append()
redis.call('HSET', KEYS[1], 'format', ${LIVE_FORMAT}, 'generation', ARGV[4], 'stamp', ARGV[6], 'file', ARGV[7])`;

/**
 * Further ARGV: the tick to read after, and the instance and JSON of its presence. Presence ages by Redis's clock, on
 * which all instances agree.
 */
const EXCHANGE = `${COMMON}
local head = redis.call('HMGET', KEYS[1], 'format', 'generation')
if not head[1] then return {} end
local now = redis.call('TIME')[1] * 1000
if isCurrent then append() end
if isCurrent and ARGV[7] ~= '' then
  if ARGV[8] == '' then redis.call('HDEL', KEYS[3], ARGV[7])
  else redis.call('HSET', KEYS[3], ARGV[7], now .. ' ' .. ARGV[8]) end
  redis.call('PEXPIRE', KEYS[3], ${PRESENCE_LIFETIME})
  if ARGV[5] == '' then announce() end
end
local presence, all = {}, redis.call('HGETALL', KEYS[3])
for at = 1, #all, 2 do
  local time, json = string.match(all[at + 1], '^(%d+) (.*)$')
  if now - time > ${PRESENCE_LIFETIME} then redis.call('HDEL', KEYS[3], all[at])
  else presence[#presence + 1] = { all[at], json } end
end
local rows = redis.call('ZRANGEBYSCORE', KEYS[2], '(' .. ARGV[6], '+inf')
return { head[1], head[2], rows, redis.call('ZCARD', KEYS[2]), redis.call('ZCOUNT', KEYS[2], ARGV[6], ARGV[6]), presence }`;

/** Further ARGV: the tick up to which the update replaces the rows. */
const COMPACT = `${COMMON}
if not isCurrent or redis.call('ZCOUNT', KEYS[2], ARGV[6], ARGV[6]) == 0 then return end
redis.call('ZREMRANGEBYSCORE', KEYS[2], '-inf', ARGV[6])
redis.call('ZADD', KEYS[2], ARGV[6], ARGV[6] .. ' ' .. ARGV[5])`;

/** Further ARGV: the stamp that the caller knows. */
const FILE = `
local stamp = redis.call('HGET', KEYS[1], 'stamp') or ''
return { stamp, stamp ~= ARGV[6] and redis.call('HGET', KEYS[1], 'file') or '' }`;

/** Further ARGV: the expected stamp, and the stamp and JSON of the new row. */
const SWAP_FILE = `${COMMON}
if not isCurrent or redis.call('HGET', KEYS[1], 'stamp') ~= ARGV[6] then return 0 end
append()
redis.call('HSET', KEYS[1], 'stamp', ARGV[7], 'file', ARGV[8])
return 1`;

type Exchanged = [string, string, string[], number, number, [string, string][]] | [];

function rowOf(member: string) {
  const gap = member.indexOf(' ');
  return { tick: Number(member.slice(0, gap)), update: Buffer.from(member.slice(gap + 1), 'base64') };
}

export function redisLiveLog(
  redis: RedisLink,
  keysOf: (document: string, ...parts: string[]) => string[],
  channel: string,
  watchers: Watchers,
): LiveLog {
  const run = <Result>(
    script: string,
    document: string,
    { generation = '', update }: { generation?: string; update?: Uint8Array },
    ...further: (string | number)[]
  ) => {
    const encoded = update ? Buffer.from(update).toString('base64') : '';
    const values = [channel, liveTopicOf(document), Date.now(), generation, encoded, ...further];
    return redis.script<Result>(script, keysOf(document, ...LIVE_KEYS), values);
  };
  return {
    create: (document, generation, update, file) =>
      run(CREATE, document, { generation, update }, file?.stamp ?? '', file?.json ?? ''),
    async exchange(document, exchange) {
      const { after, presence: { instance = '', json = '' } = {} } = exchange;
      const answer = await run<Exchanged>(EXCHANGE, document, exchange, after, instance, json);
      if (!answer.length) return undefined;
      const [format, generation, rows, count, rowsAtCursor, presence] = answer;
      assertLiveFormat(Number(format));
      return {
        generation,
        rows: rows.map(rowOf),
        count,
        // A compaction that removes the reader's row also removes all the rows before it.
        hasLostRows: rows.length < count && !rowsAtCursor,
        presence: Object.fromEntries(presence),
      };
    },
    compact: (document, generation, upTo, update) => run(COMPACT, document, { generation, update }, upTo),
    async file(document, known) {
      const [stamp, json] = await run<[string, string]>(FILE, document, {}, known?.stamp ?? '');
      if (!stamp) return undefined;
      return stamp === known?.stamp ? known : { stamp, json };
    },
    async swapFile(document, change) {
      const { expected, file } = change;
      return (await run(SWAP_FILE, document, change, expected, file.stamp, file.json)) === 1;
    },
    watch: (document, listener) => watchers.add(liveTopicOf(document), listener),
  };
}
