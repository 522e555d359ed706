import { DAY_MS } from '../../../core/base/time.js';

/** What a cell's number format shows of a count of days. */
export type TimeShown = 'date' | 'clock' | 'both' | undefined;

const within = (id: number, ...ranges: readonly (readonly [number, number])[]): boolean =>
  ranges.some(([from, to]) => id >= from && id <= to);

/** The formats that need no definition: ECMA-376 part 1, 18.8.30, with those of East Asia. */
function shownByBuiltIn(id: number): TimeShown {
  if (id === 22) return 'both';
  if (within(id, [18, 21], [32, 35], [45, 47], [55, 56])) return 'clock';
  return within(id, [14, 17], [27, 31], [36, 36], [50, 54], [57, 58]) ? 'date' : undefined;
}

export function timeShownBy(id: number, code: string | undefined): TimeShown {
  if (code === undefined) return shownByBuiltIn(id);
  // Quoted text, escaped characters, colours and locales may hold any letter.
  const letters = code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|e[-+]|am\/pm/gi, '');
  const hasClock = /[hs]/i.test(letters);
  if (/[yd]/i.test(letters)) return hasClock ? 'both' : 'date';
  return hasClock ? 'clock' : /m/i.test(letters) ? 'date' : undefined;
}

/** A spreadsheet's times have no zone, so they are worked out as if in UTC. */
const DAY_ZERO = Date.UTC(1899, 11, 30);
/** How much later day zero is in a workbook that counts from 1904. */
export const DAYS_TO_1904 = 1462;

/** A count of days as text, to the millisecond. Midnight is left out unless the format shows it. */
export function timeText(days: number, shown: TimeShown, dayZero: number): string {
  const date = new Date(DAY_ZERO + Math.round((days + dayZero) * DAY_MS));
  if (Number.isNaN(date.getTime())) return `${days}`;
  const text = date.toISOString();
  const [day, clock] = [text.slice(0, 10), text.slice(11, 23).replace(/\.000$/, '')];
  if (days < 1 || day < '1905') return clock;
  return clock === '00:00:00' && shown === 'date' ? day : `${day} ${clock}`;
}

/** The same, for a cell that holds ISO 8601 text. An offset is kept. */
export function isoText(iso: string, shown: TimeShown): string {
  const text = iso
    .replace('T', ' ')
    .replace(/\.0+(?!\d)/, '')
    .replace(/^(1899|190[0-4])\S+ /, '');
  return shown === 'date' ? text.replace(/ 00:00:00Z?$/, '') : text.trim();
}

/** A formula's result can have binary noise past the fifteen digits that a spreadsheet shows. */
export const numberText = (value: number): string => `${Number(value.toPrecision(15))}`;

/** Text as a cell of a tab-separated line. */
export function plainCellText(written: string): string {
  const text = written
    .replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)))
    .replace(/[\t\r\n]+/g, ' ');
  return text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text;
}
