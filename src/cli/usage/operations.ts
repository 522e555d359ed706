import { Argument, type Command, Option } from 'commander';
import { OVERRIDE_ACTIONS, SIGNALS, STATUSES } from '../../core/base/vocabulary.js';
import * as option from '../options.js';
import { run, TIME } from './shared.js';

export function addOperations(program: Command): void {
  const remote = (usage: string, description: string): Command =>
    program
      .command(usage)
      .description(description)
      .addOption(
        option.setting('--url <url>', "the service's address, in place of --host and --port"),
      )
      .addOption(option.host())
      .addOption(option.port())
      .addOption(option.dataDir());
  const write = (usage: string, description: string): Command =>
    remote(usage, description).option('--json', 'print what was stored, and its effect, as JSON');
  const input = (usage: string, description: string): Command =>
    write(usage, description)
      .option('--at <time>', `when it takes effect, now by default; ${TIME}`)
      .option(
        '--id <id>',
        'your own id for the input; a retry with the same id is stored only once',
      );

  remote('watch [id...]', 'print each change as a running service publishes it')
    .addOption(option.redis('follow this Redis, in place of the HTTP API'))
    .addOption(option.prefix())
    .option('--drill', "with --redis: follow a drill's channels")
    .option('--json', 'print each message as a line of JSON')
    .option('--events', 'print each session event as a line of JSON, in place of the messages')
    .option('--after <cursor>', 'with --events: begin after this cursor, and not from now')
    .addOption(option.amendments())
    .action(run(() => import('../commands/watch.js')));
  input('signal', 'tell the service that a weather warning has begun or ended')
    .addArgument(new Argument('<signal>').choices(SIGNALS))
    .addArgument(new Argument('<action>').choices(['on', 'off']))
    .action(run(() => import('../commands/signal.js')));
  input('override', 'record a decision of the Exchange, for every product unless some are named')
    .addArgument(new Argument('<action>').choices(OVERRIDE_ACTIONS))
    .argument(
      '[id...]',
      'the products that it is for; halt and resume also take classes of stock futures, such as TCH',
    )
    .requiredOption('--reason <text>', 'why it was decided, which gateways are told')
    .addOption(option.product('apply it to this product'))
    .option('--family <name>', 'apply it to a whole family of products')
    .addOption(
      new Option('--all', 'apply it to every product, without being asked to confirm').conflicts([
        'product',
        'family',
      ]),
    )
    .option('--until <time>', 'with open: add a session that ends then')
    .action(run(() => import('../commands/override.js')));
  input('exchange-status', "send a report of the Exchange's status, as a relay would")
    .addArgument(new Argument('<status>').choices(STATUSES))
    .argument('[id...]', 'the products that it is about')
    .option('--family <name>', 'apply it to a whole family of products')
    .action(run(() => import('../commands/exchange-status.js')));
  remote('in-force', 'list each warning, decision and report that is in force or still to come')
    .option('--json', 'print JSON')
    .action(run(() => import('../commands/in-force.js')));
  write('withdraw <input-id>', 'take back a warning, an override or a report').action(
    run(() => import('../commands/withdraw.js')),
  );
  remote('export', "print a stretch of a service's input log as a scenario")
    .requiredOption('--from <date>', 'the first session date, or a time in it')
    .option('--to <date>', 'the last session date; the first by default')
    .addOption(option.redis('read this Redis, with no service running'))
    .addOption(option.prefix())
    .addOption(option.weatherRules())
    .addOption(option.followExchange())
    .addOption(option.amendments())
    .action(run(() => import('../commands/export.js')));
}
