import { type Day, type Instant, MINUTE_MS, startOfSessionDay } from '../../core/base/time.js';
import type { Episode } from '../../core/base/vocabulary.js';
import { isMatching, type State } from '../../core/base/vocabulary.js';
import { actualChangesOf } from '../../core/engine/actual-day.js';
import { plannedSpans, type StateSpan, spansFrom } from '../../core/engine/day-spans.js';
import type { InputLog } from '../../core/engine/inputs/log.js';
import type { Rules } from '../../core/engine/run.js';
import type { InForce, WriteEffect } from '../../core/protocol/in-force.js';
import type { Input } from '../../core/protocol/input.js';
import type { Heartbeat, Message } from '../../core/protocol/message.js';
import type { Product } from '../../core/rulebook/rulebook.js';
import type { Regime } from '../../core/rulebook/weather.js';

/** Something that happened at one instant, such as an audit's finding. */
export interface Mark {
  readonly at: Instant;
  readonly kind: string;
  readonly text: string;
}

/** One product's line of a timeline. */
export interface RowView {
  readonly id: string;
  readonly name: string;
  readonly chineseName: string | undefined;
  readonly family: string;
  /** For a class of stock futures, the product under which it is published. */
  readonly classOf: string | undefined;
  readonly planned: readonly StateSpan[];
  readonly actual: readonly StateSpan[];
  readonly marks?: readonly Mark[];
}

export interface DayView {
  readonly day: Day;
  /** The warnings in force, cut to the day. */
  readonly bands: readonly Episode[];
  readonly rows: readonly RowView[];
}

/* What the board page loads and sends. None of it is part of the public interface. */

/** The states, which the page asks for twice a second. */
export interface Pulse {
  readonly at: Instant;
  /** How much longer the leader's last heartbeat vouches for them. */
  readonly trustedForMs: number;
  readonly heartbeat: Pick<Heartbeat, 'advisories' | 'warnings' | 'feedAgeSeconds'>;
  readonly drill: {
    readonly title: string;
    readonly speed: number;
    readonly hasEnded: boolean;
  } | null;
  /** Names the messages. If the page already holds these, they are not sent again. */
  readonly held: string;
  readonly messages?: readonly Message[];
}

/** The day's timeline, which changes only with the date and the inputs. */
export interface BoardView extends DayView {
  readonly regime: Regime;
  readonly drill: { readonly title: string } | null;
  readonly families: readonly { readonly name: string; readonly title: string }[];
  readonly inputs: readonly (Input & { readonly withdrawn: boolean })[];
}

/** Why a product is stopped, or is about to be. */
export interface Stop {
  readonly text: string;
  /** For one that is stopped: when it trades again, or null if that is not known. */
  readonly opensAt?: string | null;
  /** A halt is why, whatever the weather may be doing too. */
  readonly isHalt?: boolean;
}

/** What is in force, and what that is doing to each product. */
export interface Reasons {
  readonly isDrill: boolean;
  readonly inForce: readonly InForce[];
  readonly stops: Readonly<Record<string, Stop>>;
  readonly aftermath: string;
}

export interface Preview {
  readonly day: Day;
  readonly isDrill: boolean;
  readonly effects: readonly Effect[];
  readonly effect: WriteEffect;
  readonly fingerprint: string;
  /** The service's own wall clock, from which a confirmation's deadline is counted. */
  readonly serviceAt: Instant;
}

/** What an input would do to a group of products, on the day on which it takes effect. */
export interface Effect {
  readonly products: readonly string[];
  readonly stateNow: readonly [before: State, after: State] | null;
  readonly hours: readonly [before: string, after: string];
  readonly rules: readonly string[];
}

export const rowView = (
  { id, facts, family, classOf }: Product,
  planned: readonly StateSpan[],
  actual: readonly StateSpan[],
): RowView => ({
  id,
  name: facts.name,
  chineseName: facts.chineseName,
  family: family.title,
  classOf,
  planned,
  actual,
});

export function bandsOn(day: Day, episodes: readonly Episode[]): Episode[] {
  const [begins, ends] = [startOfSessionDay(day), startOfSessionDay(day + 1)];
  return episodes
    .map(({ signal, from, until }) => ({
      signal,
      from: Math.max(from, begins),
      until: Math.min(until, ends),
    }))
    .filter(({ from, until }) => from < until);
}

const MOST_SPANS_DRAWN = 150;
const COARSE_STEP_MS = 10 * MINUTE_MS;

/** Draws a day of very many changes in coarse steps. A step is shut if any part of it is. */
function drawable(spans: readonly StateSpan[], day: Day): readonly StateSpan[] {
  if (spans.length <= MOST_SPANS_DRAWN) return spans;
  const steps: StateSpan[] = [];
  for (
    let start = startOfSessionDay(day);
    start < startOfSessionDay(day + 1);
    start += COARSE_STEP_MS
  ) {
    const end = start + COARSE_STEP_MS;
    const within = spans.filter((span) => span.start < end && start < span.end);
    const shown = within.find(({ state }) => !isMatching(state)) ?? within[0];
    const joins = steps.at(-1)?.state === shown?.state ? steps.pop() : undefined;
    if (shown) steps.push({ ...shown, start: joins?.start ?? start, end });
  }
  return steps;
}

export function dayView(
  products: readonly Product[],
  day: Day,
  log: InputLog,
  rules: Rules,
): DayView {
  const changes = actualChangesOf(products, day, log, rules);
  return {
    day,
    bands: bandsOn(day, log.episodes()),
    rows: products.map((product, index) =>
      rowView(
        product,
        plannedSpans(product.days.timetable(day)),
        drawable(spansFrom(changes[index] ?? [], day), day),
      ),
    ),
  };
}
