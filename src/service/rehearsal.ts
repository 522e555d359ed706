import { Engine } from '../engine/engine.js';
import { inputSchema } from '../protocol/input.js';
import { decode } from '../protocol/message.js';
import { parsed } from '../text/schema-issue.js';
import { Intake } from './inputs/intake.js';
import { signalRequestSchema } from './inputs/requests.js';
import type { Instance } from './instance.js';
import type { Runtime } from './runtime.js';

const AT_START = { times: 20, everyMs: 50 };
const EVERY_MS = 5000;
/** It waits while a change is due this soon. */
const CLEARANCE_MS = 250;

/** Takes a No. 8 as far as its messages, on an engine of its own. Nothing is stored or sent. */
function rehearse(runtime: Runtime): void {
  const { products, weatherRules, followsExchange, clock } = runtime;
  const engine = new Engine({
    products,
    weatherRules,
    followsExchange,
    epoch: '',
    drill: true,
    startAt: clock.now(),
  });
  engine.step();
  const request = parsed(signalRequestSchema, { signal: 'typhoon', action: 'on', id: 'rehearsal' });
  const input = new Intake(runtime).warning(request, { source: 'rehearsal' });
  engine.add([decode(inputSchema, JSON.stringify(input)) ?? input], clock.now());
  for (const message of engine.step().messages) JSON.stringify(message);
}

/**
 * A real No. 8 comes after months without one, by when V8 has thrown its code away or never compiled
 * it. Rehearsing keeps that code ready. Returns the function that stops it.
 */
export function keepRehearsing({ runtime, leadership }: Instance): () => void {
  const { host, clock } = runtime;
  let done = 0;
  let cancel = host.after(AT_START.everyMs, next);
  function next(): void {
    const isClear = leadership.publisher?.isIdleUntil(clock.now() + CLEARANCE_MS) ?? true;
    try {
      if (isClear) rehearse(runtime);
    } catch {
      // An instance that can take no input says so elsewhere.
    }
    if (isClear) done++;
    cancel = host.after(!isClear || done < AT_START.times ? AT_START.everyMs : EVERY_MS, next);
  }
  return () => cancel();
}
