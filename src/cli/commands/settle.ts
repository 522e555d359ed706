import type { WeatherRules } from '../../core/base/vocabulary.js';
import { plural } from '../../core/text/phrases.js';
import { type ContractOptions, rulesFor, typedNumber } from '../contract-options.js';
import { choicesIn } from '../options.js';
import { print, printJson, remark } from '../output.js';

interface Options extends ContractOptions {
  readonly basis?: string;
  readonly allowJumps?: true;
  readonly ends?: string;
  readonly scenario?: string;
  readonly weatherRules?: WeatherRules;
}

export async function run(
  product: string,
  contract: string,
  samples: string,
  options: Options,
): Promise<void> {
  const basis = options.basis === undefined ? undefined : typedNumber(options.basis);
  const settlement = (await rulesFor(options)).settle({
    ...options,
    ...choicesIn(options),
    product,
    contract,
    samples,
    basis,
  });
  if (options.json) return printJson(settlement);
  print(
    `${settlement.price}, from ${plural(settlement.samples, 'sample')} on ${settlement.date}\n`,
  );
  for (const note of settlement.notes) remark(note);
}
