import { z } from 'zod';
import { formatDay, type Instant, sessionDayOf } from '../../base/time.js';
import { WEATHER_RULES } from '../../base/vocabulary.js';
import type { InputLog } from '../../engine/inputs/log.js';
import { HttpError, type Operation, type TextAnswer, yesOrNo } from '../../protocol/operation.js';
import type { Rulebook } from '../../rulebook/rulebook.js';
import { dayAsked, instantAsked } from '../../text/dates-asked.js';
import type { WeatherOptions } from '../arguments.js';
import type { Lookups } from '../lookups.js';
import type { StatusLookups } from '../status-lookups.js';

/** The service's time and health when it is asked a question. */
export interface Moment {
  readonly now: Instant;
  /** Why the service cannot vouch for the present, if it cannot. */
  readonly fault: string | undefined;
}

/** What a service knows without its calendar. */
export interface StatusContext extends Moment {
  /** Look-ups which assume that a halt or a warning with no known end lasts for ever. */
  readonly cautious: StatusLookups;
}

export interface CalendarContext extends StatusContext {
  readonly rulebook: Rulebook;
  readonly isDrill: boolean;
  /** The inputs that the service holds. */
  readonly log: InputLog;
  readonly cautious: Lookups;
  /**
   * Look-ups which assume that a halt or a warning with no known end stops after today, or after
   * its own date if that is later. Otherwise it would empty the rest of the calendar.
   */
  readonly planning: Lookups;
}

/** A route's path parameters, such as `{id}`, as an object type. */
type ParamsOf<Route> = Route extends `${string}{${infer Name}}${infer Rest}`
  ? Record<Name, string> & ParamsOf<Rest>
  : unknown;

/** One look-up: its route, its query, its result, and the function from one to the other. */
interface Declaration<Route, Query extends z.ZodObject, Result, Context>
  extends Omit<Operation, 'route'> {
  readonly route: Route;
  readonly query: Query;
  readonly returns: z.ZodType<Result> | 'text/calendar';
  answer(asked: z.infer<Query> & ParamsOf<Route>, context: Context): NoInfer<Result> | TextAnswer;
}

export interface Lookup<Context> extends Operation {
  readonly query: z.ZodObject;
  /** `asked` is the parsed query, together with the path parameters. */
  answer(asked: object, context: Context): unknown;
}

/**
 * Returns a function for declaring look-ups, so that the compiler checks each `answer` against its
 * query and its result.
 */
export const lookupsOver =
  <Context>() =>
  <const Route extends Operation['route'], Query extends z.ZodObject, Result>(
    declared: Declaration<Route, Query, Result, Context>,
  ): Lookup<Context> => ({
    refusals: declared.route.includes('{id}') ? [400, 404, 503] : [400, 503],
    ...declared,
  });

// What many queries have in common.

export const date = (what: string) =>
  z
    .string()
    .optional()
    .describe(`${what}: YYYY-MM-DD, or today (the default), tomorrow or yesterday`);

export const at = z
  .string()
  // A plus sign that was not escaped arrives as a space.
  .overwrite((text) => text.replace(/(T[\d:.]+) (\d\d:?\d\d)$/, '$1+$2'))
  .optional()
  .describe('Now by default; Hong Kong time unless it has an offset');

export const weather = {
  weatherRules: z.enum(WEATHER_RULES).optional().describe("The service's own by default"),
  fairWeather: yesOrNo('The plan, without storms or overrides'),
};

export const contract = z.string().optional().describe('One contract, such as 2026-12');

export const atInstant = z.object({ at, contract, ...weather });

export const dateAsked = (text: string | undefined, { now }: StatusContext): string =>
  formatDay(dayAsked(text, now));

/**
 * Why the service cannot answer for an instant, if it cannot. A fault affects only the present
 * session date, and never a question about fair weather.
 */
export const faultAt = (
  instant: Instant,
  { fairWeather }: WeatherOptions,
  { now, fault }: StatusContext,
): string | undefined =>
  fault && !fairWeather && sessionDayOf(instant) === sessionDayOf(now)
    ? `The states are unknown. ${fault}`
    : undefined;

/** The instant that a query asks about. @throws HttpError if the service cannot vouch for it. */
export function vouchedInstant(asked: z.infer<typeof atInstant>, context: StatusContext): Instant {
  const instant = instantAsked(asked.at, context.now);
  const fault = faultAt(instant, asked, context);
  if (fault) throw new HttpError(503, fault);
  return instant;
}
