import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { dayOf } from '../src/core/base/time.js';
import { useSandbox } from './support/fixtures.js';
import { inputAt } from './support/logs.js';
import { hk, hoursIn } from './support/storms.js';

const sandbox = useSandbox();

/** What the compiler says of a copy of the source with some edits, and in which files. */
function faultsAfter(...edits) {
  const folder = sandbox.folder();
  for (const name of ['src', 'machines', 'package.json', 'tsconfig.json'])
    cpSync(name, join(folder, name), { recursive: true });
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));
  for (const [path, text, replacement] of edits) {
    const source = readFileSync(join(folder, path), 'utf8');
    expect(source).toContain(text);
    writeFileSync(join(folder, path), source.replace(text, replacement));
  }
  const tsc = [resolve('node_modules/typescript/bin/tsc'), '--noEmit', '--pretty', 'false'];
  const { stdout } = spawnSync(process.execPath, tsc, { cwd: folder, encoding: 'utf8' });
  return { stdout, folder, files: [...new Set(stdout.match(/^[\w/.-]+\.ts(?=\()/gm))].sort() };
}

/** Makes the edits, which must compile, and imports these files of the result as one module. */
async function builtAfter(edits, ...paths) {
  const { stdout, folder } = faultsAfter(...edits);
  expect(stdout).toBe('');
  const contents = paths.map((path) => `export * from './${path}';`).join('\n');
  const outfile = join(folder, 'built.js');
  const options = { bundle: true, format: 'esm', platform: 'node', packages: 'external', outfile };
  await build({ stdin: { contents, resolveDir: folder }, ...options });
  return import(outfile);
}

const [KINDS, PHRASES, EVENTS] = [
  'src/core/engine/inputs/kinds.ts',
  'src/core/text/phrases.ts',
  'src/toolkit/scenarios/scenario-events.ts',
];

describe('a kind of input that halts', () => {
  const schema = [
    'src/core/protocol/input.ts',
    '[warningSchema,',
    "[z.object({ ...common, kind: z.literal('outage') }), warningSchema,",
  ];

  it('does not compile until it is run, described, and written in a scenario and read back', () => {
    expect(faultsAfter(schema).files).toEqual([KINDS, PHRASES, EVENTS]);
  });

  it('is then in force, lasts overnight, ends with a resume, and survives an export', async () => {
    const kind = `outage: {
      time: statedTime,
      event: (_, at) => ({ type: 'exchange.halt', at, note: 'Outage' }),
      classEvent: () => undefined,
      rank: () => '4',
      scope: () => EVERY_PRODUCT,
      topics: () => ['outage'],
      earliestEffect: (at) => at,
      usualDelayMs: 0,
    },`;
    const form = `outage: {
      mark: 'outage',
      otherKeys: [],
      write: () => ({ outage: true }),
      read: (_, stamp) => ({ ...stamp, kind: 'outage' }),
    },`;
    const built = await builtAfter(
      [
        schema,
        [KINDS, '  withdrawal: {', `${kind} withdrawal: {`],
        [PHRASES, "case 'withdrawal':", "case 'outage': return 'An outage'; case 'withdrawal':"],
        [EVENTS, '  withdrawal: {', `${form} withdrawal: {`],
        [EVENTS, '  withdraw: text', '  outage: flag.optional(), withdraw: text'],
      ],
      'src/index.ts',
      'src/core/engine/explain/in-force.ts',
      'src/core/engine/inputs/log.ts',
      'src/core/engine/kept-runs.ts',
      'src/core/rulebook/rulebook.ts',
      'src/toolkit/scenarios/export.ts',
    );
    const inputs = [
      inputAt(hk('2026-12-21 10:00'), 'outage', { kind: 'outage' }),
      inputAt(hk('2026-12-22 14:00'), 'over', {
        kind: 'override',
        action: 'resume',
        reason: 'Over',
      }),
    ];
    const rules = { weatherRules: 'auto' };
    const [now, products] = [hk('2026-12-22 10:00'), [new built.Rulebook().product('HSI')]];
    const present = {
      now,
      products,
      rules,
      log: new built.InputLog(inputs),
      keptRuns: new built.KeptRuns(),
    };
    expect(built.inForce(present)[0]).toMatchObject({
      id: 'outage',
      endsAt: '2026-12-22T14:00:00+08:00',
    });
    const text = built.exportScenario(inputs, {
      ...rules,
      startAt: hk('2026-12-22 05:00'),
      to: dayOf('2026-12-22'),
    });
    expect(hoursIn([...built.replay({ text }, { products: ['HSI'] })])).toBe(
      '14:00-16:30 17:00-03:00',
    );
  });
});

describe('an optional field of a message', () => {
  const [STATUS, NEWS, CHANNEL] = ['status', 'news', 'channel'].map(
    (name) => `src/core/engine/${name}.ts`,
  );
  const schema = [
    'src/core/protocol/message.ts',
    'drill: z.boolean(),',
    'drill: z.boolean(), band: z.int().optional(),',
  ];

  it('does not compile until it is worked out, compared, and given for a withdrawn product', () => {
    expect(faultsAfter(schema).files).toEqual([CHANNEL, NEWS, STATUS]);
  });

  it('is then published, whenever it has a value', async () => {
    const { replay } = await builtAfter(
      [
        schema,
        [STATUS, 'type OccasionalField =', "type OccasionalField = 'band' |"],
        [STATUS, '    weather,\n', "    weather, band: state === 'day' ? 5 : undefined,\n"],
        [NEWS, '  product: NO_NEWS,', '  product: NO_NEWS, band: NO_NEWS,'],
        [CHANNEL, '    next: null,', '    next: null, band: undefined,'],
      ],
      'src/index.ts',
    );
    const messages = [...replay({ text: 'from: 2026-12-21' }, { products: ['HSI'] })];
    expect(messages.filter((message) => 'band' in message)).toMatchObject([
      { session: 'morning', band: 5 },
      { session: 'afternoon', band: 5 },
    ]);
  });
});

describe('a look-up does not compile', () => {
  const path = 'src/core/lookups/catalogue/status.ts';

  it('if its function does not give its result', () => {
    expect(faultsAfter([path, '{ open: matching, at }', '{ isOpen: matching, at }']).files).toEqual(
      [path],
    );
  });

  it.each([
    ['listContracts', 'src/core/lookups/catalogue/index.ts'],
    ['listStates', 'src/service/api/operations.ts'],
  ])('if its operation id is that of %s', (id, file) => {
    const { files, stdout } = faultsAfter([path, '  isOpen: lookup', `  ${id}: lookup`]);
    expect([files, stdout]).toEqual([[file], expect.stringContaining('This key is taken')]);
  });

  it('if the library does not export it', () => {
    const edit = [
      'src/core/lookups/lookups.ts',
      '  readonly nextOpen',
      '  readonly isShut = (): boolean => true;\n  readonly nextOpen',
    ];
    const { files, stdout } = faultsAfter(edit);
    expect([files, stdout]).toEqual([['src/index.ts'], expect.stringContaining('isShut')]);
  });
});

it.each([
  ["id: 'XYZ', family: 'mcsi'", 'msci.ts', 'mcsi'],
  ["id: 'XYZ', family: 'msci', listed: ['2027-2-01', 'published']", 'msci.ts', '2027-2-01'],
  ["id: 'XYZ', family: 'msci', goneBy: '2027-04-31'", 'msci.ts', '2027-04-31'],
  ["id: 'HSI', family: 'msci'", 'index.ts', 'HSI'],
])('a product does not compile with %s', (facts, file, fault) => {
  const folder = 'src/core/rulebook/data/products';
  const { files, stdout } = faultsAfter([
    `${folder}/msci.ts`,
    'MSCI_PRODUCTS = [',
    `MSCI_PRODUCTS = [{ name: 'Example', ${facts} },`,
  ]);
  expect(files).toContain(`${folder}/${file}`);
  expect(stdout).toContain(`"${fault}"`);
});
