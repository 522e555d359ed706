import { type Command, Option } from 'commander';
import { WEATHER_RULES } from '../../core/base/vocabulary.js';
import * as option from '../options.js';
import { run, TIME } from './shared.js';

export function addNotices(program: Command): void {
  const telling = (usage: string, description: string): Command =>
    program
      .command(usage)
      .description(description)
      .option('--lang <languages>', 'en, zh-Hant or both; en by default', option.listSplitOn(','))
      .addOption(
        new Option('--format <format>', 'what to print')
          .choices(['text', 'markdown', 'json'])
          .default('text')
          .conflicts('json'),
      )
      .option('--json', 'print JSON')
      .addOption(option.serviceToAsk())
      .addOption(
        new Option(
          '--weather-rules <rules>',
          "whether a warning stops trading; by default the service's rules, or else each date's own",
        ).choices(WEATHER_RULES),
      )
      .addOption(option.amendments());

  telling(
    'notice [id...]',
    "write a notice of some dates' trading hours, for a desk or its clients",
  )
    .option('--date <date>', "the first session date; today by default, or a scenario's first")
    .option('--to <date>', 'the last session date, the first by default')
    .option('--at <time>', `write it as it would have read then; ${TIME}`)
    .option('--scenario <scenario>', 'take the inputs from a bundled drill or a scenario file')
    .action(run(() => import('../commands/notice.js')));
  telling('what-if [id...]', 'say what a warning that has not come would do, and store nothing')
    .option('--typhoon <time>', `when No. 8 would be issued; ${TIME}`)
    .option('--black-rain <time>', 'when the Black Rainstorm Warning would be issued')
    .option('--extreme-conditions <time>', 'when Extreme Conditions would begin')
    .action(run(() => import('../commands/what-if.js')));
}
