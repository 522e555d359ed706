import type { Redis } from 'ioredis';
import { messageOf } from '../../../core/base/errors.js';
import { CURSOR_FIELD } from '../../../core/protocol/redis-keys.js';
import type { StoreKeys } from './keys.js';

/** The field of `meta` that has the mark of the session events. */
export const MARK_FIELD = 'event-mark';
/** And the one that has the posts that are waiting. */
export const OUTBOX_FIELD = 'outbox';

/*
 * Every script takes the same keys:
 *   1 lease   2 meta   3 snapshot   4 changes   5 inputs   6 input ids   7 checkpoint   8 instances
 *   9 events
 * and as its first argument the channel on which instances wake each other.
 */
const PRELUDE = `
local lease, meta, snapshot, changes, inputs, inputIds, checkpoint, instances, events = unpack(KEYS)
local function wake(kind)
  local state = redis.call('HMGET', meta, 'epoch', 'published')
  redis.call('PUBLISH', ARGV[1], cjson.encode({ type = kind, epoch = state[1] or '', published = tonumber(state[2]) or 0 }))
end
local function logEndsAt()
  local last = redis.call('XREVRANGE', inputs, '+', '-', 'COUNT', 1)[1]
  return last and last[1] or ''
end
local function beginEpoch(epoch, format)
  redis.call('DEL', snapshot, changes)
  redis.call('HSET', meta, 'v', format, 'epoch', epoch, 'published', 0)
end
`;

/** For scripts whose second argument is a term. */
const FENCE = `
if redis.call('GET', lease) ~= ARGV[2] then return 0 end
`;

const SCRIPTS = {
  /*
   * Appends an input, unless its id is taken.
   * Arguments: 2 id, 3 the input as JSON,
   *   4 '1' if the caller has read the whole log and not found the id.
   * Returns the JSON of the input that has the id, which may be an earlier one.
   */
  appendInput: `${PRELUDE}
local earlier = redis.call('HGET', inputIds, ARGV[2])
local wasDeleted = earlier and ARGV[4] == '1' and redis.call('XLEN', inputs) < redis.call('HLEN', inputIds)
if earlier and not wasDeleted then return earlier end
local input = earlier or ARGV[3]
redis.call('XADD', inputs, '*', 'input', input)
redis.call('HSET', inputIds, ARGV[2], input)
wake('inputs')
return input`,

  /*
   * Notes an instance, and forgets those that have been silent.
   * Arguments: 2 its id, 3 its presence as JSON, 4 how long that lasts in ms,
   *   5 its news of the feed or ''.
   * Returns: the time, the lease's holder or '', the last news of the feed or '',
   *   the others' presences.
   */
  attend: `${PRELUDE}
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)
redis.call('HSET', instances, ARGV[2], string.format('%.0f %s', now, ARGV[3]))
local feed = redis.call('HGET', meta, 'feed') or ''
if ARGV[5] ~= '' and ARGV[5] ~= feed then redis.call('HSET', meta, 'feed', ARGV[5]) end
local others, all = {}, redis.call('HGETALL', instances)
for i = 1, #all, 2 do
  local seenAt, presence = string.match(all[i + 1], '^(%d+) (.*)$')
  if not seenAt or math.abs(now - seenAt) > tonumber(ARGV[4]) then redis.call('HDEL', instances, all[i])
  elseif all[i] ~= ARGV[2] then others[#others + 1] = presence end
end
return { time, redis.call('GET', lease) or '', feed, others }`,

  /*
   * Takes or renews the lease. If the store is behind what the caller has seen, it has lost data: a
   * new epoch begins, and whoever led is deposed. The same happens in a copy of another database,
   * which would otherwise share that database's epoch as well as its channels.
   * Arguments: 2 term, 3 a term that it may replace, 4 '1' to take a free lease, 5 lease in ms,
   *   6 the epoch last seen, 7 the count of messages seen in it, 8 earlier epochs, 9 a new epoch,
   *   10 the format version, 11 the database's number.
   * Returns: 1 if the caller leads, the epoch, the count of messages.
   */
  claimLease: `${PRELUDE}
local state = redis.call('HMGET', meta, 'epoch', 'published', 'db')
if state[3] ~= ARGV[11] then redis.call('HSET', meta, 'db', ARGV[11]) end
local isCopy = state[3] and state[3] ~= ARGV[11]
local epoch, published = state[1], tonumber(state[2]) or 0
local lostSnapshot = published > 0 and redis.call('EXISTS', snapshot) == 0
if not epoch or isCopy or lostSnapshot or (epoch == ARGV[6] and published < tonumber(ARGV[7]))
  or string.find(ARGV[8], ' ' .. epoch .. ' ', 1, true) then
  epoch, published = ARGV[9], 0
  beginEpoch(epoch, ARGV[10])
  redis.call('DEL', lease)
end
local holder = redis.call('GET', lease)
local leads = holder == ARGV[2] or holder == ARGV[3] or (not holder and ARGV[4] == '1')
if leads then redis.call('SET', lease, ARGV[2], 'PX', ARGV[5])
-- A step back of the clock would lengthen a dead leader's lease.
elseif redis.call('PTTL', lease) > tonumber(ARGV[5]) then redis.call('PEXPIRE', lease, ARGV[5]) end
return { leads and 1 or 0, epoch, published }`,

  /* Arguments: 2 term. */
  releaseLease: `${PRELUDE}${FENCE}
redis.call('DEL', lease)
wake('vacancy')
return 1`,

  /*
   * Writes the snapshot and the stream, and publishes, for a whole batch at once. The count makes a
   * repeat of the call do nothing, and stops a leader whose store has lost its tail.
   * Arguments: 2 term, 3 the count of messages so far, 4 the stream's length limit,
   *   5 the prefix of the state channels, then a product and its message, in pairs.
   * Returns 1, or 0 if nothing was written.
   */
  publishBatch: `${PRELUDE}${FENCE}
if redis.call('HGET', meta, 'published') ~= ARGV[3] then return 0 end
for i = 6, #ARGV, 2 do
  redis.call('XADD', changes, '*', 'message', ARGV[i + 1])
  redis.call('PUBLISH', ARGV[5] .. ARGV[i], ARGV[i + 1])
end
for i = 6, #ARGV, 2000 do
  redis.call('HSET', snapshot, unpack(ARGV, i, math.min(i + 1999, #ARGV)))
end
redis.call('XTRIM', changes, 'MAXLEN', '~', ARGV[4])
redis.call('HINCRBY', meta, 'published', (#ARGV - 5) / 2)
wake('changes')
return 1`,

  /*
   * Arguments: 2 term, 3 the count of messages so far, 4 channel, 5 the heartbeat as JSON,
   *   6 the last entry of the input log that the leader has read,
   *   7 '1' if later entries may follow that.
   * Returns 1, or 2 if the log is not as the leader has read it, or 0 if the caller does not lead.
   */
  publishHeartbeat: `${PRELUDE}${FENCE}
if redis.call('HGET', meta, 'published') ~= ARGV[3] then return 0 end
local isAsRead = logEndsAt() == ARGV[6]
  or (ARGV[7] == '1' and (ARGV[6] == '' or #redis.call('XRANGE', inputs, ARGV[6], ARGV[6]) == 1))
if not isAsRead then return 2 end
redis.call('PUBLISH', ARGV[4], ARGV[5])
return 1`,

  /*
   * Appends session events and moves their mark. A new epoch leaves both alone, so whatever a store
   * loses of one it loses of the other.
   * Arguments: 2 term, 3 the cursor that they follow or '', 4 the stream's length limit,
   *   5 the new mark's cursor, 6 the mark as JSON, then a cursor and its event, in pairs.
   * Returns 1, or 0 if nothing was written.
   */
  appendEvents: `${PRELUDE}${FENCE}
local after = ARGV[3]
if (redis.call('HGET', meta, '${CURSOR_FIELD}') or '') ~= after then return 0 end
for i = 7, #ARGV, 2 do
  redis.call('XADD', events, ARGV[i], 'event', ARGV[i + 1], 'after', after)
  after = ARGV[i]
end
redis.call('HSET', meta, '${CURSOR_FIELD}', ARGV[5], '${MARK_FIELD}', ARGV[6])
if #ARGV > 6 then
  redis.call('XTRIM', events, 'MAXLEN', '~', ARGV[4])
  wake('events')
end
return 1`,

  /* Arguments: 2 term, 3 the checkpoint as JSON. */
  saveCheckpoint: `${PRELUDE}${FENCE}
redis.call('SET', checkpoint, ARGV[3])
return 1`,

  /* Arguments: 2 term, 3 the outbox as JSON. */
  saveOutbox: `${PRELUDE}${FENCE}
redis.call('HSET', meta, '${OUTBOX_FIELD}', ARGV[3])
return 1`,

  /* Arguments: 2 term, 3 a new epoch, 4 the format version. */
  retractStates: `${PRELUDE}${FENCE}
if redis.call('EXISTS', snapshot) == 1 then beginEpoch(ARGV[3], ARGV[4]) end
return 1`,

  /*
   * Clears what an earlier drill left, unless one is still running.
   * Arguments: 2 the format version, 3 what sets this database's epochs apart from another's.
   */
  beginDrill: `${PRELUDE}
if redis.call('EXISTS', lease) == 1 then return 0 end
redis.call('DEL', inputs, inputIds, checkpoint, events)
redis.call('HDEL', meta, '${CURSOR_FIELD}', '${MARK_FIELD}', '${OUTBOX_FIELD}')
beginEpoch('drill-' .. redis.call('HINCRBY', meta, 'drills', 1) .. ARGV[3], ARGV[2])
return 1`,
} as const;

type Name = keyof typeof SCRIPTS;
type Arguments = (string | number)[];

/** Runs a script by name. Its arguments are those from 2 on. */
export type RunScript = (name: Name, ...args: Arguments) => Promise<unknown>;

export function scriptsOn(
  redis: Redis,
  keys: StoreKeys,
  onTrimmed: (length: number) => void,
): RunScript {
  const { lease, meta, snapshot, changes, inputs, inputIds, checkpoint, instances, wake } = keys;
  const names = [
    lease,
    meta,
    snapshot,
    changes,
    inputs,
    inputIds,
    checkpoint,
    instances,
    keys.events,
  ];
  for (const [name, lua] of Object.entries(SCRIPTS)) {
    redis.defineCommand(name, { lua, numberOfKeys: names.length });
  }
  const commands = redis as Redis & Record<Name, (...args: Arguments) => Promise<unknown>>;
  return async (name, ...args) => {
    for (;;) {
      try {
        return await commands[name](...names, wake, ...args);
      } catch (error) {
        // A full Redis refuses a script's first write, so the script has changed nothing. Drop the
        // older half of the changes, and try again.
        const length = /\bOOM\b/.test(messageOf(error)) ? await redis.xlen(changes) : 0;
        if (length === 0) throw error;
        await redis.xtrim(changes, 'MAXLEN', Math.floor(length / 2));
        onTrimmed(Math.floor(length / 2));
      }
    }
  };
}
