import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { audit, checkOrder } from '../../../src/index.js';
import { useSandbox } from '../../support/fixtures.js';
import { hkfe } from '../../support/processes.js';
import { SEED } from '../../support/random-days.js';
import { hk } from '../../support/storms.js';

const sandbox = useSandbox();
const LOG = 'test/toolkit/audit/quickfix/wipha.log';
const logText = readFileSync(LOG, 'utf8');
const brief = ({ findings }) =>
  findings.map(({ at, symbol, action, kind }) => `${at.slice(11, 19)} ${symbol} ${action} ${kind}`);
const table = (...rows) => ({ text: ['time,symbol,action,outcome', ...rows].join('\n') });

describe('a log that QuickFIX wrote on the day of Wipha', () => {
  // Limit orders stopped at 09:11 in 2019, and the storm closed the market at 13:55.
  const FINDINGS = [
    '09:11:30 HSI limit sent-when-shut',
    '10:30:00 HSIQ9 limit exchange-disagrees',
    '13:56:10 HSIQ9 limit sent-when-shut',
    '13:56:20 MHIQ9 cancel sent-when-shut',
    '14:09:59 HSIQ9 limit exchange-disagrees',
  ];

  it('gives each fault once, and accounts for every line', () => {
    const result = audit(LOG);
    expect(brief(result)).toEqual(FINDINGS);
    expect(result).toMatchObject({ orders: 7, skipped: 1, replies: 4, resends: 2, clean: false });
    const { orders, skipped, replies, resends, otherMessages } = result;
    expect(orders + skipped + replies + resends + otherMessages).toBe(
      logText.trim().split('\n').length,
    );
    expect(logText.split('\n')[result.findings[2].line - 1]).toContain('52=20190731-05:56:10');
  });

  it.each([
    ['bars for SOH', logText.replaceAll('\x01', '|')],
    ['carets for SOH', logText.replaceAll('\x01', '^A')],
    ['Windows line ends', logText.replaceAll('\n', '\r\n')],
    ['no line ends', logText.replaceAll('\n', '')],
    ['UTF-16', Buffer.from(`\ufeff${logText}`, 'utf16le')],
    ['a start that fills several buffers', `${logText.split('\n')[0]}\r\n`.repeat(3000) + logText],
  ])('reads the same with %s', (_, content) => {
    expect(brief(audit(sandbox.file('copy.log', content)))).toEqual(FINDINGS);
  });

  it('judges a resend whose original the log lacks', () => {
    const text = logText.replace(/^(?!.*43=Y).*52=20190731-05:56:10.*\n/m, '');
    expect(audit({ text })).toMatchObject({ orders: 7, resends: 1 });
  });

  it('finds nothing in the afternoon under rules that trade through a storm', () => {
    expect(brief(audit(LOG, { weatherRules: 'trade-through' }))).toEqual(FINDINGS.slice(0, 2));
  });

  it('is never clean while a line cannot be read, and names each', async () => {
    const [logon, , auction] = logText.split('\n');
    const faults = [
      auction.slice(0, -12),
      '55=HSIQ9|54=1|10=001|',
      auction.replace('52=20190731', '52=20190732'),
    ];
    const { status, stdout, stderr } = await hkfe(['audit', '-'], {
      input: [logon, auction, ...faults].join('\n'),
    });
    expect([status, stdout.split('\n')[0]]).toEqual([
      2,
      expect.stringMatching(/^INCOMPLETE: 3 lines/),
    ]);
    expect(stderr).toMatch(
      /line 3: .*cut short.*\n.*line 4: .*no FIX message.*\n.*line 5: .*tag 52/,
    );
  });

  it('leads with a verdict, and groups the findings by cause', async () => {
    const { status, stdout } = await hkfe([
      'audit',
      LOG,
      sandbox.file('other.log', logText.replaceAll('GATEWAY', 'ANOTHER')),
    ]);
    expect([status, stdout.split('\n')[0]]).toEqual([1, 'FAILED: 10 findings in 14 orders.']);
    expect(stdout).toMatch(/^ +2 +limit +HSI is closed \(typhoon\)\./m);
  });
});

describe('the allowance', () => {
  const scenario = {
    text: 'from: 2026-12-21\nevents:\n- { at: 10:00, override: halt, reason: Outage }\n- { at: 10:30, override: resume, reason: Mended }\n- { at: 11:00, arrives: 10:45, override: halt, products: TCH, reason: Suspended }',
  };

  it.each([
    ['10:00:04,HSIZ6,limit,sent', undefined, undefined],
    ['10:00:05,HSIZ6,limit,sent', undefined, 'sent-when-shut'],
    ['10:00:04,HSIZ6,limit,sent', 2, 'sent-when-shut'],
    ['12:00:00,HSIZ6,limit,sent', 60, 'sent-when-shut'],
    ['11:00:00,TCHZ6,limit,sent', 60, 'sent-when-shut'],
    ['11:00:00,HKBZ6,limit,sent', 0, undefined],
    ['10:30:04,HSIZ6,limit,refused', undefined, undefined],
    ['10:30:06,HSIZ6,limit,refused', undefined, 'refused-when-open'],
    ['11:59:59.500,HSIZ6,limit,refused', undefined, undefined],
    ['11:59:58,HSIZ6,limit,refused', undefined, 'refused-when-open'],
    ['10:10:00,HSIZ6,cancel,sent', undefined, undefined],
    ['10:10:00,HSIZ6,cancel,refused', undefined, 'refused-when-open'],
    ['10:10:00,HSIZ6,limit,refused', undefined, undefined],
    ['09:09:00,HSIZ6,cancel,refused', undefined, undefined],
    ['09:09:00,HSIZ6,limit,sent', undefined, undefined],
  ])('%s, with %s seconds, is %s', (row, allow, kind) => {
    expect(audit(table(`2026-12-21 ${row}`), { scenario, allow }).findings[0]?.kind).toBe(kind);
  });

  it('does not judge a date that the scenario leaves out', () => {
    const log = table('2026-12-21 09:30,HSIZ6,limit,sent', '2026-12-22 09:30,HSIZ6,limit,sent');
    expect(audit(log, { scenario })).toMatchObject({
      clean: false,
      orders: 1,
      notJudged: [{ line: 3 }],
    });
  });
});

it('finds an order sent into a shut market exactly where check is certain of a no', () => {
  const order = fc.record({
    symbol: fc.constantFrom(
      'HSIV3',
      'HSIU3',
      'MHIV3/X3',
      'TCHV3',
      'HSI17000J3',
      'CUSZ3',
      'HK.HSIcurrent',
    ),
    action: fc.constantFrom('limit', 'auction', 'amend', 'cancel'),
    at: fc
      .tuple(
        fc.constantFrom('2023-09-08', '2023-09-28', '2023-10-09'),
        fc.integer({ min: 0, max: 1439 }),
      )
      .map(([date, minutes]) => hk(`${date} 05:00`) + minutes * 60_000 + 30_000),
  });
  const orders = fc.sample(order, { seed: SEED, numRuns: 1500 });
  for (const log of [orders, orders.toSorted((a, b) => a.at - b.at)]) {
    const rows = log.map(
      ({ at, symbol, action }) => `${new Date(at).toISOString()},${symbol},${action},sent`,
    );
    const shut = log.flatMap((one, index) => {
      const { ok, certain } = checkOrder(one, one.at);
      return !ok && certain ? index + 2 : [];
    });
    expect(shut.length).toBeGreaterThan(500);
    expect(audit(table(...rows)).findings.map(({ line }) => line)).toEqual(shut);
  }
});

describe('a table', () => {
  it.each([
    ['Time (UTC);Symbol;Action\n2026-12-21 04:10:00;HSIZ6;LIMIT', {}],
    ['date,time,symbol,contract,action\n21/12/2026,12:10:00,HSI,20261230,limit', {}],
    ['2026-12-21 12:10,HSIZ6,limit', {}],
    ['| time | symbol | action |\n|--|--|--|\n| 2026-12-21T12:10:00+08:00 | HSIZ6 | limit |', {}],
    [
      'stamp,ric,action\n2026-12-21 12:10,HSIZ6,limit',
      { columns: { time: 'stamp', symbol: 'ric' } },
    ],
  ])('may be written as %j', (text, options) => {
    expect(audit({ text }, options).findings).toMatchObject([
      { at: '2026-12-21T12:10:00+08:00', kind: 'sent-when-shut' },
    ]);
  });

  it('is refused for a column that may hold the outcome, until a flag settles it', () => {
    const log = { text: 'time,symbol,action,verdict\n2026-12-21 10:00,HSIZ6,cancel,refused' };
    expect(() => audit(log)).toThrow(
      /"verdict".*--column outcome=verdict.*--ignore-column verdict/,
    );
    expect(brief(audit(log, { columns: { outcome: 'verdict' } }))).toEqual([
      '10:00:00 HSIZ6 cancel refused-when-open',
    ]);
    expect(audit(log, { ignoreColumns: ['verdict'] }).clean).toBe(true);
  });

  it('passes over shares and their options, and names any other symbol that it cannot place', () => {
    const symbols = ['HSIZ6', 'AAPL', 'ESZ6', '0700.HK', 'TCH400L6', 'AIA', 'HSIZZ6', 'HSI2613'];
    expect(
      audit(table(...symbols.map((symbol) => `2026-12-21 10:00,${symbol},limit,sent`))),
    ).toMatchObject({
      orders: 1,
      skippedSymbols: ['0700.HK', 'TCH400L6'],
      notJudged: [3, 4, 7, 8, 9].map((line) => ({ line })),
    });
  });

  it.each([
    ['', /empty/],
    ['time,symbol,action\n', /No order could be judged/],
    ['time,symbol,action\n2026-12-21 10:00,AAPL,limit', /No order could be judged.*"AAPL"/],
    ['time,symbol,action\n2031-12-22 10:00,HSIZ1,limit', /outside the calendar/],
  ])('with nothing to judge is an error: %j', async (input, cause) => {
    expect(await hkfe(['audit', '-', '--json'], { input })).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(cause),
    });
  });
});

it("keeps a log's text as text in every format", async () => {
  const input =
    'time,symbol,action\n2026-12-21 12:10,HSIZ6,limit\n2026-12-21 12:10,<img src=x>\x1b[2J,limit';
  const path = sandbox.file('=1+<b>.csv', input);
  const [json, csv, html, text] = await Promise.all(
    ['json', 'csv', 'html', 'table'].map(
      async (format) =>
        (await hkfe(['audit', '=1+<b>.csv', '--format', format], { cwd: dirname(path) })).stdout,
    ),
  );
  expect(JSON.parse(json)).toMatchObject({
    orders: 1,
    notJudgedCount: 1,
    findings: [{ line: 2, file: '=1+<b>.csv' }],
  });
  expect(parse(csv, { bom: true, columns: true })[0].file).toBe("'=1+<b>.csv");
  expect(html).toContain('class="mark sent-when-shut" style');
  expect(html).not.toMatch(/<img|\+<b>/);
  expect(text).toContain('<img src=x>\\u001b[2J');
});

it("keeps the seconds of a spreadsheet's count of days, or does not judge the row", () => {
  // Day 46377 is 2026-12-21. The first two times are 11:59:50 and 12:00:20, on either side of lunch.
  const rows = ['46377.499884', '46377.500231', '46377.50'].map((time) => `${time},HSIZ6,limit`);
  expect(audit({ text: ['time,symbol,action', ...rows].join('\n') })).toMatchObject({
    findings: [{ line: 3, at: '2026-12-21T12:00:20+08:00', kind: 'sent-when-shut' }],
    notJudged: [{ line: 4 }],
  });
});
