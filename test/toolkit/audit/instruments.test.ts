import { describe, expect, it } from 'vitest';
import { hkfe } from '../../support/processes.js';
import {
  auditWith,
  ELSEWHERE,
  FINDING,
  fix,
  LUNCH,
  NOT_JUDGED,
  OPEN,
  order,
  outcomeOf,
  SOUND,
} from './fix.js';

describe('an order that is sound in a session, and a finding at lunch', () => {
  it.each([
    '55=F.US.HSIZ26',
    '55=HSTECH|167=FUT|200=202612|100=SMART',
    '55=[N/A]|48=HSIZ6|22=8',
    '55=Hang Seng Dec|48=HSIZ6',
    '55=HSIZ6|48=88812345|22=4',
    '55=HSI|48=88812345|200=202612',
    '55=HSI|200=202612|541=20261231',
    '55=HSI|200=202612|205=30',
    '55=HSI|461=OCXXXX|541=20261224|202=25400',
    '55=HSIZ6|201=0|202=0',
    '55=HSIZ6|207=XHKG',
    '55=HSIZ6|167=CS',
    '55=MCH|167=CS|461=FFICSX|200=202612',
    '55=700|167=FUT|200=202612',
    '55=TCH|167=FUT',
    '55=HKEX¦F¦MHI¦2701',
  ])('may name its instrument as %s', (instrument) => {
    expect([OPEN, LUNCH].map((time) => outcomeOf(order(time, instrument)))).toEqual([
      SOUND,
      FINDING,
    ]);
  });
});

it.each([
  '55=HSI|541=20261231',
  '55=HSI|200=202612|541=20270128',
  '55=HSI|200=202612w4|167=OPT',
  '55=HSI|48=88812345',
  '55=HSIZ6|48=HSIF7',
])('%s leaves the contract in doubt, which matters only while the product trades', (instrument) => {
  expect([OPEN, LUNCH].map((time) => outcomeOf(order(time, instrument)))).toEqual([
    NOT_JUDGED,
    FINDING,
  ]);
});

it.each([
  ['2026-12-30 16:15', '55=HSI|48=HSIZ6', 'has expired'],
  ['08:50', '55=HSI|48=HSI25400L6', 'HSI-OPT is waiting'],
  ['08:50', '55=HSI|461=OPXXXX|200=202612', 'HSI-OPT is waiting'],
  ['16:45', '55=HSIZ6', 'takes only cancels'],
  ['09:11:30', '55=HSIZ6', 'takes only auction orders'],
])('at %s, %s is a finding', (time, instrument, reason) => {
  expect(auditWith(order(time, instrument)).findings).toMatchObject([
    { reason: expect.stringContaining(reason) },
  ]);
});

it.each([
  '55=CHH|461=ESVUFR',
  '55=AAPL|167=CS',
  '55=ESZ6|207=XCME',
  '55=0700.HK',
  '55=00005',
  '48=0700.HK|22=5',
  '55=TCH400L6',
  '55=TCH|167=OPT|200=202612|202=400',
  '55=TENCENT|100=XHKG',
])("%s says that it is another market's", (instrument) => {
  expect(outcomeOf(order(LUNCH, instrument))).toBe(ELSEWHERE);
});

it.each([
  '55=BIGHANG.DEC',
  '55=ESZ6',
  '55=AIA',
  '48=12345|22=96',
  '55=12345|207=XHKF',
  '55=BIGHANG|167=FUT|207=XHKG',
  '55=BIGHANG|207=XOFF',
  '55=[N/A]',
])('%s does not, and is not judged', (instrument) => {
  expect(outcomeOf(order(LUNCH, instrument))).toBe(NOT_JUDGED);
});

describe('what the user says of a symbol', () => {
  it.each([
    ['55=bighang.dec', { symbols: { 'BIGHANG.DEC': 'HSIZ6' } }, FINDING],
    ['55=BIGHANG|200=202612', { symbols: { BIGHANG: 'HSI' } }, FINDING],
    ['55=BHZ6', { symbols: { 'BH*': 'HSI*' } }, FINDING],
    ['48=12345', { symbols: { 12345: 'HSIZ6' } }, FINDING],
    ['55=US.AAPL', { otherMarkets: ['US.*'] }, ELSEWHERE],
    ['55=USXAAPL', { otherMarkets: ['US.*'] }, NOT_JUDGED],
    ['55=MCH', { otherMarkets: ['MCH'] }, ELSEWHERE],
    ['55=HSIZ6|48=12345', { otherMarkets: ['*'] }, FINDING],
    ['55=BIGHANG', { otherMarkets: ['*'], symbols: { BIGHANG: 'HSI' } }, FINDING],
  ])('settles %s with %j', (instrument, options, outcome) => {
    expect(outcomeOf(order(LUNCH, instrument), options)).toBe(outcome);
  });

  it('settles a cancel of everything', () => {
    const cancelAll = fix('q', LUNCH, '11=all|530=7');
    expect(outcomeOf(cancelAll)).toBe(NOT_JUDGED);
    expect(outcomeOf(cancelAll, { symbols: { '[none]': 'CUS' } })).toBe(SOUND);
  });

  it('is refused if it names nothing of ours', () => {
    expect(() => auditWith([], { symbols: { BIGHANG: 'HIS' } })).toThrow(
      /"HIS", which is not a product/,
    );
  });

  it('is suggested once for all the lines that need it, and works as suggested', async () => {
    const unknown = Array.from({ length: 3000 }, (_, index) =>
      order(OPEN, `55=${['BIG HANG', 'AAPL'][index % 2]}`),
    );
    const input = [order(OPEN), ...unknown].join('\n');
    const { status, stdout, stderr } = await hkfe(['audit', '-'], { input });
    expect([status, stderr.trim().split('\n').length]).toEqual([2, 1]);
    expect(stdout).toMatch(
      /3000 +standard input:2 .*\n.*--symbol 'BIG HANG=OURS'.*\n.*--other-market 'BIG HANG'.*\n.*"AAPL"/,
    );
    const flags = ['--symbol', 'BIG HANG=HSIZ6', '--other-market', 'AAPL'];
    expect((await hkfe(['audit', '-', ...flags], { input })).stdout).toMatch(
      /^PASSED: no finding in 1501 orders/,
    );
  });
});
