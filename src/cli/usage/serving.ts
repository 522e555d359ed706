import { delimiter } from 'node:path';
import type { Command } from 'commander';
import { DRILL_SPEED } from '../../core/protocol/drill-speed.js';
import * as option from '../options.js';
import { run } from './shared.js';

/** `doctor` takes what `serve` takes, so that it checks the very set-up that would run. */
const withSettings = (command: Command): Command =>
  command
    .addOption(option.redis('publish over this Redis, in place of the embedded store'))
    .addOption(option.prefix())
    .addOption(option.host())
    .addOption(option.port())
    .addOption(option.dataDir())
    .addOption(option.setting('--hko-url <url>', "poll this address in place of the Observatory's"))
    .option('--no-hko', 'poll no weather feed (env: HKFE_NO_HKO=1)')
    .addOption(
      option
        .setting('--hko-interval <seconds>', 'how long to wait between polls of the weather feed')
        .default(15)
        .argParser(option.numberFrom(0.01, 3600)),
    )
    .addOption(option.weatherRules())
    .addOption(option.followExchange())
    .addOption(option.warnBefore())
    .addOption(
      option.setting(
        '--callers <file>',
        'a YAML file of named callers, each with its own token and rights',
      ),
    )
    .addOption(
      option.setting('--notify <file>', 'a YAML file of receivers, to which notices are posted'),
    )
    .addOption(
      option.setting(
        '--drill <scenario>',
        'rehearse this scenario on its own clock; -drill is added to the prefix, so live gateways never hear it',
      ),
    )
    .addOption(
      option
        .setting(
          '--speed <n>',
          `with --drill: how many times faster than real time it runs, ${DRILL_SPEED.usual} by default; 0 starts it paused`,
        )
        .argParser(option.numberFrom(0, DRILL_SPEED.fastest)),
    )
    .addOption(option.setting('--on <date>', 'with --drill: move the scenario to this date'))
    .addOption(
      option.setting(
        '--record <file>',
        'with --drill: the file in which to record the drill for "hkfe audit", by default drill.yaml in the data folder',
      ),
    )
    .addOption(option.amendments())
    .addOption(
      option
        .setting(
          '--adapter <module>',
          "load a module that reports weather or the Exchange's status; may be repeated",
        )
        .argParser(option.listSplitOn(delimiter)),
    )
    .addOption(
      option
        .setting(
          '--allowed-host <name>',
          'a host name by which the service may be reached; may be repeated',
        )
        .argParser(option.listSplitOn(',')),
    )
    .addOption(
      option
        .setting('--log-level <level>', 'how much to log')
        .choices(['debug', 'info', 'warn', 'error'])
        .default('info'),
    );

export function addServe(program: Command): void {
  withSettings(program.command('serve'))
    .description("run the service, on the real clock or a scenario's")
    .action(run(() => import('../commands/serve.js')));
  withSettings(program.command('doctor'))
    .description(
      "check the set-up that serve's flags give, and publish nothing; exits 1 on a problem",
    )
    .option('--test-post', 'with --notify: send each receiver a post that says it is a test')
    .option('--json', 'print JSON')
    .action(run(() => import('../commands/doctor.js')));
}
