import { expect, it } from 'vitest';
import { products, sessions } from '../../../src/index.js';
import { fakeClock, useSandbox } from '../../support/fixtures.js';
import { hkfe } from '../../support/processes.js';

const sandbox = useSandbox();
const WIPHA = ['--from', '2019-07-31', '--to', '2019-07-31'];
const WIPHA_CSV = [
  'product,session_date,trade_date,session,start,end',
  'HSI,2019-07-31,2019-07-31,morning,2019-07-31T09:15:00+08:00,2019-07-31T12:00:00+08:00',
  'HSI,2019-07-31,2019-07-31,afternoon,2019-07-31T13:00:00+08:00,2019-07-31T13:55:00+08:00',
  '',
].join('\r\n');

it("gives a Friday's night to Monday", () => {
  expect([...sessions('HSI', '2026-12-18', '2026-12-20')].at(-1)).toEqual({
    product: 'HSI',
    sessionDate: '2026-12-18',
    tradeDate: '2026-12-21',
    session: 'after-hours',
    start: '2026-12-18T17:00:00+08:00',
    end: '2026-12-19T03:00:00+08:00',
  });
});

it('keeps the trade date of a night whose next day is lost to a storm', () => {
  // No. 8 was up from 02:40 on 2023-09-01, for Saola, and nothing traded that day.
  const rows = [...sessions('HSI', '2023-08-31', '2023-09-01')];
  expect(rows.at(-1)).toMatchObject({ session: 'after-hours', tradeDate: '2023-09-01' });
});

it('gives every product with no id, and each product once', () => {
  const idsIn = (ids) =>
    [...sessions(ids, '2026-12-21', '2026-12-21')].map(({ product }) => product);
  expect([...new Set(idsIn(undefined))]).toEqual(products('2026-12-21').map(({ id }) => id));
  expect(idsIn(['hsi', 'HSI'])).toHaveLength(3);
});

it.each([
  [['HSX'], '2026-12-21', '2026-12-21', /Did you mean/],
  [[], '2026-12-21', '2026-12-20', /ends .* before it begins/],
  [[], '2027-12-21', '2028-01-20', /outside the calendar/],
])('refuses %j from %s to %s at the call', (ids, from, to, cause) => {
  expect(() => sessions(ids, from, to)).toThrow(cause);
});

it('prints CSV with offsets, or JSON', async () => {
  expect((await hkfe(['sessions', 'HSI', ...WIPHA])).stdout).toBe(WIPHA_CSV);
  const json = await hkfe(['sessions', 'HSI', 'MHI', ...WIPHA, '--format', 'json']);
  expect(JSON.parse(json.stdout)).toEqual([
    ...sessions(['HSI', 'MHI'], '2019-07-31', '2019-07-31'),
  ]);
  expect(
    JSON.parse((await hkfe(['sessions', 'HSI', '--from', '2026-12-25', '--json'])).stdout),
  ).toEqual([]);
});

it('is a route, in which a session that goes on after a halt is one row', async () => {
  const service = await sandbox.service({ clock: fakeClock('2026-12-21 11:00') });
  expect(await service.get('/v1/sessions?products=HSI&from=2019-07-31&format=csv')).toBe(WIPHA_CSV);
  for (const [action, at] of [
    ['halt', '10:00'],
    ['resume', '10:30'],
  ])
    await service.post('/v1/overrides', { action, at: `2026-12-21 ${at}`, reason: 'Outage' });
  const [morning, afternoon] = await service.get('/v1/sessions?products=HSI');
  expect([morning.start, morning.end, afternoon.session]).toEqual([
    '2026-12-21T09:15:00+08:00',
    '2026-12-21T12:00:00+08:00',
    'afternoon',
  ]);
  expect((await service.get('/v1/sessions?from=2026-01-01&to=2026-12-31')).error).toMatch(/limit/);
});
