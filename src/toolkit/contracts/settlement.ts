import { BadInputError } from '../../core/base/errors.js';
import { groupBy } from '../../core/base/group-by.js';
import { formatClock } from '../../core/base/time.js';
import { instantOf, type When } from '../../core/lookups/arguments.js';
import { plural } from '../../core/text/phrases.js';
import { parseInstant } from '../../core/text/read-dates.js';
import { atPlace, refuse } from '../files/place.js';
import { SETTLEMENT_RULES, type SettlementRule } from './data/settlement-rules.js';
import { type Amount, Decimal, decimalOf, plain, positive, sumOf } from './decimal.js';
import type { ProductOnDate } from './product-on-date.js';
import { ofDate, type Sample, type Timed, timed } from './samples.js';
import { CLOSE, type SpansOf, samplingOf } from './sampling.js';

export interface Pricing {
  /** The future's closing quotation less the index's close, on the business day before. */
  readonly basis?: Amount | undefined;
  /** When the home market's continuous trading ends, in Hong Kong time. */
  readonly ends?: When | undefined;
  /** Accepts a sample that is far from its neighbours. */
  readonly allowJumps?: boolean | undefined;
}

export interface Settlement {
  readonly price: number;
  /** How many values it is the mean of. */
  readonly samples: number;
  readonly date: string;
  readonly notes: readonly string[];
}

/** The samples, and what is known of where they came from. */
export interface Prices {
  readonly name: string;
  readonly samples: readonly Sample[];
  /** The samples' values are the closing prices of bars. */
  readonly areBars?: boolean;
}

interface Quotation {
  readonly sample: Timed;
  readonly value: Decimal;
}

/**
 * How far a sample may be from both neighbours, as a fraction, before it gets a note and before it
 * is refused. We chose these thresholds; they are not HKFE's.
 */
const JUMP = { remarked: 0.02, refused: 0.05 };
/** The volatility index moves this many times as far as a share index does. */
const VOLATILITY_FACTOR = 5;
/** How far a sample may be from the day's median. This catches typos in adjacent samples. */
const FURTHEST_FROM_MEDIAN = 0.25;

function quotationIn(
  { value, bid, offer, index }: Sample,
  isPeriod: boolean,
  basis: Amount | undefined,
): Decimal {
  if (value !== undefined) return positive(value, 'value');
  if (!isPeriod) throw new BadInputError('The value is missing.');
  if (bid !== undefined && offer !== undefined) {
    if (positive(bid, 'bid').gt(positive(offer, 'offer')))
      throw new BadInputError(`The bid, ${bid}, is above the offer, ${offer}.`);
    return new Decimal(bid).plus(offer).div(2);
  }
  if (index === undefined)
    throw new BadInputError('A period with no trade needs its bid and offer, or else the index.');
  if (basis === undefined)
    throw new BadInputError(
      "This period falls back on the index, so give the previous business day's --basis.",
    );
  const level = positive(index, 'index');
  if (decimalOf(basis, 'basis').abs().gt(level.div(10)))
    throw new BadInputError(
      `The --basis, ${basis}, is over a tenth of the index. It is the future's closing quotation less the index's close.`,
    );
  return level.plus(basis);
}

/**
 * Infers the end of the sampling window from a file that holds only that window, with or without
 * its first instant.
 */
function endShownBy(samples: readonly Timed[], minutes: number): string | undefined {
  const times = [...new Set(samples.map(({ time }) => time))]
    .filter((time) => time !== CLOSE)
    .sort();
  return times.length <= minutes + 1 ? times.at(-1)?.slice(0, 5) : undefined;
}

export const clockIn = (time: When | undefined): string | undefined =>
  time === undefined
    ? time
    : formatClock(typeof time === 'string' ? parseInstant(time, { on: 0 }) : instantOf(time));

/**
 * A file of bars has no row named "close". Its last bar gives the close, provided that it ends at
 * or after the stock market's close.
 */
function closingBar(samples: readonly Timed[], isEve: boolean): Timed[] {
  const last = samples.toSorted((a, b) => a.time.localeCompare(b.time)).at(-1);
  const isAtClose = last && last.time !== CLOSE && last.time >= (isEve ? '12:00' : '16:00');
  return isAtClose ? [{ ...last, time: CLOSE }] : [];
}

function quotationsAt(
  times: readonly string[],
  samples: readonly Timed[],
  name: string,
  read: (sample: Timed) => Decimal,
): Quotation[] {
  const byTime = new Map(
    groupBy(samples, ({ time }) => time).map((alike) => [alike[0].time, alike]),
  );
  const missing = times.filter((time) => !byTime.has(time));
  if (missing.length > 0) {
    const next = samples.find(({ time }) => time > (missing[0] ?? ''));
    const more = missing.length > 6 ? `, and ${missing.length - 6} more` : '';
    refuse(
      next?.place ?? name,
      `No sample is given for ${missing.slice(0, 6).join(', ')}${more}. The rule needs all ${times.length}.`,
    );
  }
  return times.map((time) =>
    (byTime.get(time) ?? [])
      .map((sample) => ({
        sample,
        value: atPlace(
          () => sample.place,
          () => read(sample),
        ),
      }))
      .reduce((first, again) =>
        first.value.eq(again.value)
          ? first
          : refuse(again.sample.place, `${time} was given before, with another value.`),
      ),
  );
}

/**
 * Looks for mistyped samples, which stand out from both neighbours. Refuses a large jump unless
 * `allowJumps` is set, and returns a note for every other jump.
 */
function jumpsIn(
  quotations: readonly Quotation[],
  factor: number,
  allowJumps: boolean | undefined,
): string[] {
  const values = quotations.map(({ value }) => value.toNumber());
  const median = values.toSorted((a, b) => a - b)[values.length >> 1] ?? 0;
  return quotations.flatMap(({ sample, value }, index) => {
    const around = Math.min(Math.max(index, 1), values.length - 2);
    const neighbours = values
      .slice(around - 1, around + 2)
      .filter((_, offset) => around - 1 + offset !== index);
    const distanceFrom = (other: number): number => Math.abs(value.toNumber() / other - 1) / factor;
    const jump = values.length < 3 ? 0 : Math.min(...neighbours.map(distanceFrom));
    const isFar = jump > JUMP.refused || distanceFrom(median) > FURTHEST_FROM_MEDIAN;
    const text = `The sample of ${sample.time}, ${value}, is far from its neighbours, ${neighbours.join(' and ')}.`;
    if (isFar && !allowJumps) refuse(sample.place, `${text} If it is right, give --allow-jumps.`);
    return isFar || jump > JUMP.remarked ? text : [];
  });
}

export const rounded = (
  value: Decimal,
  { places, rounding }: Pick<SettlementRule, 'places' | 'rounding'>,
): Decimal =>
  value.toDecimalPlaces(places, rounding === 'down' ? Decimal.ROUND_DOWN : Decimal.ROUND_HALF_UP);

/**
 * Rows at other times and on other days are passed over. Every sample that the rule wants must be
 * there.
 */
export function settlementOf(
  productOnDate: ProductOnDate,
  { name, areBars, ...prices }: Prices,
  { basis, ends, allowJumps }: Pricing,
  spansOf: SpansOf,
): Settlement {
  const { id, contract } = productOnDate;
  const rule = productOnDate.ruleIn(SETTLEMENT_RULES, 'settlement price');
  const all = timed(prices.samples);
  const shown =
    rule.method === 'last-minutes' && !rule.ends ? endShownBy(all, rule.minutes) : undefined;
  const { date, times, notes } = samplingOf(productOnDate, spansOf, clockIn(ends) ?? shown);
  const mayBeLater = rule.method === 'close' && rule.of === 'third Friday';
  const samples = ofDate(all, date, mayBeLater, `${id} ${contract.id}`);
  const isEve = productOnDate.rulebook.calendar.eveOn(contract.lastTradingDay) !== undefined;
  const closing =
    areBars && rule.method === 'index' && rule.withClose ? closingBar(samples, isEve) : [];

  const quotations = quotationsAt(times, [...samples, ...closing], name, (sample) =>
    quotationIn(sample, rule.method === 'periods', basis),
  );
  const jumps = jumpsIn(quotations, id === 'VHS' ? VOLATILITY_FACTOR : 1, allowJumps);
  const mean = sumOf(quotations.map(({ value }) => value)).div(quotations.length);
  const untraded = quotations.filter(({ sample }) => sample.value === undefined).length;
  const remarks = [
    untraded > 0 && `${untraded} of the periods had no trade, and took a fallback.`,
    all.length > samples.length &&
      `Passed over: ${plural(all.length - samples.length, 'row')} of other days.`,
    closing.length > 0 &&
      'Each bar is taken to be stamped at its end, and the last bar to give the close.',
  ].filter((remark) => remark !== false);
  return {
    price: plain(rounded(mean, rule)),
    samples: quotations.length,
    date,
    notes: [...notes, ...remarks, ...jumps],
  };
}
