import { BadInputError, messageOf } from '../../base/errors.js';
import { quote } from '../../base/printable.js';
import type { Day } from '../../base/time.js';
import { atPlace, refuse } from '../place.js';
import type { TextFile } from '../read-file.js';
import { dayWritten, type Holiday, holidaysFrom, OBSERVANCE, requireHongKong } from './holiday.js';

/** An event's fields, by their iCal names in lower case. */
type FeedEvent = (field: string) => unknown;

function jsonEvents({ name, text }: TextFile): FeedEvent[] {
  let events: unknown;
  try {
    events = JSON.parse(text).vcalendar?.[0]?.vevent;
  } catch (error) {
    refuse(name, `Not valid JSON; the download may have been cut short. ${messageOf(error)}`);
  }
  if (!Array.isArray(events)) refuse(name, 'Expected a list of holidays at vcalendar[0].vevent.');
  return events.map((event) => (field) => [event?.[field]].flat()[0]);
}

function icalEvents({ name, text }: TextFile): FeedEvent[] {
  if (!/END:VCALENDAR/i.test(text))
    refuse(name, 'The calendar has no end; the download was cut short.');
  atPlace(
    () => name,
    () => requireHongKong(/^X-WR-CALNAME.*/im.exec(text)?.[0] ?? ''),
  );
  return text
    .replace(/\n[ \t]/g, '')
    .split(/BEGIN:VEVENT/i)
    .slice(1)
    .map((event) => event.replace(/END:VEVENT.*/is, '').replace(/BEGIN:VALARM.*?END:VALARM/gis, ''))
    .map(
      (event) => (field) =>
        new RegExp(`^${field}(?:;(?:"[^"]*"|[^:\\n])*)?:(.*)$`, 'im')
          .exec(event)?.[1]
          ?.replace(/\\([,;\\nN])/g, (_, mark) => (/n/i.test(mark) ? ' ' : mark)),
    );
}

const dayIn = (value: unknown): Day => dayWritten(String(value ?? '').trim());

function lengthOf(event: FeedEvent, first: Day): number {
  if (event('dtend') !== undefined) return dayIn(event('dtend')) - first;
  const duration = String(event('duration') ?? 'P1D').trim();
  const [, count, unit] = /^P(\d+)([DW])$/i.exec(duration) ?? [];
  if (unit) return Number(count) * (/w/i.test(unit) ? 7 : 1);
  throw new BadInputError(
    `Expected a duration in whole days, such as P3D, not ${quote(duration)}.`,
  );
}

function holidaysIn(event: FeedEvent): Holiday[] {
  const name = event('summary');
  if (typeof name !== 'string') throw new BadInputError('It has no name (summary).');
  if (/^cancelled/i.test(String(event('status'))) || OBSERVANCE.test(String(event('description'))))
    return [];
  if (event('rrule') ?? event('rdate'))
    throw new BadInputError(
      `${quote(name)} repeats, and only its first date would be read. Give each date an event of its own.`,
    );
  const first = dayIn(event('dtstart'));
  // An event's end is the day after its last, though some give a single day as its own end.
  return holidaysFrom(first, first + (lengthOf(event, first) || 1) - 1, name);
}

/** Reads an iCal file, or the Government's 1823 feed as JSON. Any other file gives `undefined`. */
export function readHolidayFeed(file: TextFile): Holiday[] | undefined {
  const isIcal = /^\s*BEGIN:VCALENDAR/i.test(file.text);
  if (!isIcal && !/^\s*\{\s*"vcalendar"/.test(file.text)) return undefined;
  const events = isIcal ? icalEvents(file) : jsonEvents(file);
  if (events.length === 0) refuse(file.name, 'The feed holds no holidays.');
  return events.flatMap((event, index) =>
    atPlace(
      () => `${file.name}, holiday ${index + 1}`,
      () => holidaysIn(event),
    ),
  );
}
