import { expect, it } from 'vitest';
import {
  BadInputError,
  contracts,
  formatSymbol,
  isOpen,
  nextClose,
  nextOpen,
  parseSymbol,
  products,
  schedule,
  stateAt,
} from '../../../src/index.js';
import { hkfe } from '../../support/processes.js';
import { hk, hoursOf } from '../../support/storms.js';

it.each([
  ['HTIV4', '2024-10-08', 'HTI 2024-10'],
  [' hsiz6 ', '2026-12-21', 'HSI 2026-12'],
  ['HSIF6', '2026-12-21', 'HSI 2026-01'],
  ['HSIZ1', '2026-12-21', 'HSI 2031-12'],
  ['HB3H27', '2026-12-21', 'HB3 2027-03'],
  ['HSI17600I4', '2024-09-20', 'HSI-OPT 2024-09 call 17600'],
  ['HSI16800U4', '2024-09-20', 'HSI-OPT 2024-09 put 16800'],
  ['PHS24000X6', '2026-10-02', 'PHS 2026-12 put 24000'],
  ['HK.HSI2610', '2026-10-02', 'HSI 2026-10'],
  ['HK.HSImain', '2026-10-28', 'HSI 2026-10'],
  ['HK.HSImain', '2026-10-29', 'HSI 2026-11'],
  ['HK.HSI261030C23750000', '2026-10-21', 'HSI-WEEKLY 2026-10-30 call 23750'],
  ['HK.HSI261029P23700000', '2026-10-21', 'HSI-OPT 2026-10 put 23700'],
  ['MCA2609', '2026-09-01', 'MCA 2026-09'],
  ['HIZ8 Index', '2026-10-02', 'HSI 2028-12'],
])('reads %s on %s as %s', (symbol, date, meaning) => {
  expect(Object.values(parseSymbol(symbol, hk(`${date} 10:00`))).join(' ')).toBe(meaning);
});

it.each([
  'HSI',
  'HSIA6',
  'HSI17600Z4',
  'HK.HSI2613',
  'HK.HSI260230C1000',
  'XYZZ6',
  'ESZ6 Index',
  '',
])('refuses %j by name, with an example', (symbol) => {
  expect(() => parseSymbol(symbol)).toThrow(BadInputError);
  expect(() => parseSymbol(symbol)).toThrow(
    `${JSON.stringify(symbol)}. Expected one such as HSIZ6`,
  );
});

it.each([
  '202612',
  '2612',
  'DEC-26',
  'dec26',
  'December 2026',
  '2026/12',
  '12/2026',
  '2026年12月',
  '２０２６１２',
  'Z6',
])('takes the month %s', (contract) => {
  expect(schedule('HSI', '2026-12-30', { contract }).contract).toBe('2026-12');
  expect(
    ['15:59', '16:00'].map((time) => isOpen('HSI', hk(`2026-12-30 ${time}`), contract)),
  ).toEqual([true, false]);
});

it('answers for a symbol’s contract, and not for its product', () => {
  const at = hk('2026-12-30 16:10');
  expect(
    ['HSI', 'HSIF7', 'HSIZ6'].map((id) => [isOpen(id, at), stateAt(id, at).acceptsOrders]),
  ).toEqual([
    [true, true],
    [true, true],
    [false, false],
  ]);
  expect(hoursOf(schedule('HK.HSI2612', '2026-12-30'))).toBe('09:15-12:00 13:00-16:00');
  expect(nextClose('HSIZ6', hk('2026-12-30 14:00'))).toEqual(new Date(hk('2026-12-30 16:00')));
  expect(() => nextOpen('HSIZ6', hk('2026-12-30 14:00'))).toThrow(/no later session/);
  expect(() => isOpen('HSIZ6', at, '2027-01')).toThrow(/Both 2026-12 and 2027-01/);
  expect(contracts('HK.HSI261030C23750000', '2026-10-26')[0].contract).toBe('2026-10-30');
});

it('writes HKATS symbols, and reads back every one that it writes', () => {
  expect(formatSymbol({ product: 'hsi', contract: 'DEC-26' })).toBe('HSIZ6');
  expect(
    formatSymbol({ product: 'HSI-OPT', contract: '2024-09', right: 'put', strike: 16800 }),
  ).toBe('HSI16800U4');
  for (const { id: product, name } of products('2026-12-21').filter(
    ({ id }) => !/STOCK/.test(id),
  )) {
    for (const { contract } of contracts(product, '2026-12-21')) {
      const instrument = {
        product,
        contract,
        ...(/options/i.test(name) && { right: 'call', strike: 7.25 }),
      };
      expect(parseSymbol(formatSymbol(instrument), '2026-12-21')).toEqual(instrument);
    }
  }
});

it.each([
  [{ product: 'STOCK-FUTURES', contract: '2026-10' }, /No HKATS symbol is known.*class/],
  [{ product: 'HSI-OPT', contract: '2026-12' }, /right.*strike/],
  [{ product: 'HSI', contract: '2026-12', strike: 1 }, /is a future/],
])('writes no symbol for %j', (instrument, cause) => {
  expect(() => formatSymbol(instrument)).toThrow(cause);
});

it('shows symbols in the list of contracts', async () => {
  expect((await hkfe(['contracts', 'MHIZ6', '--on', '2026-12-21'])).stdout).toMatch(
    /^2027-01 .* MHIF7$/m,
  );
});
