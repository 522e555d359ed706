import {
  concatMap,
  defer,
  filter,
  from,
  interval,
  map,
  merge,
  type Observable,
  of,
  take,
} from 'rxjs';
import type { Clock } from '../../core/engine/clock.js';
import type { Input } from '../../core/protocol/input.js';

const CHECK_EVERY_MS = 20;

/** Emits each of a scenario's inputs when the drill's clock reaches its `receivedAt`. */
export function scenarioInputs(inputs: readonly Input[], clock: Clock): Observable<Input> {
  const inOrder = inputs.toSorted((a, b) => Date.parse(a.receivedAt) - Date.parse(b.receivedAt));
  const arrival = (input: Input): Observable<Input> =>
    defer(() => merge(of(0), interval(CHECK_EVERY_MS))).pipe(
      filter(() => clock.now() >= Date.parse(input.receivedAt)),
      take(1),
      map(() => input),
    );
  return from(inOrder).pipe(concatMap(arrival));
}
