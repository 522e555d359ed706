import { Validator } from '@seriousme/openapi-schema-validator';
import ICAL from 'ical.js';
import { describe, expect, it } from 'vitest';
import { formatInstant } from '../../src/core/base/time.js';
import { OPERATIONS } from '../../src/service/api/operations.js';
import { EmbeddedStore } from '../../src/service/store/embedded/embedded-store.js';
import { fakeClock, useSandbox } from '../support/fixtures.js';
import { TOKEN, until } from '../support/processes.js';
import { hk, hoursOf } from '../support/storms.js';

const sandbox = useSandbox();
const serviceAt = (time, options) => sandbox.service({ clock: fakeClock(time), ...options });
const HALT = { action: 'halt', products: ['HSI'], reason: 'Outage' };
const eventsIn = (text) =>
  new ICAL.Component(ICAL.parse(text))
    .getAllSubcomponents('vevent')
    .map((event) => new ICAL.Event(event));

it('offers every look-up', async () => {
  const { get } = await serviceAt('2026-12-21 10:00', { weatherRules: 'auto' });
  const CHRISTMAS = 'from=2026-12-24&to=2026-12-28';
  for (const [path, expected] of [
    ['products/恒生指數期貨', { id: 'HSI', hours: { afterHours: '17:00-03:00' } }],
    [
      'contracts/HB1?on=2026-12-01',
      expect.arrayContaining([expect.objectContaining({ contract: '2027-01' })]),
    ],
    ['front-month/HSI?at=2026-12-30T16:00', { contract: '2027-01' }],
    ['status/HSI', { state: 'day', at: '2026-12-21T10:00:00+08:00' }],
    ['status/HSI?at=2019-07-31T14:30+08:00', { state: 'closed', weather: ['typhoon'] }],
    ['is-open/HSI?at=2025-09-24T10:00', { open: true }],
    ['is-open/HSI?at=2025-09-24T10:00&weatherRules=suspend', { open: false }],
    ['check?symbol=HSIZ6&at=tomorrow 09:11', { ok: false, code: 'phase' }],
    ['check?product=HSI&contract=2026-12&action=amend', { ok: true }],
    ['next-open/HSI', { at: '2026-12-21T13:00:00+08:00' }],
    ['next-close/HSI', { at: '2026-12-21T12:00:00+08:00' }],
    ['previous-open/HSI', { at: '2026-12-21T09:15:00+08:00' }],
    ['previous-close/HSI', { at: '2026-12-19T03:00:00+08:00' }],
    ['schedule/HSI', [{ date: '2026-12-21' }]],
    [`trading-days/HSI?${CHRISTMAS}`, ['2026-12-24', '2026-12-28']],
    ['add-trading-days/HSI?date=2026-12-28&n=-2', { date: '2026-12-23' }],
    [`special-days/HSI?${CHRISTMAS}`, [{ kind: 'half-day' }, { kind: 'closed' }]],
    [
      'bars/HSI?from=2026-12-24&minutes=120',
      [{ end: '2026-12-24T11:15:00+08:00' }, { end: '2026-12-24T12:30:00+08:00' }],
    ],
    ['symbols/HSIZ6', { product: 'HSI', contract: '2026-12' }],
    ['symbols?product=HSI-OPT&contract=2026-12&right=call&strike=26000', { symbol: 'HSI26000L6' }],
  ])
    expect({ answer: await get(`/v1/${path}`) }, path).toMatchObject({ answer: expected });
  expect(await get('/v1/schedule/HSI?from=2026-12-25&format=csv')).toMatch(
    /\r\nHSI,,2026-12-25,closed,,,,Christmas/,
  );
});

it('answers as its OpenAPI document says, which is valid and names everything', async () => {
  const service = await serviceAt('2026-12-30 09:11');
  await service.post('/v1/overrides', { ...HALT, products: ['MHI'] });
  const document = await service.get('/openapi.json');
  expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
  expect(JSON.stringify(document.paths)).not.toContain('"properties"');
  expect(document.components.schemas.Schedule.properties.sessions.items).toEqual({
    $ref: '#/components/schemas/ScheduledSession',
  });

  const values = {
    id: 'HSI',
    date: '2026-12-30',
    symbol: 'HSIZ6',
    product: 'HSI',
    contract: '2026-12',
    n: 1,
    minutes: 60,
    typhoon: '14:00',
    epoch: (await service.get('/v1/states/HSI')).epoch,
    after: 'HSI:0',
  };
  for (const [path, { get }] of Object.entries(document.paths)) {
    if (!get || path === '/v1/events') continue;
    const wanted = get.parameters.filter(
      ({ name, required, in: place }) =>
        place === 'query' && (required || ['symbol', 'typhoon'].includes(name)),
    );
    const query = new URLSearchParams(wanted.map(({ name }) => [name, values[name]]));
    const { status, body } = await service.call(
      'GET',
      `${path.replace(/\{(\w+)\}/g, (_, name) => values[name])}?${query}`,
    );
    expect(status, path).toBe(200);
    const { returns } = OPERATIONS[get.operationId];
    // Parsing drops any field that the schema does not name.
    if (typeof returns !== 'string') expect(returns.parse(body), path).toEqual(body);
  }
});

it('refuses with the cause, and never answers some other question', async () => {
  const service = await serviceAt('2026-12-21 10:00');
  for (const [path, status, message] of [
    ['states/HSI?at=2019-07-31T14:30', 400, /Unknown query parameter "at".*\/v1\/status/],
    ['schedule/HSI?form=2026-12-24', 400, /Did you mean from/],
    ['schedule/HSI/2026-12-24?x=1', 400, /takes contract, weatherRules, fairWeather/],
    ['status/HSI?at=', 400, /"at" is empty/],
    ['status/HSI?at=09:00&at=10:00', 400, /more than once/],
    ['status/HSI?weatherRules=none', 400, /one of auto/],
    ['status/HIS', 404, /Did you mean HSI/],
    ['check?symbol=HSIZ6&action=buy', 400, /one of limit/],
    ['schedule/HSI?from=2026-12-24&to=2026-12-23', 400, /before it begins/],
    ['schedule/HSI?from=2027-12-24&to=2028-01-03', 400, /outside the calendar/],
    ['schedule/HSI?from=2026-01-01&to=2027-02-05', 400, /401 dates, and the limit is 400/],
    ['bars/HSI?from=2026-01-01&to=2026-12-31&minutes=1', 400, /limit of 50000 bars/],
    ['bars/HSI', 400, /"minutes"/],
  ])
    expect(await service.call('GET', `/v1/${path}`), path).toEqual({
      status,
      body: { error: expect.stringMatching(message) },
    });
  expect(
    (await service.post('/v1/overrides?products=HSI', { action: 'halt', reason: 'Outage' })).status,
  ).toBe(400);
  expect(await service.get('/v1/inputs')).toEqual([]);
});

describe("the service's own inputs", () => {
  it('shut the present, and with no known end leave the calendar its plan', async () => {
    const service = await serviceAt('2026-12-21 10:00');
    await service.post('/v1/overrides', HALT);
    expect(await service.get('/v1/check?symbol=HSIZ6')).toMatchObject({
      ok: false,
      reason: expect.stringContaining('Outage'),
    });
    expect(await service.get('/v1/is-open/HSI?at=tomorrow 10:00')).toEqual({
      open: false,
      at: '2026-12-22T10:00:00+08:00',
    });
    expect((await service.call('GET', '/v1/next-open/HSI')).status).toBe(409);
    expect(await service.get('/v1/trading-days/HSI?to=2026-12-23')).toEqual([
      '2026-12-21',
      '2026-12-22',
      '2026-12-23',
    ]);
    expect(await service.get('/v1/special-days/HSI')).toMatchObject([
      { reason: 'Outage', hours: ['09:15-10:00'] },
    ]);
  });

  it("narrow an order check by the Exchange's report, which says nothing of tomorrow", async () => {
    const service = await serviceAt('2026-12-21 10:00', { followsExchange: true });
    await service.post('/v1/exchange-status', { status: 'cancel-only', products: ['HSI'] });
    const oks = ['limit', 'cancel'].map(
      async (action) => (await service.get(`/v1/check?product=HSI&action=${action}`)).ok,
    );
    expect(await Promise.all(oks)).toEqual([false, true]);
    expect(hoursOf(await service.get('/v1/schedule/HSI/tomorrow'))).toBe(
      '09:15-12:00 13:00-16:30 17:00-03:00',
    );
  });

  it.each(['embedded', 'Redis'])('are remembered months later (%s)', async (store) => {
    const where =
      store === 'Redis' ? { redis: (await sandbox.redis()).url } : { dataDir: sandbox.folder() };
    const first = await serviceAt('2026-09-09 10:00', where);
    await first.post('/v1/overrides', { ...HALT, action: 'close' });
    await first.post('/v1/overrides', { ...HALT, action: 'resume', at: '2026-09-10 08:00' });
    await first.stop();
    const later = await serviceAt('2026-12-21 10:00', where);
    const days = await later.get('/v1/schedule/HSI?from=2026-09-09&to=2026-09-10');
    expect(days.map((day) => hoursOf(day))).toEqual([
      '09:15-10:00',
      '09:15-12:00 13:00-16:30 17:00-03:00',
    ]);
  });

  it('give no yes for today while the service cannot vouch', async () => {
    const redis = await sandbox.redis();
    const service = await serviceAt('2026-12-21 10:00', { redis: redis.url });
    await redis.stop();
    await until(async () => (await service.call('GET', '/readyz')).status === 503);
    expect(await service.get('/v1/check?product=HSI')).toMatchObject({
      ok: false,
      code: 'unknown',
    });
    expect(await service.get('/v1/check?product=HSI&action=cancel')).toMatchObject({
      ok: true,
      certain: false,
    });
    expect((await service.call('GET', '/v1/is-open/HSI')).status).toBe(503);
    expect(await service.get('/v1/add-trading-days/HSI?n=1')).toEqual({ date: '2026-12-22' });
  });
});

it('offers a subscription whose events keep their ids', async () => {
  const service = await serviceAt('2026-12-21 13:30');
  const feed = async (query = '') => {
    const response = await fetch(`${service.url}/v1/calendar/HSI.ics${query}`);
    expect(response.headers.get('content-type')).toBe('text/calendar; charset=utf-8');
    return new Map(eventsIn(await response.text()).map((event) => [event.uid, event]));
  };
  const before = await feed();
  const [id] = [...before].find(([, { startDate }]) => `${startDate}` === '2026-12-21T05:00:00Z');
  await service.post('/v1/signals', { signal: 'typhoon', action: 'on' });
  const after = await feed();
  expect([before, after].map((events) => `${events.get(id).endDate}`)).toEqual([
    '2026-12-21T08:30:00Z',
    '2026-12-21T05:45:00Z',
  ]);
  expect([...after.keys()].at(-1)).toBe([...before.keys()].at(-1));
  expect(
    [...(await feed('?sessions=false')).values()].every(({ startDate }) => startDate.isDate),
  ).toBe(true);
});

it('publishes a halt, and answers a check, while readers are still waiting on a day of 1,000 overrides', async () => {
  const dataDir = sandbox.folder();
  const store = new EmbeddedStore(dataDir);
  for (let index = 0; index < 1000; index++) {
    const at = formatInstant(hk('2026-12-21 13:00') + 5000 * index);
    const receivedAt = '2026-12-21T09:00:00+08:00';
    await store.append({
      v: 1,
      id: `o${index}`,
      at,
      receivedAt,
      source: 'test',
      kind: 'override',
      action: index % 2 ? 'resume' : 'halt',
      reason: `Fault ${index}`,
      family: 'msci',
    });
  }
  await store.close();
  const service = await serviceAt('2026-12-21 10:00', { dataDir });
  const market = await sandbox.client({ url: service.url, products: ['HSI'] });

  const order = [];
  // With no time limit: the calendar worker gives way to whatever else the machine is doing.
  const read = (path, options) => fetch(service.url + path, options);
  const headers = { authorization: `Bearer ${TOKEN}`, 'content-type': 'application/json' };
  const reads = [
    read('/board/preview', { method: 'POST', headers, body: '{"signal":"typhoon","action":"on"}' }),
    ...['/board/view', '/day/today', '/v1/schedule/MTW?from=2026-01-01&to=2027-01-31'].map((path) =>
      read(path),
    ),
  ];
  const answered = Promise.all(reads).finally(() => order.push('answered'));
  market.changes$.subscribe(({ state }) => state === 'suspended' && order.push('published'));
  await service.post('/v1/overrides', HALT);
  const check = await service.get('/v1/check?symbol=HSIZ6');
  order.push(check.code);
  // On a busy machine the last can wait past the worker's limit, which it must then name.
  const answers = await answered;
  for (const answer of answers)
    if (answer.status !== 200) expect(await answer.text()).toContain('limit of 30 seconds');
  expect(answers.map(({ status }) => status)).toContain(200);
  expect(order).toEqual(['published', 'closed', 'answered']);
}, 300_000);
