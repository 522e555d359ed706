import { BadInputError } from '../base/errors.js';
import {
  type Day,
  FRIDAY,
  formatDay,
  formatMinute,
  instantAt,
  type Minute,
  minuteOf,
  monthOf,
} from '../base/time.js';
import { isMatching } from '../base/vocabulary.js';
import type { StateSpan } from '../engine/day-spans.js';
import { third } from '../rulebook/day-counter.js';
import type { Product } from '../rulebook/rulebook.js';
import { OPTIONS } from './data/families.js';
import {
  PERIODS_REVISED_FROM,
  SETTLEMENT_RULES,
  type SettlementRule,
  type Times,
} from './data/settlement-rules.js';
import { NoRuleError, type ProductOnDate } from './product-on-date.js';

/** A product's day as its machine ran it. */
export type SpansOf = (product: Product, day: Day) => readonly StateSpan[];

export const CLOSE = 'close';

export interface Sampling {
  /** The date of the samples. */
  readonly date: string;
  /** Hong Kong times, and perhaps `close`. */
  readonly times: readonly string[];
  readonly places: number;
  readonly rounding: SettlementRule['rounding'];
  /** What the price depends on, and the texts do not settle. */
  readonly notes: readonly string[];
}

const UNCONFIRMED =
  'The sampling times are a reading of the text, which no published price has confirmed.';

const minutesIn = ({ first, last, step }: Times): Minute[] =>
  Array.from(
    { length: (minuteOf(last) - minuteOf(first)) / step + 1 },
    (_, index) => minuteOf(first) + index * step,
  );

/** The minutes that end a step in which the product traded at all. */
function traded(times: Times, day: Day, spans: readonly StateSpan[]): Minute[] {
  return minutesIn(times).filter((minute) =>
    spans.some(
      ({ state, start, end }) =>
        isMatching(state) &&
        start < instantAt(day, minute) &&
        end > instantAt(day, minute - times.step),
    ),
  );
}

function timedSamples(
  productOnDate: ProductOnDate,
  rule: SettlementRule & { times: readonly Times[]; onEves: readonly Times[]; withClose: boolean },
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
  const all = windows.flatMap(minutesIn);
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
    isOfFuture &&
      left.length < all.length &&
      `${all.length - left.length} of the ${all.length} periods are left out, since the future did not trade in them.`,
    isOfFuture &&
      formatDay(day) >= PERIODS_REVISED_FROM &&
      `This method may be obsolete: HKEX meant to revise it from ${PERIODS_REVISED_FROM}, and PTE takes 5-second samples over 15:55-16:00.`,
  ];
  return {
    times: [...(isOfFuture ? left : all).map(formatMinute), ...(rule.withClose ? [CLOSE] : [])],
    notes: notes.filter((note) => note !== false),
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
  const first = formatMinute(minuteOf(last) - rule.minutes + 1);
  return {
    ...common,
    times: [...minutesIn({ first, last, step: 1 }).map(formatMinute), CLOSE],
    notes: [
      UNCONFIRMED,
      `The home market's continuous trading is taken to end at ${last}, Hong Kong time.`,
    ],
  };
}
