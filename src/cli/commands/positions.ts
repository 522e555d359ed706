import { columns } from '../../core/text/columns.js';
import { describeFigure } from '../../core/text/figures.js';
import { plural } from '../../core/text/phrases.js';
import { byCause } from '../../toolkit/files/causes.js';
import { type ContractOptions, rulesFor } from '../contract-options.js';
import { choicesIn, type SymbolOptions, symbolChoicesIn } from '../options.js';
import { EXIT, print, printJson, remark } from '../output.js';

function verdictOf(breach: boolean, incomplete: boolean | undefined): string {
  if (incomplete)
    return breach ? 'BREACH, by the rows that were judged' : 'NOT KNOWN: a row was not judged';
  return breach ? 'BREACH' : 'within';
}

export async function run(file: string, options: ContractOptions & SymbolOptions): Promise<void> {
  const report = (await rulesFor(options)).checkPositions(file, {
    on: options.on,
    ...choicesIn(options),
    ...symbolChoicesIn(options),
  });
  const { notJudged } = report;
  if (notJudged.length > 0) process.exitCode = EXIT.badInput;
  if (report.limits.some(({ breach }) => breach)) process.exitCode = EXIT.failed;
  if (options.json) {
    if (notJudged.length > 0) for (const warning of report.warnings) remark(warning);
    return printJson(report);
  }

  const words = (...parts: (string | number | undefined)[]) =>
    parts.filter((part) => part !== undefined).join(' ');
  const limits = report.limits.map(({ account, name, position, limit, breach, incomplete }) => [
    words(account, name),
    describeFigure(position),
    describeFigure(limit),
    verdictOf(breach, incomplete),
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
  if (notJudged.length > 0) {
    const rows = byCause(notJudged).map(([{ line, reason }, ...more]) => [
      `line ${line}${more.length > 0 ? ` and ${more.length} more` : ''}`,
      reason,
    ]);
    print(
      `NOT JUDGED: ${plural(notJudged.length, 'row')}, which the figures below leave out.\n${columns(rows, '  ')}\n`,
    );
  }
  print(
    limits.length > 0
      ? columns([['Limit', 'Position', 'Allowed', ''], ...limits])
      : 'No limit applies.\n',
  );
  print(
    `\n${large.length > 0 ? columns([['To be reported', 'Contracts', 'From'], ...large]) : 'Nothing is to be reported.\n'}`,
  );
  for (const warning of report.warnings) remark(warning);
}
