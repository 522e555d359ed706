import { DateTime } from 'luxon';
import { expect, it } from 'vitest';
import { withAmendments } from '../../../src/index.js';

const hkfe = withAmendments();

// 02:00 in London on the morning of Wipha is 09:00 in Hong Kong.
const when = DateTime.fromISO('2019-07-31T02:00', { zone: 'Europe/London' });

it.each([
  ['isOpen', (at) => ['HSI', at]],
  ['stateAt', (at) => ['HSI', at]],
  ['checkOrder', (at) => [{ symbol: 'HSIQ9', action: 'auction' }, at]],
  ['nextOpen', (at) => ['HSI', at]],
  ['previousClose', (at) => ['HSI', at]],
  ['schedule', (at) => ['HSI', at]],
  ['schedules', (at) => ['HSI', at, at]],
  ['tradingDays', (at) => ['HSI', at, at]],
  ['addTradingDays', (at) => ['HSI', at, 1]],
  ['specialDays', (at) => ['HSI', at, at]],
  ['contracts', (at) => ['HSI', at]],
  ['frontMonth', (at) => ['HSI', at]],
  ['products', (at) => [at]],
  ['parseSymbol', (at) => ['HSIQ9', at]],
])('%s takes a DateTime as it takes a Date', (name, args) => {
  expect(hkfe[name](...args(when))).toEqual(hkfe[name](...args(new Date('2019-07-31T01:00Z'))));
});

it('goes by the date in Hong Kong, whatever the zone of the DateTime', () => {
  expect(hkfe.schedule('HSI', when.setZone('America/New_York')).date).toBe('2019-07-31');
});

it('refuses an invalid DateTime', () => {
  expect(() => hkfe.isOpen('HSI', DateTime.fromISO('2019-02-30'))).toThrow(/Invalid DateTime/);
});
