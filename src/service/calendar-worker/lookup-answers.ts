import { z } from 'zod';
import { BadInputError, OutsideCoverageError } from '../../base/errors.js';
import {
  calendarDayOf,
  type Day,
  dayOf,
  formatDay,
  formatInstant,
  type Instant,
  sessionDayOf,
} from '../../base/time.js';
import { dayAsked, instantAsked } from '../../files/dates-asked.js';
import { parsed } from '../../files/schema-issue.js';
import { schedulesCsv, specialDaysCsv } from '../../lookups/exports/csv.js';
import { icalOf } from '../../lookups/exports/ical.js';
import { subjectOn } from '../../lookups/instruments.js';
import { productsNamed } from '../../lookups/product-info.js';
import type { ScheduleOptions } from '../../lookups/results.js';
import { inDoubt } from '../../orders/answers.js';
import { HttpError, orNotFound } from '../http/errors.js';
import {
  LOOKUP_OPERATIONS,
  type LookupId,
  MOST_BARS,
  MOST_SCHEDULES,
} from '../http/lookup-operations.js';
import { presentOf } from '../runtime.js';
import { Text } from './content.js';
import type { Question } from './jobs.js';
import type { Knowledge } from './knowledge.js';

const FEED_DAYS = { back: 30, ahead: 366 };

type Query<Id extends LookupId> = z.infer<z.ZodObject<(typeof LOOKUP_OPERATIONS)[Id]['query']>>;
type Answers = { readonly [Id in LookupId]: (query: Query<Id>) => unknown };

function answersTo(
  { id = '', ...params }: NonNullable<Question['params']>,
  knowledge: Knowledge,
): Answers {
  const { viewpoint, moment, setup } = knowledge;
  const { rulebook } = viewpoint;
  const { cautious, planning } = knowledge.outlooks;
  const now = presentOf(viewpoint);
  const date = (text: string | undefined): string => formatDay(dayAsked(text, now));
  const range = ({ from, to = from }: Query<'listTradingDays'>) =>
    [id, date(from), date(to)] as const;

  /** Why nothing can be said of the present session date, if that is the one asked about. */
  const faultAt = (at: Instant, { fairWeather }: ScheduleOptions): string | undefined =>
    moment.fault && !fairWeather && sessionDayOf(at) === sessionDayOf(now)
      ? `The states are unknown. ${moment.fault}`
      : undefined;

  function instant(query: Query<'getStatus'>): Instant {
    const at = instantAsked(query.at, now);
    const fault = faultAt(at, query);
    if (fault) throw new HttpError(503, fault);
    return at;
  }

  const edge =
    (name: 'nextOpen' | 'nextClose' | 'previousOpen' | 'previousClose') =>
    (query: Query<'getStatus'>) => {
      const at = instant(query);
      try {
        return { at: formatInstant(cautious[name](id, at, query).getTime()) };
      } catch (error) {
        if (!(error instanceof OutsideCoverageError)) throw error;
        planning[name](id, at, query);
        throw new HttpError(
          409,
          'A halt or a storm is in force with no known end. For the plan, add fairWeather=true.',
        );
      }
    };

  function ical(
    asked: readonly [string, string, string],
    options: ScheduleOptions,
    hasSessions: boolean,
  ): Text {
    const { product, contract } = subjectOn(rulebook, dayOf(asked[1]), id, options.contract);
    const text = icalOf({
      name: [product, contract].filter(Boolean).join(' '),
      schedules: hasSessions ? planning.schedules(...asked, options) : [],
      specialDays: planning.specialDays(...asked, options),
      madeAt: now,
      isDrill: setup.drillTitle !== undefined,
    });
    return new Text('text/calendar', text);
  }

  return {
    listProducts: ({ on, all }) => cautious.products(all ? 'all' : date(on)),
    getProduct: ({ on }) => productsNamed(rulebook, [id], dayAsked(on, now))[0],
    listContracts: (query) => planning.contracts(id, date(query.on), query),
    getFrontMonth: (query) => planning.frontMonth(id, instantAsked(query.at, now), query),
    getStatus: (query) => cautious.stateAt(id, instant(query), query),
    isOpen(query) {
      const at = instant(query);
      return { open: cautious.isOpen(id, at, query), at: formatInstant(at) };
    },
    checkOrder(query) {
      const at = instantAsked(query.at, now);
      const [answer, fault] = [cautious.checkOrder(query, at, query), faultAt(at, query)];
      return fault ? inDoubt(query.action, fault) : answer;
    },
    getNextOpen: edge('nextOpen'),
    getNextClose: edge('nextClose'),
    getPreviousOpen: edge('previousOpen'),
    getPreviousClose: edge('previousClose'),
    getSchedule: (query) => cautious.schedule(id, date(params.date), query),
    listSchedules(query) {
      const asked = range(query);
      const count = dayOf(asked[2]) - dayOf(asked[1]) + 1;
      if (count > MOST_SCHEDULES)
        throw new BadInputError(
          `That is ${count} dates, and the limit is ${MOST_SCHEDULES}. Ask for them in parts.`,
        );
      if (query.format === 'ics') return ical(asked, query, true);
      const schedules = cautious.schedules(...asked, query);
      return query.format === 'csv' ? new Text('text/csv', schedulesCsv(schedules)) : schedules;
    },
    listTradingDays: (query) => planning.tradingDays(...range(query), query),
    addTradingDays: (query) => ({
      date: planning.addTradingDays(id, date(query.date), query.n, query),
    }),
    listSpecialDays(query) {
      if (query.format === 'ics') return ical(range(query), query, false);
      const days = planning.specialDays(...range(query), query);
      return query.format === 'csv'
        ? new Text('text/csv', specialDaysCsv(rulebook.product(id).id, days))
        : days;
    },
    listBars(query) {
      const bars: object[] = [];
      for (const { start, end } of planning.bars(...range(query), query.minutes, query)) {
        if (bars.push({ start: formatInstant(+start), end: formatInstant(+end) }) > MOST_BARS)
          throw new BadInputError(
            `That is over the limit of ${MOST_BARS} bars. Ask for them in parts.`,
          );
      }
      return bars;
    },
    getCalendarFeed(query) {
      const { firstDay, lastDay } = rulebook.calendar;
      const covered = (day: Day): string => formatDay(Math.max(firstDay, Math.min(day, lastDay)));
      const today = calendarDayOf(now);
      return ical(
        [id, covered(today - FEED_DAYS.back), covered(today + FEED_DAYS.ahead)],
        query,
        query.sessions ?? true,
      );
    },
    parseSymbol: ({ on }) =>
      cautious.parseSymbol(params.symbol ?? '', on === undefined ? now : date(on)),
    formatSymbol: (query) => ({ symbol: cautious.formatSymbol(query) }),
  };
}

export function answerLookup(
  name: LookupId,
  { params = {}, query = {} }: Question,
  knowledge: Knowledge,
): unknown {
  const { id } = params;
  if (id !== undefined) orNotFound(() => knowledge.viewpoint.rulebook.product(id));
  const shape: z.ZodRawShape = LOOKUP_OPERATIONS[name].query;
  return answersTo(params, knowledge)[name](parsed(z.object(shape), query) as never);
}
