import type { Command } from 'commander';
import { printable } from '../../core/base/printable.js';
import type { Action } from '../../core/base/vocabulary.js';
import type { Answer, Order } from '../../core/orders/answers.js';
import { instantAsked } from '../../core/text/dates-asked.js';
import { circumstancesIn, type LiveOptions, serviceIn } from '../live-lookups.js';
import { NOT_LIVE, recordedLookups } from '../lookup-options.js';
import { rulebookFor } from '../options.js';
import { EXIT, print, printJson, remark } from '../output.js';

interface Options extends LiveOptions, Pick<Order, 'right' | 'strike'> {
  readonly action: Action;
}

async function byRulebook(order: Order, options: LiveOptions): Promise<Answer> {
  const { at, weatherRules, fairWeather } = options;
  const when = instantAsked(at, Date.now());
  const { checkOrder } = recordedLookups(await rulebookFor(options));
  return checkOrder(order, when, { weatherRules, fairWeather });
}

export async function run(id: string, options: Options, command: Command): Promise<void> {
  const { contract, right, strike, action } = options;
  const order = { product: id, contract, right, strike, action };
  const askService = await serviceIn(options, command);
  const answer = askService
    ? await askService<Answer>('/v1/check', { ...order, ...circumstancesIn(options) })
    : await byRulebook(order, options);
  if (!answer.ok) process.exitCode = EXIT.failed;
  if (options.json) printJson(answer);
  else
    print(
      `${answer.ok ? 'Yes' : 'No'}${answer.certain ? '' : ', but not for certain'}. ${printable(answer.reason)}\n`,
    );
  if (!askService) remark(NOT_LIVE);
}
