import type { Instant } from './time.js';

export const STATES = ['closed', 'pre-open', 'day', 'lunch', 'after-hours', 'suspended'] as const;
export type State = (typeof STATES)[number];

/** `day` is a day session with no lunch break; `special` is one that an operator added. */
export const SESSION_NAMES = ['morning', 'afternoon', 'day', 'after-hours', 'special'] as const;
export type SessionName = (typeof SESSION_NAMES)[number];

export const SIGNALS = ['typhoon', 'extreme-conditions', 'black-rain'] as const;
export type Signal = (typeof SIGNALS)[number];

export const SIGNAL_NAMES: Readonly<Record<Signal, string>> = {
  typhoon: 'Typhoon No. 8 or above',
  'extreme-conditions': 'Extreme Conditions',
  'black-rain': 'Black Rainstorm',
};

/** One unbroken spell of a warning. While it is still in force, `until` is infinite. */
export interface Episode {
  readonly signal: Signal;
  readonly from: Instant;
  readonly until: Instant;
}

/** Advice from the weather feed, which changes no state. */
export const ADVISORIES = ['typhoon-8-expected', 'extreme-conditions-mentioned'] as const;
export type Advisory = (typeof ADVISORIES)[number];

export const OVERRIDE_ACTIONS = ['halt', 'resume', 'close', 'open'] as const;
export type OverrideAction = (typeof OVERRIDE_ACTIONS)[number];

/** What the Exchange's own feed can say of a market. */
export const STATUSES = [
  'open',
  'pre-opening',
  'pre-open-allocation',
  'open-allocation',
  'cancel-only',
  'closed',
  'halted',
] as const;
export type ExchangeStatus = (typeof STATUSES)[number];

/** The reported halts that can end by themselves. Any other lasts until something lifts it. */
export type HaltKind = 'pause' | 'after-hours';

/**
 * The `omdLevel` of the Exchange's message that ends its business day, and with it every report.
 */
export const END_OF_DAY_LEVEL = 99;

export const REASONS = ['schedule', ...SIGNALS, 'override', 'correction'] as const;
export type Reason = (typeof REASONS)[number];

/** The `rule.id` of a state that no clause brought about. */
export const TIMETABLE_RULE = 'timetable';

export const WEATHER_RULES = ['auto', 'suspend', 'trade-through'] as const;
export type WeatherRules = (typeof WEATHER_RULES)[number];

export const isMatching = (state: State): boolean => state === 'day' || state === 'after-hours';

/** Whether a state is a pre-open or a session. The phase then decides which orders are taken. */
export const isInSession = (state: State): boolean => state === 'pre-open' || isMatching(state);

/** A new limit order, a new auction order, an amendment and a cancellation. */
export const ACTIONS = ['limit', 'auction', 'amend', 'cancel'] as const;
export type Action = (typeof ACTIONS)[number];

export const PRE_OPEN_PHASES = ['pre-opening', 'pre-open-allocation', 'open-allocation'] as const;
export const PHASES = [...PRE_OPEN_PHASES, 'continuous', 'cancel-only'] as const;
export type PhaseName = (typeof PHASES)[number];

export const isPreOpenPhase = (phase: PhaseName | null): boolean =>
  PRE_OPEN_PHASES.some((name) => name === phase);

const PERMITS: Readonly<Record<PhaseName, readonly Action[]>> = {
  'pre-opening': Object.freeze([...ACTIONS]),
  'pre-open-allocation': Object.freeze(['auction'] as const),
  'open-allocation': Object.freeze([]),
  continuous: Object.freeze(['limit', 'amend', 'cancel'] as const),
  'cancel-only': Object.freeze(['cancel'] as const),
};

/** The actions that the Exchange takes in a phase, as it has published. `null` permits none. */
export const permitsIn = (phase: PhaseName | null): readonly Action[] =>
  PERMITS[phase ?? 'open-allocation'];

export const acceptsOrders = (permits: readonly Action[]): boolean =>
  permits.includes('limit') || permits.includes('auction');

/** The shortest planned phase. When a phase ends, the next one runs for at least this long. */
export const SHORTEST_PHASE_MS = 60_000;

/** The product whose calendar is shown by default. Like most, it closes on general holidays. */
export const USUAL_PRODUCT = 'HSI';

export const SPECIAL_DAY_KINDS = ['closed', 'half-day', 'no-night', 'shortened'] as const;
