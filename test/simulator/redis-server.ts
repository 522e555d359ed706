const OOM = "OOM command not allowed when used memory > 'maxmemory'.";

const emptyData = () => ({
  lease: undefined,
  meta: {},
  snapshot: {},
  changes: [],
  events: [],
  inputs: [],
  ids: {},
  checkpoint: null,
  instances: {},
});

function compareIds(a, b) {
  const [[aMs, aCount], [bMs, bCount]] = [a.split('-'), b.split('-')];
  return aMs - bMs || aCount - bCount;
}

/**
 * Stands in for Redis: the commands that the product sends, and a twin of each of its Lua scripts.
 * `test/service/store/contract.test.ts` holds it to the real one.
 */
export class RedisServer {
  sockets = new Set();
  isUp = true;
  /** While it is full, it takes writes only if the changes number fewer than this. */
  roomForChanges = Number.POSITIVE_INFINITY;
  refusesInputs = false;
  /** Told of each script that has run, and of who sent it. */
  onScript = () => {};

  constructor(machine, data = emptyData()) {
    this.machine = machine;
    this.data = data;
  }

  copyOfData() {
    return Object.fromEntries(
      Object.entries(this.data).map(([key, value]) => [
        key,
        Array.isArray(value)
          ? [...value]
          : value && typeof value === 'object'
            ? { ...value }
            : value,
      ]),
    );
  }

  stop() {
    this.isUp = false;
    for (const socket of this.sockets) socket.closeFromServer();
  }

  #key = (name) => this.data[{ 'input-ids': 'ids' }[name.split(':')[1]] ?? name.split(':')[1]];

  time() {
    const microseconds = Math.floor(this.machine.wall() * 1000);
    return [`${Math.floor(microseconds / 1e6)}`, `${microseconds % 1e6}`];
  }

  get = (key) => this.#key(key);
  hget = (key, field) => this.#key(key)[field] ?? null;
  hmget = (key, ...fields) => fields.map((field) => this.hget(key, field));
  hvals = (key) => Object.values(this.#key(key));
  hgetall = (key) => ({ ...this.#key(key) });
  hdel = (key, field) => Number(delete this.#key(key)[field]);
  xlen = (key) => this.#key(key).length;
  xtrim = (key, _, length) => this.#key(key).splice(0, this.#key(key).length - length).length;
  xrange = (key, from, to, _, count) => this.#range(key, from, to).slice(0, count);
  xrevrange = (key, to, from, _, count) => this.#range(key, from, to).reverse().slice(0, count);
  multi = (commands) => commands.map(([name, ...args]) => [null, this[name](...args)]);

  xadd(key, _, field, value) {
    const entries = this.#key(key);
    const [lastMs, count] = (entries.at(-1)?.[0] ?? '0-0').split('-').map(Number);
    const now = Math.floor(this.machine.wall());
    entries.push([now > lastMs ? `${now}-0` : `${lastMs}-${count + 1}`, [field, value]]);
  }

  #range(key, from, to) {
    const entries = this.#key(key);
    /** How many entries lie before a bound, or with `takesIt` up to and including it. */
    function countTo(bound, takesIt) {
      const id = bound.replace('(', '');
      let [low, high] = [0, entries.length];
      while (low < high) {
        const middle = (low + high) >>> 1;
        if (compareIds(entries[middle][0], id) < Number(takesIt)) low = middle + 1;
        else high = middle;
      }
      return low;
    }
    return entries.slice(
      from === '-' ? 0 : countTo(from, from[0] === '('),
      to === '+' ? entries.length : countTo(to, to[0] !== '('),
    );
  }

  #publish(channel, text) {
    for (const socket of this.sockets) socket.offer(channel, text);
  }

  #wake(type) {
    const { epoch = '', published = 0 } = this.data.meta;
    this.#publish('hkfe:wake', JSON.stringify({ type, epoch, published: Number(published) }));
  }

  #requireRoom() {
    if (this.data.changes.length >= this.roomForChanges) throw new Error(OOM);
  }

  #holder() {
    const { lease } = this.data;
    return lease && this.machine.wall() < lease.until ? lease.term : undefined;
  }

  #beginEpoch(epoch, v) {
    Object.assign(this.data, { snapshot: {}, changes: [] });
    Object.assign(this.data.meta, { v, epoch, published: '0' });
  }

  // The scripts. Each takes its arguments from the second on, as text.

  appendInput(id, json, isMissing) {
    const { inputs, ids } = this.data;
    const earlier = ids[id];
    if (earlier && !(isMissing === '1' && inputs.length < Object.keys(ids).length)) return earlier;
    this.#requireRoom();
    if (this.refusesInputs)
      throw new Error('NOPERM this user has no permissions to run the xadd command');
    ids[id] = earlier ?? json;
    this.xadd('hkfe:inputs', '*', 'input', ids[id]);
    this.#wake('inputs');
    return ids[id];
  }

  attend(id, presence, lastsMs, news) {
    const { instances, meta } = this.data;
    const now = Math.floor(this.machine.wall());
    this.#requireRoom();
    instances[id] = { seenAt: now, presence };
    const feed = meta.feed ?? '';
    if (news) meta.feed = news;
    for (const [other, { seenAt }] of Object.entries(instances))
      if (Math.abs(now - seenAt) > lastsMs) delete instances[other];
    const others = Object.keys(instances).filter((other) => other !== id);
    return [
      this.time(),
      this.#holder() ?? '',
      feed,
      others.map((other) => instances[other].presence),
    ];
  }

  claimLease(
    term,
    replacing,
    takesIfFree,
    leaseMs,
    seenEpoch,
    seenCount,
    pastEpochs,
    newEpoch,
    format,
    db,
  ) {
    const { meta, snapshot } = this.data;
    const isCopy = meta.db !== undefined && meta.db !== db;
    if (meta.db !== db) this.#requireRoom();
    meta.db = db;
    const published = Number(meta.published ?? 0);
    const hasLostData =
      (published > 0 && Object.keys(snapshot).length === 0) ||
      (meta.epoch === seenEpoch && published < Number(seenCount)) ||
      pastEpochs.includes(` ${meta.epoch} `);
    const begins = !meta.epoch || isCopy || hasLostData;
    if (begins) {
      this.#beginEpoch(newEpoch, format);
      this.data.lease = undefined;
    }
    const holder = this.#holder();
    const leads = holder === term || holder === replacing || (!holder && takesIfFree === '1');
    const until = this.machine.wall() + Number(leaseMs);
    if (leads && !begins) this.#requireRoom();
    if (leads) this.data.lease = { term, until };
    else if (holder)
      this.data.lease = { term: holder, until: Math.min(until, this.data.lease.until) };
    return [Number(leads), meta.epoch, Number(meta.published)];
  }

  releaseLease(term) {
    if (this.#holder() !== term) return 0;
    this.data.lease = undefined;
    this.#wake('vacancy');
    return 1;
  }

  publishBatch(term, count, kept, prefix, ...pairs) {
    const { meta, snapshot } = this.data;
    if (this.#holder() !== term || meta.published !== count) return 0;
    this.#requireRoom();
    for (let i = 0; i < pairs.length; i += 2) {
      this.xadd('hkfe:changes', '*', 'message', pairs[i + 1]);
      this.#publish(prefix + pairs[i], pairs[i + 1]);
      snapshot[pairs[i]] = pairs[i + 1];
    }
    this.xtrim('hkfe:changes', 'MAXLEN', Number(kept));
    meta.published = `${Number(count) + pairs.length / 2}`;
    this.#wake('changes');
    return 1;
  }

  publishHeartbeat(term, count, channel, json, position, mayHaveGrown) {
    if (this.#holder() !== term || this.data.meta.published !== count) return 0;
    const { inputs } = this.data;
    const isAsRead =
      (inputs.at(-1)?.[0] ?? '') === position ||
      (mayHaveGrown === '1' && (position === '' || inputs.some(([id]) => id === position)));
    if (!isAsRead) return 2;
    this.#publish(channel, json);
    return 1;
  }

  appendEvents(term, after, kept, cursor, mark, ...pairs) {
    const { meta, events } = this.data;
    if (this.#holder() !== term || (meta['event-cursor'] ?? '') !== after) return 0;
    this.#requireRoom();
    for (let i = 0; i < pairs.length; i += 2)
      events.push([pairs[i], ['event', pairs[i + 1], 'after', pairs[i - 2] ?? after]]);
    Object.assign(meta, { 'event-cursor': cursor, 'event-mark': mark });
    this.xtrim('hkfe:events', 'MAXLEN', Number(kept));
    if (pairs.length > 0) this.#wake('events');
    return 1;
  }

  saveCheckpoint(term, json) {
    if (this.#holder() !== term) return 0;
    this.#requireRoom();
    this.data.checkpoint = json;
    return 1;
  }

  saveOutbox(term, json) {
    if (this.#holder() !== term) return 0;
    this.#requireRoom();
    this.data.meta.outbox = json;
    return 1;
  }

  retractStates(term, epoch, format) {
    if (this.#holder() !== term) return 0;
    if (Object.keys(this.data.snapshot).length > 0) this.#beginEpoch(epoch, format);
    return 1;
  }
}
