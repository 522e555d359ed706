import { z } from 'zod';
import { BadInputError, OutsideCoverageError } from '../../base/errors.js';
import { calendarDayOf, dayOf, formatDay, formatInstant } from '../../base/time.js';
import { timestamp } from '../../protocol/message.js';
import { HttpError, named, TextAnswer, yesOrNo } from '../../protocol/operation.js';
import { namedOn } from '../../rulebook/naming.js';
import type { ScheduleOptions } from '../arguments.js';
import { schedulesCsv, sessionsCsv, specialDaysCsv } from '../exports/csv.js';
import { etagOf, icalOf } from '../exports/ical.js';
import { sequencesUnder } from '../exports/sequences.js';
import { titleOf } from '../instruments.js';
import { scheduleSchema, specialDaySchema } from '../results.js';
import { type SessionRow, sessionRowSchema } from '../session-rows.js';
import {
  atInstant,
  type CalendarContext,
  contract,
  date,
  dateAsked,
  lookupsOver,
  vouchedInstant,
  weather,
} from './declaration.js';

const MOST_SCHEDULES = 400;
const MOST_BARS = 50_000;
const FEED_DAYS = { back: 30, ahead: 366 };

const lookup = lookupsOver<CalendarContext>();

const MOST_SESSIONS = 20_000;

const wholeNumber = (name: string) =>
  z.coerce.number({ error: `"${name}" must be given as a whole number.` }).int();

const inRange = z.object({
  from: date('The first session date'),
  to: z.string().optional().describe('The last session date; the first by default'),
  contract,
  ...weather,
});
const inRangeToExport = inRange.extend({ format: z.enum(['json', 'csv', 'ics']).optional() });

type Range = readonly [id: string, from: string, to: string];

const rangeIn = (
  { id, from, to = from }: z.infer<typeof inRange> & { id: string },
  context: CalendarContext,
): Range => [id, dateAsked(from, context), dateAsked(to, context)];

function ical(
  range: Range,
  options: ScheduleOptions & { sessions: boolean },
  { rulebook, planning, now, isDrill, log }: CalendarContext,
): TextAnswer {
  const [id, from] = range;
  const text = icalOf({
    name: titleOf(namedOn(rulebook, dayOf(from), id, options)),
    schedules: options.sessions ? planning.schedules(...range, options) : [],
    specialDays: planning.specialDays(...range, options),
    madeAt: now,
    isDrill,
    sequenceOn: sequencesUnder(log, rulebook.productOrClass(id)),
  });
  return new TextAnswer('text/calendar', text, 200, etagOf(text));
}

const moment = named('Moment', z.object({ at: timestamp }));

const edge = (
  name: 'nextOpen' | 'nextClose' | 'previousOpen' | 'previousClose',
  route: `get /v1/${'next' | 'previous'}-${'open' | 'close'}/{id}`,
  summary: string,
) =>
  lookup({
    route,
    summary,
    query: atInstant,
    returns: moment,
    refusals: [400, 404, 503, 409],
    answer(asked, context) {
      const at = vouchedInstant(asked, context);
      try {
        return { at: formatInstant(context.cautious[name](asked.id, at, asked).getTime()) };
      } catch (error) {
        if (!(error instanceof OutsideCoverageError)) throw error;
        // If the calendar itself has run out, this throws too. Otherwise a halt or a storm is why.
        context.planning[name](asked.id, at, asked);
        throw new HttpError(
          409,
          'A halt or a storm is in force with no known end. For the plan, add fairWeather=true.',
        );
      }
    },
  });

/** The look-ups of sessions and days, by operation id. */
export const CALENDAR_LOOKUPS = {
  getNextOpen: edge('nextOpen', 'get /v1/next-open/{id}', 'The next start of matching'),
  getNextClose: edge('nextClose', 'get /v1/next-close/{id}', 'The next end of matching'),
  getPreviousOpen: edge('previousOpen', 'get /v1/previous-open/{id}', 'The last start of matching'),
  getPreviousClose: edge(
    'previousClose',
    'get /v1/previous-close/{id}',
    'The last end of matching',
  ),

  getSchedule: lookup({
    route: 'get /v1/schedule/{id}/{date}',
    summary: "A session date's sessions, under the inputs so far",
    query: z.object({ contract, ...weather }),
    returns: scheduleSchema,
    answer: (asked, context) =>
      context.cautious.schedule(asked.id, dateAsked(asked.date, context), asked),
  }),

  listSchedules: lookup({
    route: 'get /v1/schedule/{id}',
    summary: `The schedule of each date, up to ${MOST_SCHEDULES}`,
    query: inRangeToExport,
    returns: z.array(scheduleSchema),
    exports: ['text/csv', 'text/calendar'],
    answer(asked, context) {
      const range = rangeIn(asked, context);
      const [, from, to] = range;
      const count = dayOf(to) - dayOf(from) + 1;
      if (count > MOST_SCHEDULES)
        throw new BadInputError(
          `That is ${count} dates, and the limit is ${MOST_SCHEDULES}. Ask for them in parts.`,
        );
      if (asked.format === 'ics') return ical(range, { ...asked, sessions: true }, context);
      const schedules = context.cautious.schedules(...range, asked);
      return asked.format === 'csv'
        ? new TextAnswer('text/csv', schedulesCsv(schedules))
        : schedules;
    },
  }),

  listSessions: lookup({
    route: 'get /v1/sessions',
    summary: `A row for each session that traded, up to ${MOST_SESSIONS}`,
    query: inRange.omit({ contract: true }).extend({
      products: z.string().optional().describe('Ids with commas between; every product by default'),
      format: z.enum(['json', 'csv']).optional(),
    }),
    returns: z.array(named('SessionRow', sessionRowSchema)),
    exports: ['text/csv'],
    answer({ products, from, to = from, format, ...options }, context) {
      const range = [dateAsked(from, context), dateAsked(to, context)] as const;
      const rows: SessionRow[] = [];
      for (const row of context.cautious.sessions(products?.split(','), ...range, options)) {
        if (rows.length === MOST_SESSIONS)
          throw new BadInputError(
            `That is over the limit of ${MOST_SESSIONS} sessions. Ask for them in parts, or run "hkfe sessions".`,
          );
        rows.push(row);
      }
      return format === 'csv' ? new TextAnswer('text/csv', [...sessionsCsv(rows)].join('')) : rows;
    },
  }),

  listTradingDays: lookup({
    route: 'get /v1/trading-days/{id}',
    summary: 'The dates with any trading',
    query: inRange,
    returns: z.array(named('TradingDate', z.iso.date())),
    answer: (asked, context) => context.planning.tradingDays(...rangeIn(asked, context), asked),
  }),

  addTradingDays: lookup({
    route: 'get /v1/add-trading-days/{id}',
    summary: 'The date `n` trading days later, or earlier',
    query: z.object({
      date: date('The date to count from'),
      n: wholeNumber('n'),
      contract,
      ...weather,
    }),
    returns: named('TradingDay', z.object({ date: z.iso.date() })),
    answer(asked, context) {
      const from = dateAsked(asked.date, context);
      return { date: context.planning.addTradingDays(asked.id, from, asked.n, asked) };
    },
  }),

  listSpecialDays: lookup({
    route: 'get /v1/special-days/{id}',
    summary: 'Each closed or shortened weekday',
    query: inRangeToExport,
    returns: z.array(specialDaySchema),
    exports: ['text/csv', 'text/calendar'],
    answer(asked, context) {
      const range = rangeIn(asked, context);
      if (asked.format === 'ics') return ical(range, { ...asked, sessions: false }, context);
      const days = context.planning.specialDays(...range, asked);
      if (asked.format !== 'csv') return days;
      return new TextAnswer(
        'text/csv',
        specialDaysCsv(context.rulebook.productOrClass(asked.id).id, days),
      );
    },
  }),

  listBars: lookup({
    route: 'get /v1/bars/{id}',
    summary: `Bars that know the breaks, up to ${MOST_BARS}`,
    query: inRange.extend({ minutes: wholeNumber('minutes') }),
    returns: z.array(named('Bar', z.object({ start: timestamp, end: timestamp }))),
    answer(asked, context) {
      const bars: { start: string; end: string }[] = [];
      for (const bar of context.planning.bars(...rangeIn(asked, context), asked.minutes, asked)) {
        if (bars.length === MOST_BARS)
          throw new BadInputError(
            `That is over the limit of ${MOST_BARS} bars. Ask for them in parts.`,
          );
        bars.push({ start: formatInstant(+bar.start), end: formatInstant(+bar.end) });
      }
      return bars;
    },
  }),

  getCalendarFeed: lookup({
    route: 'get /v1/calendar/{id}.ics',
    summary: 'An iCal subscription: the last 30 days and the coming year',
    query: z.object({ sessions: yesOrNo('False leaves only the special days'), ...weather }),
    returns: 'text/calendar',
    answer({ id, sessions = true, ...options }, context) {
      const { firstDay, lastDay } = context.rulebook.calendar;
      const today = calendarDayOf(context.now);
      const covered = (days: number): string =>
        formatDay(Math.max(firstDay, Math.min(today + days, lastDay)));
      const range = [id, covered(-FEED_DAYS.back), covered(FEED_DAYS.ahead)] as const;
      return ical(range, { ...options, sessions }, context);
    },
  }),
};
