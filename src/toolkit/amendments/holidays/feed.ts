import { BadInputError, messageOf } from '../../../core/base/errors.js';
import { groupBy } from '../../../core/base/group-by.js';
import { quote } from '../../../core/base/printable.js';
import type { Day } from '../../../core/base/time.js';
import { atPlace, refuse } from '../../files/place.js';
import type { TextFile } from '../../files/read-file.js';
import {
  dayWritten,
  holidaysFrom,
  type ListedDay,
  OBSERVANCE,
  requireHongKong,
} from './holiday.js';

/** An event's fields, by their iCal names in lower case. */
type FeedEvent = (field: string) => unknown;

interface Feed {
  /** What the sender wants done with the events. A file may hold several calendars. */
  readonly methods: readonly unknown[];
  readonly events: readonly FeedEvent[];
}

function jsonFeed({ name, text }: TextFile): Feed {
  let calendar: { method?: unknown; vevent?: unknown } | undefined;
  try {
    calendar = JSON.parse(text).vcalendar?.[0];
  } catch (error) {
    refuse(name, `Not valid JSON; the download may have been cut short. ${messageOf(error)}`);
  }
  const events = calendar?.vevent;
  if (!Array.isArray(events)) refuse(name, 'Expected a list of holidays at vcalendar[0].vevent.');
  return {
    methods: [calendar?.method].flat(),
    events: events.map((event) => (field) => [event?.[field]].flat()[0]),
  };
}

interface Property {
  readonly name: string;
  readonly value: string;
}

/** The second form of parameters is for a quotation mark that is never closed. */
const NAME_AND_PARAMETERS = /^([\w-]+)(?:;(?:"[^"]*"|[^:"])*|;[^:]*)?:/;

/** Undoes the escapes of RFC 5545, section 3.3.11. A line break becomes a space. */
const unescaped = (text: string): string =>
  text.replace(/\\([\\;,nN])/g, (_, mark: string) => (/n/i.test(mark) ? ' ' : mark));

/** Every value is read as text, and no parameter is used. */
const propertiesIn = (lines: readonly string[]): Property[] =>
  lines.flatMap((line) => {
    const [head, name] = NAME_AND_PARAMETERS.exec(line) ?? [];
    return head && name
      ? { name: name.toLowerCase(), value: unescaped(line.slice(head.length)) }
      : [];
  });

function icalEvent(text: string): FeedEvent {
  const own = text.replace(/END:VEVENT.*/is, '').replace(/BEGIN:VALARM.*?END:VALARM/gis, '');
  const properties = propertiesIn(own.split('\n'));
  return (field) => properties.find(({ name }) => name === field)?.value;
}

/** It reads a line at a time, since a strict parser rejects a whole file for one stray line. */
function icalFeed({ name, text }: TextFile): Feed {
  if (!/END:VCALENDAR/i.test(text))
    refuse(name, 'The calendar has no end; the download was cut short.');
  atPlace(
    () => name,
    () => requireHongKong(/^X-WR-CALNAME.*/im.exec(text)?.[0] ?? ''),
  );
  const unfolded = text.replace(/\n[ \t]/g, '');
  return {
    methods: propertiesIn(unfolded.match(/^METHOD[:;].*/gim) ?? []).map(({ value }) => value),
    events: unfolded
      .split(/BEGIN:VEVENT/i)
      .slice(1)
      .map(icalEvent),
  };
}

const textIn = (value: unknown): string => String(value ?? '').trim();

/** The key that all versions of an event share. One occurrence of a series has its own key. */
const identityOf = (event: FeedEvent): string =>
  JSON.stringify([textIn(event('uid')), textIn(event('recurrence-id'))]);

function sequenceOf(event: FeedEvent): number {
  const sequence = textIn(event('sequence')) || '0';
  if (/^[-+]?\d+$/.test(sequence)) return Number(sequence);
  throw new BadInputError(
    `Expected a whole number as the SEQUENCE of UID ${quote(textIn(event('uid')))}, not ${quote(sequence)}.`,
  );
}

/**
 * The events that a higher SEQUENCE replaces. Events of equal SEQUENCE are all kept, since some
 * files give every event the same UID.
 */
function supersededAmong(events: readonly FeedEvent[]): Set<FeedEvent> {
  const identified = events.filter((event) => textIn(event('uid')) !== '');
  const superseded = groupBy(identified, identityOf).flatMap((versions) => {
    if (versions.length === 1) return [];
    const highest = versions.map(sequenceOf).reduce((a, b) => Math.max(a, b));
    return versions.filter((version) => sequenceOf(version) < highest);
  });
  return new Set(superseded);
}

const dayIn = (value: unknown): Day => dayWritten(textIn(value));

function lengthOf(event: FeedEvent, first: Day): number {
  if (event('dtend') !== undefined) return dayIn(event('dtend')) - first;
  const duration = String(event('duration') ?? 'P1D').trim();
  const [, count, unit] = /^P(\d+)([DW])$/i.exec(duration) ?? [];
  if (unit) return Number(count) * (/w/i.test(unit) ? 7 : 1);
  throw new BadInputError(
    `Expected a duration in whole days, such as P3D, not ${quote(duration)}.`,
  );
}

function holidaysIn(event: FeedEvent, place: string): ListedDay[] {
  const name = event('summary');
  if (typeof name !== 'string') throw new BadInputError('It has no name (summary).');
  if (/^cancelled/i.test(String(event('status'))) || OBSERVANCE.test(String(event('description'))))
    return [];
  if (/^tentative/i.test(textIn(event('status'))))
    throw new BadInputError(
      `${quote(name)} is only tentative (STATUS:TENTATIVE). Confirm it or take it out.`,
    );
  if (event('rrule') ?? event('rdate'))
    throw new BadInputError(
      `${quote(name)} repeats, and only its first date would be read. Give each date an event of its own.`,
    );
  const first = dayIn(event('dtstart'));
  // An event's end is the day after its last, though some give a single day as its own end.
  return holidaysFrom(first, first + (lengthOf(event, first) || 1) - 1, { name, place });
}

/** Reads an iCal file, or the Government's 1823 feed as JSON. Any other file gives `undefined`. */
export function readHolidayFeed(file: TextFile): ListedDay[] | undefined {
  const isIcal = /^\s*BEGIN:VCALENDAR/i.test(file.text);
  if (!isIcal && !/^\s*\{\s*"vcalendar"/.test(file.text)) return undefined;
  const { methods, events } = isIcal ? icalFeed(file) : jsonFeed(file);
  if (methods.some((method) => /^cancel$/i.test(textIn(method))))
    refuse(file.name, 'The calendar cancels its events (METHOD:CANCEL), so it adds no holiday.');
  if (events.length === 0) refuse(file.name, 'The feed holds no holidays.');
  const superseded = atPlace(
    () => file.name,
    () => supersededAmong(events),
  );
  return events.flatMap((event, index) => {
    const place = `${file.name}, holiday ${index + 1}`;
    return superseded.has(event)
      ? []
      : atPlace(
          () => place,
          () => holidaysIn(event, place),
        );
  });
}
