import { z } from 'zod';
import { SIGNALS, WEATHER_RULES } from '../base/vocabulary.js';

const timesBySignal = z.partialRecord(z.enum(SIGNALS), z.number());

/** What an instance knows of the weather feed, from its own polls and from the others'. */
export const feedNewsSchema = z.object({
  /** When the feed last answered, or if it never has, when it was first asked. */
  at: z.number(),
  hasAnswered: z.boolean(),
  /** When a poll last showed each warning in force, and not in force. */
  seenOn: timesBySignal,
  seenOff: timesBySignal,
  /** For each warning, the time of the latest bulletin that had it in force. */
  issued: timesBySignal,
});

export type FeedNews = z.infer<typeof feedNewsSchema>;

/** What must be the same on every instance, if a takeover is to change nothing. */
const settingsSchema = z.object({
  weatherRules: z.enum(WEATHER_RULES),
  followsExchange: z.boolean().default(false),
  /** A digest of the rulebook with its amendments. */
  rulebook: z.string(),
});

export type Settings = z.infer<typeof settingsSchema>;

/** What each instance tells the others in every round. */
export const presenceSchema = z.object({
  id: z.string(),
  /** The least by which the instance's clock is ahead of the store's; `null` until measured. */
  skewMs: z.number().nullable(),
  isFit: z.boolean(),
  settings: settingsSchema,
  feed: feedNewsSchema.optional(),
  /** What this instance failed to put in the input log, in words, so that the leader can warn of it. */
  losses: z
    .object({ adapter: z.string().optional(), unplacedHalt: z.string().optional() })
    .optional(),
});

export type Presence = z.infer<typeof presenceSchema>;

/** An instance that has been silent for this long no longer counts. */
export const PRESENCE_MS = 3000;

/** What differs between two instances' settings, in words. */
export function differenceIn(own: Settings, other: Settings): string | undefined {
  if (own.weatherRules !== other.weatherRules)
    return `--weather-rules (${other.weatherRules}, and this one ${own.weatherRules})`;
  if (own.followsExchange !== other.followsExchange)
    return `--follow-exchange (${other.followsExchange ? 'on' : 'off'}, unlike this one)`;
  return own.rulebook === other.rulebook ? undefined : 'amendments or built-in rules';
}
