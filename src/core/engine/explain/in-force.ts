import { BY_TIMETABLE } from '../../../../machines/context.js';
import { disagrees, ownViewOf } from '../../../../machines/selectors.js';
import { groupBy } from '../../base/group-by.js';
import { formatInstant, type Instant, sessionDayOf, startOfSessionDay } from '../../base/time.js';
import { type Episode, SIGNAL_NAMES } from '../../base/vocabulary.js';
import type { InForce } from '../../protocol/in-force.js';
import type { Input } from '../../protocol/input.js';
import type { Product } from '../../rulebook/rulebook.js';
import { EXCHANGE_STATUS } from '../../rulebook/weather.js';
import { describeInput, senderOf } from '../../text/phrases.js';
import { isAbout, timeOf } from '../inputs/kinds.js';
import type { InputLog } from '../inputs/log.js';
import { type Present, runsAt } from '../kept-runs.js';
import { ahead, type Run } from '../run.js';
import { viewIn, withClassRuns } from './class-runs.js';
import { endingOf, lapseOf } from './endings.js';

/**
 * A shorter disagreement is ignored, since the Exchange's clock and a relay's delay cause brief
 * ones every day.
 */
const DISAGREEMENT_MS = 5000;

function disagreesUntil(now: Instant, from: Run): boolean {
  if (!disagrees(from.snapshot)) return false;
  for (const { snapshot, lastEventAt } of ahead(from)) {
    if (lastEventAt > now) break;
    if (!disagrees(snapshot)) return false;
  }
  return true;
}

/**
 * A market's products need not keep the same hours, and its state is then that of the one that is
 * furthest on. So a report that fits one of them says nothing against another's timetable.
 */
function fitsAnother({ product, snapshot }: Run, runs: readonly Run[], present: Present): boolean {
  if (ownViewOf(snapshot).cause.reason !== BY_TIMETABLE.reason) return false;
  const { now, log } = present;
  const { input } =
    log
      .standingAt(now, product, startOfSessionDay(sessionDayOf(now)) - 1)
      .findLast(({ event }) => 'status' in event) ?? {};
  if (input?.kind !== 'exchange-status' || input.omdMarket === undefined) return false;
  return runs.some(
    (run) =>
      isAbout(input, run.product) &&
      run.snapshot.context.report?.at === snapshot.context.report?.at &&
      !disagrees(run.snapshot),
  );
}

/** The products for which the Exchange has reported more than we permit for over five seconds. */
export function disagreeing(present: Present): string[] {
  const { now, keptRuns } = present;
  const runs = runsAt(now, present);
  const products = runs
    .filter((run) => disagrees(run.snapshot) && !fitsAnother(run, runs, present))
    .map(({ product }) => product);
  // Nothing trades as the session date changes, so yesterday need not be run again.
  const since = Math.max(now - DISAGREEMENT_MS - 1, startOfSessionDay(sessionDayOf(now)));
  return keptRuns
    .at(since, { ...present, products })
    .filter((run) => disagreesUntil(now, run))
    .map(({ product }) => product.id);
}

/** What stands for one product, and all that is still to come for it. */
function inputsFor(run: Run, now: Instant, log: InputLog): Input[] {
  const { product, snapshot } = run;
  const standing = log
    .standingAt(now, product, startOfSessionDay(sessionDayOf(now)) - 1)
    .filter(({ input, life }) => lapseOf(input, life, run, now).at > now)
    // A storm can bar an added session, or cut it short.
    .filter(
      ({ event }) => event.type !== 'exchange.open' || snapshot.context.session?.name === 'special',
    );
  const toCome = log.inputsAfter(now, product).filter((input) => isAbout(input, product));
  return [...standing.map(({ input }) => input), ...toCome];
}

/** The inputs that have raised a warning during one episode of it, earliest first. */
const raisingsOf = ({ signal, from }: Episode, now: Instant, log: InputLog): Input[] =>
  log
    .all()
    .filter((one) => one.kind === 'warning' && one.signal === signal && one.action === 'on')
    .filter((one) => from <= timeOf(one) && timeOf(one) <= now && !log.isWithdrawn(one.id))
    .sort((a, b) => timeOf(a) - timeOf(b));

function liftingsOf(input: Input, products: readonly Product[], { log, now }: Present) {
  const lifted = products.filter((product) => {
    const fate = isAbout(input, product) ? log.fateOf(input, product) : undefined;
    return fate?.life.halts && fate.ender && timeOf(fate.ender) <= now;
  });
  return lifted.length > 0 ? { liftedFor: lifted.map(({ id }) => id) } : {};
}

/**
 * Each warning, decision and report that is in force or still to come, with the routine ones last.
 */
export function inForce(present: Present): InForce[] {
  const { now, log } = present;
  const products = log.withNamedClasses(present.products);
  const held = withClassRuns(products, now, present, (wholes) =>
    runsAt(now, { ...present, products: wholes }),
  ).flatMap((run) => inputsFor(run, now, log).map((input) => ({ input, run })));
  const disputed = disagreeing(present);

  const entries = groupBy(held, ({ input }) => input.id).map((alike): InForce => {
    const [{ input }] = alike;
    const runs = alike.map(({ run }) => run);
    const toCome = timeOf(input) > now;
    const isReport = input.kind === 'exchange-status' && !toCome;
    const disagrees = isReport && runs.some(({ product }) => disputed.includes(product.id));
    const narrows = runs.some((run) => viewIn(run).cause.clause === EXCHANGE_STATUS);
    const halts = runs.some(({ product }) => log.fateOf(input, product)?.life.halts);
    // No. 9 after No. 8 is the same storm.
    const episode =
      input.kind === 'warning' && !toCome
        ? log.episodes().findLast(({ signal, from }) => signal === input.signal && from <= now)
        : undefined;
    const raisings = episode ? raisingsOf(episode, now, log) : [];
    return {
      ...input,
      text: episode ? SIGNAL_NAMES[episode.signal] : describeInput(input),
      since: formatInstant(episode?.from ?? timeOf(input)),
      toCome,
      by: senderOf(raisings[0] ?? input),
      ...(raisings.length > 1 && {
        raisedBy: raisings.map((one) => ({ id: one.id, at: one.at, by: senderOf(one) })),
      }),
      appliesTo: runs.map(({ product }) => product.id),
      ...liftingsOf(input, products, present),
      routine: isReport && !halts && !narrows && !disagrees,
      disagrees,
      ...endingOf(input, runs, now, log),
    };
  });
  return entries.sort(
    (a, b) => Number(a.routine) - Number(b.routine) || Date.parse(a.since) - Date.parse(b.since),
  );
}
