import { type Basis, type Sourced, weakest } from '../base/basis.js';
import { type Day, dayOf, type Minute, minuteOf } from '../base/time.js';
import type { Country } from './data/foreign-holidays.js';

/** What can change about a product's hours. Times are written `HH:MM`. */
export interface HoursFacts {
  readonly opens: string;
  readonly lunch: readonly [from: string, to: string] | null;
  readonly closes: string;
  readonly preOpenMinutes: number;
  /** A pre-open ends with these two phases, in this order. */
  readonly preOpenAllocationMinutes: number;
  readonly openAllocationMinutes: number;
  /** How much earlier than planned each of a pre-open's first two phases may end. */
  readonly randomEndMinutes: number;
  /** How long cancels are taken before a day session that has no pre-open. */
  readonly cancelOnlyMinutes: number;
  readonly eveCloses: string;
  readonly hasAfterHours: boolean;
  readonly afterHoursOpens: string;
  readonly afterHoursCloses: string;
  /** There is no after-hours session on a day that is a bank holiday in all of these countries. */
  readonly bankHolidays: readonly Country[];
  readonly holidayTrading: boolean;
  /** The expiring contract's close; `null` for the day session's own. */
  readonly lastDayCloses: string | null;
  /** `lastDayCloses` holds in British Summer Time, and is an hour later outside it. */
  readonly followsLondon: boolean;
}

/** A dated change. Whatever it leaves out stays as it was. */
export interface HoursStep extends Partial<HoursFacts>, Sourced {
  readonly from: string;
  /** The change came at some time from this date to `from`, so the days between are in doubt. */
  readonly notBefore?: string;
  /** The source shows all the session times as they then stood, so earlier doubts end here. */
  readonly confirms?: true;
}

export interface Span {
  readonly start: Minute;
  readonly end: Minute;
}

/** The hours in force from one date until the next change. */
export interface Hours {
  readonly from: Day;
  readonly facts: HoursFacts;
  readonly day: readonly Span[];
  readonly eveCloses: Minute;
  readonly afterHours: Span | null;
  /** The step that last set each fact. */
  readonly setBy: Readonly<Partial<Record<keyof HoursFacts, HoursStep>>>;
  /** The weakest basis among the session times. */
  readonly basis: Basis;
  /**
   * The same, and the same with a pre-open's phases. A change of uncertain date is left out, since
   * it puts in doubt only the answers that it would alter.
   */
  readonly settledBasis: Readonly<Record<'sessions' | 'preOpen', Basis>>;
}

const DEFAULTS: HoursFacts = {
  opens: '09:15',
  lunch: null,
  closes: '16:30',
  preOpenMinutes: 0,
  preOpenAllocationMinutes: 2,
  openAllocationMinutes: 2,
  randomEndMinutes: 0,
  cancelOnlyMinutes: 0,
  eveCloses: '12:00',
  hasAfterHours: false,
  afterHoursOpens: '17:00',
  afterHoursCloses: '23:00',
  bankHolidays: [],
  holidayTrading: false,
  lastDayCloses: null,
  followsLondon: false,
};

const FACT_NAMES = Object.keys(DEFAULTS) as (keyof HoursFacts)[];
const DAY_FACTS = ['opens', 'lunch', 'closes', 'preOpenMinutes'] as const;
const NIGHT_FACTS = ['hasAfterHours', 'afterHoursOpens', 'afterHoursCloses'] as const;

const span = (start: string, end: string): Span => ({ start: minuteOf(start), end: minuteOf(end) });

/** The steps behind an ordinary day's session times. */
export function stepsBehind({ facts, setBy }: Pick<Hours, 'facts' | 'setBy'>): HoursStep[] {
  const names = facts.hasAfterHours ? [...DAY_FACTS, ...NIGHT_FACTS] : DAY_FACTS;
  return [...new Set(names.flatMap((name) => setBy[name] ?? []))];
}

/** The same steps, with each step of uncertain date moved to its earliest possible date. */
export const atTheirEarliest = (steps: readonly HoursStep[]): HoursStep[] =>
  steps.map(({ notBefore, ...step }) => ({ ...step, from: notBefore ?? step.from }));

/**
 * The steps in date order. A step of uncertain date also appears at its earliest date, where it
 * changes no facts but weakens their basis.
 */
const inDateOrder = (steps: readonly HoursStep[]) =>
  steps
    .flatMap((step) => [
      ...(step.notBefore ? [{ step, from: dayOf(step.notBefore), applies: false }] : []),
      { step, from: dayOf(step.from), applies: true },
    ])
    .sort((a, b) => a.from - b.from);

const settledBasisOf = (steps: readonly HoursStep[]): Basis =>
  weakest(steps.filter(({ notBefore }) => !notBefore).map(({ basis }) => basis));

/** Applies the steps in date order. Of two on one date, the later in the list wins. */
export function resolveHours(steps: readonly HoursStep[]): Hours[] {
  const periods: Hours[] = [];
  for (const { step, from, applies } of inDateOrder(steps)) {
    const before = periods.at(-1);
    const changed = FACT_NAMES.filter((name) => step[name] !== undefined);
    const facts: HoursFacts = {
      ...(before?.facts ?? DEFAULTS),
      ...(applies && Object.fromEntries(changed.map((name) => [name, step[name]]))),
    };
    const sourced = step.confirms
      ? [...changed, ...DAY_FACTS, ...NIGHT_FACTS, 'eveCloses', 'lastDayCloses']
      : changed;
    const setBy = { ...before?.setBy, ...Object.fromEntries(sourced.map((name) => [name, step])) };
    const { opens, lunch, closes } = facts;
    const behind = stepsBehind({ facts, setBy });
    const behindPhases = [
      setBy.preOpenAllocationMinutes ?? [],
      setBy.openAllocationMinutes ?? [],
    ].flat();
    if (before?.from === from) periods.pop();
    periods.push({
      from,
      facts,
      day: lunch ? [span(opens, lunch[0]), span(lunch[1], closes)] : [span(opens, closes)],
      eveCloses: minuteOf(facts.eveCloses),
      afterHours: facts.hasAfterHours ? span(facts.afterHoursOpens, facts.afterHoursCloses) : null,
      setBy,
      basis: weakest(behind.map(({ basis }) => basis)),
      settledBasis: {
        sessions: settledBasisOf(behind),
        preOpen: settledBasisOf([...behind, ...behindPhases]),
      },
    });
  }
  return periods;
}

/** The entry in force on `day`, or the first for a day before them all. */
export function inForceOn<T extends { readonly from: Day }>(periods: readonly T[], day: Day): T {
  let index = periods.length - 1;
  while (index > 0 && (periods[index]?.from ?? day) > day) index--;
  const period = periods[index];
  if (!period) throw new Error('A dated list must have at least one entry');
  return period;
}
