import { nextOpening, openingIsDelayed } from '../../machines/holds.js';
import type { ProductSnapshot } from '../../machines/product-machine.js';
import { sessionStateOf, viewOf } from '../../machines/selectors.js';
import { formatDay, formatInstant, type Instant, NEVER } from '../base/time.js';
import { acceptsOrders, isInSession, isMatching, TIMETABLE_RULE } from '../base/vocabulary.js';
import { isMonthlyOption } from '../orders/symbols.js';
import type { Message } from '../protocol/message.js';
import { earliestEndOf } from '../rulebook/phases.js';
import { sessionFrom } from '../rulebook/timetable.js';
import { lastTradingBefore, nextChange, nextPhaseChange } from './outlook.js';
import type { ProductRun } from './product-run.js';

/** A message without its place in the published order. */
export type Status = Omit<Message, 'v' | 'epoch' | 'seq' | 'at' | 'previous' | 'drill'>;

/** What a machine says of itself, with no look ahead. */
export function describe(snapshot: ProductSnapshot) {
  const { state, phase, permits, cancelInDoubt, cause } = viewOf(snapshot);
  const { reason, clause, note } = cause;
  const { session, timetable } = snapshot.context;
  // A pre-open that the Exchange reports in mid-session is not the one that the timetable knows.
  const planned = sessionStateOf(snapshot) === 'pre-open' ? session : null;
  return {
    state,
    session: (isInSession(state) && session?.name) || null,
    reason,
    rule: { id: clause?.id ?? TIMETABLE_RULE, basis: clause?.basis ?? timetable.basis },
    note,
    phase,
    permits,
    mayEndFrom:
      (phase && planned && earliestEndOf(phase, planned, timetable.phaseLengths)) ?? NEVER,
    cancelInDoubt,
  };
}

/** On a last trading day: the contract's own close, or wherever the weather ends its day. */
function expiringIn(run: ProductRun, now: Instant): Message['expiring'] {
  const { day, sessions } = run.snapshot.context.timetable;
  const contract = run.product.contracts.expiringOn(day);
  const lastSession = sessions.at(-1);
  if (!contract || !lastSession) return null;
  const planned = Math.min(run.product.contracts.lastDayClose(day), lastSession.end);
  const toCome = run.at < planned ? lastTradingBefore(run, planned) : null;
  const past = run.traded.findLast(({ start }) => start < planned)?.end ?? planned;
  const closesAt = toCome ?? Math.min(past, planned);
  const closed = toCome === null || now >= closesAt;
  return { contract: contract.id, closesAt: formatInstant(closesAt), closed };
}

/** The session that is running, or that would be. An added one counts as the day's or the night's. */
function sessionBeneath({ snapshot }: ProductRun, now: Instant): Message['concerns'] {
  const { session, timetable } = snapshot.context;
  const name = (session ?? sessionFrom(timetable, now))?.name ?? null;
  if (name !== 'special') return name;
  return sessionStateOf(snapshot) === 'after-hours' ? 'after-hours' : 'day';
}

/** The part of a status that follows from the machine and its agenda, whatever the product's contracts. */
function outlookOf(run: ProductRun, now: Instant) {
  const { context } = run.snapshot;
  const { state, session, reason, rule, note, phase, permits, mayEndFrom, cancelInDoubt } =
    describe(run.snapshot);
  const phaseEnd = phase && nextPhaseChange(run);
  const next = nextChange(run);
  const settled = openingIsDelayed(context) && context.holds.every((hold) => !hold.awaiting);
  const resumption = settled ? nextOpening(context, run.at) : undefined;
  return {
    state,
    session,
    sessionDate: formatDay(context.timetable.day),
    tradeDate: formatDay(context.tradeDay),
    acceptsOrders: acceptsOrders(permits),
    matching: isMatching(state),
    weather: context.weather,
    reason,
    rule,
    note,
    next: next && { state: next.state, at: formatInstant(next.at), firm: next.firm },
    resumesAt: resumption ? formatInstant(resumption.start) : null,
    permits,
    phase: phaseEnd && {
      name: phase,
      mayEndFrom: formatInstant(Math.min(mayEndFrom, phaseEnd.at)),
      endsAt: formatInstant(phaseEnd.at),
    },
    nextPhase: phaseEnd?.next ?? null,
    cancelInDoubt,
    concerns: isInSession(state) || state === 'suspended' ? sessionBeneath(run, now) : null,
  } satisfies Partial<Status>;
}

export type Outlook = ReturnType<typeof outlookOf>;

/** Within one instant, products that stand alike with the same inputs to come look ahead only once. */
export class Outlooks {
  private readonly known = new Map<ProductSnapshot, { run: ProductRun; outlook: Outlook }>();

  of(run: ProductRun, now: Instant): Outlook {
    const alike = this.known.get(run.snapshot);
    if (alike?.run.at === run.at && sameList(alike.run.agenda, run.agenda)) return alike.outlook;
    const outlook = outlookOf(run, now);
    this.known.set(run.snapshot, { run, outlook });
    return outlook;
  }
}

export type Listed = Pick<Status, 'expiring' | 'contracts' | 'contractsBasis' | 'lastTradingDays'>;

/** The rest of a status. */
export function listedOf(run: ProductRun, now: Instant): Listed {
  const { id, contracts } = run.product;
  const { day } = run.snapshot.context.timetable;
  return {
    expiring: expiringIn(run, now),
    contracts: contracts.idsOn(day),
    contractsBasis: contracts.listingOn(day).basis,
    lastTradingDays: isMonthlyOption(id) ? contracts.lastTradingDaysOn(day) : undefined,
  };
}

const sameList = <T>(a: readonly T[] | undefined, b: readonly T[] | undefined): boolean =>
  a === b || (a?.length === b?.length && (a ?? []).every((item, index) => item === b?.[index]));

export const sameWeather = (a: Status, b: Outlook): boolean => sameList(a.weather, b.weather);

/** A message is due whenever the state, the weather, or anything that a gateway may do changes. */
export const isNews = (a: Status, b: Outlook, listed: Listed): boolean =>
  a.state !== b.state ||
  a.session !== b.session ||
  (b.state === 'suspended' && a.note !== b.note) ||
  !sameWeather(a, b) ||
  a.next?.at !== b.next?.at ||
  a.next?.state !== b.next?.state ||
  a.next?.firm !== b.next?.firm ||
  a.expiring?.contract !== listed.expiring?.contract ||
  a.expiring?.closesAt !== listed.expiring?.closesAt ||
  a.expiring?.closed !== listed.expiring?.closed ||
  a.phase?.name !== b.phase?.name ||
  a.phase?.mayEndFrom !== b.phase?.mayEndFrom ||
  a.phase?.endsAt !== b.phase?.endsAt ||
  a.nextPhase !== b.nextPhase ||
  a.cancelInDoubt !== b.cancelInDoubt ||
  !sameList(a.permits, b.permits) ||
  a.contractsBasis !== listed.contractsBasis ||
  !sameList(a.contracts, listed.contracts) ||
  !sameList(a.lastTradingDays, listed.lastTradingDays);
