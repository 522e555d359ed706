// npm run simulate:old-faults -- [old | planted | events] [NUMBER…]
// Shows that the simulator can fail: puts each fault into a build of its own, and counts seeds.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import planted from './planted-bugs.json' with { type: 'json' };

const LIMIT_MS = 60_000;

const without = (obstacle) => [
  'src/service/leadership/obstacles.ts',
  'for (const kind of OBSTACLE_KINDS) {',
  `$& if (kind === '${obstacle}') continue;`,
];

/** Each is a list of edits: a file, a text in it, and what replaces that. */
const OLD_FAULTS = {
  "A new term's first heartbeat counts as fresh": [
    ['src/client/service-time.ts', 'storeAt - heartbeat.storeAt', '0'],
    ['src/client/service-time.ts', 'this.offset += ownLeadMs', '{}'],
  ],
  'A leader with a wrong clock leads on': [without('clock')],
  'An instance with a fast clock takes a halt': [
    ['src/service/inputs/intake.ts', 'if (peers.outvote(skewMs()))', 'if (false)'],
  ],
  'An instance vouches while a warning waits to be stored': [without('unstored')],
  'An instance that cannot vouch keeps the lease': [
    [
      'src/service/leadership/leadership.ts',
      'releaseLease: () => this.claims.release()',
      'releaseLease: () => this.claims.acquire()',
    ],
  ],
  'One empty reply is an all-clear': [
    [
      'src/service/adapters/observatory-memory.ts',
      'polledAt - contradictedAt > STALE_FOR_MS',
      'true',
    ],
  ],
  'What a store has lost is not restored': [
    ['src/service/inputs/restore.ts', 'first < inputs.length', 'false'],
  ],
};

const WRITER = 'src/service/leadership/event-writer.ts';

/** One for each check of the session events. */
const EVENT_FAULTS = {
  'A new leader begins from the present, and misses what fell between': [
    [
      WRITER,
      'const mark = await this.withinReach(stored, now);',
      'const mark = { ...stored, at: now, told: {} };',
    ],
  ],
  'What has been told is not stored with the events': [
    [WRITER, '{ at, told });', '{ at: progress.mark.at, told: progress.mark.told });'],
  ],
  'An input counts from when it is read, and not from its arrival': [
    [
      WRITER,
      'chronicle.add(changed)',
      'chronicle.add(changed.map((one) => ({ ...one, receivedAt: new Date(inputs.now() + 1).toISOString() })))',
    ],
  ],
  'An opening is left out': [
    [
      'src/core/engine/events/happenings.ts',
      "[{ type: 'session-opened', since: run.changedAt }]",
      '[]',
    ],
  ],
  'A reader passes over a break in the stream': [
    [
      'src/client/redis/session-events.ts',
      'broken < 0 ? entries : entries.slice(0, broken)',
      'entries',
    ],
  ],
  'A reader is given the event at its cursor again': [
    [
      'src/client/event-reader.ts',
      'yield event;',
      '{ yield event; if (event.type === "halted") yield event; }',
    ],
  ],
  'A good cursor is said to be gone': [
    [
      'src/client/redis/session-events.ts',
      'broken < 0 ?',
      'entries.length > 2 ? [] : broken < 0 ?',
    ],
  ],
};

async function simulatorWith(edits, name) {
  const outfile = resolve('.cache', `old-fault-${name}.js`);
  const edit = ({ path }) => {
    let contents = readFileSync(path, 'utf8');
    for (const [, text, replacement] of edits.filter(([file]) => resolve(file) === path)) {
      if (!contents.includes(text)) throw new Error(`${path} no longer has ${text}`);
      contents = contents.replace(text, replacement);
    }
    return { contents, loader: 'ts' };
  };
  const plugins = [{ name: 'edit', setup: (builder) => builder.onLoad({ filter: /\.ts$/ }, edit) }];
  await build({
    entryPoints: ['test/simulator/run.ts'],
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    plugins,
  });
  return (await import(pathToFileURL(outfile).href)).simulate;
}

const LISTS = {
  old: Object.entries(OLD_FAULTS),
  events: Object.entries(EVENT_FAULTS),
  planted: planted.map(({ name, file, text, replacement }) => [name, [[file, text, replacement]]]),
};

async function search(simulate) {
  const beganMs = performance.now();
  for (let seed = 1; performance.now() - beganMs < LIMIT_MS; seed++) {
    const { violation } = await simulate(seed);
    const seconds = Math.ceil((performance.now() - beganMs) / 1000);
    if (violation) return `seed ${seed}, after ${seconds} s: ${violation}`;
  }
  process.exitCode = 1;
  return 'NOT FOUND in a minute';
}

const [chosen, ...numbers] = process.argv.slice(2);
for (const list of chosen ? [chosen] : Object.keys(LISTS)) {
  for (const [index, [fault, edits]] of LISTS[list].entries()) {
    if (numbers.length > 0 && !numbers.includes(`${index + 1}`)) continue;
    const found = await search(await simulatorWith(edits, `${list}-${index}`));
    console.log(`${list} ${index + 1}. ${fault}\n  ${found}`);
  }
}
