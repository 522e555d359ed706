import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import * as machines from '../machines/index.js';
import { buildProgram } from '../src/cli/program.js';
import * as client from '../src/client/index.js';
import { Market } from '../src/client/market.js';
import { inputSchema } from '../src/core/protocol/input.js';
import { heartbeatSchema, messageSchema } from '../src/core/protocol/message.js';
import { publicKeys } from '../src/core/protocol/redis-keys.js';
import { FAMILY_NAMES, Rulebook } from '../src/core/rulebook/rulebook.js';
import { allClauses } from '../src/core/rulebook/weather.js';
import * as library from '../src/index.js';
import { openApiDocument } from '../src/service/api/openapi.js';
import { readCallers } from '../src/service/http/callers-file.js';
import { readReceivers } from '../src/service/webhooks/receivers-file.js';
import { amendedRulebook } from '../src/toolkit/amendments/index.js';
import * as contracts from '../src/toolkit/contracts/index.js';
import { fakeClock, useSandbox } from './support/fixtures.js';
import { cleanEnv, parseLines, until } from './support/processes.js';
import { receiver } from './support/receivers.js';
import { hoursIn, hoursOf } from './support/storms.js';

const sandbox = useSandbox();

/** One line for each field, so that a change to a schema shows as a short diff. */
function fieldsOf(schema, path) {
  const branches = schema.anyOf ?? schema.oneOf ?? schema.allOf;
  if (branches) return branches.flatMap((branch) => fieldsOf(branch, path));
  if (schema.items) return fieldsOf(schema.items, `${path}[]`);
  if (!schema.properties)
    return [`${path}: ${schema.enum?.join('|') ?? schema.const ?? schema.type}`];
  return Object.entries(schema.properties).flatMap(([key, field]) =>
    fieldsOf(field, `${path}.${key}${schema.required?.includes(key) ? '' : '?'}`),
  );
}

const api = openApiDocument();
const jsonOf = (part) =>
  api.components.schemas[part.content['application/json'].schema.$ref.split('/').at(-1)];

/** A usage, and the narrower ones that it still allows when its last argument is optional. */
function usagesOf(usage) {
  const [, rest, last] = /^(.*\S) \[([^\]]+)\]$/.exec(usage) ?? [];
  return rest ? [usage, rest, `${rest} <${last}>`] : [usage];
}

it('keeps the public interface: a line may be added to the snapshot, and never changed or removed', async () => {
  const lines = [
    ...Object.entries({ library, client, contracts, machines }).flatMap(([entry, module]) =>
      Object.keys(module)
        .sort()
        .map((name) => `export ${entry} ${name}`),
    ),
    ...['acceptsOrders', 'check', 'state', 'latest', 'products', 'close']
      .filter((name) => name in Market.prototype)
      .map((name) => `client Market.${name}`),
    ...buildProgram().commands.flatMap((command) => [
      ...usagesOf(command.usage()).map((usage) => `hkfe ${command.name()} ${usage}`),
      ...command.options.map(({ flags, envVar, argChoices }) =>
        ['hkfe', command.name(), flags, envVar, argChoices?.join('|')].filter(Boolean).join(' '),
      ),
    ]),
    ...Object.entries(api.paths).flatMap(([path, methods]) =>
      Object.entries(methods).flatMap(([method, { requestBody, operationId, parameters }]) => [
        `${method} ${path}`,
        `${method} ${path} is ${operationId}`,
        ...parameters
          .filter((parameter) => parameter.in === 'query')
          .map(({ name }) => `${method} ${path} ?${name}`),
        ...(requestBody ? fieldsOf(jsonOf(requestBody), `${method} ${path} body`) : []),
      ]),
    ),
    ...Object.values(publicKeys('hkfe')).map(
      (key) => `redis ${typeof key === 'string' ? key : key('<product>')}`,
    ),
    ...Object.entries({
      message: messageSchema,
      heartbeat: heartbeatSchema,
      input: inputSchema,
    }).flatMap(([name, schema]) => fieldsOf(z.toJSONSchema(schema), name)),
    ...Object.keys(api.components.schemas).map((name) => `schema ${name}`),
    ...FAMILY_NAMES.map((name) => `family ${name}`),
    ...[...allClauses().keys()].map((id) => `clause ${id}`),
  ];
  await expect(`${[...new Set(lines)].sort().join('\n')}\n`).toMatchFileSnapshot(
    'fixtures/public-interface.txt',
  );
});

/** Starts a Redis, and runs a file of commands in it. */
async function redisFrom(path) {
  const { url } = await sandbox.redis();
  const redis = sandbox.connection(url);
  for (const command of parseLines(readFileSync(path, 'utf8'))) await redis.call(...command);
  return url;
}

// These files are frozen. A later format gets a folder beside them.
describe('what format 1 stored', () => {
  const clock = () => fakeClock('2026-09-09 13:50');

  async function expectItContinues(service) {
    expect(
      (await service.get('/v1/inputs')).map(({ kind, withdrawn }) => `${kind} ${withdrawn}`),
    ).toEqual(['warning false', 'override true', 'withdrawal false']);
    expect(await service.get('/v1/states/HSI')).toMatchObject({
      epoch: 'FORMAT1',
      // The stored message is the fourth. The fifth adds what the first release did not say.
      seq: 5,
      permits: ['limit', 'amend', 'cancel'],
      weather: ['typhoon'],
      next: { at: '2026-09-09T13:55:00+08:00' },
    });
    expect(
      (await service.post('/v1/signals', { signal: 'typhoon', action: 'on', id: 'hoist' })).status,
    ).toBe(200);
    expect(service.logs.join()).not.toMatch(/corrupt/);
  }

  it('opens in a data folder', async () => {
    const dataDir = sandbox.folder();
    cpSync('test/fixtures/v1/embedded', dataDir, { recursive: true });
    await expectItContinues(await sandbox.service({ dataDir, clock: clock() }));
  });

  it('opens in Redis', async () => {
    const redis = await redisFrom('test/fixtures/v1/redis.ndjson');
    const service = await sandbox.service({ redis, clock: clock() });
    await until(() => service.logs.includes('Leading'));
    await expectItContinues(service);
  });

  it('opens as a scenario', () => {
    expect(
      hoursIn([...library.replay('test/fixtures/v1/scenario.yaml', { products: ['HSI'] })]),
    ).toBe('13:00-13:45 13:50-13:55 18:00-19:00');
  });

  it('opens as amendments that add a product which is now built in', () => {
    const text = 'products: [{ id: CGB, name: Bonds, like: HB1, listedFrom: 2026-08-03 }]';
    expect(hoursOf(library.withAmendments({ text }).schedule('CGB', '2026-08-03'))).toBe(
      '08:30-12:00 13:30-17:00',
    );
  });

  it('opens as amendments', () => {
    const { schedule, contracts } = library.withAmendments('test/fixtures/v1/amendments.yaml');
    expect(
      ['2027-03-01', '2027-06-15', '2027-09-03', '2027-12-24'].map((date) =>
        hoursOf(schedule('XYZ', date)),
      ),
    ).toEqual(['09:00-16:00 17:00-04:15', 'none', 'none', '09:00-12:00']);
    expect(contracts('XYZ', '2027-04-01')).toMatchObject([
      { lastTradingDay: '2027-04-15', finalSettlementDay: '2027-04-20' },
      { contract: '2027-06' },
    ]);
    expect(hoursOf(schedule('HSI', '2028-01-25'))).toBe('09:15-12:30');
  });
});

// These are frozen too.
describe('what format 1 stored of reports, callers and terms', () => {
  const folder = 'test/fixtures/v1-additions';

  it('opens as amendments', () => {
    expect(
      contracts
        .withAmendments(`${folder}/amendments.yaml`)
        .terms({ product: 'HSI', on: '2027-07-02' }),
    ).toMatchObject({
      tick: { value: 0.5 },
      positionLimit: { value: { amount: 20_000 } },
      blockTradeMinimum: { value: 'none' },
    });
  });

  it('opens in a data folder', async () => {
    const dataDir = sandbox.folder();
    cpSync(`${folder}/embedded`, dataDir, { recursive: true });
    const service = await sandbox.service({
      dataDir,
      clock: fakeClock('2026-09-09 14:00'),
      followsExchange: true,
      callers: readCallers(`${folder}/callers.yaml`),
    });
    expect(await service.get('/v1/in-force')).toMatchObject([
      { status: 'halted', by: 'relay', omdMarket: 34, appliesTo: ['HSI-OPT'] },
      { status: 'closed', appliesTo: ['HB1', 'HB3'] },
    ]);
  });

  it('opens as a scenario', () => {
    const hours = (id) =>
      hoursIn([...library.replay(`${folder}/scenario.yaml`, { products: [id] })]);
    expect(['HSI', 'HB1'].map(hours)).toEqual([
      '09:15-09:20 09:30-12:00 13:00-16:30 17:00-03:00',
      '08:30-09:40',
    ]);
  });
});

// Version 1.1 wrote these, and they are frozen too. Its snapshot is cut down to three products.
describe('what format 1 stored of levels, classes and floors', () => {
  const folder = 'test/fixtures/v1-levels';
  const amendments = `${folder}/amendments.yaml`;
  const options = () => ({
    clock: fakeClock('2026-12-24 10:00'),
    rulebook: amendedRulebook([amendments]),
    weatherRules: 'auto',
  });

  async function expectItContinues(service) {
    expect(await service.get('/v1/inputs?reports=true')).toHaveLength(13);
    // That release took market 116 for GDR, and a report keeps the products that it was stored with.
    expect((await service.get('/v1/in-force')).map(({ id, appliesTo }) => [id, appliesTo])).toEqual(
      [
        ['gold', ['GDR']],
        ['calls', ['HSI-OPT']],
        ['share', ['HKB']],
        ['classes', ['TCH', 'XYZ']],
      ],
    );
    const states = await service.get('/v1/states');
    expect(
      states.filter(({ state }) => state === 'suspended').map(({ product }) => product),
    ).toEqual(['HSI-OPT', 'GDR']);
    expect(service.logs.join()).not.toMatch(/corrupt/);
  }

  it('opens in a data folder', async () => {
    const dataDir = sandbox.folder();
    cpSync(`${folder}/embedded`, dataDir, { recursive: true });
    await expectItContinues(await sandbox.service({ dataDir, ...options() }));
  });

  it('opens in Redis', async () => {
    const redis = await redisFrom(`${folder}/redis.ndjson`);
    await expectItContinues(await sandbox.service({ redis, ...options() }));
  });

  it('opens as a scenario', () => {
    const { replay } = library.withAmendments(amendments);
    const hours = (id) => hoursIn([...replay(`${folder}/scenario.yaml`, { products: [id] })]);
    expect(['GDR', 'GDU', 'HSI-OPT'].map(hours)).toEqual([
      '08:30-10:00',
      '08:30-16:30 17:00-03:00',
      '09:15-10:00',
    ]);
  });
});

// Version 1.2 wrote these, with a post that its receiver had not taken.
describe('what format 1 stored of session events and posts', () => {
  const folder = 'test/fixtures/v1-events';

  async function expectItContinues(store, cursor, id) {
    const [oms, listed] = [
      await receiver(sandbox),
      readReceivers(`${folder}/notify.yaml`, new Rulebook()),
    ];
    const receivers = [{ ...listed[0], url: oms.url }];
    const service = await sandbox.service({
      ...store,
      receivers,
      clock: fakeClock('2027-03-10 10:05'),
    });
    expect((await oms.through('Price feed fault')).map((post) => post.id)).toEqual([id]);
    await service.post('/v1/overrides', { action: 'resume', reason: 'Mended' });
    const { events } = await service.get(`/v1/session-events?after=${cursor}&wait=10`);
    expect(events.map(({ type }) => type)).toEqual(['halted', 'resumed']);
  }

  it('opens in a data folder', async () => {
    const dataDir = sandbox.folder();
    cpSync(`${folder}/embedded`, dataDir, { recursive: true });
    await expectItContinues(
      { dataDir },
      '1804644000671-135472080000',
      'msg_534e873977e48bd9c167092f',
    );
  });

  it('opens in Redis', async () => {
    const redis = await redisFrom(`${folder}/redis.ndjson`);
    await expectItContinues(
      { redis },
      '1798159660301-188687230000',
      'msg_951d641b0642bbebbd6ceaad',
    );
  });
});

// And these.
describe('what people keep as lists and tables', () => {
  const folder = 'test/fixtures/v1-lists';

  it('opens as holidays', () => {
    const { tradingDays } = library.withAmendments(
      ...['txt', 'csv', 'json'].map((type) => `${folder}/holidays.${type}`),
    );
    expect(tradingDays('HSI', '2027-03-09', '2027-03-16')).toEqual(['2027-03-11', '2027-03-15']);
  });

  it.each(['md', 'tsv'])('opens as warnings (%s)', (type) => {
    expect(hoursIn([...library.replay(`${folder}/warnings.${type}`, { products: ['HSI'] })])).toBe(
      '09:15-12:00 13:00-13:55',
    );
  });
});

it.each(['dist/hkfe.js', 'dist/hkfe.cjs'])('runs the command as %s', (path) => {
  const args = ['check', 'HSIZ6', '--at', '2026-12-21 12:15', '--json'];
  const { status, stdout } = spawnSync(path, args, { env: cleanEnv(), encoding: 'utf8' });
  expect([status, JSON.parse(stdout).reason]).toEqual([1, 'HSI is at lunch.']);
});
