import { execFileSync, spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import writeExcelFile from 'write-excel-file/node';
import { audit, replay, withAmendments } from '../../../src/index.js';
import {
  BadInputError,
  checkPositions,
  sampling,
  settle,
} from '../../../src/toolkit/contracts/index.js';
import { useSandbox } from '../../support/fixtures.js';
import { cleanEnv, HKFE, hkfe } from '../../support/processes.js';
import { SEED } from '../../support/random-days.js';

const sandbox = useSandbox();
const on = '2026-12-21';
const judge = (text, options) => checkPositions({ text }, { on, ...options });
const positionsIn = (report) =>
  report.limits.map(({ account, position }) => [account, position].join(' ').trim());

const NOVEMBER = { product: 'HSI', contract: '2026-11', on: '2026-11-27' };
const TIMES = sampling(NOVEMBER).times;
/** 65 samples of 25,000 and a close of 25,066 have a mean of 25,001. */
const pricesWith = (header, rowOf) =>
  [header, ...TIMES.map((time) => rowOf(time, time === 'close' ? 25066 : 25000))].join('\n');
const priceOf = (text, options) => settle({ ...NOVEMBER, samples: { text }, ...options }).price;

const closedDays = (source) =>
  withAmendments(source)
    .specialDays('HSI', '2027-03-01', '2027-03-20')
    .map(({ date }) => date);

const inEncoding = (text, encoding) =>
  execFileSync(
    'python3',
    [
      '-c',
      `import sys; sys.stdout.buffer.write(sys.stdin.buffer.read().decode().encode("${encoding}"))`,
    ],
    { input: text },
  );

describe('a column that is not understood', () => {
  it.each([
    [
      'Ref,product,contract,lots\nA,HSI,2026-12,15800\nB,MHI,2027-01,-7000',
      'account',
      'Ref',
      ['A 15800', 'B -1400'],
    ],
    [
      'name,symbol,lots\nChan,HSIZ6,15800\nLee,HSIF7,-7000',
      'account',
      'name',
      ['Chan 15800', 'Lee -7000'],
    ],
    [
      'symbol,lots,No.\nHSIZ6,15800,1001\nHSIZ6,-7000,1002',
      'account',
      'No.',
      ['1001 15800', '1002 -7000'],
    ],
    ['symbol,lots,Way\nHSIZ6,100,Short', 'side', 'Way', ['-100']],
    ['product,Delivery,lots\nHSI,DEC-26,100', 'contract', 'Delivery', ['100']],
    ['symbol,lots,Hedge\nHSIZ6,100,\nHSI25000L6,100,0.5', 'delta', 'Hedge', ['150']],
  ])('refuses %j, and names the flag that settles it', (text, role, heading, positions) => {
    expect(() => judge(text)).toThrow(
      `--column ${role}=${heading}. If it does not matter, give --ignore-column ${heading}.`,
    );
    expect(positionsIn(judge(text, { columns: { [role]: heading } }))).toEqual(positions);
  });

  it.each([
    'symbol,lots,As of\nHSIZ6,8000,2026-12-17\nHSIZ6,8000,2026-12-18',
    'product,contract,lots,Kind\nHSI,2026-12,8000,OPT',
  ])('refuses %j', (text) => {
    expect(() => judge(text)).toThrow(/is not understood/);
  });

  it('is named, and no more, where it could change nothing', () => {
    const report = judge(
      'Open positions\nsymbol,lots,Description,Avg,Mark Price,Desk\nHSIZ6,100,HSI DEC26,25100.5,25000,X\nHSIF7,-40,恒指2701,25200.25,25050,X',
    );
    expect(positionsIn(report)).toEqual(['60']);
    expect(report.warnings).toEqual([
      'These lines were passed over: 1.',
      'These columns were not read: "Description", "Avg", "Mark Price", "Desk".',
    ]);
  });

  it.each([
    [{ columns: { account: 'Nope' } }, /No column is headed "Nope"/],
    [{ columns: { owner: 'symbol' } }, /"owner" is not a role.*account/],
  ])('is not settled by %j', (options, cause) => {
    expect(() => judge('symbol,lots\nHSIZ6,1', options)).toThrow(cause);
  });

  it('takes the flags in a file of warnings, and in a list of holidays', async () => {
    const warnings = sandbox.file('w.csv', 'Alert,Up,Down\nT8,2019-07-31 13:40,2019-07-31 23:40');
    const flags = ['type=Alert', 'start=Up', 'end=Down'].flatMap((flag) => ['--column', flag]);
    expect((await hkfe(['drill', warnings, '--product', 'HSI', ...flags])).stdout).toContain(
      'closed 13:55',
    );
    const holidays = sandbox.file('h.csv', 'date,Shut\n2027-03-09,no\n2027-03-10,yes');
    const args = ['holidays', '--year', '2027', '--json', '--amendments', holidays];
    expect((await hkfe(args)).stderr).toContain('--column closed=Shut');
    const { stdout } = await hkfe([...args, '--column', 'closed=Shut']);
    expect(['2027-03-09', '2027-03-10'].map((date) => stdout.includes(date))).toEqual([
      false,
      true,
    ]);
  });
});

describe('renaming any one heading, or dropping the header, gives the same result or a refusal', () => {
  const damage = fc.record({
    cell: fc.nat(),
    heading: fc.constantFrom('Ref', 'Col7', 'Notes', 'name', '備註', '', undefined),
  });
  function damaged([header, ...rows], { cell, heading }) {
    const lines =
      heading === undefined ? rows : [header.with(cell % header.length, heading), ...rows];
    return lines.map((cells) => cells.join()).join('\n');
  }
  function holds(tables, resultOf, numRuns) {
    const seen = { same: 0, refused: 0 };
    const property = fc.property(tables, damage, (table, change) => {
      const clean = resultOf(table.map((cells) => cells.join()).join('\n'));
      try {
        expect(resultOf(damaged(table, change))).toEqual(clean);
        seen.same++;
      } catch (error) {
        if (!(error instanceof BadInputError)) throw error;
        seen.refused++;
      }
    });
    fc.assert(property, { seed: SEED, numRuns });
    expect(Math.min(seen.same, seen.refused)).toBeGreaterThan(10);
  }
  const arranged = (records, required, optional) =>
    fc
      .tuple(records, fc.subarray(optional))
      .chain(([rows, some]) =>
        fc
          .shuffledSubarray([...required, ...some], { minLength: required.length + some.length })
          .map((header) => [header, ...rows.map((row) => header.map((name) => row[name] ?? ''))]),
      );

  it('in a book', () => {
    const common = {
      account: fc.constantFrom('A', 'B', '1001'),
      contract: fc.constantFrom('2026-12', '2027-01'),
      lots: fc.constantFrom(1, 600, 9000),
      side: fc.constantFrom('long', 'short'),
    };
    const row = fc.oneof(
      fc.record({ ...common, product: fc.constantFrom('HSI', 'MHI', 'HHI') }),
      fc.record({
        ...common,
        product: fc.constant('HSI-OPT'),
        delta: fc.constantFrom(0.25, 0.5),
        right: fc.constant('call'),
        strike: fc.constantFrom(25000, 26000),
      }),
    );
    const books = arranged(
      fc.array(row, { minLength: 1, maxLength: 4 }),
      ['product', 'contract', 'lots', 'delta'],
      ['account', 'side', 'right', 'strike'],
    );
    const figures = (list) => list.map(({ account, ...rest }) => JSON.stringify(rest)).sort();
    holds(
      books,
      (text) => {
        const { limits, reportable, notJudged } = judge(text);
        return [figures(limits), figures(reportable), notJudged];
      },
      1000,
    );
  });

  it('in a file of prices', () => {
    const about = { product: 'PHS', contract: '2021-09', on: '2021-09-17', basis: 30 };
    const quotes = [
      { value: 25000, bid: 24000, offer: 24002, index: 24900 },
      { bid: 25100, offer: 25104, index: 24900 },
      { index: 24900 },
    ];
    const rows = fc.tuple(fc.nat(2), fc.nat(2)).map((kinds) =>
      sampling(about).times.map((time, place) => ({
        date: about.on,
        time,
        ...quotes[kinds[place % 2]],
      })),
    );
    holds(
      arranged(rows, ['time', 'value', 'bid', 'offer', 'index'], ['date']),
      (text) => settle({ ...about, samples: { text } }).price,
      200,
    );
  });
});

describe('a book', () => {
  it.each([
    ['HIZ6 Index,,16000\nHSI,2027-01,100', ['16100']],
    ['symbol,strike,lots\nHSIZ6,,100\nsymbol,lots,strike\nHSIF7,50,', ['150']],
    [
      'account,symbol,lots\nA,HSIZ6,80\nB,HSIZ6,70\nTotal,HSIZ6,150\nGrand total,,150',
      ['A 80', 'B 70'],
    ],
    ['account,symbol,lots\nA,HSIZ6,80\nB,HSIZ6,(70)\nTotal,HSIZ6,10', ['A 80', 'B -70']],
    ['account,symbol,lots\nA,HSIZ6,80\nB,HSIZ6,70-\nTotal,HSIZ6,10', ['A 80', 'B -70']],
    ['account;symbol;lots\nA;HSIZ6;600\nB;HSIZ6;400\nTotal;HSIZ6;1.000', ['A 600', 'B 400']],
    ['account,symbol,lots\nTotal Energy,HSIZ6,80', ['Total Energy 80']],
    ['Symbol,secType,Expiry,Strike,Position\nHSI,FUT,20261230,0.0,15.0', ['15']],
  ])('reads %j', (text, positions) => {
    expect(positionsIn(judge(text))).toEqual(positions);
  });

  it.each([
    ['HSI Dec,,16000\nHSI,2027-01,100', /line 1: This may be a row/],
    ['HSIZ6,16000\nsymbol,lots\nHSIF7,100', /line 1: This may be a row/],
    ['Produkt,Monat,Kurs\nHSI,2027-01,25000', /line 1: Expected a header/],
  ])('refuses %j', (text, cause) => {
    expect(() => judge(text)).toThrow(cause);
  });

  it('warns of two accounts that may be one', () => {
    expect(judge('account,symbol,lots\nLee,HSIZ6,9000\nLee.,HSIZ6,9000').warnings).toEqual([
      expect.stringContaining('"LEE" and "LEE."'),
    ]);
  });

  it('is judged as far as it can be, and says where that leaves a limit unknown', async () => {
    const input = 'symbol,lots\nHSIZ6,15600\nESZ6,3\nGDUZ6,2\nHHIZ6,10\nMCHZ6,ten';
    const report = judge(input);
    expect(report.notJudged.map(({ line }) => line)).toEqual([3, 4, 6]);
    expect(report.limits.map(({ breach, incomplete }) => [breach, incomplete])).toEqual([
      [true, true],
      [false, true],
    ]);
    const told = checkPositions({ text: input }, { on, otherMarkets: ['ES*'] });
    expect(told.limits.map(({ incomplete }) => incomplete)).toEqual([undefined, true]);
    const run = (text) => hkfe(['positions', '-', '--on', on], { input: text });
    const { status, stdout } = await run(input);
    expect([status, (await run(input.replace('15600', '1'))).status]).toEqual([1, 2]);
    expect(stdout).toMatch(/^NOT JUDGED: 3 rows.*HHI family.*NOT KNOWN/s);
  });

  it.each([
    ['gbk', '账户,代码,数量', '陈记'],
    ['gbk', 'account,symbol,lots', '李大有'],
    ['gbk', '賬戶,代號,數量', '陳記'],
    ['big5', '賬戶,代號,數量', '陳記'],
    ['big5', 'account,symbol,lots', '陳記'],
  ])('saved in %s under %s keeps the name %s', (encoding, header, name) => {
    const path = sandbox.file('book.csv', inEncoding(`${header}\n${name},HSIZ6,5`, encoding));
    expect(positionsIn(checkPositions(path, { on }))).toEqual([`${name} 5`]);
  });
});

describe('a file of prices', () => {
  const plain = pricesWith('time,value', (time, value) => `${time},${value}`);

  it.each([
    ['time,close', pricesWith('time,close', (time, value) => `${time},${value}`)],
    [
      'bars',
      pricesWith(
        'time_key,open,close',
        (time, value) => `2026-11-27 ${time.replace('close', '16:00')},1,${value}`,
      ),
    ],
    [
      'two days',
      pricesWith(
        'trade_date,time,price',
        (time, value) => `2026-11-26,${time},9\n2026-11-27,${time},${value}`,
      ),
    ],
  ])('may be %s', (_, text) => {
    expect(priceOf(text)).toBe(25001);
  });

  it.each([
    [
      pricesWith('Session,time,value', (time, value) => `2026-11-26,${time},${value}`),
      /"Session".*holds dates/,
    ],
    [plain.replace('11:00,25000', '11:00,250000'), /line 19: The sample of 11:00.*--allow-jumps/],
    [plain.replace('09:35,25000', '09:35,2500'), /line 2: The sample of 09:35/],
    [plain.replace(/(11:0[05]),25000/g, '$1,250000'), /line 19/],
  ])('is refused: %#', (text, cause) => {
    expect(() => priceOf(text)).toThrow(cause);
  });

  it('may have a real jump, if the caller says so', () => {
    expect(priceOf(plain.replace('11:00,25000', '11:00,31600'), { allowJumps: true })).toBe(25101);
  });

  it.each([
    [{ bid: 25010, offer: 25000 }, undefined, /above the offer/],
    [{ index: 25000 }, -26000, /--basis/],
  ])('refuses periods of %j', (quote, basis, cause) => {
    const about = { product: 'PHS', contract: '2021-09', on: '2021-09-17', basis };
    expect(() =>
      settle({ ...about, samples: sampling(about).times.map((time) => ({ time, ...quote })) }),
    ).toThrow(cause);
  });
});

describe('a list of holidays', () => {
  it.each([
    '46456',
    'date,name\n46456,Extra',
    '[{"date":"2027-03-10 00:00:00","name":"Extra","rule":"chinese 02-0-03"}]',
    'date,name,type\n2027-03-10,Extra,Holiday\n2027-12-24,Christmas Eve,Half day\n2027-02-05,除夕,Half day',
    '2027-03-10\nHalf days\n2027-12-31',
  ])('closes 2027-03-10 alone, and no eve, for %j', (text) => {
    expect(closedDays({ text })).toEqual(['2027-03-10']);
    expect(withAmendments({ text }).tradingDays('HSI', '2027-12-24', '2027-12-31')).toHaveLength(5);
  });

  it('reads an iCal line that is folded inside a character', () => {
    const bytes = Buffer.from(
      'BEGIN:VCALENDAR\r\nBEGIN:VEVENT\r\nDTSTART:20270310\r\nSUMMARY:特別假期\r\nEND:VEVENT\r\nEND:VCALENDAR',
    );
    const cut = bytes.indexOf('假') + 1;
    const path = sandbox.file(
      'h.ics',
      Buffer.concat([bytes.subarray(0, cut), Buffer.from('\r\n '), bytes.subarray(cut)]),
    );
    expect(withAmendments(path).specialDays('HSI', '2027-03-10', '2027-03-10')[0].reason).toContain(
      '特別假期',
    );
  });

  it.each([
    '2027-03-10\n2027-03-11\n2027-03-12\n2027-03-15\n2027-03-16',
    'Trading days\n2027-03-10\n2027-03-11',
    'date,Market state\n2027-03-10,open',
  ])('is refused if it looks like one of working days: %j', (text) => {
    expect(() => closedDays({ text })).toThrow(/market is open/);
  });
});

describe('a workbook', () => {
  const time = (text, format = 'yyyy-mm-dd hh:mm') => ({
    value: new Date(`${text}Z`),
    type: Date,
    format,
  });
  const bytesOf = (...sheets) =>
    writeExcelFile(sheets.map((data, place) => ({ data, sheet: `Sheet ${place + 1}` }))).toBuffer();
  const workbook = async (...sheets) => sandbox.file('book.xlsx', await bytesOf(...sheets));
  const BOOK = [
    ['product', 'contract', 'lots', 'delta'],
    ['HSI', time('2026-12-01T00:00', 'mmm-yy'), 15000],
    ['HSI-OPT', '2027-01', 8, 0.125],
  ];

  it('is read as every kind of table', async () => {
    expect(positionsIn(checkPositions(await workbook(BOOK), { on }))).toEqual(['15001']);
    expect(
      closedDays(
        await workbook([
          ['Date', 'Name'],
          [time('2027-03-10T00:00'), 'Extra, "special"'],
        ]),
      ),
    ).toEqual(['2027-03-10']);
    const clock = (text) => (text === 'close' ? text : time(`1899-12-30T${text}`, 'hh:mm'));
    const samples = await workbook([
      ['time', 'value'],
      ...TIMES.map((text) => [clock(text), text === 'close' ? 25066.125 : 25000]),
    ]);
    expect(settle({ ...NOVEMBER, samples }).price).toBe(25001);
    const warnings = await workbook([
      ['type', 'start', 'end'],
      ['T8', time('2019-07-31T13:40'), time('2019-07-31T23:40')],
    ]);
    expect(
      [...replay(warnings, { products: ['HSI'] })].find(({ reason }) => reason === 'typhoon').at,
    ).toContain('T13:40:00');
    const log = await workbook([
      ['Orders'],
      [],
      ['time', 'symbol', 'action'],
      [time('2026-12-21T12:10'), 'HSIZ6', 'limit'],
    ]);
    expect(audit(log).findings).toMatchObject([{ line: 4, kind: 'sent-when-shut' }]);
  });

  it('is read from the one sheet that has the table, and refused if two do', async () => {
    expect(checkPositions(await workbook([['Read me']], BOOK), { on }).warnings).toEqual([
      'These sheets were passed over: "Sheet 1".',
    ]);
    const twice = await workbook(BOOK, BOOK);
    expect(() => checkPositions(twice, { on })).toThrow(/which of the sheets "Sheet 1", "Sheet 2"/);
  });

  it('is refused within a 256 MB heap if it unpacks past the limit, or is no workbook', async () => {
    const parts = unzipSync(await bytesOf(BOOK));
    const swollen = zipSync(
      { ...parts, 'xl/worksheets/sheet1.xml': new Uint8Array(21 * 2 ** 20).fill(32) },
      { level: 1 },
    );
    for (const [input, cause] of [
      [swollen, /limit of 20 MB/],
      [zipSync({ 'a.txt': strToU8('a') }), /not an .xlsx workbook/],
    ]) {
      const { status, stderr } = spawnSync(
        process.execPath,
        ['--max-old-space-size=256', HKFE, 'positions', '-', '--on', '2026-12-21'],
        { input, env: cleanEnv() },
      );
      expect([status, `${stderr}`]).toEqual([2, expect.stringMatching(cause)]);
    }
  });
});
