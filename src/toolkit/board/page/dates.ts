import { DAY_MS, type Day, formatDay } from '../../../core/base/time.js';

const WEEKDAY = new Intl.DateTimeFormat('en-US', { weekday: 'short', timeZone: 'UTC' });

/** The same text as `text/dates.ts` gives, without sending Luxon to the browser for it. */
export const formatWeekdayAndDay = (day: Day): string =>
  `${WEEKDAY.format(day * DAY_MS)} ${formatDay(day)}`;
