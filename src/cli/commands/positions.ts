import { columns } from '../../format/columns.js';
import { describeFigure } from '../../format/figures.js';
import { type ContractOptions, rulesFor } from '../contract-options.js';
import { EXIT, notice, print, printJson } from '../output.js';

export async function run(file: string, options: ContractOptions): Promise<void> {
  const report = (await rulesFor(options)).checkPositions(file, options);
  if (report.limits.some(({ breach }) => breach)) process.exitCode = EXIT.failed;
  if (options.json) return printJson(report);

  const words = (...parts: (string | number | undefined)[]) =>
    parts.filter((part) => part !== undefined).join(' ');
  const limits = report.limits.map(({ account, name, position, limit, breach }) => [
    words(account, name),
    describeFigure(position),
    describeFigure(limit),
    breach ? 'BREACH' : 'within',
  ]);
  const large = report.reportable.map(
    ({ account, product, contract, strike, right, delta, side, lots, threshold }) => [
      words(
        account,
        product,
        contract,
        strike,
        right,
        delta === undefined ? delta : `of delta ${delta}`,
      ),
      `${describeFigure(lots)} ${side}`,
      describeFigure(threshold),
    ],
  );
  print(
    limits.length > 0
      ? columns([['Limit', 'Position', 'Allowed', ''], ...limits])
      : 'No limit applies.\n',
  );
  print(
    `\n${large.length > 0 ? columns([['To be reported', 'Contracts', 'From'], ...large]) : 'Nothing is to be reported.\n'}`,
  );
  for (const warning of report.warnings) notice(warning);
}
