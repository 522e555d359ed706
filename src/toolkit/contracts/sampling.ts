import { BadInputError } from '../../core/base/errors.js';
import {
  type Day,
  FRIDAY,
  formatDay,
  formatMinute,
  type Instant,
  instantAt,
  minuteOf,
  monthOf,
} from '../../core/base/time.js';
import { isMatching } from '../../core/base/vocabulary.js';
import type { StateSpan } from '../../core/engine/day-spans.js';
import { third } from '../../core/rulebook/day-counter.js';
import type { Product } from '../../core/rulebook/rulebook.js';
import { OPTIONS } from './data/families.js';
import { SETTLEMENT_RULES, type SettlementRule, type Times } from './data/settlement-rules.js';
import { NoRuleError, type ProductOnDate } from './product-on-date.js';

/** Gives the states that a product actually went through on a day. */
export type SpansOf = (product: Product, day: Day) => readonly StateSpan[];

export const CLOSE = 'close';

export interface Sampling {
  /** The date of the samples. */
  readonly date: string;
  /** Hong Kong times, and perhaps `close`. */
  readonly times: readonly string[];
  readonly places: number;
  readonly rounding: SettlementRule['rounding'];
  /** Notes on points that affect the price and that the rules do not settle. */
  readonly notes: readonly string[];
}

const UNCONFIRMED =
  'The sampling times are a reading of the text, which no published price has confirmed.';

/** Seconds after midnight. */
const secondOf = (clock: string): number =>
  minuteOf(clock.slice(0, 5)) * 60 + Number(clock.slice(6));

/** `09:35`, or between minutes, `15:55:05`. */
const formatSecond = (second: number): string =>
  formatMinute(Math.floor(second / 60)) +
  (second % 60 === 0 ? '' : `:${`${second % 60}`.padStart(2, '0')}`);

const secondsIn = ({ first, last, stepSeconds }: Times): number[] =>
  Array.from(
    { length: (secondOf(last) - secondOf(first)) / stepSeconds + 1 },
    (_, index) => secondOf(first) + index * stepSeconds,
  );

/** The sampling times whose preceding period had any trading, in seconds after midnight. */
function traded(times: Times, day: Day, spans: readonly StateSpan[]): number[] {
  const at = (second: number): Instant => instantAt(day, 0) + second * 1000;
  return secondsIn(times).filter((second) =>
    spans.some(
      ({ state, start, end }) =>
        isMatching(state) && start < at(second) && end > at(second - times.stepSeconds),
    ),
  );
}

function lastMinutes(rule: SettlementRule & { method: 'last-minutes' }, ends: string): string[] {
  const { minutes, stepSeconds = 60, lunch } = rule;
  const resumes = lunch ? secondOf(lunch.to) : 0;
  const breakSeconds = lunch ? resumes - secondOf(lunch.from) : 0;
  const count = (minutes * 60) / stepSeconds;
  return Array.from(
    { length: count },
    (_, index) => secondOf(ends) - (count - 1 - index) * stepSeconds,
  )
    .map((second) => (second <= resumes ? second - breakSeconds : second))
    .map(formatSecond);
}

function timedSamples(
  productOnDate: ProductOnDate,
  rule: SettlementRule & { method: 'index' | 'periods' },
  spansOf: SpansOf,
) {
  const { rulebook, contract, id } = productOnDate;
  const day = contract.lastTradingDay;
  const isOfFuture = rule.method === 'periods';
  const spans = spansOf(
    isOfFuture
      ? rulebook.product(productOnDate.ruleIn(OPTIONS, 'future').future)
      : productOnDate.product,
    day,
  );
  const windows = rulebook.calendar.eveOn(day) ? rule.onEves : rule.times;
  const left = windows.flatMap((times) => traded(times, day, spans));
  const all = windows.flatMap(secondsIn);
  // A halt of the futures leaves the index running. A storm shuts the stock market too.
  const isStormy = spans.some(
    ({ state, reason }) => !isMatching(state) && reason !== 'schedule' && reason !== 'override',
  );
  if (isOfFuture ? left.length === 0 : left.length < all.length && isStormy) {
    const lost = `${left.length === 0 ? 'all' : 'part'} of ${formatDay(day)}`;
    throw new NoRuleError(
      `Trading was lost for ${lost}, and the texts give ${id} no price for that. The Exchange sets it.`,
    );
  }
  const notes = [
    UNCONFIRMED,
    rule.doubt,
    isOfFuture &&
      left.length < all.length &&
      `${all.length - left.length} of the ${all.length} periods are left out, since the future did not trade in them.`,
    rule.revisedFrom !== undefined &&
      formatDay(day) >= rule.revisedFrom &&
      `This method may be obsolete: HKEX meant to revise it from ${rule.revisedFrom}, and PTE takes 5-second samples over 15:55-16:00.`,
  ];
  return {
    times: [...(isOfFuture ? left : all).map(formatSecond), ...(rule.withClose ? [CLOSE] : [])],
    notes: notes.filter((note) => typeof note === 'string'),
  };
}

/** `ends` is when the home market's continuous trading ends, in Hong Kong time. */
export function samplingOf(
  productOnDate: ProductOnDate,
  spansOf: SpansOf,
  ends: string | undefined,
): Sampling {
  const rule = productOnDate.ruleIn(SETTLEMENT_RULES, 'settlement price');
  const { lastTradingDay } = productOnDate.contract;
  const common = { date: formatDay(lastTradingDay), places: rule.places, rounding: rule.rounding };
  if (rule.method === 'close') {
    if (rule.of === 'last trading day') return { ...common, times: [CLOSE], notes: [] };
    const notes = ["After an unexpected closure, give MSCI's later closure level as the close."];
    return {
      ...common,
      date: formatDay(third(FRIDAY, monthOf(lastTradingDay))),
      times: [CLOSE],
      notes,
    };
  }
  if (rule.method !== 'last-minutes')
    return { ...common, ...timedSamples(productOnDate, rule, spansOf) };

  const last = ends ?? rule.ends;
  if (last === undefined) {
    throw new BadInputError(
      `${productOnDate.id} takes the last ${rule.minutes} minutes of its home market's continuous trading, and the texts do not say when that ends. Give the Hong Kong time, as --ends.`,
    );
  }
  return {
    ...common,
    times: [...lastMinutes(rule, last), CLOSE],
    notes: [
      UNCONFIRMED,
      `The home market's continuous trading is taken to end at ${last}, Hong Kong time.`,
      ...(rule.doubt && ends === undefined ? [rule.doubt] : []),
    ],
  };
}
