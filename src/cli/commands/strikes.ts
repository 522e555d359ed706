import { columns, wrap } from '../../core/text/columns.js';
import { type ContractOptions, rulesFor, typedNumber } from '../contract-options.js';
import { print, printJson } from '../output.js';

export async function run(
  product: string,
  contract: string,
  options: ContractOptions & { reference: string },
): Promise<void> {
  const reference = typedNumber(options.reference);
  const strikes = (await rulesFor(options)).strikes({
    product,
    contract,
    reference,
    on: options.on,
  });
  if (options.json) return printJson(strikes);

  const { atTheMoney, required, frozen, estimate, referenceIs, dated, basis, source } = strikes;
  print(
    columns([
      ['At the money', `${atTheMoney}, if ${reference} is ${referenceIs}`],
      [
        'Required',
        frozen
          ? 'None: the spot month gains no strikes in its last five business days'
          : wrap(required.map(String), 90),
      ],
      ...(estimate
        ? [
            [
              'Estimate',
              `The Exchange has been seen to list as far as ${estimate.lowest} to ${estimate.highest}`,
            ],
          ]
        : []),
      ['Grid', `${dated}-dated. ${source} [${basis}]`],
    ]),
  );
  print("\nThis is a minimum. Only the Exchange's own list shows whether a strike exists.\n");
}
