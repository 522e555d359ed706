import { BadInputError } from '../../../core/base/errors.js';
import { DAY_MS, type Instant } from '../../../core/base/time.js';
import { SPREADSHEET_SERIAL } from '../../../core/text/date-forms.js';
import { type DateOrder, orderShownBy, parseInstant } from '../../../core/text/read-dates.js';
import { unitIn } from '../../files/table/column-choices.js';
import { offsetIn, unreadZone } from '../../files/zones.js';

const WITH_SECONDS = /^(.*\d:\d\d):([0-5]\d(?:\.\d+)?)((?:Z|[-+]\d\d:\d\d)?)$/;

/** Five decimal places of a day are just under a second, and eight just under a millisecond. */
const PLACES = { forSeconds: 5, forMilliseconds: 8 };
const MOST_MINUTES_KEPT = 1000;

/** What a time's heading may have in brackets that is no other zone: a format, a unit, or UTC+8. */
const HARMLESS_UNIT =
  /^(?:[-ymdhsft:./ ]+|iso.*|(?:epoch|unix|milli).*|(?:hkt?|hong ?kong|asia\/\w+|sgt|singapore|beijing)(?: time)?|(?:香港|北京)(?:[時时][間间])?)$/i;

/** The offset that a heading gives its times. @throws BadInputError if it may give another zone. */
export function zoneOfHeading(heading: string): string | undefined {
  const [offset, unit] = [offsetIn(heading), unitIn(heading)];
  if (offset || !unit || HARMLESS_UNIT.test(unit.trim())) return offset;
  throw new BadInputError(unreadZone(heading, unit));
}

/** Reads a table's times. Thousands of orders share a minute, so each minute is read once. */
export class Times {
  private readonly minutes = new Map<string, Instant>();

  constructor(
    /** Whether the day or the month comes first, once that is known. */
    public order: DateOrder | undefined,
    /** Set for a workbook, whose counts of days are exact. */
    private readonly dayZero: number | undefined,
  ) {}

  /** Whether a time must wait for some other row to show the order of its day and month. */
  isAmbiguous(text: string): boolean {
    if (this.order || !/^\D*\d\d?\D/.test(text)) return false;
    const shown = orderShownBy(text);
    if (shown !== 'either') this.order = shown;
    return shown === 'either';
  }

  read(text: string, zone: string | undefined): Instant {
    if (/^1\d{12}$/.test(text)) return Number(text);
    if (SPREADSHEET_SERIAL.test(text)) return this.readSerial(text, zone);
    const [, start, seconds, offset] = WITH_SECONDS.exec(text) ?? [];
    if (start === undefined) return parseInstant(text, { order: this.order, zone });
    const minute = `${start}${offset}${zone}`;
    const at =
      this.minutes.get(minute) ?? parseInstant(`${start}:00${offset}`, { order: this.order, zone });
    if (this.minutes.size >= MOST_MINUTES_KEPT) this.minutes.clear();
    this.minutes.set(minute, at);
    // A fraction is cut and not rounded, so that no order is moved past a stop.
    return at + Math.floor(Number(seconds) * 1000 + 1e-6);
  }

  /** Other files are read to the minute, but in an order log a moment can decide a finding. */
  private readSerial(text: string, zone: string | undefined): Instant {
    const [days = '', fraction = ''] = text.split(/[.,]/);
    const isExact = fraction.length >= (this.dayZero === undefined ? PLACES.forMilliseconds : 1);
    if (!isExact && fraction.length < PLACES.forSeconds)
      throw new BadInputError(
        `The time ${text} is a spreadsheet's count of days, with too few decimal places to give the second.`,
      );
    const stepMs = isExact ? 1 : 1000;
    const sinceMidnightMs = Math.round((Number(`0.${fraction}`) * DAY_MS) / stepMs) * stepMs;
    return parseInstant(days, { zone }) + (this.dayZero ?? 0) * DAY_MS + sinceMidnightMs;
  }
}
