import { BadInputError } from '../../../../core/base/errors.js';
import { quote } from '../../../../core/base/printable.js';
import { DAY_MS, dayFrom, formatDay, type Instant } from '../../../../core/base/time.js';

const ZERO = 48;
const TIMESTAMP = /^\d{8}-([01]\d|2[0-3]):[0-5]\d:([0-5]\d|60)(\.\d{1,12})?$/;

/**
 * Reads FIX's timestamps, which are in UTC. A log has few dates, so each is checked once.
 */
export class Timestamps {
  private readonly midnights = new Map<number, Instant>();

  read(text: string | undefined, tag: number): Instant {
    if (text === undefined) throw new BadInputError(`It has no time (tag ${tag}).`);
    const digit = (index: number): number =>
      index < text.length ? text.charCodeAt(index) - ZERO : 0;
    const pair = (index: number): number => digit(index) * 10 + digit(index + 1);
    const midnight = TIMESTAMP.test(text)
      ? this.midnightOf(pair(0) * 1e6 + pair(2) * 1e4 + pair(4) * 100 + pair(6))
      : undefined;
    if (midnight === undefined)
      throw new BadInputError(
        `Expected a time such as 20190731-05:40:00.000 in tag ${tag}, not ${quote(text)}.`,
      );
    const seconds = pair(9) * 3600 + pair(12) * 60 + pair(15);
    return midnight + seconds * 1000 + pair(18) * 10 + digit(20);
  }

  private midnightOf(date: number): Instant | undefined {
    const known = this.midnights.get(date);
    if (known !== undefined) return known;
    const day = dayFrom(Math.floor(date / 1e4), Math.floor(date / 100) % 100, date % 100);
    if (formatDay(day).replaceAll('-', '') !== `${date}`) return undefined;
    this.midnights.set(date, day * DAY_MS);
    return day * DAY_MS;
  }
}
