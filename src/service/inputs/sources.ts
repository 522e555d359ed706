import type { Logger } from 'pino';
import {
  concatMap,
  defer,
  EMPTY,
  map,
  merge,
  type Observable,
  retry,
  type Subscription,
  tap,
} from 'rxjs';
import { BadInputError, messageOf } from '../../core/base/errors.js';
import { sleep } from '../../core/base/host.js';
import { formatInstant, type Instant } from '../../core/base/time.js';
import { SIGNALS } from '../../core/base/vocabulary.js';
import type { Ignored } from '../../core/engine/inputs/reports.js';
import type { Input } from '../../core/protocol/input.js';
import { hasKey, parsed } from '../../core/text/schema-issue.js';
import type { Scenario } from '../../toolkit/scenarios/scenario.js';
import { scenarioInputs } from '../adapters/scenario.js';
import {
  lastReportIn,
  statusReportSchema,
  type WeatherSource,
  warningReportSchema,
  withdrawalReportSchema,
} from '../adapters/source.js';
import type { Metrics } from '../metrics.js';
import type { Intake, IntakeParts } from './intake.js';
import { reportRequestSchema } from './requests.js';

const STORE_RETRY_MS = 250;
const SOURCE_RETRY_MS = 5000;

interface SourceParts extends IntakeParts {
  readonly drill: { readonly scenario: Scenario } | undefined;
  readonly backlog: { failure?: string | undefined };
  readonly metrics: Metrics;
  readonly logger: Logger;
}

/** Stamps an input afresh for each try at storing it, under the same id. */
type Draft = () => Input | Ignored;

/** @throws BadInputError */
function inputFrom(
  emitted: unknown,
  otherwise: { id: string; at: Instant | undefined },
  name: string,
  intake: Intake,
): Input | Ignored {
  const sender = { source: name, by: name };
  const timeOf = (at = otherwise.at) => (at === undefined ? at : formatInstant(at));
  if (hasKey(emitted, 'withdraws'))
    return intake.withdrawal({ id: parsed(withdrawalReportSchema, emitted).withdraws }, sender);
  if (['status', 'omdState', 'omdLevel'].some((key) => hasKey(emitted, key))) {
    const { id = otherwise.id, at, ...said } = parsed(statusReportSchema, emitted);
    return intake.report({ ...parsed(reportRequestSchema, said), id, at: timeOf(at) }, sender);
  }
  // A feed's time is not checked for being ahead, since refusing it would lose the warning.
  const { id = otherwise.id, at, ...warning } = parsed(warningReportSchema, emitted);
  return { ...intake.stamp(sender, id, timeOf(at)), kind: 'warning', ...warning };
}

function draftsFrom(source: WeatherSource, parts: SourceParts, intake: Intake): Observable<Draft> {
  const { clock, host, inputs, peers, skewMs, losses } = parts;
  const logger = parts.logger.child({ source: source.name });
  return defer(() =>
    source.reports({
      clock,
      logger,
      clockIsTrusted: () => peers.hasMet && !peers.outvote(skewMs()),
      lastAbout: (signal) => inputs.log.lastAbout(signal),
      hasInput: (id) => inputs.log.get(id) !== undefined,
      lastReported: (signal) => lastReportIn(inputs.log.all(), source.name, signal),
    }),
  ).pipe(
    tap({
      error(error) {
        logger.error(`The adapter failed, and will be restarted: ${messageOf(error)}`);
        losses.adapterFailed(source.name, messageOf(error));
      },
    }),
    retry({ delay: () => sleep(host, SOURCE_RETRY_MS) }),
    map((emitted): Draft => {
      const reportedAtMs = host.monotonicMs();
      const id = host.randomId();
      const signal = SIGNALS.find((name) => name === Reflect.get(Object(emitted), 'signal'));
      losses.adapterRuns(source.name);
      return () => {
        try {
          const waitedMs = Math.floor(host.monotonicMs() - reportedAtMs);
          const at = waitedMs < STORE_RETRY_MS ? undefined : clock.now() - waitedMs;
          const input = inputFrom(emitted, { id, at }, source.name, intake);
          if (signal) losses.adapterReported(source.name, signal);
          return input;
        } catch (error) {
          // Any other failure is the store's or the clock's, and will pass.
          if (!(error instanceof BadInputError)) throw error;
          logger.error(
            { report: emitted, cause: error.message },
            'The adapter emitted something that is not a report',
          );
          losses.adapterDropped(source.name, signal, error.message);
          return { ignored: error.message };
        }
      };
    }),
  );
}

/**
 * Merges every source into the input log. An input waits, in order, for as long as the store
 * refuses it.
 */
export function followSources(
  sources: readonly WeatherSource[],
  parts: SourceParts,
  intake: Intake,
): Subscription {
  const { drill, clock, host, inputs, metrics, backlog, logger } = parts;
  const noteFailure = (error: unknown): void => {
    if (!backlog.failure)
      logger.error(
        `A warning could not be stored, and will be tried until it is: ${messageOf(error)}`,
      );
    backlog.failure = messageOf(error);
  };
  return merge(
    drill ? scenarioInputs(drill.scenario.inputs, clock).pipe(map((input) => () => input)) : EMPTY,
    ...sources.map((source) => draftsFrom(source, parts, intake)),
  )
    .pipe(
      concatMap((draft) =>
        defer(async () => {
          const input = draft();
          return 'ignored' in input ? undefined : inputs.submit(input);
        }).pipe(tap({ error: noteFailure }), retry({ delay: () => sleep(host, STORE_RETRY_MS) })),
      ),
    )
    .subscribe((stored) => {
      backlog.failure = undefined;
      if (stored) metrics.inputs.inc();
    });
}
