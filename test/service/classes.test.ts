import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formatInstant } from '../../src/core/base/time.js';
import { inputsThatMatter } from '../../src/core/engine/inputs/compaction.js';
import { products, withAmendments } from '../../src/index.js';
import { amendedRulebook } from '../../src/toolkit/amendments/index.js';
import { replayBatches } from '../../src/toolkit/drill/replay.js';
import { fakeClock, useSandbox } from '../support/fixtures.js';
import { hkfe, until } from '../support/processes.js';
import { rulebook, SEED } from '../support/random-days.js';
import { hk } from '../support/storms.js';

const sandbox = useSandbox();

async function marketAt(time, options = {}) {
  const clock = fakeClock(time);
  const service = await sandbox.service({ clock, ...options });
  const market = await sandbox.client({ url: service.url, products: ['TCHZ6'] });
  const decide = async (action, ...ids) =>
    service.post('/v1/overrides', {
      action,
      products: ids.length ? ids : undefined,
      reason: 'Suspended',
    });
  const takes = (symbol) => market.check({ symbol, action: 'limit' }).ok;
  return { clock, service, market, decide, takes };
}

it('a halt of one class stops that class alone, until a resume names it', async () => {
  const { service, market, decide, takes } = await marketAt('2026-12-21 10:00');
  expect(takes('TCHZ6')).toBe(true);
  expect((await decide('halt', 'tch')).body.effect).toMatchObject({
    changed: ['TCH'],
    ends: 'It lasts until a resume that names the class.',
  });
  await until(() => !takes('TCHZ6'));
  expect(['TCHF7', 'TCHZ6/F7', 'HKBZ6', 'STOCK-FUTURES'].map(takes)).toEqual([
    false,
    false,
    true,
    true,
  ]);
  expect(market.check({ symbol: 'TCHZ6', action: 'cancel' })).toMatchObject({
    ok: true,
    certain: false,
  });
  expect(['TCH', 'HKB'].map((code) => market.state(code))).toEqual(['suspended', 'day']);
  expect(await service.get('/v1/states/TCH')).toMatchObject({
    state: 'day',
    classHalts: [{ class: 'TCH', note: 'Suspended' }],
  });
  expect(await service.get('/v1/status/TCHZ6')).toMatchObject({
    product: 'STOCK-FUTURES',
    class: 'TCH',
    state: 'suspended',
  });
  expect((await service.get('/v1/check?symbol=TCHZ6')).reason).toBe(
    'TCH is suspended (Suspended).',
  );
  expect((await service.get('/v1/is-open/TCH?at=2026-12-22T10:00')).open).toBe(false);
  expect((await service.get('/v1/is-open/HKB?at=2026-12-22T10:00')).open).toBe(true);
  expect(await service.get('/v1/in-force')).toMatchObject([
    { text: 'Halt (TCH): Suspended', appliesTo: ['TCH'] },
  ]);
  const { rows } = await service.get('/board/view');
  expect(rows.filter(({ family }) => family === 'Stock futures').map(({ id }) => id)).toEqual([
    'STOCK-FUTURES',
    'TCH',
  ]);

  await decide('halt');
  expect((await decide('resume')).body.effect.summary).toContain(
    'Still halted, until a resume names the class: TCH.',
  );
  await until(() => market.delivered.length === 3);
  expect(['TCHZ6', 'HKBZ6'].map(takes)).toEqual([false, true]);
  await decide('resume', 'TCHZ6');
  await until(() => takes('TCHZ6'));
  expect(await service.get('/v1/in-force')).toEqual([]);
});

it('a class takes only halts and their ends, from an operator or a relay', async () => {
  const { service, decide, takes } = await marketAt('2026-12-21 10:00');
  const report = (status) => service.post('/v1/exchange-status', { status, products: ['TCH'] });
  expect((await decide('close', 'TCH')).body.error).toMatch(
    /TCH is one class.*"halt" and "resume"/,
  );
  expect((await report('closed')).status).toBe(400);
  await report('halted');
  await until(() => !takes('TCHZ6'));
  await report('open');
  await until(() => takes('TCHZ6'));
});

it('an amendment adds a class, and no class is counted as a product', async () => {
  const amendment = {
    text: 'classes: [{ code: xyz, listedFrom: 2026-12-01 }, { code: HKB, goneBy: 2026-12-15 }]',
  };
  const { takes, decide } = await marketAt('2026-12-21 10:00', {
    rulebook: amendedRulebook([amendment]),
  });
  expect(['XYZZ6', 'HKBZ6'].map(takes)).toEqual([true, false]);
  await decide('halt', 'XYZ');
  await until(() => !takes('XYZZ6'));
  expect(products('2026-12-21')).toHaveLength(94);
  const closure = { text: 'closures: [{ date: 2026-12-22, products: TCH, reason: Shut }]' };
  expect(() => withAmendments(closure)).toThrow(/Did you mean STOCK-FUTURES/);
});

it('a drill shows a halted class on a line of its own, and judges expectations of it', async () => {
  const input = `from: 2026-12-21
to: 2026-12-22
products: TCH
events: [{ at: 10:00, override: halt, products: TCH, reason: Suspended }, { at: 2026-12-22 13:00, override: resume, products: TCH, reason: Over }]
expect: [TCH is suspended at 10:05, HKB is day at 10:05, TCH trades 13:00-16:00 on 2026-12-22]`;
  const { status, stdout } = await hkfe(['drill', '-'], { input });
  expect(stdout).toMatch(/^ {2}TCH +09:30-10:00 +suspended 10:00/m);
  expect([status, stdout.trim().split('\n').at(-1)]).toEqual([0, 'Expectations: 3 of 3 met.']);
});

it('a start on a later day, from a compacted log, has the halts that the rules leave standing', () => {
  const event = fc.record({
    word: fc.constantFrom('halt', 'resume', 'halted', 'open', 'end of day'),
    names: fc.subarray(['TCH', 'HKB', 'STOCK-FUTURES']),
  });
  const lastHalts = (inputs, from) =>
    [
      ...replayBatches({
        products: [rulebook.product('STOCK-FUTURES')],
        weatherRules: 'auto',
        startAt: hk(from),
        endAt: hk('2026-12-22 06:00'),
        inputs,
      }),
    ]
      .at(-1)
      .messages[0].classHalts.map((halt) => halt.class);

  const property = fc.property(fc.array(event, { maxLength: 8 }), (events) => {
    const [decided, reported] = [new Set(), new Set()];
    const effects = {
      halt: (code) => decided.add(code),
      resume: (code) => [decided, reported].map((halts) => halts.delete(code)),
      halted: (code) => reported.add(code),
      open: (code) => reported.delete(code),
    };
    const inputs = events.map(({ word, names }, index) => {
      const at = formatInstant(hk('2026-12-21 10:00') + index * 60_000);
      const common = { id: `${index}`, at, receivedAt: at, kind: 'exchange-status' };
      if (word === 'end of day') {
        reported.clear();
        return { ...common, status: 'closed', omdLevel: 99 };
      }
      names.filter((name) => name.length === 3).forEach(effects[word]);
      const products = names.length
        ? names.map((name) => name.replace(/^...$/, 'STOCK-FUTURES/$&'))
        : undefined;
      const isDecision = word === 'halt' || word === 'resume';
      return {
        ...common,
        products,
        ...(isDecision ? { kind: 'override', action: word, reason: 'x' } : { status: word }),
      };
    });
    const expected = [...new Set([...decided, ...reported])].sort();
    expect(lastHalts(inputs, '2026-12-21 05:00')).toEqual(expected);
    expect(lastHalts(inputsThatMatter(inputs, hk('2026-12-22 05:00')), '2026-12-22 05:00')).toEqual(
      expected,
    );
  });
  fc.assert(property, { seed: SEED, numRuns: 200 });
});

it('every export of a range takes a class, and names it', async () => {
  const { service } = await marketAt('2026-12-21 10:00');
  for (const route of ['schedule', 'special-days'])
    for (const format of ['csv', 'ics']) {
      const response = await fetch(
        `${service.url}/v1/${route}/TCH?from=2026-12-24&format=${format}`,
      );
      expect([response.status, await response.text()]).toEqual([
        200,
        expect.stringContaining('TCH'),
      ]);
    }
});
