import { DAY_MS, formatClock, formatDayAndClock, HOUR_MS, MINUTE_MS } from '../base/time.js';
import { type Advisory, END_OF_DAY_LEVEL, SIGNAL_NAMES } from '../base/vocabulary.js';
import { classInStoredName } from '../orders/stock-classes.js';
import type { InForce } from '../protocol/in-force.js';
import type { Input, OverrideInput, ReportInput } from '../protocol/input.js';

export const plural = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? '' : 's'}`;

export const TRADE_THROUGH_NOTICE =
  'Under trade-through, the rule since 2024-09-23, a warning leaves hours unchanged. Use --weather-rules suspend to stand down in a storm.';

/** The feed counts as stale after this long, which is four missed polls at the default interval. */
export const STALE_FEED_SECONDS = 60;

const DECISIONS = { halt: 'Halt', resume: 'Resume', close: 'Close for the day', open: 'Open' };

const describeScope = ({ family, products = [] }: OverrideInput | ReportInput): string =>
  [family, ...products.map((name) => classInStoredName(name) ?? name)].filter(Boolean).join(' ') ||
  'all products';

/** An input in a sentence. `lookUp` finds the one that a withdrawal refers to. */
export function describeInput(input: Input, lookUp?: (id: string) => Input | undefined): string {
  switch (input.kind) {
    case 'warning': {
      const verb = input.action === 'on' ? 'begins' : 'ends';
      return `${SIGNAL_NAMES[input.signal]} ${verb}${input.estimated ? ' (estimated)' : ''}`;
    }
    case 'override': {
      const until = input.until ? ` until ${formatClock(Date.parse(input.until))}` : '';
      return `${DECISIONS[input.action]}${until} (${describeScope(input)}): ${input.reason}`;
    }
    case 'exchange-status':
      if (input.omdLevel === END_OF_DAY_LEVEL)
        return 'The Exchange reports the end of its business day';
      return `The Exchange reports ${input.status} (${describeScope(input)})`;
    case 'withdrawal': {
      const target = lookUp?.(input.withdraws);
      return `Withdrawn: ${target ? describeInput(target, lookUp) : input.withdraws}`;
    }
  }
}

/** An input of the first release, or of a scenario, may name no caller. */
export const senderOf = ({ by, source }: Input): string => by ?? source;

/** `HSI, MHI and HHI`, or for many, how many. */
export function nameProducts(ids: readonly string[]): string {
  if (ids.length > 8) return `${ids.length} products (${ids.slice(0, 4).join(', ')} and more)`;
  return ids.length > 1 ? `${ids.slice(0, -1).join(', ')} and ${ids.at(-1)}` : ids.join('');
}

export function describeDuration(ms: number): string {
  if (ms >= 2 * DAY_MS) return plural(Math.round(ms / DAY_MS), 'day');
  if (ms >= 2 * HOUR_MS) return plural(Math.round(ms / HOUR_MS), 'hour');
  if (ms >= 2 * MINUTE_MS) return plural(Math.round(ms / MINUTE_MS), 'minute');
  return plural(Math.ceil(ms / 1000), 'second');
}

/** A remark to highlight beside an entry in the list of inputs in force, or ''. */
export function remarkOn(entry: InForce): string {
  if (entry.toCome) return 'Still to come.';
  if (entry.disagrees) return 'It disagrees: it permits more than we do.';
  if (entry.kind === 'warning' && Date.parse(entry.at) !== Date.parse(entry.since))
    return `It was raised again at ${formatDayAndClock(Date.parse(entry.at))}, and the id is that input's.`;
  const named = 'products' in entry ? (entry.products?.length ?? 0) : 0;
  if (named > entry.appliesTo.length) return `Now only for ${nameProducts(entry.appliesTo)}.`;
  return entry.liftedFor ? `Lifted for ${nameProducts(entry.liftedFor)}.` : '';
}

export const SPECIAL_DAY_NAMES = {
  closed: 'Closed',
  'half-day': 'Half day',
  'no-night': 'No night',
  shortened: 'Shortened',
} as const;

export const runningOnProjection = (year: number): string =>
  `The holidays of ${year} are projected, and may differ from the gazetted ones. Add the Government's list with --amendments.`;

const ADVISORY_WORDS: Readonly<Record<Advisory, string>> = {
  'typhoon-8-expected': 'No. 8 expected',
  'extreme-conditions-mentioned':
    'Extreme Conditions are mentioned. If they are announced, enter them',
};

/** A later release may have advisories that this one has no words for. */
export const describeAdvisory = (name: string): string => ADVISORY_WORDS[name as Advisory] ?? name;
