import type { Basis } from '../base/basis.js';
import { type Minute, minuteOf } from '../base/time.js';

/** One row of a weather procedure. "Storm" is Typhoon No. 8 or above, or Extreme Conditions. */
export interface Clause {
  /** The rulebook's number where it is known, and a stable descriptive name elsewhere. */
  readonly id: string;
  readonly basis: Basis;
  readonly summary: string;
  /** The times at which trading may start afterwards. None means no more trading that day. */
  readonly rungs?: readonly Minute[];
  /** A storm that begins in the quarter hour from this time stops trading 30 minutes after it. */
  readonly graceFrom?: Minute;
}

export type Situation =
  | 'stormBeforeOpening'
  | 'stormInPreOpen'
  | 'stormWhileDelayed'
  | 'stormInMorning'
  | 'stormAtLunch'
  | 'stormInAfternoon'
  | 'stormBeforeAfterHours'
  | 'stormInAfterHours'
  | 'stormInAddedSession'
  | 'rainBeforeOpening'
  | 'rainNearOpening'
  | 'rainWhileDelayed'
  | 'rainAfterTrading'
  | 'rainInDay'
  | 'rainInBreak'
  | 'rainInAfterHours';

type Rows = Readonly<Record<Situation, Clause>>;

export interface WeatherTable {
  readonly title: string;
  readonly hasLunchBreak: boolean;
  readonly fullDay: Rows;
  /** The rows that differ on a half day. */
  readonly eve: Partial<Rows>;
  /** HIBOR alone: a storm that lasts past this time cancels the Special Trading Session. */
  readonly specialSession?: Clause & { readonly allClearBy: Minute };
}

const times = (list: string): Minute[] => list.split(' ').map(minuteOf);
const until = (rungs: readonly Minute[], last: string): Minute[] =>
  rungs.filter((rung) => rung <= minuteOf(last));

const LADDER = 'trading starts at the first rung two hours or more after the all-clear';
const STOP = 'trading stops 15 minutes later';
const AFTERNOON_STOP = {
  summary: `Storm after noon: ${STOP} (at 16:15 for one that begins 15:45-15:59), and does not restart`,
  graceFrom: minuteOf('15:45'),
};
const EVE_STOP = {
  summary: `Storm in an eve's session: ${STOP} (at 12:15 for one that begins 11:45-11:59), and does not restart`,
  graceFrom: minuteOf('11:45'),
};

/** The clauses whose number or basis is known. Every other row is inferred. */
type Citations = Readonly<Record<string, readonly [id: string | null, basis: Basis]>>;
type Draft = Omit<Clause, 'id' | 'basis'>;

function cite<Key extends string>(
  prefix: string,
  drafts: Record<Key, Draft>,
  citations: Citations,
): Record<Key, Clause> {
  const rows = Object.entries<Draft>(drafts).map(([key, draft]) => {
    const [id, basis] = citations[key] ?? [null, 'inferred'];
    const name = key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
    return [key, { id: id ?? `${prefix}${name}`, basis, ...draft }];
  });
  return Object.fromEntries(rows);
}

/** The rows that read the same with or without a lunch break. */
function commonRows(rungs: readonly Minute[]) {
  return {
    stormBeforeOpening: { summary: `Storm before the opening: ${LADDER}`, rungs },
    stormWhileDelayed: { summary: `Storm again while an opening is pending: ${LADDER}`, rungs },
    stormInAfternoon: AFTERNOON_STOP,
    stormBeforeAfterHours: { summary: 'Storm after the day session: no after-hours session' },
    stormInAddedSession: { summary: `Storm in an added session: ${STOP}, and does not restart` },
    rainBeforeOpening: { summary: `Black rain before 08:45 and the opening: ${LADDER}`, rungs },
    rainNearOpening: { summary: 'Black rain from 08:45, or in a pre-open: opens as planned' },
    rainWhileDelayed: { summary: `Black rain while a first opening is delayed: ${LADDER}`, rungs },
    rainAfterTrading: { summary: 'Black rain once the product has traded: the resumption stands' },
    rainInDay: { summary: 'Black rain in a day session: trading continues' },
    rainInAfterHours: { summary: 'Black rain in the after-hours session: trading continues' },
  };
}

function commonEveRows(rungs: readonly Minute[]) {
  const ladder = `${LADDER}, 11:00 at the latest`;
  return {
    stormBeforeOpening: { summary: `Storm before an eve's opening: ${ladder}`, rungs },
    stormWhileDelayed: { summary: `Storm again before an eve's opening: ${ladder}`, rungs },
    stormInMorning: EVE_STOP,
    stormInAfternoon: EVE_STOP,
  };
}

interface TableFacts {
  readonly name: string;
  readonly title: string;
  readonly rungs: readonly Minute[];
  readonly fullDay: Citations;
  readonly eve: Citations;
}

function withoutLunchBreak({ name, title, rungs, ...cited }: TableFacts): WeatherTable {
  const fullDay = cite(
    `${name}/`,
    {
      ...commonRows(rungs),
      stormInMorning: {
        summary: `Storm from the opening to noon: ${STOP}, and resumes at 14:00 after an all-clear by 12:00`,
        rungs: times('14:00'),
      },
      stormInAfterHours: {
        ...AFTERNOON_STOP,
        summary: AFTERNOON_STOP.summary.replace('after noon', 'in the after-hours session'),
      },
      rainInBreak: {
        summary:
          'Black rain after the day session: after-hours runs only if a 09:00-16:30 contract traded that day',
      },
    },
    cited.fullDay,
  );
  const eve = cite(`${name}/eve-`, commonEveRows(until(rungs, '11:00')), cited.eve);
  return {
    title,
    hasLunchBreak: false,
    // Here a pre-open is part of the time before the opening, and lunchtime part of the afternoon.
    fullDay: {
      ...fullDay,
      stormInPreOpen: fullDay.stormBeforeOpening,
      stormAtLunch: fullDay.stormInAfternoon,
    },
    eve: { ...eve, stormInPreOpen: eve.stormBeforeOpening },
  };
}

function withLunchBreak({ name, title, rungs, ...cited }: TableFacts): WeatherTable {
  const afternoon = rungs.filter((rung) => rung > minuteOf('12:00'));
  const morning = until(rungs, '11:00');
  const resumes = 'the afternoon starts at its first rung two hours or more after the all-clear';
  const fullDay = {
    ...commonRows(rungs),
    stormInPreOpen: {
      summary: `Storm in the pre-open: order activity ends at once; ${resumes}`,
      rungs: afternoon,
    },
    stormInMorning: { summary: `Storm in the morning: ${STOP}; ${resumes}`, rungs: afternoon },
    stormAtLunch: { summary: 'Storm in the lunch break: no more trading that day' },
    stormInAfterHours: { summary: `Storm in the after-hours session: ${STOP}, for the night` },
    rainInBreak: {
      summary: 'Black rain in a break: the next session runs only if the product traded that day',
    },
  };
  const eveRain = {
    summary: `Black rain before an eve's opening: ${LADDER}, 11:00 at the latest`,
    rungs: morning,
  };
  const eve = {
    ...commonEveRows(morning),
    stormInPreOpen: { summary: "Storm in an eve's pre-open: closed for the day" },
    rainBeforeOpening: eveRain,
    rainWhileDelayed: eveRain,
  };
  return {
    title,
    hasLunchBreak: true,
    fullDay: cite(`${name}/`, fullDay, cited.fullDay),
    eve: cite(`${name}/eve-`, eve, cited.eve),
  };
}

const rulebook = (id: string) => [id, 'rulebook'] as const;
const OBSERVED = [null, 'observed'] as const;
const eveStop = (id: string): Citations => ({
  stormInMorning: rulebook(id),
  stormInAfternoon: rulebook(id),
});

const LUNCH_RUNGS = times('09:15 09:30 10:00 10:30 11:00 13:00 13:30 14:00');
const HALF_HOURS = times('08:30 09:00 09:30 10:00 10:30 11:00 11:30 12:00 12:30 13:00 13:30 14:00');

/** HKFE's trading procedures before Severe Weather Trading, as amended in 2016 and 2021. */
export const WEATHER_TABLES = {
  lunch: withLunchBreak({
    name: 'lunch',
    title: 'Index products with a lunch break (procedure 5.1.1)',
    rungs: LUNCH_RUNGS,
    fullDay: {
      stormBeforeOpening: rulebook('5.1.1(a)(i)'),
      stormInPreOpen: rulebook('5.1.1(a)(ii)'),
      stormInAfternoon: rulebook('5.1.1(a)(v)'),
      stormBeforeAfterHours: OBSERVED,
      stormInAfterHours: OBSERVED,
      rainBeforeOpening: OBSERVED,
      rainInDay: OBSERVED,
      rainInAfterHours: OBSERVED,
    },
    eve: eveStop('5.1.1(aa)(iii)'),
  }),
  'no-lunch': withoutLunchBreak({
    name: 'no-lunch',
    title: 'Index products with no lunch break (procedure 5.1.2)',
    rungs: [...HALF_HOURS, ...times('08:45 09:15')].sort((a, b) => a - b),
    fullDay: {
      stormBeforeOpening: rulebook('5.1.2(a)(i)'),
      stormInMorning: rulebook('5.1.2(a)(ii)'),
      stormInAfternoon: rulebook('5.1.2(a)(iii)'),
      stormBeforeAfterHours: rulebook('5.1.2(a)(iv)'),
      stormInAfterHours: rulebook('5.1.2(a)(v)'),
      rainBeforeOpening: rulebook('5.1.2(b)(i)'),
      rainNearOpening: rulebook('5.1.2(b)(ii)'),
      rainInDay: rulebook('5.1.2(b)(iii)'),
      rainInBreak: rulebook('5.1.2(b)(iv)'),
      rainInAfterHours: rulebook('5.1.2(b)(v)'),
    },
    eve: { stormBeforeOpening: rulebook('5.1.2(aa)(i)'), ...eveStop('5.1.2(aa)(ii)') },
  }),
  metals: withoutLunchBreak({
    name: 'metals',
    title: 'Metal futures (procedure 4.1)',
    rungs: HALF_HOURS,
    fullDay: { stormInAfternoon: rulebook('4.1(a)(iii)') },
    eve: eveStop('4.1(aa)(ii)'),
  }),
  currencies: withoutLunchBreak({
    name: 'currencies',
    title: 'Currency futures and options (procedure 5.1)',
    rungs: HALF_HOURS,
    fullDay: { stormInAfternoon: rulebook('5.1(a)(iii)') },
    eve: eveStop('5.1(aa)(ii)'),
  }),
  hibor: {
    ...withLunchBreak({
      name: 'hibor',
      title: 'HIBOR futures (procedure 5.1)',
      rungs: [...until(HALF_HOURS, '11:00'), ...times('13:30 14:00')],
      fullDay: { stormInAfternoon: rulebook('5.1(a)(iv)') },
      eve: {},
    }),
    specialSession: {
      id: 'hibor/special-trading-session',
      basis: 'rulebook',
      summary: 'A Special Trading Session does not run if the storm ends after 17:00',
      allClearBy: minuteOf('17:00'),
    },
  },
  'government-bonds': withoutLunchBreak({
    name: 'government-bonds',
    title: 'Government bond futures',
    rungs: HALF_HOURS,
    fullDay: {},
    eve: {},
  }),
  'stock-futures': withLunchBreak({
    name: 'stock-futures',
    title: 'Stock futures',
    rungs: LUNCH_RUNGS,
    fullDay: {},
    eve: {},
  }),
} satisfies Record<string, WeatherTable>;

export type WeatherTableName = keyof typeof WEATHER_TABLES;
