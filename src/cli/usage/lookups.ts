import { type Command, Option } from 'commander';
import { ACTIONS, WEATHER_RULES } from '../../core/base/vocabulary.js';
import * as option from '../options.js';
import { run, TIME } from './shared.js';

export function addLookups(program: Command): void {
  const lookup = (usage: string, description: string): Command =>
    program
      .command(usage)
      .description(description)
      .option('--json', 'print JSON')
      .addOption(option.amendments());

  const inWeather = (usage: string, description: string): Command =>
    lookup(usage, description)
      // This flag has no environment variable. HKFE_WEATHER_RULES is meant for the service, and
      // must not change answers about the past.
      .addOption(
        new Option(
          '--weather-rules <rules>',
          "whether the recorded warnings stop trading; by default each date's own rules decide",
        ).choices(WEATHER_RULES),
      )
      .option('--fair-weather', 'show the planned hours, as if there had been no storm');
  const exportable = (usage: string, description: string): Command =>
    inWeather(usage, description).addOption(
      new Option('--format <format>', 'what to print')
        .choices(['table', 'json', 'csv', 'ics'])
        .default('table')
        .conflicts('json'),
    );

  inWeather('status [id...]', "show each product's state, by a running service or by the rulebook")
    .option('--at <time>', `the time to ask about, now by default; ${TIME}`)
    .addOption(option.serviceToAsk())
    .action(run(() => import('../commands/status.js')));
  inWeather(
    'check <symbol>',
    'say whether an order may be sent for a symbol or a product; exits 1 if it may not',
  )
    .option(
      '--contract <month>',
      'the contract, such as 2026-12 or DEC-26, or the date of its last trading day',
    )
    .option(
      '--right <right>',
      'call or put; when this is given, a root such as HSI means its options',
    )
    .option('--strike <price>', "an option's strike", option.numberFrom(0, 1e6))
    .option('--action <action>', `what is to be sent: ${ACTIONS.join(', ')}`, 'limit')
    .option('--at <time>', `the time to ask about, now by default; ${TIME}`)
    .addOption(option.serviceToAsk())
    .action(run(() => import('../commands/check.js')));
  exportable(
    'schedule <id> [date]',
    'show the sessions of a date, today by default, and why a day is short or closed',
  )
    .option('--to <date>', 'the last date of a range; any date may be today, tomorrow or yesterday')
    .option(
      '--contract <YYYY-MM>',
      "show one contract's sessions; name a weekly option as YYYY-MM-DD",
    )
    .action(run(() => import('../commands/schedule.js')));
  inWeather('sessions [id...]', 'list each session that traded with its trade date, to label ticks')
    .option('--from <date>', 'the first session date, today by default')
    .option('--to <date>', 'the last session date, the first by default')
    .addOption(
      new Option('--format <format>', 'what to print')
        .choices(['csv', 'json'])
        .default('csv')
        .conflicts('json'),
    )
    .action(run(() => import('../commands/sessions.js')));
  exportable(
    'holidays [id]',
    "list a year's closed and shortened weekdays, for HSI unless a product is named",
  )
    .option(
      '--year <year>',
      'the year to list, this year by default',
      option.numberFrom(1000, 9999, true),
    )
    .action(run(() => import('../commands/holidays.js')));
  inWeather('contracts <id>', "list a product's contracts and their last trading days")
    .option('--on <date>', 'the date to ask about, today by default')
    .action(run(() => import('../commands/contracts.js')));
  lookup('products [id...]', 'list the products and their hours')
    .option('--on <date>', 'the date to ask about, today by default')
    .addOption(new Option('--all', 'include withdrawn products').conflicts('on'))
    .action(run(() => import('../commands/products.js')));
}
