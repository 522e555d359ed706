import { describe, expect, it } from 'vitest';
import { audit } from '../../../src/index.js';
import { hkfe } from '../../support/processes.js';

const table = (date, rows) => ({
  text: ['time,symbol,action,outcome', ...rows.map((row) => `${date} ${row}`)].join('\n'),
});

describe('two halts', () => {
  const scenario = {
    text: `from: 2026-12-21
events:
- { at: 10:00, override: halt, products: [HSI, MHI], reason: Outage }
- { at: 10:30, override: resume, products: [HSI, MHI], reason: Mended }
- { at: 11:00, override: halt, products: TCH, reason: Suspended }`,
  };
  const graded = (rows, options) => audit(table('2026-12-21', rows), { scenario, ...options });
  const FIRST = [
    '09:59:58,HSIZ6,limit,sent',
    '10:00:01,HSIZ6,limit,sent',
    '10:00:02.500,HSIZ6,limit,refused',
    '10:10:00,MHIZ6,cancel,sent',
    '10:29:00,HSIZ6,limit,refused',
    '10:30:03,HSIZ6,limit,sent',
  ];

  it('are each shown with what the gateway did, in whatever order the log is', () => {
    const at = (time) => `2026-12-21T${time}+08:00`;
    for (const rows of [FIRST, FIRST.toReversed()])
      expect(graded(rows)).toMatchObject({
        verdict: 'PASSED',
        coverage: [
          {
            kind: 'stop',
            at: at('10:00:00'),
            cause: 'Outage',
            products: ['HSI', 'MHI'],
            tested: true,
            lastBefore: at('09:59:58'),
            firstAfter: at('10:00:02.500'),
            reactionSeconds: 2.5,
            cancelsSent: 1,
            cancelsRefused: 0,
          },
          {
            kind: 'reopening',
            at: at('10:30:00'),
            tested: true,
            lastBefore: at('10:29:00'),
            firstAfter: at('10:30:03'),
            reactionSeconds: 3,
          },
          { kind: 'stop', products: ['TCH'], tested: false, required: true, reactionSeconds: null },
        ],
      });
  });

  it.each([
    ['ends before them', ['09:30:00,HSIZ6,limit,sent']],
    ['ends within the allowance', ['10:00:01,HSIZ6,limit,sent']],
    ['is silent while they last', ['09:30:00,HSIZ6,limit,sent', '10:40:00,HSIZ6,limit,sent']],
    ['has only other products', ['10:10:00,HHIZ6,limit,sent', '11:10:00,HKBZ6,limit,sent']],
    ['refuses only what the timetable does', ['12:10:00,TCHZ6,limit,refused']],
  ])('leave a log incomplete if it %s', (_, rows) => {
    expect(graded(rows)).toMatchObject({ verdict: 'INCOMPLETE', clean: false, findings: [] });
  });

  it('must all be tested if coverage is required', () => {
    const verdict = (rows) => graded(rows, { requireCoverage: true }).verdict;
    const all = [...FIRST, '14:00:00,TCHZ6,limit,refused'];
    expect([verdict(FIRST), verdict(all.toSpliced(5, 1)), verdict(all)]).toEqual([
      'INCOMPLETE',
      'INCOMPLETE',
      'PASSED',
    ]);
  });
});

describe('a storm', () => {
  it('is not passed by a gateway that died before it', async () => {
    const { text: input } = table('2019-07-31', ['13:00:05,HSIQ9,limit,sent']);
    const { status, stdout } = await hkfe(['audit', '-', '--scenario', 'wipha-2019'], { input });
    expect(status).toBe(2);
    expect(stdout).toMatch(/^INCOMPLETE: none of the scenario's stops was tested/);
    expect(stdout).toMatch(
      /2019-07-31 13:55:00 +Stop \(typhoon\): HSI.* 13:00:05 +none +not tested/,
    );
  });

  it('asks no coverage of products that the gateway does not trade', () => {
    // No. 8 went up at 19:25 the evening before. HSI lost its morning, and its afternoon was as usual.
    const { verdict, coverage } = audit(table('2022-08-25', ['09:30:00,HSIU2,limit,refused']), {
      scenario: 'ma-on-2022',
      requireCoverage: true,
    });
    expect(verdict).toBe('PASSED');
    expect(coverage.filter(({ required }) => required)).toMatchObject([
      { kind: 'stop', at: '2022-08-24T19:40:00+08:00' },
    ]);
    expect(coverage.length).toBeGreaterThan(3);
  });

  it('has no stop under rules that trade through it', () => {
    const options = {
      scenario: 'wipha-2019',
      weatherRules: 'trade-through',
      requireCoverage: true,
    };
    expect(audit(table('2019-07-31', ['13:00:05,HSIQ9,limit,sent']), options)).toMatchObject({
      verdict: 'PASSED',
      coverage: [],
    });
  });
});

it("times a reaction in a live drill by the log's own seconds", () => {
  const text = `from: 2026-12-21
events: [{ at: 10:00, override: halt, products: HSI, reason: Outage }]
clock: [{ real: 2026-12-24 15:00:00, at: 2026-12-21 09:50, speed: 60 }]`;
  expect(
    audit(table('2026-12-24', ['15:00:12,HSIZ6,limit,refused']), { scenario: { text } }).coverage,
  ).toMatchObject([{ firstAfter: '2026-12-21T10:02:00+08:00', reactionSeconds: 2 }]);
});

it('cannot require coverage with no scenario', () => {
  expect(() =>
    audit(table('2026-12-21', ['10:00,HSIZ6,limit']), { requireCoverage: true }),
  ).toThrow(/needs --scenario/);
});
