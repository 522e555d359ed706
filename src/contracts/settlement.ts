import { BadInputError } from '../base/errors.js';
import { calendarDayOf, formatClock, formatDay, MINUTE_MS } from '../base/time.js';
import { DATE_ORDERS, parseInstant, settleOrder } from '../files/dates.js';
import { atPlace, refuse } from '../files/place.js';
import { SETTLEMENT_RULES } from './data/settlement-rules.js';
import { type Amount, Decimal, decimalOf, plain, positive, sumOf } from './decimal.js';
import type { ProductOnDate } from './product-on-date.js';
import { CLOSE, type SpansOf, samplingOf } from './sampling.js';

export interface Sample {
  /** A Hong Kong time such as `09:35`, perhaps with its date, or `close`. */
  readonly time: string;
  readonly date?: string | undefined;
  /** The index. For PHS and PHH, the future's last trade in the period that ends then, if it had one. */
  readonly value?: Amount | undefined;
  /** For a period with no trade: the last best bid and offer, and failing those, the index at its end. */
  readonly bid?: Amount | undefined;
  readonly offer?: Amount | undefined;
  readonly index?: Amount | undefined;
  /** How a refusal names it. */
  readonly place?: string | undefined;
}

export interface Pricing {
  /** The future's closing quotation less the index's close, on the business day before. */
  readonly basis?: Amount | undefined;
  /** When the home market's continuous trading ends, in Hong Kong time. */
  readonly ends?: string | undefined;
}

export interface Settlement {
  readonly price: number;
  /** How many values it is the mean of. */
  readonly samples: number;
  readonly date: string;
  readonly notes: readonly string[];
}

interface Timed extends Sample {
  readonly place: string;
  /** Each date that it can be read as naming. */
  readonly dates: readonly string[];
}

export const isClose = (time: string): boolean =>
  /^(clos(e|ing)( ?(price|value|level))?|收市價?|收盤價?)$/i.test(time.trim());

function readingsOf(time: string): number[] {
  const settled = settleOrder([time]);
  return (settled ? [settled] : DATE_ORDERS).map((order) => parseInstant(time, { on: 0, order }));
}

/** A time between minutes keeps its seconds, and so is no sample. */
function timed(sample: Sample, index: number): Timed {
  const place = sample?.place ?? `Sample ${index + 1}`;
  if (typeof sample?.time !== 'string') refuse(place, 'The time is missing.');
  const closes = isClose(sample.time);
  // The date is known beforehand, so day first and month first can both be tried.
  const [at = 0, ...others] = atPlace(
    () => place,
    () => readingsOf(`${sample.date ?? ''} ${closes ? '12:00' : sample.time}`),
  );
  const days = [at, ...others].map(calendarDayOf).filter((day) => day > 1);
  const time = formatClock(at) + (at % MINUTE_MS === 0 ? '' : `:${at % MINUTE_MS}`);
  return { ...sample, place, time: closes ? CLOSE : time, dates: days.map(formatDay) };
}

function quotationIn(
  { value, bid, offer, index }: Sample,
  isPeriod: boolean,
  basis: Amount | undefined,
): Decimal {
  if (value !== undefined) return positive(value, 'value');
  if (!isPeriod) throw new BadInputError('The value is missing.');
  if (bid !== undefined && offer !== undefined)
    return positive(bid, 'bid').plus(positive(offer, 'offer')).div(2);
  if (index === undefined)
    throw new BadInputError('A period with no trade needs its bid and offer, or else the index.');
  if (basis === undefined)
    throw new BadInputError(
      "This period falls back on the index, so give the previous business day's --basis.",
    );
  return positive(index, 'index').plus(decimalOf(basis, 'basis'));
}

/** With no end given, a file that holds just the window, with or without its first instant, shows where it ends. */
function endShownBy(samples: readonly Timed[], minutes: number): string | undefined {
  const times = [...new Set(samples.map(({ time }) => time))]
    .filter((time) => time !== CLOSE)
    .sort();
  return times.length <= minutes + 1 ? times.at(-1)?.slice(0, 5) : undefined;
}

export const clockIn = (time: string | undefined): string | undefined =>
  time === undefined ? time : formatClock(parseInstant(time, { on: 0 }));

/** Rows at other times are passed over. Every sample that the rule wants must be there. */
export function settlementOf(
  productOnDate: ProductOnDate,
  given: readonly Sample[],
  { basis, ends }: Pricing,
  spansOf: SpansOf,
  name = 'The samples',
): Settlement {
  const rule = productOnDate.ruleIn(SETTLEMENT_RULES, 'settlement price');
  const samples = given.map(timed);
  const shown =
    rule.method === 'last-minutes' && !rule.ends ? endShownBy(samples, rule.minutes) : undefined;
  const { date, times, places, rounding, notes } = samplingOf(
    productOnDate,
    spansOf,
    clockIn(ends) ?? shown,
  );
  // After an unexpected closure, MSCI publishes the level on a later day.
  const mayBeLater = rule.method === 'close' && rule.of === 'third Friday';
  const fits = (other: string) => other === date || (mayBeLater && other > date);
  const stray = samples.find(({ dates }) => dates.length > 0 && !dates.some(fits));
  if (stray)
    refuse(
      stray.place,
      `This is of another day. ${productOnDate.id} ${productOnDate.contract.id} is priced on ${date}.`,
    );

  const missing = times.filter((time) => !samples.some((sample) => sample.time === time));
  if (missing.length > 0) {
    const next = samples.find(({ time }) => time > (missing[0] ?? ''));
    const more = missing.length > 6 ? `, and ${missing.length - 6} more` : '';
    refuse(
      next?.place ?? name,
      `No sample is given for ${missing.slice(0, 6).join(', ')}${more}. The rule needs all ${times.length}.`,
    );
  }
  const values = times.map(
    (time) =>
      samples
        .filter((sample) => sample.time === time)
        .map((sample) => ({
          ...sample,
          read: atPlace(
            () => sample.place,
            () => quotationIn(sample, rule.method === 'periods', basis),
          ),
        }))
        .reduce((first, again) =>
          first.read.eq(again.read)
            ? first
            : refuse(again.place, `${time} was given before, with another value.`),
        ).read,
  );
  const mode = rounding === 'down' ? Decimal.ROUND_DOWN : Decimal.ROUND_HALF_UP;
  const price = plain(sumOf(values).div(values.length).toDecimalPlaces(places, mode));
  const untraded = times.filter((time) =>
    samples.some((sample) => sample.time === time && sample.value === undefined),
  );
  const fallbacks =
    untraded.length > 0
      ? [`${untraded.length} of the periods had no trade, and took a fallback.`]
      : [];
  return { price, samples: values.length, date, notes: [...notes, ...fallbacks] };
}
