import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';
import { fakeClock, useSandbox } from '../support/fixtures.js';
import { cleanEnv, HKFE, hkfe, TOKEN, until } from '../support/processes.js';

const sandbox = useSandbox();
const HALT = { action: 'halt', products: ['HSI'], reason: 'Outage' };

async function start(time = '2026-12-21 10:00', options = {}) {
  const clock = fakeClock(time);
  const service = await sandbox.service({ clock, ...options });
  const env = { HKFE_TOKEN: TOKEN, HKFE_URL: service.url };
  return {
    ...service,
    clock,
    env,
    enter: async (body) =>
      (await service.post(body.signal ? '/v1/signals' : '/v1/overrides', body)).body.effect,
    say: async (...args) => (await hkfe(args, { env })).stdout.replace(/\s+/g, ' '),
  };
}

describe('a write tells its effect', () => {
  it('when it changes something, and what will end that', async () => {
    const service = await start();
    expect(await service.enter(HALT)).toEqual({
      changed: ['HSI'],
      willChange: [],
      summary: 'HSI: now suspended, in place of trading.',
      ends: 'It lasts until a resume, an open or a close.',
      endsAt: null,
    });
    expect(
      await service.say('override', 'close', '--family', 'hibor', '--reason', 'Outage'),
    ).toMatch(/HB1 and HB3: now closed.* at 2026-12-22 05:00/);
  });

  it.each([
    [
      '00:10',
      ['halt', 'HSI', '--at', '23:58'],
      /takes effect at 2026-12-22 23:58, in 24 hours. No product changes yet/,
    ],
    ['10:00', ['halt', 'HSI', '--at', '2027-12-22 10:00'], /in 365 days. No product changes yet/],
    ['12:10', ['halt', 'HSI'], /No product changes yet. HSI: suspended from 2026-12-22 12:30/],
    ['10:00', ['resume', 'HSI'], /No product changes. No halt was in force/],
    ['10:00', ['open', 'HSI'], /No product changes. HSI: still trading/],
    [
      '10:00',
      ['close', 'HSI', '--at', '2026-12-21 10:00'],
      /No product changes. It is dated in the past, and is over/,
    ],
  ])('when at %s it is given %j', async (time, args, words) => {
    const service = await start(`2026-12-22 ${time}`);
    expect(await service.say('override', ...args, '--reason', 'Outage')).toMatch(words);
    expect((await service.get('/v1/states/HSI')).state).not.toBe('suspended');
  });

  it('when it is dated in the past', async () => {
    const service = await start();
    await service.enter({ ...HALT, action: 'resume', at: '09:50' });
    const both = { ...HALT, products: ['HSI', 'MHI'] };
    await service.enter({ ...both, at: '09:40' });
    const again = await service.enter({ ...both, at: '09:45', id: 'again' });
    expect([/over/.test(again.summary), again.ends]).toEqual([
      false,
      'It lasts until a resume, an open or a close.',
    ]);
    expect((await service.enter({ ...both, action: 'resume', at: '09:20' })).summary).toMatch(
      /no later than the halt of 2026-12-21 09:45 .id again/,
    );
    const { body } = await service.post('/v1/exchange-status', {
      status: 'closed',
      products: ['HHI'],
      at: '09:05',
    });
    expect(body.effect).toMatchObject({
      summary: expect.stringContaining('is over'),
      ends: 'It has ended already.',
    });
  });

  it('when it withdraws the resume that would have ended a halt', async () => {
    const service = await start();
    await service.enter(HALT);
    await service.enter({ ...HALT, action: 'resume', at: '11:00', id: 'planned' });
    expect(await service.say('withdraw', 'planned')).toMatch(
      /\] No product changes yet. HSI: suspended from .* 11:00.*stands again: Halt.*It lasts until a resume/,
    );
  });

  it('when it lifts a halt that a storm has made moot', async () => {
    const service = await start();
    await service.enter({ signal: 'typhoon', action: 'on', at: '06:00' });
    await service.enter(HALT);
    const { summary } = await service.enter({ ...HALT, action: 'resume' });
    expect(summary).toMatch(/No product changes. HSI: still suspended.*It lifts: Halt/);
  });

  it('when a time with no date means this morning, and not tonight', async () => {
    const service = await start('2026-12-21 23:30');
    expect((await service.enter({ ...HALT, at: '01:30' })).summary).toMatch(
      /^It is dated 2026-12-21 01:30, 22 hours ago/,
    );
  });

  it('when it resumes one class of a market that is halted', async () => {
    const service = await start();
    await service.enter({ ...HALT, products: ['STOCK-FUTURES'] });
    const { summary } = await service.enter({ ...HALT, action: 'resume', products: ['TCH'] });
    expect(summary).toContain('All of STOCK-FUTURES is halted');
  });

  it('when its id was used before', async () => {
    const service = await start();
    await service.enter({ ...HALT, id: 'daily' });
    await service.enter({ ...HALT, action: 'resume' });
    expect(
      await service.say('override', 'halt', 'HSI', '--reason', 'Outage', '--id', 'daily'),
    ).toMatch(
      /No product changes. The id "daily" was stored already, at 2026-12-21 10:00 by shared-token/,
    );
  });

  it('when it is a warning, or the withdrawal of one', async () => {
    const service = await start('2026-12-21 13:40');
    const hoist = { signal: 'typhoon', action: 'on' };
    const effect = await service.enter({ ...hoist, id: 'n8' });
    expect(effect).toMatchObject({
      willChange: expect.arrayContaining(['HSI']),
      ends: expect.stringContaining('the feed or an operator'),
    });
    expect(effect.summary).toContain('closed from 2026-12-21 13:55, in place of trading');
    service.clock.set('2026-12-21 14:00');
    expect(await service.say('withdraw', 'n8')).toMatch(/now trading, in place of closed/);
    expect((await service.enter({ ...hoist, action: 'off' })).summary).toMatch(/was not in force/);
    const today = await start(undefined, { weatherRules: 'auto' });
    expect((await today.enter(hoist)).summary).toMatch(/No product changes. Under trade-through/);
  });

  it('when an older resume will lift it, and a second halt has its reason published', async () => {
    const service = await start();
    await service.enter(HALT);
    await service.enter({ ...HALT, action: 'resume', at: '11:00', id: 'planned' });
    service.clock.set('2026-12-21 10:50');
    expect(await service.enter({ ...HALT, reason: 'A second fault' })).toMatchObject({
      summary: expect.stringMatching(/It replaces: Halt \(HSI\): Outage/),
      ends: expect.stringMatching(/ends at 2026-12-21 11:00.*Resume.*id planned/),
      endsAt: '2026-12-21T11:00:00+08:00',
    });
    expect(await service.get('/v1/states/HSI')).toMatchObject({
      state: 'suspended',
      note: 'A second fault',
    });
  });
});

describe('an open that names no product, on a holiday', () => {
  const OPEN = ['override', 'open', '--until', '12:00', '--reason', 'Test'];
  const ON_A_TERMINAL = `
import os, pty, sys
pid, terminal = pty.fork()
if pid == 0: os.execv(sys.argv[2], sys.argv[2:])
seen = b''
try:
    while True:
        chunk = os.read(terminal, 4096)
        if not chunk: break
        seen += chunk
        if b'[y/N]' in chunk: os.write(terminal, sys.argv[1].encode() + b'\\n')
except OSError: pass
sys.stdout.buffer.write(seen)`;

  it('says that it opens them all, a halted one included', async () => {
    const service = await start('2027-01-01 10:00');
    await service.enter(HALT);
    const { stdout, stderr } = await hkfe(OPEN, { env: service.env });
    expect(stderr).toContain('applies to all products');
    expect(stdout.replace(/\s+/g, ' ')).toMatch(
      /94 products .* now trading, in place of closed. It lifts: Halt \(HSI\)/,
    );
  });

  it.each([
    ['', 0],
    ['y', 1],
  ])('asks first on a terminal, and with the answer %j stores %i', async (answer, count) => {
    const service = await start('2027-01-01 10:00');
    const { stdout } = await promisify(execFile)(
      'python3',
      ['-c', ON_A_TERMINAL, answer, process.execPath, HKFE, ...OPEN],
      { env: cleanEnv(service.env) },
    );
    expect(stdout).toMatch(/94 products.*Apply it to all products/s);
    expect(await service.get('/v1/inputs')).toHaveLength(count);
  });
});

it('lists what is in force and to come, and gauges its age', async () => {
  const service = await start(undefined, { weatherRules: 'auto' });
  expect(await service.say('in-force')).toContain('Nothing is in force');
  const conditions = { signal: 'extreme-conditions', action: 'on' };
  await service.enter({ ...conditions, at: '05:34' });
  await service.enter({ ...conditions, at: '09:00' });
  await service.enter({ ...conditions, action: 'off', at: '18:00' });
  await service.enter({ ...HALT, products: ['HSI', 'MHI'], at: '09:30' });
  await service.enter({ ...HALT, action: 'resume', products: ['MHI'] });
  await service.enter({ ...HALT, products: ['CUS'], id: 'slip' });
  await service.call('DELETE', '/v1/inputs/slip');
  await service.post('/v1/exchange-status', { status: 'open', products: ['HB1'] });
  await service.post('/v1/exchange-status', { status: 'closed', products: ['HHI'] });
  const time = (clock) => `2026-12-21T${clock}:00+08:00`;
  expect(await service.get('/v1/in-force')).toMatchObject([
    { text: 'Extreme Conditions', since: time('05:34'), endsAt: time('18:00'), by: 'shared-token' },
    { action: 'halt', since: time('09:30'), appliesTo: ['HSI'], endsAt: null },
    { status: 'closed', endsAt: time('12:00'), routine: false },
    { action: 'off', toCome: true },
    { status: 'open', routine: true },
  ]);
  expect(await service.say('in-force')).toMatch(
    /05:34 Extreme Conditions shared-token It ends at .*Now only for HSI/,
  );
  const metrics = await service.get('/metrics');
  expect(metrics).toMatch(/hkfe_in_force_age_seconds\{kind="halt"\} 1800\b/);
  expect(metrics).toContain('hkfe_in_force{kind="extreme-conditions"} 1');

  expect((await service.post('/v1/signals', { ...conditions, at: '18:30' })).status).toBe(400);
  service.clock.set('2026-12-21 18:00');
  await until(async () => (await service.get('/v1/states/HSI')).weather.length === 0);
  expect(await service.get('/v1/in-force')).toMatchObject([{ action: 'halt' }]);
});

describe('odd requests', () => {
  it.each(['signal', 'at', 'other'])(
    'refuses JSON that is nested 7,000 deep under %s',
    async (key) => {
      const body = `{"signal":"typhoon","action":"on","${key}":${'['.repeat(7000)}${']'.repeat(7000)}}`;
      expect(await (await start()).post('/v1/signals', body)).toMatchObject({
        status: 400,
        body: { error: expect.stringContaining(key) },
      });
    },
  );

  it.each(['.', '..'])('refuses the id %s', async (id) => {
    expect(await (await start()).post('/v1/overrides', { ...HALT, id })).toMatchObject({
      status: 400,
      body: { error: expect.stringContaining('"id"') },
    });
  });

  it('takes a DELETE that names a JSON body and has none', async () => {
    const service = await start();
    await service.enter({ ...HALT, id: 'slip' });
    expect(
      (
        await service.call('DELETE', '/v1/inputs/slip', undefined, {
          'content-type': 'application/json',
        })
      ).status,
    ).toBe(200);
  });

  it('shows control characters as text wherever a reason goes, and loses none', async () => {
    const service = await start();
    const reason = 'a\u001b[2J\u0007\u009b\u202e\u0000z';
    await service.enter({ ...HALT, reason });
    const { stdout: input } = await hkfe(['export', '--from', '2026-12-21'], { env: service.env });
    const drill = async (format) =>
      (await hkfe(['drill', '-', '--product', 'HSI', '--format', format], { input })).stdout;
    const outputs = [
      input,
      ...(await Promise.all(['table', 'csv', 'html', 'ndjson'].map(drill))),
      await service.say('in-force'),
      await service.say('in-force', '--json'),
      await service.say('override', 'resume', 'HSI', '--reason', 'Over'),
    ];
    for (const output of outputs) {
      expect(output).not.toMatch(/[^\P{Cc}\r\n]|\u202e/u);
      expect(output).toContain('\\u009b\\u202e');
    }
    expect(
      outputs[4]
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line).note),
    ).toContain(reason);
  });
});
