import type { Message } from '../protocol/message.js';
import type { Status } from './status.js';

export const sameList = <T>(a: readonly T[] | undefined, b: readonly T[] | undefined): boolean =>
  a === b || (a?.length === b?.length && (a ?? []).every((item, index) => item === b?.[index]));

type Test = (last: Message, now: Status) => boolean;

/** Marks a field whose change causes no message. The new value goes out with the next message. */
const NO_NEWS = null;

/** For every field, whether it differs in a way that a gateway must hear of. */
const TESTS: Readonly<Record<keyof Status, Test | typeof NO_NEWS>> = {
  state: (last, now) => last.state !== now.state,
  session: (last, now) => last.session !== now.session,
  note: (last, now) => now.state === 'suspended' && last.note !== now.note,
  weather: (last, now) => !sameList(last.weather, now.weather),
  next: ({ next: last }, { next: now }) =>
    last?.at !== now?.at || last?.state !== now?.state || last?.firm !== now?.firm,
  expiring: ({ expiring: last }, { expiring: now }) =>
    last?.contract !== now?.contract ||
    last?.closesAt !== now?.closesAt ||
    last?.closed !== now?.closed,
  phase: ({ phase: last }, { phase: now }) =>
    last?.name !== now?.name ||
    last?.mayEndFrom !== now?.mayEndFrom ||
    last?.endsAt !== now?.endsAt,
  nextPhase: (last, now) => last.nextPhase !== now.nextPhase,
  cancelInDoubt: (last, now) => last.cancelInDoubt !== now.cancelInDoubt,
  permits: (last, now) => !sameList(last.permits, now.permits),
  contracts: (last, now) => !sameList(last.contracts, now.contracts),
  contractsBasis: (last, now) => last.contractsBasis !== now.contractsBasis,
  lastTradingDays: (last, now) => !sameList(last.lastTradingDays, now.lastTradingDays),
  classes: (last, now) => !sameList(last.classes, now.classes),
  classHalts: (last, now) => JSON.stringify(last.classHalts) !== JSON.stringify(now.classHalts),
  // Only whether it is inferred bears on an answer.
  permitsBasis: (last, now) =>
    (last.permitsBasis === 'inferred') !== (now.permitsBasis === 'inferred'),
  projected: (last, now) => last.projected !== now.projected,
  product: NO_NEWS,
  sessionDate: NO_NEWS,
  tradeDate: NO_NEWS,
  acceptsOrders: NO_NEWS,
  matching: NO_NEWS,
  reason: NO_NEWS,
  rule: NO_NEWS,
  resumesAt: NO_NEWS,
  concerns: NO_NEWS,
  expiryBasis: NO_NEWS,
};

const ALL_TESTS = Object.values(TESTS).filter((test) => test !== NO_NEWS);

/** A message is due whenever the state, the weather, or anything that a gateway may do changes. */
export const isNews = (last: Message, now: Status): boolean =>
  ALL_TESTS.some((differs) => differs(last, now));
