import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { auditTime, merge } from 'rxjs';
import { messageOf } from '../core/base/errors.js';
import { exportScenario } from '../toolkit/scenarios/export.js';
import type { Drill, Runtime } from './runtime.js';

/** A relay in a drill can send inputs in bursts, and the whole record is written each time. */
const WRITE_EVERY_MS = 200;

/**
 * Records a live drill as a scenario: its events, whatever was entered during it, and how its clock
 * ran. `hkfe audit` judges a gateway's log by this record. Returns a function that writes the
 * record a last time and stops recording.
 */
export function recordDrill(
  path: string,
  { scenario, clock }: Drill,
  { inputs, logger }: Pick<Runtime, 'inputs' | 'logger'>,
): () => void {
  // The instance drops old inputs from memory, so the record keeps its own copy of them all.
  const heard = new Map(scenario.inputs.map((input) => [input.id, input]));
  const hearing = inputs.changed$.subscribe((added) => {
    for (const input of added) heard.set(input.id, input);
  });
  let hasFailed = false;

  function write(): void {
    const products = scenario.products.map(({ id }) => id);
    const text = exportScenario([...heard.values()], {
      ...scenario,
      products,
      clock: clock.settings,
    });
    try {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(`${path}.new`, text);
      renameSync(`${path}.new`, path);
    } catch (error) {
      if (!hasFailed) logger.error(`The drill cannot be recorded in ${path}: ${messageOf(error)}`);
      hasFailed = true;
    }
  }

  write();
  const writing = merge(clock.adjusted$, inputs.changed$)
    .pipe(auditTime(WRITE_EVERY_MS))
    .subscribe(write);
  return () => {
    hearing.unsubscribe();
    writing.unsubscribe();
    write();
  };
}
