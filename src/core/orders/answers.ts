import type { Basis } from '../base/basis.js';
import { BadInputError } from '../base/errors.js';
import { printable } from '../base/printable.js';
import { formatClock, type Instant } from '../base/time.js';
import type { Action, PhaseName, State } from '../base/vocabulary.js';
import { isDate } from './contract-names.js';

/** An order, by its symbol or by its product and perhaps its contract. */
export interface Order {
  readonly symbol?: string | undefined;
  readonly product?: string | undefined;
  /** A month, or the date of its last trading day. */
  readonly contract?: string | undefined;
  /** With a `right` or a `strike`, a future's root stands for its option. */
  readonly right?: 'call' | 'put' | 'C' | 'P' | undefined;
  readonly strike?: number | string | undefined;
  /** The later month of a calendar spread. */
  readonly farContract?: string | undefined;
  /** The code of a class of stock futures. */
  readonly class?: string | undefined;
  readonly action: Action;
}

export interface Answer {
  /** Whether to send the order. */
  readonly ok: boolean;
  /** Whether the rules make `ok` certain. */
  readonly certain: boolean;
  /** Why not; `null` when `ok`. */
  readonly code: null | 'unknown' | 'closed' | 'phase' | 'not-listed' | 'expired';
  /** A sentence for the trader. */
  readonly reason: string;
}

/** Why the Exchange may treat some actions otherwise than `permits` says. */
export interface Caveat {
  readonly why: string;
  /** The actions on which the phases that could be running disagree. */
  readonly actions: readonly Action[];
}

/** What a product permits for a while. */
export interface Permission {
  readonly product: string;
  readonly state: State;
  /** What brought that state about, if not the timetable. */
  readonly cause: string | undefined;
  readonly phase: PhaseName | null;
  readonly permits: readonly Action[];
  /** When the phase ends, if that is known. */
  readonly endsAt: Instant | undefined;
  readonly caveat: Caveat | undefined;
  readonly cancelInDoubt: boolean;
  /** The instant from which this no longer holds. */
  readonly until: Instant;
}

const ACTION_NAMES: Readonly<Record<Action, string>> = {
  limit: 'limit orders',
  auction: 'auction orders',
  amend: 'amendments',
  cancel: 'cancels',
};

const PHASE_WORDS: Readonly<Record<PhaseName, string>> = {
  'pre-opening': 'in its pre-opening',
  'pre-open-allocation': 'in its pre-open allocation',
  'open-allocation': 'in its open allocation',
  continuous: 'in continuous trading',
  'cancel-only': 'waiting for its next session',
};

const STATE_WORDS: Partial<Record<State, string>> = {
  lunch: 'at lunch',
  closed: 'closed',
  suspended: 'suspended',
};

const SEND_IT = 'A cancel may be refused, but should be sent.';

const yes = (reason: string, certain: boolean): Answer => ({
  ok: true,
  certain,
  code: null,
  reason,
});

export const no = (code: Answer['code'], reason: string, certain = true): Answer => ({
  ok: false,
  certain,
  code,
  reason,
});

/** The answer when in doubt: refuse everything but a cancel, which is never blocked. */
export const inDoubt = (action: Action, why: string, code: Answer['code'] = 'unknown'): Answer =>
  action === 'cancel' ? yes(`${why} ${SEND_IT}`, false) : no(code, why, false);

/** The Exchange may know an instrument that cannot be read here, so that never blocks a cancel. */
export function orDoubtedCancel(action: Action, answer: () => Answer): Answer {
  try {
    return answer();
  } catch (error) {
    if (action === 'cancel' && error instanceof BadInputError)
      return inDoubt(action, error.message);
    throw error;
  }
}

export function answerFor(action: Action, permission: Permission): Answer {
  const { product, state, cause, phase, permits, endsAt, caveat, cancelInDoubt } = permission;
  const where = (phase && PHASE_WORDS[phase]) ?? STATE_WORDS[state] ?? 'between phases';
  const until = phase && endsAt ? ` until ${formatClock(endsAt)}` : '';
  const stands = `${product} is ${where}${until}${cause && !phase ? ` (${cause})` : ''}`;
  if (action === 'cancel' && cancelInDoubt) return inDoubt(action, `${stands}.`);
  if (!phase) return no('closed', `${stands}.`);

  const certain = !caveat?.actions.includes(action);
  const ending = certain ? '.' : `. ${caveat?.why}`;
  if (permits.includes(action))
    return yes(`${stands}, and takes ${ACTION_NAMES[action]}${ending}`, certain);
  const taken = permits
    .map((other) => ACTION_NAMES[other])
    .join(', ')
    .replace(/, (?!.*,)/, ' and ');
  return no(
    'phase',
    `${stands}, and takes ${taken ? `only ${taken}` : 'nothing'}${ending}`,
    certain,
  );
}

/** The answer for a calendar spread in a pre-open, to an action that its legs would be permitted. */
export function answerForSpread(action: Action, { product }: Permission): Answer {
  const stands = `${product} is in a pre-open`;
  return action === 'limit' || action === 'auction'
    ? no('phase', `${stands}, and takes no order for a spread.`)
    : inDoubt(action, `${stands}, and no rule was found on changing a spread's order then.`);
}

export const answerForExpired = (product: string, contract: string, at?: Instant): Answer =>
  no(
    'expired',
    `${product} ${contract} has expired${at ? `: it closed at ${formatClock(at)}` : ''}.`,
  );

/** The answer for a contract that is not in `listed`. `basis` says how that list is known. */
export function answerForUnlisted(
  action: Action,
  product: string,
  contract: string,
  listed: readonly string[],
  basis: Basis | undefined,
): Answer {
  const [first = contract] = listed;
  const month = contract.slice(0, 'YYYY-MM'.length);
  if (isDate(first) && !isDate(contract))
    return inDoubt(action, `${product} is named by a date, and not by a month.`, 'not-listed');
  if (listed.includes(month)) {
    const why = `${contract} is not the last trading day of ${product} ${month}.`;
    return inDoubt(action, why, 'not-listed');
  }
  if (contract < first) return answerForExpired(product, isDate(first) ? contract : month);
  const months =
    listed.length > 16
      ? `every month from ${first} to ${listed.at(-1)}`
      : listed.join(', ') || 'none';
  const reason = `${product} does not list ${contract}. It lists ${months}.`;
  return basis && basis !== 'inferred'
    ? no('not-listed', reason)
    : inDoubt(action, `${reason} That list is unconfirmed.`, 'not-listed');
}

/** The operator's words, or the warning's name. */
export const causeIn = ({
  reason,
  note,
}: {
  reason: string;
  note?: string | undefined;
}): string | undefined =>
  note ? printable(note) : reason === 'schedule' || reason === 'correction' ? undefined : reason;
