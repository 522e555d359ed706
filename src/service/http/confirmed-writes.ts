import type { FastifyRequest } from 'fastify';
import { NEVER } from '../../core/base/time.js';
import { CONFIRMATION_HEADERS } from '../../core/protocol/confirmation.js';
import { type Input, isRoutine } from '../../core/protocol/input.js';
import { HttpError } from '../../core/protocol/operation.js';
import type { Preview } from '../../toolkit/board/view.js';
import { fromStore } from '../api/errors.js';
import type { RouteParts } from './route-parts.js';

/** A check is made again if another input arrives during it, and at most this often. */
const MOST_CHECKS = 3;

export async function previewOn({ runtime, worker }: RouteParts, input: Input): Promise<Preview> {
  const { status, body } = await worker.ask({ name: 'preview', input }, 'urgent');
  const answer = JSON.parse(Buffer.from(body).toString());
  if (status !== 200) throw new HttpError(status, answer.error);
  return { ...answer, serviceAt: runtime.host.now() };
}

/**
 * Returns a function that stores an input. If the request confirms a preview, the input is stored
 * only while it would do what that preview showed, and only while its sender is still waiting.
 */
export function confirming(parts: RouteParts) {
  const { inputs, store, host } = parts.runtime;
  const inTurn = parts.pacing.queue();
  const lastNotable = () => inputs.log.all().findLast((input) => !isRoutine(input))?.id;

  async function requireAsPreviewed(input: Input, fingerprint: unknown): Promise<void> {
    for (let checks = 0; checks < MOST_CHECKS; checks++) {
      const last = lastNotable();
      const preview = await previewOn(parts, input);
      await fromStore(inputs.refresh());
      if (lastNotable() !== last) continue;
      if (preview.fingerprint === fingerprint) return;
      break;
    }
    throw new HttpError(
      412,
      'Nothing was stored, because the effect is no longer the one previewed.',
    );
  }

  return <Reply>(
    { headers }: FastifyRequest,
    stamp: () => Input,
    record: (input: Input) => Promise<Reply>,
  ): Promise<Reply> => {
    const fingerprint = headers[CONFIRMATION_HEADERS.fingerprint];
    if (fingerprint === undefined) return record(stamp());
    const deadline = Number(headers[CONFIRMATION_HEADERS.deadline] ?? NEVER);
    if (Number.isNaN(deadline))
      throw new HttpError(400, `${CONFIRMATION_HEADERS.deadline}: Expected epoch milliseconds.`);
    return inTurn(async () => {
      const trial = stamp();
      // A second try of what is stored already is answered as any repeat is.
      if (await fromStore(store.findInput(trial.id))) return record(trial);
      await requireAsPreviewed(trial, fingerprint);
      if (host.now() > deadline)
        throw new HttpError(412, 'Nothing was stored, because the confirmation came too late.');
      // The check takes time, and an input must be stored as soon as it is stamped.
      return record(stamp());
    });
  };
}
