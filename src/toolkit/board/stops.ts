import { causeOfState } from '../../../machines/holds.js';
import { awaitsTheWeather } from '../../../machines/selectors.js';
import { dayOf, formatInstant, type Instant, NEVER, sessionDayOf } from '../../core/base/time.js';
import { isMatching, SIGNALS } from '../../core/base/vocabulary.js';
import { viewIn, withClassRuns } from '../../core/engine/explain/class-runs.js';
import { type Present, runsAt } from '../../core/engine/kept-runs.js';
import type { Run } from '../../core/engine/run.js';
import type { Product } from '../../core/rulebook/rulebook.js';
import { EXCHANGE_STATUS } from '../../core/rulebook/weather.js';
import { plural } from '../../core/text/phrases.js';
import { DayReader } from '../notices/compose.js';
import type { Arrangement, Knowledge, Ladder, NextDay } from '../notices/notice.js';
import { haltsOf } from '../notices/occurrences.js';
import { ENGLISH_WORDING as words } from '../notices/words/en.js';
import type { Stop } from './view.js';

/** What is left of a product's day, and its next. It changes only with the inputs and the date. */
interface Outlook {
  readonly today: Arrangement;
  readonly next: NextDay | undefined;
}

const signalIn = (run: Run) => SIGNALS.find((signal) => signal === viewIn(run).cause.reason);

/** A halt hides the warning that holds a product's opening, which will still hold it afterwards. */
const signalBehindHalt = ({ snapshot }: Run) =>
  awaitsTheWeather(snapshot)
    ? SIGNALS.find((signal) => signal === causeOfState(snapshot.context).reason)
    : undefined;

const isClosedByReport = (run: Run): boolean =>
  viewIn(run).cause.clause === EXCHANGE_STATUS && viewIn(run).state === 'closed';

/** Says why products are stopped and when they reopen, in the sentences of the notices. */
export class Stops {
  private readonly outlooks = new Map<Product, Outlook>();

  /** It serves for as long as the log and the session date stay the same. */
  constructor(private readonly known: Knowledge) {}

  at(present: Present): { stops: Record<string, Stop>; aftermath: string } {
    const { now, log } = present;
    const runs = withClassRuns(log.withNamedClasses(present.products), now, present, (products) =>
      runsAt(now, { ...present, products }),
    );
    const causes = new Map(runs.map((run) => [run, this.causeOf(run, now)]));
    const held = runs.filter((run) => causes.get(run) || run.snapshot.context.weather.length > 0);
    this.lookAhead(held, now);
    const stops = held.flatMap((run) => {
      const stop = this.stopOf(run, causes.get(run), now);
      return stop ? [[run.product.id, stop] as const] : [];
    });
    return { stops: Object.fromEntries(stops), aftermath: this.aftermathOf(runs, now) };
  }

  private causeOf(run: Run, now: Instant): string | undefined {
    const halts = haltsOf(this.known.log, now, run.product);
    if (halts.length > 0) {
      const said = halts.map((halt) =>
        'reason' in halt ? words.reason(halt.reason) : words.reportedHalt,
      );
      const signal = signalBehindHalt(run);
      return [...new Set(said), ...(signal ? [words.stoppedBy(signal)] : [])].join(' ');
    }
    if (isClosedByReport(run)) return words.reportedClosed;
    if (!awaitsTheWeather(run.snapshot)) return undefined;
    const signal = signalIn(run);
    return signal ? words.stoppedBy(signal) : words.reason(viewIn(run).cause.note ?? '');
  }

  private lookAhead(runs: readonly Run[], now: Instant): void {
    const products = runs.map(({ product }) => product).filter((one) => !this.outlooks.has(one));
    const [reader, day] = [new DayReader(this.known, now), sessionDayOf(now)];
    const nextDays = reader.nextAfter(day, products);
    for (const { product, arrangement } of reader.on(day, products))
      this.outlooks.set(product, { today: arrangement, next: nextDays.get(product) });
  }

  private stopOf(run: Run, cause: string | undefined, now: Instant): Stop | undefined {
    const outlook = this.outlooks.get(run.product);
    if (!outlook) return undefined;
    const { weather, followsExchange } = run.snapshot.context;
    if (followsExchange && isClosedByReport(run))
      return { text: words.awaitsReport, opensAt: null };
    if (isMatching(viewIn(run).state)) {
      const { stopsAt } = outlook.today;
      const signal = signalIn(run);
      const isStopping = signal && stopsAt && Date.parse(stopsAt) > now;
      return isStopping ? { text: `${words.inForce(signal)} ${words.stops(stopsAt)}` } : undefined;
    }
    const rung = (ladder: Ladder): string | undefined => {
      const first = ladder.find(({ endsBy }) => Date.parse(endsBy) >= now);
      return first && words.rungs(weather, [first], false);
    };
    const reopening = reopeningIn(outlook, rung, now);
    // A warning that has stopped nothing yet may still hold the next opening.
    const why = cause ?? (reopening.awaitsWeather && weather[0] && words.inForce(weather[0]));
    if (!why) return undefined;
    const isHalt = haltsOf(this.known.log, now, run.product).length > 0;
    const text = isHalt ? `${reopening.text} ${why}` : `${why} ${reopening.text}`;
    return { text: text.trim(), opensAt: reopening.opensAt, isHalt };
  }

  /** A warning that is over is not in force, but it may still be why a market is shut. */
  private aftermathOf(runs: readonly Run[], now: Instant): string {
    const held = runs.filter((run) => !run.product.classOf && awaitsTheWeather(run.snapshot));
    const episodes = this.known.log.episodes();
    return SIGNALS.flatMap((signal) => {
      const count = held.filter((run) => signalIn(run) === signal).length;
      const { until = NEVER } =
        episodes.findLast((one) => one.signal === signal && one.from <= now) ?? {};
      if (count === 0 || until > now) return [];
      const at = formatInstant(until);
      const ended = words.warning({
        kind: 'warning',
        signal,
        action: 'off',
        at,
        toCome: false,
        estimated: false,
      });
      return `${ended} It still keeps ${plural(count, 'product')} shut.`;
    }).join(' ');
  }
}

function reopeningIn(
  { today, next }: Outlook,
  rung: (ladder: Ladder) => string | undefined,
  now: Instant,
): { text: string; opensAt: string | null; awaitsWeather?: true } {
  const ofToday = rung(today.ladder);
  if (ofToday) return { text: ofToday, opensAt: null, awaitsWeather: true };
  const opensAt = today.hours.find(({ start }) => Date.parse(start) > now)?.start;
  if (opensAt) return { text: words.opens(opensAt), opensAt };
  if (today.suspended || !next)
    return { text: today.suspended ? words.suspended(false) : '', opensAt: null };
  const day = dayOf(next.date);
  if (next.opensAt) return { text: words.nextDay(day, next.opensAt), opensAt: next.opensAt };
  const ofNext = rung(next.ladder);
  const text = `${words.nextDayIsHeld(day)} ${ofNext ?? words.suspended(false)}`;
  return { text, opensAt: null, ...(ofNext && { awaitsWeather: true }) };
}
