import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { checkPositions } from '../../../src/toolkit/contracts/index.js';
import { useSandbox } from '../../support/fixtures.js';
import { hkfe } from '../../support/processes.js';
import { SEED } from '../../support/random-days.js';
import { RESAVED } from '../../support/resaved.js';

const sandbox = useSandbox();

/** Rows as `HSI 9000`, or `HSI-OPT -1000 -0.5`, all in the December of the date's year. */
function check(rows, on) {
  const positions = rows.split(', ').map((row) => {
    const [product, lots, delta] = row.split(' ');
    return { product, contract: `${on.slice(0, 4)}-12`, lots, delta };
  });
  return checkPositions(positions, { on });
}
const gist = ({ limits }) =>
  limits
    .map(({ name, position, limit, breach }) => `${name} ${position}/${limit}${breach ? '!' : ''}`)
    .join(', ');

it.each([
  ['HSI 9000, MHI 2500, HSI-OPT -1000 -0.5', '2025-07-01', 'HSI family 10000/10000'],
  ['HSI 9000, MHI 2501, HSI-OPT -1000 -0.5', '2025-07-01', 'HSI family 10000.2/10000!'],
  ['HSI 9000, MHI 2501, HSI-OPT -1000 -0.5', '2025-07-02', 'HSI family 10000.2/15000'],
  ['MHI 10001', '2023-12-21', 'HSI family 2000.2/10000, HSI minis 2000.2/2000!'],
  ['MHI 10001', '2023-12-22', 'HSI family 2000.2/10000'],
  ['HHI 7000, HHI-OPT 8000 0.5', '2024-10-02', 'HHI family 11000/12000'],
  ['HGT -3000 3, XHS -2003 0.5', '2024-10-02', 'HSI family -10001.5/10000!'],
  [
    'MTW 19000, MTW-OPT 2000 0.5, MVN -3001',
    '2024-10-02',
    'MTW family 20000/20000, MVN -3001/3000!',
  ],
  ['VHS 10001, DHS 99999', '2024-10-02', 'VHS 2024-12 long 10001/10000!'],
])('%s on %s is %s', (rows, on, expected) => {
  expect(gist(check(rows, on))).toBe(expected);
});

it('warns when mini futures alone are over the limit that their sum keeps', () => {
  const report = check('MCH 12500, MCH-OPT 5000 -0.5', '2023-10-03');
  expect(report.limits.some(({ breach }) => breach)).toBe(false);
  expect(report.warnings).toEqual([expect.stringMatching(/MCH alone has a delta of 2500/)]);
});

it('reports contracts and not delta, from the threshold on, with longs and shorts apart', () => {
  const rows =
    'HSI 300, HSI 200, HSI -499, MHI 2499, MCH -2500, HSI-OPT 500 0.01, HHI-OPT 300 0.5, HHI-OPT 300 0.4';
  expect(
    check(rows, '2024-10-02').reportable.map(
      ({ product, side, lots }) => `${product} ${side} ${lots}`,
    ),
  ).toEqual(['HSI long 500', 'MCH short 2500', 'HSI-OPT long 500']);
});

it('counts five minis as one contract', () => {
  const pairs = fc.constantFrom(
    ['HSI', 'MHI'],
    ['HHI', 'MCH'],
    ['HSI-OPT', 'MHI-OPT'],
    ['HHI-OPT', 'MCH-OPT'],
  );
  const property = fc.property(
    pairs,
    fc.integer({ min: -30_000, max: 30_000 }),
    fc.integer({ min: -999, max: 999 }),
    ([full, mini], lots, thousandths) => {
      const delta = full.endsWith('OPT') ? thousandths / 1000 : 1;
      expect(check(`${mini} ${5 * lots} ${delta}`, '2025-10-02').limits).toEqual(
        check(`${full} ${lots} ${delta}`, '2025-10-02').limits,
      );
      expect(
        check(`${mini} ${5 * lots} ${delta}, ${full} ${-lots} ${delta}`, '2025-10-02').limits[0]
          .position,
      ).toBe(0);
    },
  );
  fc.assert(property, { seed: SEED, numRuns: 100 });
});

describe('a file of positions', () => {
  const on = '2024-10-02';
  const PLAIN =
    'product,contract,lots,delta\nHSI,2024-12,9000,\nMHI,2024-12,2501,\nHSI-OPT,2024-12,-1000,-0.5\n';

  it.each([
    ...RESAVED.map(([name, resave]) => [name, resave(`持倉\n${PLAIN}`)]),
    ['no header', PLAIN.replace(/.*\n/, '')],
    [
      'thousands',
      'Our book, 2 October\n\nProduct,Contract,LOTS,Delta\nhsi,Dec-24,"9,000",1\nMHI,2024-12-01,"2,501",\nHSI-OPT,202412,"(1,000)",-50%\n',
    ],
    [
      'decimal commas',
      'product;contract;lots;delta\nHSI;2024-12;9.000;\nMHI;2024-12;2.501;\nHSI-OPT;2024-12;−1.000;-0,5\n',
    ],
    [
      'symbols and sides',
      'Symbol\tSide\tQty\tDelta\nHSIZ4\tLong\t9 000\t\nMHIZ4\tB\t2501\t\nHSI20000X4\tShort\t1000\t-.5\n',
    ],
  ])('is read with %s', (_, content) => {
    expect(gist(checkPositions(sandbox.file('book.csv', content), { on }))).toBe(
      'HSI family 10000.2/10000!',
    );
  });

  it.each([
    ['HGT;2024-12;10;3.012', 30.12],
    ['HSI,2024-12,10,1.000', 10],
    ['HSI-OPT,2024-12,1000,1.2E-05', 0.012],
  ])('never takes a delta for thousands: %s', (text, position) => {
    expect(checkPositions({ text }, { on }).limits[0].position).toBe(position);
  });

  it.each([
    ['product,contract,lots,note\nHSI,2024-12,16,500', /line 2: .*quotation marks/],
    [
      'Acct,product,contract,lots\nA,HSI,2024-12,1\n,HSI,2024-12,1',
      /line 3: The account is missing/,
    ],
    ['product,contract,size\nHSI,2024-12,1', /line 1: Expected a header/],
  ])('is not guessed at: %j', (text, cause) => {
    expect(() => checkPositions({ text }, { on })).toThrow(cause);
  });

  it('has its unread columns named', () => {
    const text = 'product,contract,lots,Price\nHSI,2024-12,16,500';
    expect(checkPositions({ text }, { on })).toMatchObject({
      limits: [{ position: 16 }],
      warnings: ['These columns were not read: "Price".'],
    });
  });

  it('keeps accounts apart', () => {
    const text = 'account,product,contract,lots\nA,HSI,2024-12,10001\nB,HSI,2024-12,-10000';
    expect(checkPositions({ text }, { on }).limits).toMatchObject([
      { account: 'A', breach: true },
      { account: 'B', breach: false },
    ]);
  });

  it.each([
    ['HSI-OPT,2024-12,5,', /needs its delta/],
    ['HSI-OPT,2024-12,5,50', /from -1 to 1/],
    ['HSI20000X4,,5,0.5', /A put's delta cannot be 0.5/],
    ['HGT,2024-12,5,', /ratio/],
    ['MHI,2024-12,5,0.2', /scaled for you/],
    ['HSI,2025-02,5,', /no contract "2025-02"/],
    ['HSI,,5,', /Name a contract/],
    ['HIS,2024-12,5,', /Did you mean HSI/],
    ['HSI,2024-12,5.5,', /must be whole/],
    ['HGT,2024-12,5,-3', /ratio cannot be -3/],
    ['GDU,2024-12,5,', /No source gives the position limit of GDU/],
  ])('leaves the row %s unjudged, and is refused if it has no other', (row, cause) => {
    expect(checkPositions({ text: PLAIN + row }, { on }).notJudged).toEqual([
      { line: 5, reason: expect.stringMatching(cause) },
    ]);
    expect(() => checkPositions({ text: `product,contract,lots,delta\n${row}` }, { on })).toThrow(
      cause,
    );
  });

  it.each(['HSI,2024-12,9,000,', 'HSI-OPT,2024-12,9,000'])(
    'is refused for the split number in %s',
    (row) => {
      expect(() => checkPositions({ text: PLAIN + row }, { on })).toThrow(
        /line 5: .*quotation marks/,
      );
    },
  );

  it('makes hkfe positions exit 1 on a breach', async () => {
    expect(await hkfe(['positions', '-', '--on', on], { input: PLAIN })).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/10,000.2 +10,000 +BREACH/),
    });
    expect(
      (
        await hkfe(['positions', '-', '--on', on, '--json'], {
          input: PLAIN.replace('2501', '2500'),
        })
      ).status,
    ).toBe(0);
  });
});
