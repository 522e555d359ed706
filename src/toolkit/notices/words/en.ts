import { calendarDayOf, clockOf, type Day, dayOf } from '../../../core/base/time.js';
import type { Signal } from '../../../core/base/vocabulary.js';
import { COUNTRY_NAMES } from '../../../core/rulebook/timetable.js';
import { dateOf } from '../../../core/text/dates.js';
import type { Hours } from '../notice.js';
import type { Wording } from './wording.js';

const WARNINGS: Readonly<Record<Signal, string>> = {
  typhoon: 'Typhoon Signal No. 8 or above',
  'extreme-conditions': 'Extreme Conditions',
  'black-rain': 'Black Rainstorm Warning',
};

/** A warning as the subject of a sentence: as it begins, and as it ends, in the past and to come. */
const CLAUSES = {
  typhoon: {
    on: ['Typhoon Signal No. 8 or above was issued', 'Typhoon Signal No. 8 or above is issued'],
    off: [
      'The typhoon signal was lowered below No. 8',
      'The typhoon signal is lowered below No. 8',
    ],
  },
  'extreme-conditions': {
    on: ['Extreme Conditions began', 'Extreme Conditions begin'],
    off: ['Extreme Conditions ended', 'Extreme Conditions end'],
  },
  'black-rain': {
    on: ['The Black Rainstorm Warning was issued', 'The Black Rainstorm Warning is issued'],
    off: ['The Black Rainstorm Warning was cancelled', 'The Black Rainstorm Warning is cancelled'],
  },
} as const;

const ALL_CLEARS: Readonly<Record<Signal, string>> = {
  typhoon: 'the signal is lowered',
  'extreme-conditions': 'Extreme Conditions end',
  'black-rain': 'the rainstorm warning is cancelled',
};

const TOPICS = {
  halt: 'suspension of trading',
  resume: 'resumption of trading',
  close: 'early close',
  open: 'change of trading hours',
} as const;

const and = (items: readonly string[]): string =>
  items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : items.join('');

const date = (day: Day): string => dateOf(day).toFormat('cccc d LLLL y');

const moment = (at: string): string => `${clockOf(at)} on ${date(calendarDayOf(Date.parse(at)))}`;

const spells = (hours: Hours): string =>
  and(hours.map(({ start, end }) => `${clockOf(start)}–${clockOf(end)}`));

const reason = (typed: string): string => `The reason given is “${typed}”.`;

/** A weekly option is named by its expiry date, which the heading already has. */
const contractNamed = (contract: string): string =>
  contract.length > 'YYYY-MM'.length
    ? "this week's contract"
    : `the ${dateOf(dayOf(contract)).toFormat('LLLL y')} contract`;

export const ENGLISH_WORDING: Wording = {
  product: ({ id, facts }) => (facts.classes ? 'Stock futures' : `${facts.name} (${id})`),
  family: ({ family }, codes) => `${family.title} (${codes.join(', ')})`,
  allProducts: 'all products',
  otherProducts: 'All other products',
  list: and,
  dates: (from, to) => (from === to ? date(from) : `${date(from)} to ${date(to)}`),
  occasion: ({ kind, name }) => (kind === 'holiday' ? `${name} (public holiday)` : name),
  heading: (dates, occasion) => `${dates}: ${occasion}`,

  topic(about, trades) {
    if ('action' in about && about.action === 'resume' && !trades) return 'suspension lifted';
    if (about.kind === 'withdrawal') return 'correction';
    if (about.kind === 'advisory') return 'weather advisory';
    if (about.kind !== 'warning') return TOPICS[about.action];
    return about.action === 'on' ? WARNINGS[about.signal] : `end of ${WARNINGS[about.signal]}`;
  },
  title: (topic) => `Hong Kong futures and options: ${topic}`,
  supposedTitle: (topic) => `What if: ${topic}`,
  drillTitle: (title) => `DRILL, not the real market. ${title}`,
  late: (sinceAt) => `This notice is late. It shows how things stood at ${moment(sinceAt)}.`,
  times: (asOf) =>
    `All times are Hong Kong time.${asOf ? ` This is as known at ${moment(asOf)}.` : ''}`,
  cutShort: 'The rest of this notice is too long to post. Ask your operations team for it.',
  testTitle: 'TEST of trading notices',
  test: 'This is a test. It says nothing of the market.',

  warning: ({ signal, action, at, toCome, estimated }) =>
    `${CLAUSES[signal][action][toCome ? 1 : 0]} at ${estimated ? 'about ' : ''}${moment(at)}.`,
  supposedWarning: (signal, at) =>
    `This has not happened. Suppose that ${CLAUSES[signal].on[1].replace(/^The/, 'the')} at ${moment(at)}.`,
  decision({ action, at, until, toCome, reason: typed }, products) {
    const verb = (past: string, future: string) => (toCome ? future : past);
    const sentence = {
      halt: `Trading in ${products} ${verb('was', 'will be')} suspended at ${moment(at)}.`,
      resume: `The suspension of ${products} ${verb('ended', 'will end')} at ${moment(at)}.`,
      close: `Trading in ${products} ${verb('closed', 'will close')} for the day at ${moment(at)}.`,
      open: until
        ? `An extra session is set for ${products}, from ${moment(at)} until ${clockOf(until)}.`
        : `Trading in ${products} ${verb('returned', 'will return')} to its normal timetable at ${moment(at)}.`,
    }[action];
    return `${sentence} ${reason(typed)}`;
  },
  report: ({ action, at }, products) =>
    action === 'halt'
      ? `HKEX reported that trading in ${products} was suspended at ${moment(at)}.`
      : `By HKEX's reports, the suspension of ${products} ended at ${moment(at)}.`,
  withdrawal: (sentence, restores) =>
    restores
      ? `This statement was withdrawn in error, and stands: ${sentence}`
      : `This earlier statement is withdrawn, so please disregard it: ${sentence}`,
  advisory: (advisory) =>
    ({
      'typhoon-8-expected':
        'The Hong Kong Observatory has given advance notice of Typhoon Signal No. 8.',
      'extreme-conditions-mentioned':
        "The Observatory's Special Weather Tips mention Extreme Conditions. That does not mean that they have been announced.",
    })[advisory],
  assumedOver: (sentence) =>
    `This notice assumes that the following is over by then, though no end is known: ${sentence}`,

  tradesThrough: 'Trading goes on as usual, under the Severe Weather Trading arrangements.',
  weatherChangesNothing:
    'Under the Severe Weather Trading arrangements, the weather does not change trading hours.',
  weekend: 'The market is closed for the weekend.',
  asUsual: 'Trading hours are as usual.',
  stops: (at) => `Trading stops at ${clockOf(at)}.`,
  hours: (hours) => `Trading hours are ${spells(hours)}.`,
  usualHours: (hours) => `The usual hours are ${spells(hours)}.`,
  halfDay: (endsAt) =>
    `This is a half day, which ends by ${clockOf(endsAt)} and has no after-hours session.`,
  noTrading: () => 'There is no trading.',
  delayed: 'Trading cannot start while the warning is in force.',
  suspended: (hasHours) =>
    `${hasHours ? 'After that, trading' : 'Trading'} is suspended until further notice.`,
  awaitsReport: 'The market is shut until HKEX reports that it is open.',
  reported:
    "HKEX's reports have shortened these hours, and any still to come depend on its reports.",
  reason,
  bankHoliday: (countries) =>
    `There is no after-hours session, because of a bank holiday in ${and(countries.map((one) => COUNTRY_NAMES[one] ?? one))}.`,
  rungs(weather, rungs, hasTraded) {
    const verb = hasTraded ? 'trading resumes ' : 'trading starts ';
    const clauses = rungs.map(
      ({ endsBy, opensAt }, index) =>
        `by ${clockOf(endsBy)}, ${index === 0 ? verb : ''}at ${clockOf(opensAt)}`,
    );
    return `If ${and(weather.map((signal) => ALL_CLEARS[signal]))} ${clauses.join('; ')}.`;
  },
  otherwise: (hasTraded) => `Otherwise there is no ${hasTraded ? 'more ' : ''}trading on this day.`,
  expiry({ contract, closesAt, firm }, products) {
    const start = `This is the last trading day of ${contractNamed(contract)} of ${products}.`;
    if (!closesAt) return `${start} It does not trade on this day.`;
    return firm
      ? `${start} It stops trading at ${clockOf(closesAt)}.`
      : `${start} If the market opens in time, it trades until ${clockOf(closesAt)} at the latest.`;
  },
  unconfirmed: (products) =>
    `The arrangements for ${products} are inferred, and are not confirmed.`,
  someUnconfirmed: 'Some of these arrangements are inferred, and are not confirmed.',

  nextHeading: 'What comes next',
  backgroundHeading: 'Background',
  nextDay: (day, opensAt) =>
    `The next trading day is ${date(day)}, from ${opensAt ? clockOf(opensAt) : 'the usual opening time'}.`,
  nextDayIsHeld: (day) => `The next trading day would be ${date(day)}.`,

  inForce: (signal) =>
    `${WARNINGS[signal]} ${signal === 'extreme-conditions' ? 'are' : 'is'} in force.`,
  stoppedBy: (signal) => `${WARNINGS[signal]} stopped trading.`,
  reportedClosed: 'HKEX has reported that the market is closed.',
  reportedHalt: 'HKEX has reported a halt.',
  opens: (at) => `Trading starts at ${clockOf(at)}.`,
};
