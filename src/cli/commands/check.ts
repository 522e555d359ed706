import { printable } from '../../base/printable.js';
import type { Action } from '../../base/vocabulary.js';
import { Lookups } from '../../lookups/lookups.js';
import { instantAsked } from '../../text/dates.js';
import { type LookupOptions, NO_LIVE_WEATHER } from '../lookup-options.js';
import { rulebookFor } from '../options.js';
import { EXIT, notice, print, printJson } from '../output.js';

interface Options extends LookupOptions {
  readonly action: Action;
  readonly at?: string;
}

export async function run(
  id: string,
  { contract, action, at, ...options }: Options,
): Promise<void> {
  const { checkOrder } = new Lookups(await rulebookFor(options));
  const answer = checkOrder(
    { product: id, contract, action },
    instantAsked(at, Date.now()),
    options,
  );
  if (!answer.ok) process.exitCode = EXIT.failed;
  if (options.json) printJson(answer);
  else
    print(
      `${answer.ok ? 'Yes' : 'No'}${answer.certain ? '' : ', but not for certain'}. ${printable(answer.reason)}\n`,
    );
  notice(NO_LIVE_WEATHER);
}
