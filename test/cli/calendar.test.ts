import { spawnSync } from 'node:child_process';
import { parse } from 'csv-parse/sync';
import ICAL from 'ical.js';
import { describe, expect, it } from 'vitest';
import { useSandbox } from '../support/fixtures.js';
import { HKFE, hkfe } from '../support/processes.js';

const sandbox = useSandbox();
const run = (line, ...more) => hkfe([...line.split(' '), ...more]);
const json = async (line) => JSON.parse((await run(`${line} --json`)).stdout);
const eventsIn = (text) =>
  new ICAL.Component(ICAL.parse(text))
    .getAllSubcomponents('vevent')
    .map((event) => new ICAL.Event(event));

describe('schedule', () => {
  it('is of today by default, and knows tomorrow', async () => {
    const [one, two] = await Promise.all([
      json('schedule HSI'),
      json('schedule HSI today --to tomorrow'),
    ]);
    expect([one, ...two].map(({ date }) => date)).toEqual([
      '2026-12-21',
      '2026-12-21',
      '2026-12-22',
    ]);
  });

  it('gives a range a line for each date', async () => {
    const { stdout } = await run('schedule 恒生指數期貨 2026-12-24 --to 2026-12-26');
    expect(stdout).toMatch(
      /^HSI.*\n +Thu 2026-12-24 +09:15-12:30 +Christmas Eve.*\n +Fri 2026-12-25 +Closed +Christmas.*\n +Sat 2026-12-26 +Closed\n$/,
    );
  });

  it.each([
    ['schedule HSI 2026-12-24 --to 2026-12-23', /before it begins/],
    ['schedule HSI 2027-12-24 --to 2028-01-03 --format csv', /outside the calendar/],
    ['holidays --year 2028', /outside the calendar/],
    ['holidays --year 2011', /outside the calendar/],
  ])('refuses "%s" whole', async (line, message) => {
    expect(await run(line)).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });

  it('prints fifteen years whole through a pipe, and stops quietly for a reader that leaves', async () => {
    const line = 'schedule HSI 2013-01-01 --to 2027-12-31';
    expect(await json(line)).toHaveLength(5478);
    const { stdout, stderr } = spawnSync(
      'sh',
      ['-c', `"${process.execPath}" "${HKFE}" ${line} | head -1`],
      { encoding: 'utf8' },
    );
    expect([stdout, stderr]).toEqual(['HSI, Hong Kong time\n', '']);
  });

  it('exports iCal in UTC, with ids that a storm does not change', async () => {
    const [actual, planned] = await Promise.all(
      ['', ' --fair-weather'].map(
        async (flag) => (await run(`schedule HSI 2019-07-31 --format ics${flag}`)).stdout,
      ),
    );
    expect(actual).toContain('DTEND:20190731T055500Z');
    const events = eventsIn(actual);
    expect(
      events.map(({ summary, startDate, endDate }) => `${summary} ${startDate} ${endDate}`),
    ).toEqual([
      'HSI morning session 2019-07-31T01:15:00Z 2019-07-31T04:00:00Z',
      'HSI afternoon session 2019-07-31T05:00:00Z 2019-07-31T05:55:00Z',
      'HSI shortened (Typhoon No. 8 or above) 2019-07-31 2019-08-01',
    ]);
    expect(
      eventsIn(planned)
        .slice(0, 2)
        .map(({ uid }) => uid),
    ).toEqual(events.slice(0, 2).map(({ uid }) => uid));
  });
});

describe.each(['schedule HSI 2027-03-10', 'holidays HSI --year 2027'])('"%s"', (line) => {
  const reason = `=HYPERLINK("x"), 系統升級; a\\b ${'長'.repeat(60)}\r\nEND:VEVENT\nBEGIN:VEVENT`;
  const exported = async (format) => {
    const file = sandbox.file(
      'a.yaml',
      `closures: [{ date: 2027-03-10, reason: ${JSON.stringify(reason)} }]`,
    );
    return (await run(`${line} --format ${format} --amendments`, file)).stdout;
  };

  it("keeps an amendment's words as text in iCal", async () => {
    const text = await exported('ics');
    const events = eventsIn(text).filter(({ startDate }) => `${startDate}` === '2027-03-10');
    expect(events.map(({ summary }) => summary)).toEqual([
      `HSI closed (${reason.replace(/[\r\n]+/g, ' ')})`,
    ]);
    expect(
      text.split('\r\n').filter((row) => Buffer.byteLength(row) > 75 || /[\r\n]/.test(row)),
    ).toEqual([]);
  });

  it('and in CSV', async () => {
    const rows = parse(await exported('csv'), { columns: true, bom: true }).filter(
      ({ date }) => date === '2027-03-10',
    );
    expect(rows.map((row) => row.notes ?? row.reason)).toEqual([
      expect.stringMatching(/^'=HYPERLINK\("x"\), 系統升級; a\\b 長.*BEGIN:VEVENT/s),
    ]);
  });
});

it("lists a year's holidays, and says where the calendar begins", async () => {
  // The Government's list for 2027 has 13 weekdays.
  expect((await json('holidays --year 2027')).filter(({ kind }) => kind === 'closed')).toHaveLength(
    13,
  );
  expect(
    (await json('holidays CUS --year 2027')).map(({ date, kind }) => `${date} ${kind}`),
  ).toEqual(['2027-01-01 closed', '2027-12-31 no-night']);
  expect((await run('holidays --year 2012')).stderr).toMatch(/covered only from 2012-03-05/);
});

it('takes ids for products, and weather rules for a state', async () => {
  expect((await json('products cus HSIZ6')).map(({ id }) => id)).toEqual(['CUS', 'HSI']);
  expect((await run('status HSI --at 2025-09-24T10:00')).stdout).toMatch(
    /day \(morning\).*in force: typhoon/,
  );
  expect((await run('check HSI --at 2025-09-24T10:00 --weather-rules suspend')).status).toBe(1);
});
