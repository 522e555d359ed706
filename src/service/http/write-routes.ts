import { setImmediate } from 'node:timers/promises';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { sleep } from '../../core/base/host.js';
import { quote } from '../../core/base/printable.js';
import { formatDayAndClock, sessionDayOf } from '../../core/base/time.js';
import { effectOf, noEffect } from '../../core/engine/explain/effects.js';
import { isLate, timeOf } from '../../core/engine/inputs/kinds.js';
import type { WriteEffect } from '../../core/protocol/in-force.js';
import { type Input, isRoutine } from '../../core/protocol/input.js';
import { HttpError } from '../../core/protocol/operation.js';
import { regimeOn } from '../../core/rulebook/weather.js';
import { senderOf } from '../../core/text/phrases.js';
import { parsed } from '../../core/text/schema-issue.js';
import { fromStore } from '../api/errors.js';
import {
  overrideRequestSchema,
  reportRequestSchema,
  signalRequestSchema,
} from '../inputs/requests.js';
import { withdrawalOf } from '../inputs/withdrawals.js';
import { presentOf } from '../runtime.js';
import { confirming } from './confirmed-writes.js';
import type { RouteParts } from './route-parts.js';

/** A reply does not wait for the events of a long outage. */
const LONGEST_EVENT_WAIT_MS = 250;

/** What a retry must have in common with the first input. `at` counts only if it was given. */
const substance = ({ receivedAt, source, by, at, ...rest }: Input, withTime: boolean): string =>
  JSON.stringify(
    Object.entries({ ...rest, at: withTime ? at : undefined })
      .filter(([, value]) => value !== undefined)
      .sort(),
  );

function effectOfRepeat(stored: Input, isWithdrawn: boolean): WriteEffect {
  const when = formatDayAndClock(Date.parse(stored.receivedAt));
  const first = `The id ${quote(stored.id)} was stored already, at ${when} by ${senderOf(stored)}`;
  if (stored.kind === 'withdrawal') return noEffect(`${first}.`);
  return noEffect(
    `${first}${isWithdrawn ? ', and is withdrawn' : ''}. To enter it afresh, give another id.`,
  );
}

export function writeRoutes(app: FastifyInstance, parts: RouteParts): void {
  const { runtime, leadership, intake, access, pacing } = parts;
  const confirmed = confirming(parts);
  const { inputs, store, metrics, rules, drill, logger, host } = runtime;

  /** The input is stored by now, so it must be acknowledged even if the engine fails on it. */
  function effectOfStored(input: Input): WriteEffect {
    try {
      return effectOf(input, presentOf(runtime));
    } catch (error) {
      logger.error({ err: error }, "An input's effect could not be worked out");
      return {
        ...noEffect(''),
        summary: 'It is stored, but its effect could not be worked out. See /readyz.',
      };
    }
  }

  const isWithdrawn = async (id: string): Promise<boolean> =>
    inputs.log.get(id)
      ? inputs.log.isWithdrawn(id)
      : (await fromStore(withdrawalOf(id, inputs.log, store))).stands;

  async function record(input: Input, reply: FastifyReply) {
    // A paused drill's clock must move up to the input's stamp, or the input would never count.
    if (drill?.clock.speed === 0) drill.clock.set(0, Date.parse(input.receivedAt));
    const stored = await fromStore(inputs.submit(input));
    const hasOwnTime = input.at !== input.receivedAt;
    if (stored === input) metrics.inputs.inc();
    else if (substance(stored, hasOwnTime) !== substance(input, hasOwnTime)) {
      throw new HttpError(409, `A different input already has the id ${quote(input.id)}.`);
    }
    await inputs.whenWhole();
    // A caller who reads the states or the session events next should see the effect.
    await leadership.publisher?.caughtUp();
    if (!isRoutine(input))
      await Promise.race([leadership.eventWriter?.catchUp(), sleep(host, LONGEST_EVENT_WAIT_MS)]);
    // Event streams go out first, and the effect is worked out afterwards.
    await setImmediate();
    reply.code(stored === input && input.kind !== 'withdrawal' ? 201 : 200);
    return {
      ...stored,
      regime: regimeOn(sessionDayOf(timeOf(stored)), rules.weatherRules),
      effect:
        stored === input
          ? effectOfStored(input)
          : effectOfRepeat(stored, await isWithdrawn(stored.id)),
    };
  }

  app.post('/v1/signals', access.guard('signals'), (request, reply) =>
    confirmed(
      request,
      () => intake.warning(parsed(signalRequestSchema, request.body), access.senderOf(request)),
      (input) => record(input, reply),
    ),
  );

  app.post('/v1/overrides', access.guard('overrides'), (request, reply) =>
    confirmed(
      request,
      () => intake.override(parsed(overrideRequestSchema, request.body), access.senderOf(request)),
      (input) => record(input, reply),
    ),
  );

  // Late reports are queued, so that a relay that resends its day delays no halt or new report.
  const queued = pacing.queue();
  app.post('/v1/exchange-status', access.guard('exchange-status'), (request, reply) => {
    const report = intake.report(
      parsed(reportRequestSchema, request.body),
      access.senderOf(request),
    );
    if (!('ignored' in report))
      return isLate(report) ? queued(() => record(report, reply)) : record(report, reply);
    access.refundReport(request);
    if (!report.isUnplacedHalt) return { ignored: true, effect: noEffect(report.ignored) };
    leadership.cautions.review();
    return { ignored: true, effect: noEffect(`${report.ignored} The operators are warned.`) };
  });

  app.delete<{ Params: { id: string } }>(
    '/v1/inputs/:id',
    access.guard('withdrawals'),
    async (request, reply) => {
      const { id } = request.params;
      const target =
        inputs.log.get(id) ??
        inputs.unreadable.find((entry) => entry.id === id) ??
        (await fromStore(store.findInput(id)));
      if (!target) throw new HttpError(404, `No input has the id ${quote(id)}.`);
      const { attempt } = await fromStore(withdrawalOf(id, inputs.log, store));
      return confirmed(
        request,
        () => intake.withdrawal(target, access.senderOf(request), attempt),
        (input) => record(input, reply),
      );
    },
  );
}
