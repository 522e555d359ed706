import type { FastifyInstance } from 'fastify';
import { Engine } from '../../engine/engine.js';
import { parsed } from '../../files/schema-issue.js';
import { EmbeddedStore } from '../../store/embedded/embedded-store.js';
import { InputMirror } from '../inputs/input-mirror.js';
import { Intake } from '../inputs/intake.js';
import { signalRequestSchema } from '../inputs/requests.js';
import type { Api } from './api.js';
import type { Caller } from './callers.js';

/*
 * A real No. 8 comes after months without one, by when V8 has thrown its code away or never compiled
 * it. So the service keeps posting one to itself, on an engine of its own. Nothing is stored or published.
 */

const PATH = '/rehearsal';
const AT_START = { times: 20, everyMs: 50 };
const EVERY_MS = 5000;
/** It waits while a change is due this soon. */
const CLEARANCE_MS = 250;

/** It has no right to write, and its token never leaves the process. */
export const REHEARSER: Caller = { name: 'rehearsal', token: crypto.randomUUID(), may: [] };

export function rehearsalRoute(app: FastifyInstance, { runtime, leadership, access }: Api): void {
  const { products, weatherRules, followsExchange, clock, host, store, drill } = runtime;
  if (drill) return;

  app.post(PATH, access.guard(), async (request) => {
    const engine = new Engine({
      products,
      weatherRules,
      followsExchange,
      epoch: '',
      drill: true,
      startAt: clock.now(),
    });
    engine.step();
    const signal = parsed(signalRequestSchema, request.body);
    const scratch = new InputMirror(new EmbeddedStore(null), clock, {
      restored() {},
      unreadable() {},
    });
    scratch.added$.subscribe((added) => engine.add(added, clock.now()));
    await scratch.submit(new Intake(runtime).warning(signal, access.senderOf(request)));
    // No lease is ever held under this term, so the store refuses the batch.
    return store.publish('rehearsal', engine.step().messages).catch(() => false);
  });

  let done = 0;
  let cancel = host.after(AT_START.everyMs, next);
  app.addHook('onClose', () => cancel());
  function next(): void {
    const isClear =
      leadership.role !== 'unfit' &&
      (leadership.publisher?.isIdleUntil(clock.now() + CLEARANCE_MS) ?? true);
    if (isClear) {
      done++;
      const headers = { authorization: `Bearer ${REHEARSER.token}` };
      app
        .inject({
          method: 'POST',
          url: PATH,
          headers,
          body: { signal: 'typhoon', action: 'on', id: 'rehearsal' },
        })
        .catch(() => {});
    }
    cancel = host.after(!isClear || done < AT_START.times ? AT_START.everyMs : EVERY_MS, next);
  }
}
