import {
  awaitsTheWeather,
  isHalted,
  isOverForTheDay,
  runningSessionOf,
  sessionStateOf,
  viewOf,
} from '../../../../machines/selectors.js';
import { formatDay, formatInstant, type Instant, NEVER } from '../../base/time.js';
import { isMatching } from '../../base/vocabulary.js';
import type { Happening } from '../../protocol/session-event.js';
import { dueAt, type Run, withinSight } from '../run.js';
import { expiringIn } from '../status.js';
import { firmCloseOf, hasDaySessionLeft, isUnfinished } from './outlook.js';
import type { Told } from './told.js';

/*
 * An event is a difference between what the statechart shows and what earlier events have said.
 * Each reading below compares the two on one subject. None knows any hours or any weather rule.
 */

/** A run that has reached `now`, and how to read it. */
export interface Sight {
  readonly run: Run;
  readonly now: Instant;
  readonly warnBeforeMs: number;
  /** A withdrawal or a late input has overturned what was told. */
  readonly corrects: boolean;
}

/** An event, with only what sets it apart from the product's state. */
interface Finding extends Partial<Omit<Happening, 'id' | 'product' | 'at'>> {
  readonly type: Happening['type'];
  /** When the statechart says that it happened. */
  readonly since: Instant;
}

interface Reading {
  readonly found?: readonly Finding[];
  /** What is told once those findings are. */
  readonly told?: Partial<Told>;
  /** An instant at which the reading changes, though the statechart does not. */
  readonly dueAt?: Instant;
}

type Read = (sight: Sight, told: Told) => Reading;

const sessionDateOf = ({ snapshot }: Run): string => formatDay(snapshot.context.timetable.day);

/** The fields of an event that is about a date, and no one session. */
const ofTheDate = (run: Run) => ({ session: null, tradeDate: sessionDateOf(run) }) as const;

const expiry: Read = ({ run, now }, { expired }) => {
  const expiring = expiringIn(withinSight(run), now, now);
  if (!expiring) return {};
  const { contract } = expiring;
  const closesAt = Date.parse(expiring.closesAt);
  if (!expiring.closed) return { told: { expired: undefined }, dueAt: closesAt };
  if (expired === contract) return {};
  return {
    found: [{ type: 'contract-expired', since: closesAt, contract, ...ofTheDate(run) }],
    told: { expired: contract },
  };
};

const close: Read = ({ run }, { open }) => {
  if (!open || (open.sessionDate === sessionDateOf(run) && isUnfinished(open.session, run)))
    return {};
  return {
    found: [{ type: 'session-closed', since: run.traded.at(-1)?.end ?? NEVER, ...open }],
    told: { open: undefined, warnedOf: undefined },
  };
};

const endOfDay: Read = ({ run }, { endedDate }) => {
  const { snapshot } = run;
  // A correction can give a day back, and it then ends again.
  if (hasDaySessionLeft(run)) return { told: { endedDate: undefined } };
  const isTradingDay = snapshot.context.timetable.sessions.length > 0;
  if (!isTradingDay || endedDate === sessionDateOf(run) || sessionStateOf(snapshot) === 'day')
    return {};
  return {
    found: [{ type: 'day-ended', since: run.changedAt, ...ofTheDate(run) }],
    told: { endedDate: sessionDateOf(run) },
  };
};

function holderOf({ snapshot }: Run, before: Told['heldBy']): Told['heldBy'] {
  if (isHalted(snapshot)) return 'decision';
  if (sessionStateOf(snapshot) === 'suspended') return 'weather';
  // A break does not end a hold, and nor does the loss of the rest of the day.
  const goesOn = awaitsTheWeather(snapshot)
    ? before !== undefined
    : before === 'weather' && isOverForTheDay(snapshot);
  return goesOn ? 'weather' : undefined;
}

const hold: Read = ({ run }, told) => {
  const heldBy = holderOf(run, told.heldBy);
  if (Boolean(heldBy) === Boolean(told.heldBy)) return { told: { heldBy } };
  // A halt out of session changes no state.
  const since = viewOf(run.snapshot).state === 'closed' ? run.lastEventAt : run.changedAt;
  const byDecision = (heldBy ?? told.heldBy) === 'decision' && ({ reason: 'override' } as const);
  return {
    found: [{ type: heldBy ? 'halted' : 'resumed', since, ...byDecision }],
    told: { heldBy },
  };
};

const classHalts: Read = ({ run }, { haltedClasses = [] }) => {
  const halts = new Map(run.snapshot.context.classHalts.map((halt) => [halt.class, halt.at]));
  const finding = (type: Finding['type'], code: string, since: Instant): Finding => ({
    type,
    since,
    class: code,
    reason: 'override',
  });
  const [lifted, begun] = [
    haltedClasses.filter((code) => !halts.has(code)),
    [...halts].filter(([code]) => !haltedClasses.includes(code)),
  ];
  return {
    found: [
      ...lifted.map((code) => finding('resumed', code, run.lastEventAt)),
      ...begun.map(([code, at]) => finding('halted', code, at)),
    ],
    told: { haltedClasses: halts.size > 0 ? [...halts.keys()].sort() : undefined },
  };
};

const preOpen: Read = ({ run }, { preOpenOf }) => {
  const { session } = run.snapshot.context;
  const isInOne = [viewOf(run.snapshot).state, sessionStateOf(run.snapshot)].every(
    (state) => state === 'pre-open',
  );
  if (!isInOne || !session || preOpenOf === session.start) return {};
  return {
    found: [{ type: 'pre-open-began', since: run.changedAt }],
    told: { preOpenOf: session.start },
  };
};

const opening: Read = ({ run }, { open }) => {
  const session = runningSessionOf(run.snapshot)?.name;
  if (open || !session || !isMatching(viewOf(run.snapshot).state)) return {};
  const tradeDate = formatDay(run.snapshot.context.tradeDay);
  return {
    found: [{ type: 'session-opened', since: run.changedAt }],
    told: { open: { session, sessionDate: sessionDateOf(run), tradeDate } },
  };
};

const comingClose: Read = ({ run, now, warnBeforeMs }, { open, warnedOf }) => {
  const closesAt = open ? firmCloseOf(open.session, run) : NEVER;
  if (closesAt === NEVER || closesAt === warnedOf) return {};
  // A close that moves is warned of afresh, even if it moves back.
  if (now < closesAt - warnBeforeMs)
    return { told: { warnedOf: undefined }, dueAt: closesAt - warnBeforeMs };
  return {
    found: [{ type: 'closing-soon', since: now, closesAt: formatInstant(closesAt) }],
    told: { warnedOf: closesAt },
  };
};

/** In the order in which the events of one instant are published. */
const READINGS = [expiry, close, endOfDay, hold, classHalts, preOpen, opening, comingClose];

function happeningOf({ since, type, ...own }: Finding, at: Instant, sight: Sight): Happening {
  const { run, corrects } = sight;
  const { session, tradeDay } = run.snapshot.context;
  const event = {
    type,
    product: run.product.id,
    session: session?.name ?? null,
    at: formatInstant(at),
    sessionDate: sessionDateOf(run),
    tradeDate: formatDay(tradeDay),
    reason: viewOf(run.snapshot).cause.reason,
    ...own,
    ...(corrects && ({ reason: 'correction' } as const)),
  };
  const subject = own.class ? `${event.product}:${own.class}` : event.product;
  return { id: `${subject}:${type}:${event.at}`, ...event };
}

/** A product's new events, what has then been told of it, and when to look again. */
export function happeningsIn(
  sight: Sight,
  before: Told,
): { happenings: Happening[]; told: Told; dueAt: Instant } {
  const happenings: Happening[] = [];
  let told = before;
  let due = dueAt(sight.run);
  for (const read of READINGS) {
    const reading = read(sight, told);
    let { lastAt } = told;
    for (const finding of reading.found ?? []) {
      // An event is never dated at or before an earlier step's, so that ids differ and times rise.
      const isNews = before.lastAt < finding.since && finding.since <= sight.now;
      lastAt = Math.max(isNews ? finding.since : sight.now, before.lastAt + 1, lastAt);
      happenings.push(happeningOf(finding, lastAt, sight));
    }
    told = { ...told, ...reading.told, lastAt };
    due = Math.min(due, reading.dueAt ?? NEVER);
  }
  return { happenings, told, dueAt: due };
}
