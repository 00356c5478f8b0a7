// Redis runs a script as one step, which is what lets exactly one of two writes win.

/**
 * KEYS: head (hash: epoch, tick), records (hash: ID to JSON), stamps (hash: ID to "REVISION WRITE_ID"),
 * order (IDs, scored by tick). ARGV: most records, a new epoch, the time, the channel and the message that tell of it,
 * then id, base, new revision, writeId and JSON of each. An account that may not publish can still write.
 */
export const WRITE = `
local answers = {}
for at = 6, #ARGV, 5 do
  local id, base, writeId, json = ARGV[at], tonumber(ARGV[at + 1]), ARGV[at + 3], ARGV[at + 4]
  local revision, storedWriteId = string.match(redis.call('HGET', KEYS[3], id) or '', '^(%d+) (.*)$')
  local isRepeat = writeId ~= '' and writeId == storedWriteId
  if revision and (isRepeat or tonumber(revision) > base) then
    answers[#answers + 1] = { isRepeat and 0 or 1, redis.call('HGET', KEYS[2], id) }
  elseif not revision and redis.call('HLEN', KEYS[2]) >= tonumber(ARGV[1]) then
    answers[#answers + 1] = { 0, '' }
  else
    local tick = math.max((redis.call('HGET', KEYS[1], 'tick') or 0) + 1, tonumber(ARGV[3]))
    redis.call('HSETNX', KEYS[1], 'epoch', ARGV[2])
    redis.call('HSET', KEYS[1], 'tick', tick)
    redis.call('HSET', KEYS[2], id, json)
    redis.call('HSET', KEYS[3], id, ARGV[at + 2] .. ' ' .. writeId)
    redis.call('ZADD', KEYS[4], tick, id)
    answers[#answers + 1] = { 0, json }
  end
end
redis.pcall('PUBLISH', ARGV[4], ARGV[5])
return answers`;

/** KEYS: as above. ARGV: the epoch and tick to go on from, most rows. */
export const CHANGES = `
local head = redis.call('HMGET', KEYS[1], 'epoch', 'tick')
local after = head[1] == ARGV[1] and tonumber(ARGV[2]) <= tonumber(head[2]) and ARGV[2] or '0'
local rows = {}
for at, id in ipairs(redis.call('ZRANGEBYSCORE', KEYS[4], '(' .. after, '+inf', 'LIMIT', 0, ARGV[3])) do
  rows[at] = { redis.call('ZSCORE', KEYS[4], id), redis.call('HGET', KEYS[2], id) }
end
return { head[1] or '', after, rows }`;

/** KEYS: log (list of JSON), logged (set of IDs), logged-at (a time). ARGV: most entries, the time, then id and JSON of each. */
export const APPEND = `
for at = 3, #ARGV, 2 do
  if redis.call('SISMEMBER', KEYS[2], ARGV[at]) == 0 then
    if redis.call('LLEN', KEYS[1]) >= tonumber(ARGV[1]) then return 0 end
    redis.call('RPUSH', KEYS[1], ARGV[at + 1])
    redis.call('SADD', KEYS[2], ARGV[at])
    redis.call('SET', KEYS[3], ARGV[2])
  end
end
return 1`;

/** KEYS: log. ARGV: the index to stop before, most rows. */
export const ENTRIES = `
local stop = math.min(tonumber(ARGV[1]), redis.call('LLEN', KEYS[1]))
local start = math.max(0, stop - ARGV[2])
return { start, stop > 0 and redis.call('LRANGE', KEYS[1], start, stop - 1) or {} }`;

/**
 * KEYS: the ledger's four, then the log's three. ARGV: the channel, the message, the time, and nothing or the time
 * from which on a write saves it. A log from before its time was kept starts to age now.
 */
export const REMOVE = `
if ARGV[4] ~= '' then
  local last = math.max(redis.call('HGET', KEYS[1], 'tick') or 0, redis.call('GET', KEYS[7]) or 0)
  if last == 0 and redis.call('EXISTS', KEYS[5]) == 1 then redis.call('SET', KEYS[7], ARGV[3]) end
  if last == 0 or last >= tonumber(ARGV[4]) then return 0 end
end
redis.call('UNLINK', unpack(KEYS))
redis.pcall('PUBLISH', ARGV[1], ARGV[2])
return 1`;

/** KEYS: a question. ARGV: its answer. */
export const ANSWER = `
if redis.call('GET', KEYS[1]) ~= 'open' then return 0 end
redis.call('SET', KEYS[1], ARGV[1], 'KEEPTTL')
return 1`;
