import { type Command, Option } from 'commander';
import { WEATHER_RULES } from '../../core/base/vocabulary.js';
import * as option from '../options.js';
import { run } from './shared.js';

export function addDrill(program: Command): void {
  program
    .command('drill')
    .description('replay a scenario without waiting, and report what each product did')
    .argument(
      '[scenario...]',
      'bundled drills or files (YAML, CSV, .xlsx, tc.dat, rstorm.dat); - is standard input',
    )
    .option('--list', 'list the bundled drills')
    .addOption(option.product('replay only this product'))
    .option('--from <date>', 'the first session date')
    .option('--to <date>', 'the last session date')
    .option('--on <date>', 'move the scenario to begin on this date')
    .addOption(option.weatherRules())
    .addOption(option.followExchange())
    .addOption(
      new Option('--format <format>', 'what to print')
        .choices(['table', 'ndjson', 'csv', 'html', 'events'])
        .default('table'),
    )
    .addOption(option.warnBefore())
    .addOption(option.dateOrder())
    .addOption(option.amendments())
    .action(run(() => import('../commands/drill.js')));
}

export function addAudit(program: Command): void {
  program
    .command('audit')
    .description(
      "judge a gateway's log against the market; exits 1 on a finding, and 2 if anything was not judged",
    )
    .argument('<log...>', 'FIX logs, or tables of time,symbol,action,outcome; - is standard input')
    .option(
      '--scenario <name|file>',
      'judge by a drill, an exported incident or the record of a live drill, in place of the recorded past',
    )
    .addOption(
      new Option(
        '--weather-rules <rules>',
        "whether warnings stop trading; by default the scenario's rules, or else each date's own",
      ).choices(WEATHER_RULES),
    )
    .option(
      '--allow <seconds>',
      'how long a gateway may take to hear of a change, 5 by default',
      option.numberFrom(0, 3600),
    )
    .addOption(
      new Option('--format <format>', 'what to print')
        .choices(['table', 'json', 'csv', 'html'])
        .default('table')
        .conflicts('json'),
    )
    .option('--json', 'the same as --format json')
    .addOption(option.symbol())
    .addOption(option.otherMarket())
    .option('--gateway <name>', "the gateway's name, for the record")
    .option(
      '--require-coverage',
      'with --scenario: pass only if every stop and reopening was tested',
    )
    .addOption(option.dateOrder())
    .addOption(option.amendments())
    .action(run(() => import('../commands/audit.js')));
}

export function addConform(program: Command): void {
  program
    .command('conform')
    .description('test a gateway in any language against the rules; exits 1 if it breaks one')
    .usage('[options] -- <command...>')
    .argument(
      '<command...>',
      'a program that follows HKFE_URL, or HKFE_REDIS and HKFE_PREFIX, and answers each line such as {"symbol":"HSIH7","action":"limit"} with one such as {"ok":true}',
    )
    // This flag has no environment variable, so that a live Redis is never used unasked.
    .option('--redis <url>', 'test over this Redis, under a prefix that is removed afterwards')
    .action(run(() => import('../commands/conform.js')));
}
