import type { Command } from 'commander';
import * as option from '../options.js';
import { run } from './shared.js';

export function addContractRules(program: Command): void {
  const rule = (usage: string, description: string): Command =>
    program
      .command(usage)
      .description(description)
      .option('--on <date>', 'the date to ask about, today by default')
      .option('--json', 'print JSON')
      .addOption(option.amendments());

  rule(
    'terms <id>',
    "show a product's multiplier, tick, fees and limits, each with its source",
  ).action(run(() => import('../commands/terms.js')));
  rule(
    'strikes <id> <contract>',
    "show an option's at-the-money strike, and the strikes that must be listed",
  )
    .requiredOption(
      '--reference <price>',
      "the future's last closing quotation; for a weekly option, the index's close",
    )
    .action(run(() => import('../commands/strikes.js')));
  rule(
    'settle <id> <contract> <file>',
    'work out a settlement price from a table of time,value; - is standard input',
  )
    .option(
      '--basis <points>',
      "for options on futures: the future's closing quotation less the index's close, the business day before",
    )
    .option(
      '--ends <time>',
      "for MSCI products: when the home market's continuous trading ends, in Hong Kong time",
    )
    .option('--allow-jumps', 'accept a sample that is far from its neighbours')
    .option(
      '--scenario <file>',
      "take the day's storms and halts from this scenario, such as an exported incident",
    )
    .addOption(option.weatherRules())
    .action(run(() => import('../commands/settle.js')));
  rule(
    'positions <file>',
    'check a table of product,contract,lots,delta against the position limits; exits 1 on a breach, and 2 if a row was not judged',
  )
    .addOption(option.symbol())
    .addOption(option.otherMarket())
    .action(run(() => import('../commands/positions.js')));
}
