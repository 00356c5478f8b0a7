// The Lua scripts of the Redis store. Redis runs each script atomically, so of two concurrent writes to a
// record exactly one wins.

/**
 * Starts each script that uses a ledger, and repairs one that has lost a key to eviction or a partial restore. The
 * records are the truth, and the other keys are made again from them. A new epoch makes clients read from the start.
 *
 * KEYS are those of `WRITE`. ARGV starts with an unused epoch and the time.
 */
const REPAIR = `
local count = redis.call('HLEN', KEYS[2])
if count == 0 then
  if redis.call('EXISTS', KEYS[1], KEYS[3], KEYS[4]) > 0 then redis.call('UNLINK', KEYS[1], KEYS[3], KEYS[4]) end
elseif redis.call('ZCARD', KEYS[4]) ~= count or redis.call('EXISTS', KEYS[1]) == 0 then
  if redis.call('ZCARD', KEYS[4]) ~= count then
    redis.call('UNLINK', KEYS[4])
    for at, id in ipairs(redis.call('HKEYS', KEYS[2])) do redis.call('ZADD', KEYS[4], at, id) end
  end
  local newest = redis.call('ZRANGE', KEYS[4], -1, -1, 'WITHSCORES')[2]
  redis.call('HSET', KEYS[1], 'epoch', ARGV[1], 'tick', math.max(newest, ARGV[2]))
end`;

/**
 * Implements `Store.write`.
 *
 * KEYS: head (a hash with epoch and tick), records (a hash from id to JSON), stamps (a hash from id to
 * "REVISION WRITE_ID"), and order (a sorted set of ids, scored by tick).
 *
 * ARGV: an epoch for a new ledger, the time, the record limit, and the channel and message that announce the
 * write. Then follow id, base revision, new revision, writeId and JSON for each record.
 *
 * It publishes with `pcall`, so that an account without the right to publish can still write.
 */
export const WRITE = `${REPAIR}
local function stampOf(id)
  if redis.call('HEXISTS', KEYS[2], id) == 0 then return '' end
  local stamp = redis.call('HGET', KEYS[3], id)
  if stamp then return stamp end
  -- The stamp is lost, so the revision is read from the record. cjson refuses lone surrogates, so those are replaced.
  local isRead, record = pcall(cjson.decode, (string.gsub(redis.call('HGET', KEYS[2], id), '\\\\ud', '\\\\u0')))
  return string.format('%.0f ', isRead and record.revision or 0)
end
local answers = {}
for at = 6, #ARGV, 5 do
  local id, base, writeId, json = ARGV[at], tonumber(ARGV[at + 1]), ARGV[at + 3], ARGV[at + 4]
  local revision, storedWriteId = string.match(stampOf(id), '^(%d+) (.*)$')
  local isRepeat = writeId ~= '' and writeId == storedWriteId
  if revision and (isRepeat or tonumber(revision) > base) then
    answers[#answers + 1] = { isRepeat and 0 or 1, redis.call('HGET', KEYS[2], id) }
  elseif not revision and redis.call('HLEN', KEYS[2]) >= tonumber(ARGV[3]) then
    answers[#answers + 1] = { 0, '' }
  else
    local tick = math.max((redis.call('HGET', KEYS[1], 'tick') or 0) + 1, tonumber(ARGV[2]))
    redis.call('HSETNX', KEYS[1], 'epoch', ARGV[1])
    redis.call('HSET', KEYS[1], 'tick', tick)
    redis.call('HSET', KEYS[2], id, json)
    redis.call('HSET', KEYS[3], id, ARGV[at + 2] .. ' ' .. writeId)
    redis.call('ZADD', KEYS[4], tick, id)
    answers[#answers + 1] = { 0, json }
  end
end
redis.pcall('PUBLISH', ARGV[4], ARGV[5])
return answers`;

/**
 * Implements `Store.changes`. KEYS are those of `WRITE`. ARGV: the two of `REPAIR`, the epoch and tick to
 * continue after, and the most rows to return.
 */
export const CHANGES = `${REPAIR}
local head = redis.call('HMGET', KEYS[1], 'epoch', 'tick')
local after = head[1] == ARGV[3] and tonumber(ARGV[4]) <= tonumber(head[2]) and ARGV[4] or '0'
local rows = {}
for at, id in ipairs(redis.call('ZRANGEBYSCORE', KEYS[4], '(' .. after, '+inf', 'LIMIT', 0, ARGV[5])) do
  rows[at] = { redis.call('ZSCORE', KEYS[4], id), redis.call('HGET', KEYS[2], id) }
end
return { head[1] or '', after, rows }`;

/**
 * Implements `Store.append`. KEYS: log (a list of JSON), logged (the set of its ids), and logged-at (the time
 * of the last entry). ARGV: the entry limit, the time, and then id and JSON for each entry. If the log or the
 * set has been lost, the set is first made again from the log.
 */
export const APPEND = `
if redis.call('EXISTS', KEYS[1], KEYS[2]) == 1 then
  redis.call('UNLINK', KEYS[2])
  for _, json in ipairs(redis.call('LRANGE', KEYS[1], 0, -1)) do
    redis.call('SADD', KEYS[2], string.match(json, '^{"id":(".-"),"suggestionId":') or '')
  end
end
for at = 3, #ARGV, 2 do
  if redis.call('SISMEMBER', KEYS[2], ARGV[at]) == 0 then
    if redis.call('LLEN', KEYS[1]) >= tonumber(ARGV[1]) then return 0 end
    redis.call('RPUSH', KEYS[1], ARGV[at + 1])
    redis.call('SADD', KEYS[2], ARGV[at])
    redis.call('SET', KEYS[3], ARGV[2])
  end
end
return 1`;

/** Implements `Store.entries`. KEYS: log. ARGV: the index to stop before, and the most rows to return. */
export const ENTRIES = `
local stop = math.min(tonumber(ARGV[1]), redis.call('LLEN', KEYS[1]))
local start = math.max(0, stop - ARGV[2])
return { start, stop > 0 and redis.call('LRANGE', KEYS[1], start, stop - 1) or {} }`;

/**
 * Implements `Store.remove`. KEYS: the four of `WRITE`, the three of `APPEND`, and the three of a live
 * document. ARGV: the channel and message that announce the removal, the time, `idleSince` or an empty string,
 * and the message for the live document's watchers. A log from a version that did not record the time of its
 * last entry is given the present time, and ages from then.
 */
export const REMOVE = `
if ARGV[4] ~= '' then
  local last = math.max(redis.call('HGET', KEYS[1], 'tick') or 0, redis.call('GET', KEYS[7]) or 0)
  local lastRecord = redis.call('ZRANGE', KEYS[4], -1, -1, 'WITHSCORES')[2]
  last = math.max(last, lastRecord or 0, redis.call('HGET', KEYS[8], 'tick') or 0)
  if last == 0 and redis.call('EXISTS', KEYS[5]) == 1 then redis.call('SET', KEYS[7], ARGV[3]) end
  if last == 0 or last >= tonumber(ARGV[4]) then return 0 end
end
redis.call('UNLINK', unpack(KEYS))
redis.pcall('PUBLISH', ARGV[1], ARGV[2])
redis.pcall('PUBLISH', ARGV[1], ARGV[5])
return 1`;

/** Answers a request for approval if it is still open. KEYS: the question's key. ARGV: the answer. */
export const ANSWER = `
if redis.call('GET', KEYS[1]) ~= 'open' then return 0 end
redis.call('SET', KEYS[1], ARGV[1], 'KEEPTTL')
return 1`;
