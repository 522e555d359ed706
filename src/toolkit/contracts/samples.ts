import { BadInputError } from '../../core/base/errors.js';
import { calendarDayOf, formatDay, formatInstant } from '../../core/base/time.js';
import { dayIn, instantOf, type OnDate, type When } from '../../core/lookups/arguments.js';
import {
  DATE_ORDERS,
  type DateOrder,
  parseInstant,
  settleOrder,
} from '../../core/text/read-dates.js';
import { joinedTime } from '../files/dates-in-text.js';
import { atPlace, refuse } from '../files/place.js';
import { isClose } from './book-files/prices-file.js';
import type { Amount } from './decimal.js';
import { read } from './parameters.js';
import { CLOSE } from './sampling.js';

export interface Sample {
  /** A Hong Kong time such as `09:35`, perhaps with its date, or an instant, or `close`. */
  readonly time: When;
  readonly date?: OnDate | undefined;
  /**
   * The index. For an option on futures, the future's last trade in the period that ends then, if
   * it had one.
   */
  readonly value?: Amount | undefined;
  /** For a period with no trade, give the last best bid and offer, or else the index at its end. */
  readonly bid?: Amount | undefined;
  readonly offer?: Amount | undefined;
  readonly index?: Amount | undefined;
  /** The name by which an error refers to this sample. */
  readonly place?: string | undefined;
}

export interface Timed extends Sample {
  /** As the rules write it: `09:35`, `15:55:05` or `close`. */
  readonly time: string;
  readonly place: string;
  /** Each date that the sample's time can be read as, with the day or the month first. */
  readonly dates: readonly string[];
}

function textOfTime({ time, date }: Sample): { text: string; closes: boolean } {
  if (time === undefined) throw new BadInputError('The time is missing.');
  if (typeof time !== 'string') return { text: formatInstant(instantOf(time)), closes: false };
  const day = typeof date === 'string' || date === undefined ? date : formatDay(dayIn(date));
  const clock = isClose(time) ? '12:00' : time;
  return { text: day ? joinedTime([day, clock]) : clock, closes: isClose(time) };
}

/**
 * Parses the samples' times. If no row shows whether the day or the month comes first, both
 * readings are kept, since the pricing date is known and will decide.
 */
export function timed(given: readonly Sample[]): Timed[] {
  const samples = Array.from(given, (one, index) => {
    const place = typeof one?.place === 'string' ? one.place : `Sample ${index + 1}`;
    return atPlace(
      () => place,
      () => {
        const sample = read(one, ['time', 'date', 'value', 'bid', 'offer', 'index']);
        return { ...sample, ...textOfTime(sample), place };
      },
    );
  });
  const settled = settleOrder(samples.map(({ text }) => text));
  const orders: readonly DateOrder[] = settled ? [settled] : DATE_ORDERS;
  return samples.map(({ text, closes, ...sample }) => {
    const readings = atPlace(
      () => sample.place,
      () => orders.map((order) => parseInstant(text, { on: 0, order })),
    );
    const days = new Set(readings.map(calendarDayOf).filter((day) => day > 1));
    // A time with a fraction of a second keeps the fraction, so it matches no sampling time.
    const clock = formatInstant(readings[0] ?? 0)
      .slice(11, -6)
      .replace(/:00$/, '');
    return { ...sample, time: closes ? CLOSE : clock, dates: [...days].map(formatDay) };
  });
}

/**
 * The samples of the pricing date, from a file that may cover several days. After an unexpected
 * closure MSCI publishes its level on a later day. `mayBeLater` accepts a later day if it is the
 * only day in the file.
 */
export function ofDate(
  samples: readonly Timed[],
  date: string,
  mayBeLater: boolean,
  about: string,
): Timed[] {
  const dated = samples.filter(({ dates }) => dates.length > 0);
  const own = dated.filter(({ dates }) => dates.includes(date));
  const isOneLaterDay =
    new Set(dated.map(({ dates }) => dates.join())).size === 1 &&
    dated.every(({ dates }) => dates.some((other) => other > date));
  const stray = dated.find(({ dates }) => !dates.includes(date));
  if (!stray || (mayBeLater && isOneLaterDay)) return [...samples];
  // In a file of several days, a row with no date could belong to any of them.
  if (own.length === 0 || dated.length < samples.length)
    refuse(stray.place, `This is of another day. ${about} is priced on ${date}.`);
  return own;
}
