import { describe, expect, it } from 'vitest';
import { SYMBOL_FORMS, spellingOf } from '../../src/core/orders/symbol-forms.js';
import { checkOrder, formatSymbol, isOpen, parseSymbol } from '../../src/index.js';
import { fakeClock, useSandbox } from '../support/fixtures.js';
import { hkfe } from '../support/processes.js';
import { hk } from '../support/storms.js';

const sandbox = useSandbox();

it.each(SYMBOL_FORMS)('reads the example of: $name', ({ example }) => {
  expect(spellingOf(example)?.root).toMatch(/^(HSI|MHI|HHI|MCH|HTI)(-WEEKLY)?$/);
});

describe('on 2026-12-21', () => {
  it.each([
    ['HSI25400L6W24', 'HSI-WEEKLY 2026-12-24 call 25400'],
    ['HHI8600M7W08', 'HHI-WEEKLY 2027-01-08 put 8600'],
    ['HSIZ6/F7', 'HSI 2026-12 2027-01'],
    ['A50Z6', 'STOCK-FUTURES 2026-12 A50'],
    ['TCHZ6/F7', 'STOCK-FUTURES 2026-12 TCH 2027-01'],
  ])('%s is %s, and is written back the same', (symbol, meaning) => {
    const instrument = parseSymbol(symbol, '2026-12-21');
    expect(Object.values(instrument).join(' ')).toBe(meaning);
    expect(formatSymbol(instrument)).toBe(symbol);
  });

  it.each([
    ['HK.HKBmain', 'STOCK-FUTURES 2026-12 HKB'],
    ['HK.MHInext', 'MHI 2027-01'],
    ['HSI28F27', 'HSI 2027-01'],
    ['HHI.HK-20270128-HKD-FUT.HKFE', 'HHI 2027-01'],
    ['HSI-20261224-P-25000-50-HKD-OPT.HKFE', 'HSI-WEEKLY 2026-12-24 put 25000'],
    ['HKEX:HSI2!', 'HSI 2027-01'],
    ['HKEX:HTIH2027', 'HTI 2027-03'],
    ['HKEX|F|MHI|2701', 'MHI 2027-01'],
    ['HC1 Index', 'HHI 2026-12'],
    ['F.US.HSIZ26', 'HSI 2026-12'],
    ['HSTECH-20270128-HKD-FUT.HKFE', 'HTI 2027-01'],
    ['CNH-202701-CNH-FUT', 'CUS 2027-01'],
  ])('%s is %s', (symbol, meaning) => {
    expect(Object.values(parseSymbol(symbol, '2026-12-21')).join(' ')).toBe(meaning);
  });

  it.each(['HSIF7/Z6', 'HSI25400L6W32', 'HSI27F27', 'TCH400L6'])('%s is refused', (symbol) => {
    expect(() => parseSymbol(symbol, '2026-12-21')).toThrow(/Cannot read the symbol/);
  });
});

it('moves a rolling symbol on when its month has closed, and ends a spread with its near leg', () => {
  const night = hk('2026-12-30 18:00');
  expect(parseSymbol('HKEX:HSI1!', hk('2026-12-30 15:00')).contract).toBe('2026-12');
  expect(parseSymbol('HKEX:HSI1!', night).contract).toBe('2027-01');
  expect(['HK.HSIcurrent', 'HSIZ6/F7', 'HSIF7/G7'].map((symbol) => isOpen(symbol, night))).toEqual([
    true,
    false,
    true,
  ]);
});

// At 09:00 the futures are in their pre-opening, and the options take only cancels, in a window that is inferred.
const ORDERS = [
  [{ symbol: 'HSIZ6/F7' }, 'limit', false, true],
  [{ symbol: 'HSIZ6/F7' }, 'auction', false, true],
  [{ symbol: 'HSIZ6/N7' }, 'limit', false, true],
  [{ symbol: 'HSI25400L6W24' }, 'limit', false, true],
  [{ symbol: 'HSI25400L6W24' }, 'cancel', true, false],
  [{ symbol: 'TCHZ6' }, 'cancel', true, false],
  [{ symbol: 'HAIZ6' }, 'cancel', true, false],
  [{ symbol: 'HHI.HK', contract: '202701' }, 'limit', true, true],
  [{ symbol: 'HSI', contract: '20261230', strike: 0 }, 'limit', true, true],
  [{ symbol: 'HSI', contract: '20261230', strike: 25000, right: 'C' }, 'limit', false, true],
  [{ symbol: 'HSI', contract: '20261230', right: 'put' }, 'limit', false, true],
  [{ symbol: 'HSI', contract: '20261230' }, 'limit', true, true],
  [{ product: 'HSI-OPT', contract: '2026-12-24' }, 'cancel', true, false],
  [{ symbol: 'HSI', contract: '20261229' }, 'limit', false, false],
  [{ symbol: 'HSI', contract: '20261229' }, 'cancel', true, false],
  [{ symbol: 'HSI', contract: '20261127' }, 'cancel', false, true],
];

it('the client, the look-ups and HTTP answer every form alike', async () => {
  const service = await sandbox.service({ clock: fakeClock('2026-12-21 09:00') });
  const market = await sandbox.client({ url: service.url });
  for (const [order, action, ok, certain] of [...ORDERS, ...ORDERS]) {
    const asked = { ...order, action };
    const answers = [
      market.check(asked),
      checkOrder(asked, hk('2026-12-21 09:00')),
      await service.get(`/v1/check?${new URLSearchParams(asked)}`),
    ];
    expect(answers, JSON.stringify(asked)).toMatchObject(Array(3).fill({ ok, certain }));
  }
  for (const symbol of ['XYZZ6', 'XYZ', 'TCH400L6', '', '💥', 7, undefined]) {
    expect(['limit', 'cancel'].map((action) => market.check({ symbol, action }))).toMatchObject([
      { ok: false, certain: false, code: 'unknown' },
      { ok: true, certain: false },
    ]);
  }
});

it('the commands take a right beside a root, and list the weeklies’ symbols', async () => {
  const args = [
    'check',
    'HSI',
    '--contract',
    '20261224',
    '--right',
    'call',
    '--at',
    '2026-12-21 10:00',
  ];
  expect((await hkfe(args)).stdout).toMatch(/^Yes. HSI-WEEKLY/);
  expect((await hkfe(['contracts', 'HSI-WEEKLY', '--on', '2026-12-21'])).stdout).toMatch(
    /^2026-12-24 .* HSI<strike>L6W24 HSI<strike>X6W24$/m,
  );
});
