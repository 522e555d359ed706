import { createHash } from 'node:crypto';
import { ICalCalendar, type ICalEventData, ICalEventTransparency } from 'ical-generator';
import { printable } from '../../base/printable.js';
import { clockOf, DAY_MS, type Day, dayOf, type Instant } from '../../base/time.js';
import { SPECIAL_DAY_NAMES } from '../../text/phrases.js';
import type { Schedule, SpecialDay } from '../results.js';

const REFRESH_SECONDS = 3600;

/** RFC 5545 requires a calendar to have a component, so one with no event has its time zone. */
const ZONE = `BEGIN:VTIMEZONE
TZID:Asia/Hong_Kong
BEGIN:STANDARD
DTSTART:19800101T000000
TZOFFSETFROM:+0800
TZOFFSETTO:+0800
END:STANDARD
END:VTIMEZONE
`.replaceAll('\n', '\r\n');

export interface CalendarContent {
  /** The product, and the contract if it is about one. */
  readonly name: string;
  readonly schedules: readonly Schedule[];
  readonly specialDays: readonly SpecialDay[];
  readonly madeAt: Instant;
  readonly isDrill?: boolean;
  /** A number for each date's events, which must rise whenever they may have moved. */
  readonly sequenceOn: (day: Day) => number;
}

type Entry = ICalEventData & {
  readonly id: string;
  readonly summary: string;
  readonly description: string;
};

/** An id has no time in it, so a session that a storm moves is still the same event. */
function sessionEntries({ date, sessions, notes }: Schedule): Entry[] {
  const counts = new Map<string, number>();
  return sessions.flatMap(({ state, session, start, end }, index) => {
    if (state === 'pre-open') return [];
    const name = session ?? state;
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    const before = sessions[index - 1];
    const lines = [
      ...(before?.state === 'pre-open'
        ? [`Pre-open from ${clockOf(before.start)}, Hong Kong time`]
        : []),
      ...notes.map(({ text, basis }) => printable(`${text} [${basis}]`)),
    ];
    return {
      id: `${date}-${name}${count > 1 ? `-${count}` : ''}`,
      summary: `${name} session`,
      description: lines.join('\n'),
      start: new Date(start),
      end: new Date(end),
    };
  });
}

const specialEntry = ({ date, kind, reason, basis, hours }: SpecialDay): Entry => ({
  id: `${date}-special-day`,
  summary: `${SPECIAL_DAY_NAMES[kind].toLowerCase()} (${printable(reason)})`,
  description: `${hours.length > 0 ? `Trades ${hours.join(' ')}, Hong Kong time` : 'No trading'} [${basis}]`,
  allDay: true,
  start: new Date(dayOf(date) * DAY_MS),
  end: new Date((dayOf(date) + 1) * DAY_MS),
});

/** An event for each session, in UTC, and an all-day one for each special day. */
export function icalOf({
  name,
  schedules,
  specialDays,
  madeAt,
  isDrill,
  sequenceOn,
}: CalendarContent): string {
  const title = isDrill ? `DRILL ${name}` : name;
  const calendar = new ICalCalendar({
    name: `${title} ${schedules.length > 0 ? 'sessions' : 'special days'}`,
    prodId: '//hkfe-sessions//calendar//EN',
    ttl: REFRESH_SECONDS,
  });
  for (const entry of [...schedules.flatMap(sessionEntries), ...specialDays.map(specialEntry)]) {
    calendar.createEvent({
      ...entry,
      id: `${title.replaceAll(' ', '-')}-${entry.id}@hkfe-sessions`,
      summary: `${title} ${entry.summary}`,
      description: entry.description || null,
      sequence: sequenceOn(dayOf(entry.id.slice(0, 10))),
      stamp: new Date(madeAt),
      // Sessions must not make the calendar's owner show as busy.
      transparency: ICalEventTransparency.TRANSPARENT,
    });
  }
  const filler = calendar.length() === 0 ? ZONE : '';
  return `${calendar.toString().replace(/END:VCALENDAR$/, `${filler}$&`)}\r\n`;
}

/**
 * An ETag that ignores DTSTAMP, so that it is equal for feeds that differ only in when they were
 * made.
 */
export const etagOf = (ical: string): string =>
  `W/"${createHash('sha256')
    .update(ical.replace(/^DTSTAMP:.*$/gm, ''))
    .digest('base64url')
    .slice(0, 27)}"`;
