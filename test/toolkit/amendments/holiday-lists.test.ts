import { expect, it } from 'vitest';
import { withAmendments } from '../../../src/index.js';
import { useSandbox } from '../../support/fixtures.js';
import { RESAVED } from '../../support/resaved.js';

const sandbox = useSandbox();
const closedBy = (source) =>
  withAmendments(source)
    .specialDays('HSI', '2027-03-01', '2027-03-25')
    .map(({ date }) => Number(date.slice(8)))
    .join(' ');
const ical = (...lines) =>
  ['BEGIN:VCALENDAR', 'BEGIN:VEVENT', 'SUMMARY:Rest', ...lines, 'END:VEVENT', 'END:VCALENDAR'].join(
    '\n',
  );
const calendar = (...events) =>
  `BEGIN:VCALENDAR\n${events.map((lines) => `BEGIN:VEVENT\nSUMMARY:Rest\n${lines.replaceAll(' ', '\n')}\nEND:VEVENT\n`).join('')}END:VCALENDAR\n`;

it.each([
  ['2027-03-16\n2027-03-18\n', '16 18'],
  ['Extra holidays 2027\n# agreed 2026-12-01\n\n20270316\n18/03/2027, Rest day\n', '16 18'],
  ['- Tue 16 March 2027: Rest\n- Second rest day (March 18, 2027)\n', '16 18'],
  ['1. 2027年3月16日 (星期二) 額外假期\n', '16'],
  ['Holidays:\n2027-03-16\n', '16'],
  ['// Ours\n[{"date": "2027-03-16"}, {"date": "2027-03-17", "holiday": false}]', '16'],
  ['2027-03-16 to 2027-03-18 Rest\n', '16 17 18'],
  ['2027-03-15, 2027-03-17, 2027-03-19\n', '15 17 19'],
  ['16-18 March 2027\nLast updated 2027-03-01\n~~2027-03-19~~\n', '16 17 18'],
  ['16 March - 18 March 2027 Rest\n', '16 17 18'],
  ['2027年3月16日至18日\n', '16 17 18'],
  ['General holidays for 2027\nEvery Sunday\t\tSunday\nRest\t16 March\tTuesday\n', '16'],
  ['Holiday,Date,Observed Date\nRest,2027-03-14,2027-03-16\n', '16'],
  ['Date,Days\n2027-03-16,3\n', '16 17 18'],
  ['Subject,Start Date,End Date,All day event\nRest,3/16/2027,3/17/2027,True\n', '16'],
  ['[{"date": "2027-03-15T16:00:00Z"}, {"date": "2027-03-17", "types": ["Observance"]}]', '16'],
  [ical('DTSTART:20270317', 'DESCRIPTION:Observance'), ''],
  ['date\n2027-03-16 00:00:00\n', '16'],
  ['Name;Date;Updated\n"Rest; extra";16.03.2027;2027-03-01\n', '16'],
  ['start,end,name\n2027-03-16,2027-03-18,Rest\n', '16 17 18'],
  ['date,is_holiday\n2027-03-16,true\n2027-03-17,false\n', '16'],
  ['# Ours\n\n| Holiday | Date |\n|---|---|\n| **Rest** | 16 Mar 2027 |\n', '16'],
  ['["2027-03-16", "2027-03-18T00:00:00.000Z"]', '16 18'],
  ['[{"id": 7, "localName": "假期", "date": "2027-03-16", "countryCode": "HK"}]', '16'],
  ['{"2027-03-16": "Rest", "2027-03-18": "More"}', '16 18'],
  ['{"year": 2027, "data": [{"startDate": "2027-03-16", "endDate": "2027-03-17"}]}', '16 17'],
  ['{"holidays": ["2027-03-16"]}', '16'],
  [ical('DTSTART;VALUE=DATE:20270316', 'DTEND;VALUE=DATE:20270319'), '16 17 18'],
  [ical('DTSTART;VALUE=DATE:20270316', 'DTEND;VALUE=DATE:20270316'), '16'],
  [
    ical('DTSTART:20270316', 'DURATION:P2D', 'BEGIN:VALARM', 'DURATION:PT5M', 'END:VALARM'),
    '16 17',
  ],
  [ical('DTSTART;TZID="(UTC+08:00) Hong Kong":20270316T000000', 'DTEND:20270317T160000Z'), '16 17'],
  [ical('DTSTART:20270316', 'STATUS:CANCELLED'), ''],
  [
    '{"vcalendar":[{"vevent":[{"dtstart":["20270316",{}],"dtend":["20270318",{}],"summary":"Rest"}]}]}',
    '16 17',
  ],
  [ical('DTSTART:20270316').toLowerCase(), '16'],
  [ical('', 'DTSTART:2027-03-16', '', 'a stray line', 'DTEND;DATE:20270318'), '16 17'],
  [ical('DTSTART;VALUE=DATE:20270315T160000Z'), '16'],
  [ical('DTSTART;X-SEEN="a","b:c":20270316'), '16'],
  [ical('DTST', ' ART:202703', '\t16'), '16'],
  [`${ical('DTSTART:20270316')}\nSent from my phone`, '16'],
  [`${ical('DTSTART:20270316')}\n${ical('DTSTART:20270318')}`, '16 18'],
  [calendar('DTSTART:20270316', 'DTSTART:20270318').replaceAll('END:VEVENT\n', ''), '16 18'],
  [ical('DTSTART:20270316').replace('\n', '\nMETHOD:PUBLISH\n'), '16'],
])('%j closes %j, however it is saved', (text, days) => {
  expect(closedBy({ text })).toBe(days);
  for (const [, save] of RESAVED.filter(([name]) => name !== 'Big5'))
    expect(closedBy(sandbox.file('holidays.txt', save(text)))).toBe(days);
});

it.each([
  ['a Wednesday', '01-26 01-27 01-28', '2028-01-25'],
  ['a Saturday that is left out', '01-31 02-01', '2028-01-28'],
])('extends the calendar by a year of bare dates, with Lunar New Year on %s', (_, days, eve) => {
  const text = `${days} 04-04 04-14 04-17 05-01 05-02 05-29 10-02 10-04 10-26 12-25 12-26`.replace(
    /(\S+) ?/g,
    '2028-$1\n',
  );
  const halfDays = withAmendments({ text })
    .specialDays('HSI', '2028-01-01', '2028-03-01')
    .filter(({ kind }) => kind === 'half-day');
  expect(halfDays.map(({ date }) => date)).toEqual([eve]);
});

it.each([
  ['the later version', ['UID:a DTSTART:20270316', 'UID:a SEQUENCE:1 DTSTART:20270317'], '17'],
  [
    'the highest by number, wherever it stands',
    ['UID:a SEQUENCE:10 DTSTART:20270316', 'UID:a SEQUENCE:9 DTSTART:20270317'],
    '16',
  ],
  [
    'a cancellation',
    ['UID:a DTSTART:20270316', 'UID:a SEQUENCE:1 DTSTART:20270316 STATUS:CANCELLED'],
    '',
  ],
  [
    'a confirmation',
    ['UID:a DTSTART:20270316 STATUS:TENTATIVE', 'UID:a SEQUENCE:1 DTSTART:20270316'],
    '16',
  ],
  ['both of two equals', ['UID:a DTSTART:20270316', 'UID:a DTSTART:20270317'], '16 17'],
  ['each UID apart', ['UID:a DTSTART:20270316', 'UID:b SEQUENCE:1 DTSTART:20270317'], '16 17'],
  ['all that have no UID', ['DTSTART:20270316', 'SEQUENCE:1 DTSTART:20270317'], '16 17'],
])('counts, of an event’s versions, %s', (_, events, days) => {
  expect(closedBy({ text: calendar(...events) })).toBe(days);
});

it('undoes iCal’s escapes in a name', () => {
  const text = ical('DTSTART:20270316').replace(':Rest', ';ALTREP="cid:a":Rest\\, and\\nmore');
  const [{ reason }] = withAmendments({ text }).specialDays('HSI', '2027-03-16', '2027-03-16');
  expect(reason).toBe('Rest, and more: a general holiday');
});

it('keeps the name', () => {
  const reasons = (text) =>
    withAmendments({ text }).specialDays('HSI', '2027-03-16', '2027-03-16')[0].reason;
  expect(['2027-03-16\tTue\tRest day', 'Rest day: 16 March 2027'].map(reasons)).toEqual(
    Array(2).fill('Rest day: a general holiday'),
  );
});

it.each([
  ['2027-03-16\n17 March', /line 2: "17 March" has no date/],
  ['17 March\n2027-03-16', /line 1: "17 March" has no date/],
  ['2027-03-16\n2027-02-30', /line 2: Expected a date/],
  ['16, 18 March 2027', /part of a date/],
  ['2027-03-16 Rest (3 days)', /a length/],
  ['Monday 16 March 2027', /weekday does not fit/],
  ["2027-02-05 Lunar New Year's Eve", /not a whole day/],
  ['date,half_day\n2027-03-16,TRUE', /not a whole day/],
  ['date,close\n2027-03-16,12:30', /"close" is "12:30"/],
  ['date,moved\n2027-03-16,2027-03-17', /"moved" is "2027-03-17"/],
  ['date,holiday\n2027-03-16,Rest\n2027-03-17,', /line 3: Its holiday is blank/],
  ['## Singapore\n- 2027-03-10', /It is for "Singapore"/],
  ['Date,Hong Kong,Singapore\n2027-03-10,Closed,Open', /It is for "Singapore"/],
  ['2027-03-16, 18', /part of a date/],
  ['2027-03-16,2027-03-18', /two holidays, or the ends of a run/],
  ['10/03/2027', /day first or month first/],
  ['2027-03-16 Half day', /not a whole day/],
  ['date,type\n2027-03-16,early close', /not a whole day/],
  ['type,start,end\nT8,2027-03-16 10:00,2027-03-16 12:00', /is not a midnight/],
  ['[{"date": "2027-03-16", "country": "US"}]', /It is for "US"/],
  ['[{"name": "Rest"}]', /holiday 1: It has no date/],
  ['["2027-03-16"', /Not valid JSON/],
  ['2028-01-03', /cannot be the whole year/],
  ['Closures:\n  - { date: 2027-03-10, reason: Outage }', /Did you mean closures/],
  ['closure: # ours\n  - date: 2027-03-10\n    reason: Outage', /Did you mean closures/],
  ['Nothing here', /YAML.*1823.*iCal.*list of holidays/],
  ['holydays:\n  - { date: 2027-03-16, name: Rest }', /Did you mean holidays/],
  [ical('DTSTART:20270316', 'RRULE:FREQ=DAILY;COUNT=3'), /repeats/],
  [ical('DTSTART:20270316T090000'), /all-day event/],
  [ical('DTSTART:20270316', 'DTEND:20270314'), /before it begins/],
  [ical('DTSTART:20270230'), /holiday 1: Expected a date/],
  [ical('DTSTART:20270316', 'RRULE:FREQ=SOMETIMES'), /repeats/],
  [ical('DTSTART:20270316', 'STATUS:TENTATIVE'), /holiday 1: "Rest" is only tentative/],
  [ical('DTSTART:20270316').replace('\n', '\nMETHOD:CANCEL\n'), /METHOD:CANCEL.*adds no holiday/],
  ['{"vcalendar":[{"method":"CANCEL","vevent":[]}]}', /METHOD:CANCEL/],
  [
    calendar('UID:a DTSTART:20270316', 'UID:a SEQUENCE:two DTSTART:20270317'),
    /SEQUENCE of UID "a", not "two"/,
  ],
  [
    calendar(
      'UID:a DTSTART:20270316 RRULE:FREQ=DAILY',
      'UID:a SEQUENCE:1 RECURRENCE-ID:20270317 DTSTART:20270318',
    ),
    /repeats/,
  ],
])('refuses %j', (text, message) => {
  expect(() => closedBy({ text })).toThrow(message);
});
