import { sleep } from '../../core/base/host.js';
import { MINUTE_MS, sessionDayOf, startOfSessionDay } from '../../core/base/time.js';
import { Chronicle } from '../../core/engine/events/chronicle.js';
import { InputLog } from '../../core/engine/inputs/log.js';
import { isWholeAfter } from '../../core/engine/inputs/retention.js';
import { KeptRuns } from '../../core/engine/kept-runs.js';
import type { Input } from '../../core/protocol/input.js';
import { readBack } from '../inputs/log-reader.js';
import type { Runtime } from '../runtime.js';
import type { EventMark } from '../store/event-mark.js';

const REPLAYED_AT_ONCE_MS = 15 * MINUTE_MS;

/** An instance holds few old reports, so a long way back it needs the store's. */
async function droppedInputs(
  { at }: EventMark,
  { store, host, inputs }: Runtime,
): Promise<Input[]> {
  if (isWholeAfter(inputs.log, at)) return [];
  return (await readBack({ store, host, clock: { now: () => at } }, inputs.log)).all();
}

/**
 * The runs at a mark. A busy day replayed in one go could outlast the lease, in every term. So
 * today's come from the instance's own, and another day is replayed a little at a time.
 */
async function runsAt(
  { at }: EventMark,
  [arrived, later]: readonly [readonly Input[], readonly Input[]],
  { keptRuns: own, inputs, drill, products, rules, host }: Runtime,
): Promise<KeptRuns> {
  const day = sessionDayOf(at);
  if (!drill && day === sessionDayOf(inputs.now())) return own.without(later, inputs.log);
  const [keptRuns, log] = [new KeptRuns(), new InputLog(arrived)];
  for (let now = startOfSessionDay(day); now < at; now += REPLAYED_AT_ONCE_MS) {
    keptRuns.bringUp({ now, products, rules, log });
    await sleep(host, 0);
  }
  return keptRuns;
}

/**
 * A chronicle that goes on from a mark. It knows the inputs that had arrived by then, and has the
 * later ones queued. Inputs may join the log during the call, so the caller queues those.
 */
export async function chronicleFrom(mark: EventMark, runtime: Runtime): Promise<Chronicle> {
  const { inputs, drill, products, rules, warnBeforeMs } = runtime;
  const dropped = await droppedInputs(mark, runtime);
  const known = [...dropped, ...inputs.log.all(), ...(drill?.scenario.inputs ?? [])];
  const hadArrived = ({ receivedAt }: Input): boolean => Date.parse(receivedAt) <= mark.at;
  const [arrived, later] = [known.filter(hadArrived), known.filter((one) => !hadArrived(one))];
  const chronicle = new Chronicle({
    ...rules,
    products,
    warnBeforeMs,
    startAt: mark.at,
    told: mark.told,
    inputs: arrived,
    keptRuns: await runsAt(mark, [arrived, later], runtime),
  });
  chronicle.add(later);
  return chronicle;
}
