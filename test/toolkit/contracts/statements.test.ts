import { describe, expect, it } from 'vitest';
import { checkPositions } from '../../../src/toolkit/contracts/index.js';
import { hkfe } from '../../support/processes.js';

const on = '2026-12-21';
const judge = (lines, options) => checkPositions({ text: lines.join('\n') }, { on, ...options });
const brief = ({ limits, notJudged }) =>
  [
    ...limits.map(({ position, incomplete }) => `${position}${incomplete ? '?' : ''}`),
    ...notJudged.map(({ line }) => `line ${line}`),
  ].join(', ');

describe('a statement with several sections', () => {
  const PREAMBLE = Array.from({ length: 60 }, (_, index) => `Cash Report,Data,Item ${index},100`);
  const LABELLED = [
    'Cash Report,Header,Name,Total',
    ...PREAMBLE,
    'Trades,Header,DataDiscriminator,Asset Category,Symbol,Date/Time,Quantity,Code',
    'Trades,Data,Order,Futures,HSIZ6,"2026-12-18, 10:00:00",-3000,C',
    'Open Positions,Header,DataDiscriminator,Asset Category,Symbol,Quantity,Mult,Code',
    'Open Positions,Data,Summary,Stocks,CHH,500,1,',
    'Open Positions,Data,Summary,Futures,HSIZ6,9000,50,',
    'Open Positions,Data,Lot,Futures,HSIZ6,9000,50,ST',
    'Open Positions,Data,Summary,Futures,HSIF7,2000,50,',
    'Open Positions,Total,,Futures,,,,',
  ];
  const TRADES = ['Symbol,Quantity,Trade Price', 'HSIZ6,-3000,25400'];
  const POSITIONS = ['Symbol,Quantity', 'HSIZ6,11000'];

  it.each([
    ['labelled on each line', LABELLED],
    [
      'labelled by kind first',
      [
        'HEADER,TRNT,Symbol,Quantity',
        'DATA,TRNT,HSIZ6,-3000',
        'HEADER,POST,Symbol,Quantity',
        'DATA,POST,HSIZ6,11000',
      ],
    ],
    ['under titles', ['Open positions', ...POSITIONS, '', 'Trades', ...TRADES]],
    ['under titles of its own', ['Open positions', ...POSITIONS, 'Today Fills', ...TRADES]],
    ['under titles, with the trades first', ['成交記錄', ...TRADES, '持倉', ...POSITIONS]],
  ])('%s counts only its open positions', (_, lines) => {
    expect(brief(judge(lines))).toBe('11000');
  });

  it('keeps its line numbers, and says what it passed over', () => {
    const report = judge(LABELLED.with(67, 'Open Positions,Data,Summary,Futures,HSIF7,many,50,'));
    expect(brief(report)).toBe('9000?, line 68');
    expect(report.warnings).toEqual(
      expect.arrayContaining([
        'These sections were passed over: "Cash Report", "Trades".',
        'Passed over: 1 row for other markets (CHH).',
      ]),
    );
  });

  it.each([
    [LABELLED.slice(0, 63), /no section of open positions, but only "Cash Report", "Trades"/],
    [[...POSITIONS, ...TRADES], /line 4: .*"Trade Price", and so may hold trades/],
    [[...POSITIONS, 'symbol,lots,price', 'HSIZ6,-3000,25400'], /"price", and so may hold trades/],
  ])('is refused if it is not plain which are the positions', (lines, cause) => {
    expect(() => judge(lines)).toThrow(cause);
  });
});

describe('summaries and lots', () => {
  it.each([
    [['HSIZ6,3000,LOT', 'HSIZ6,8000,SUMMARY', 'HSIZ6,5000,LOT'], '8000'],
    [['HSIZ6,8000,SUMMARY', 'HSIF7,500,LOT', 'HSIF7,500,LOT'], '9000'],
    [['HSIZ6,8000,SUMMARY', 'HSIZ6,3000,LOT'], '8000?, line 3'],
    [['HSIZ6,8000,SUMMARY', 'HSIZ6,3000,EXECUTION'], '8000?, line 3'],
  ])('%j are %s', (rows, outcome) => {
    expect(brief(judge(['Symbol,Quantity,LevelOfDetail', ...rows]))).toBe(outcome);
  });

  it('under an unknown heading get only the hint that gives the right figure', () => {
    const lines = ['Symbol,Quantity,Row', 'HSIZ6,8000,Summary', 'HSIZ6,8000,Lot'];
    expect(() => judge(lines)).toThrow(/give --column level=Row\.$/);
    expect(brief(judge(lines, { columns: { level: 'Row' } }))).toBe('8000');
  });
});

describe('several columns of lots', () => {
  const lines = ['Symbol,Qty,LongQty,ShortQty,NetQty', 'HSIZ6,14000,2500,500,16000'];

  it('are refused until the whole position is named', () => {
    for (const columns of [undefined, { lots: 'LongQty' }])
      expect(() => judge(lines, { columns })).toThrow(/Several columns hold lots/);
    expect(brief(judge(lines, { columns: { lots: 'NetQty' } }))).toBe('16000');
  });

  it('are read if the others count a part of it', () => {
    expect(
      brief(judge(['代码,方向,数量,昨仓,冻结', 'HSIZ6,净,14000,9000,5', 'HSIF7,净,-2000,0,0'])),
    ).toBe('12000');
  });
});

describe('a product that is not known', () => {
  const lines = ['symbol,lots', 'HSIZ6,9000', 'BIGHANGF7,9000', '0700.HK,100'];

  it('leaves every limit unknown, until the user says what it is', async () => {
    const run = (...flags) =>
      hkfe(['positions', '-', '--on', on, ...flags], { input: lines.join('\n') });
    const results = await Promise.all([
      run(),
      run('--symbol', 'BIGHANG*=HSI*'),
      run('--other-market', 'BIG*'),
    ]);
    expect(results).toMatchObject([
      { status: 2, stdout: expect.stringMatching(/--symbol BIGHANGF7=OURS[\s\S]*NOT KNOWN/) },
      { status: 1, stdout: expect.stringMatching(/18,000 +15,000 +BREACH/) },
      { status: 0, stdout: expect.stringMatching(/9,000 +15,000 +within/) },
    ]);
  });

  it('is named once for all its rows', async () => {
    const input = [...lines, ...Array(2000).fill('SMALLHANG,1')].join('\n');
    const { stdout, stderr } = await hkfe(['positions', '-', '--on', on], { input });
    expect(stdout).toMatch(
      /^NOT JUDGED: 2001 rows.*\n {2}line 3 and 2000 more {2}Unknown product "BIGHANGF7".*\n\n/,
    );
    expect(stderr.trim().split('\n')).toHaveLength(2);
  });

  it('does so in a list too', () => {
    const positions = [
      { product: 'HSIZ6', lots: 1 },
      { product: 'BIGHANG', contract: '2026-12', lots: 2 },
    ];
    expect(brief(checkPositions(positions, { on }))).toBe('1?, line 2');
    expect(brief(checkPositions(positions, { on, symbols: { BIGHANG: 'HSI' } }))).toBe('3');
  });
});

it("does not take a number for a share's code in a row that names this Exchange", () => {
  const lines = ['symbol,lots,exchange', 'HSIZ6,5,HKFE', '40021,16000,HKFE', '700,100,SEHK'];
  expect(brief(judge(lines))).toBe('5?, line 3');
});
