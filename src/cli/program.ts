import { delimiter } from 'node:path';
import { Argument, Command, Option } from 'commander';
import { VERSION } from '../core/base/version.js';
import {
  ACTIONS,
  OVERRIDE_ACTIONS,
  SIGNALS,
  STATUSES,
  WEATHER_RULES,
} from '../core/base/vocabulary.js';
import { DRILL_SPEED } from '../core/protocol/drill-speed.js';
import * as option from './options.js';

/** Each command is loaded when it is run, so that a look-up never waits for the server's code. */
const run =
  (load: () => Promise<{ run(...args: never[]): Promise<void> }>) =>
  async (...args: unknown[]): Promise<void> =>
    (await load()).run(...(args as never[]));

const TIME = 'a time with no offset is Hong Kong time';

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

function addServe(program: Command): void {
  withSettings(program.command('serve'))
    .description("run the service, on the real clock or a scenario's")
    .action(run(() => import('./commands/serve.js')));
  withSettings(program.command('doctor'))
    .description(
      "check the set-up that serve's flags give, and publish nothing; exits 1 on a problem",
    )
    .option('--json', 'print JSON')
    .action(run(() => import('./commands/doctor.js')));
}

function addDrill(program: Command): void {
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
    .action(run(() => import('./commands/drill.js')));
}

function addAudit(program: Command): void {
  program
    .command('audit')
    .description("judge a gateway's log against the market; exits 1 on a finding")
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
    .addOption(option.dateOrder())
    .addOption(option.amendments())
    .action(run(() => import('./commands/audit.js')));
}

function addLookups(program: Command): void {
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
    .action(run(() => import('./commands/status.js')));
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
    .action(run(() => import('./commands/check.js')));
  exportable(
    'schedule <id> [date]',
    'show the sessions of a date, today by default, and why a day is short or closed',
  )
    .option('--to <date>', 'the last date of a range; any date may be today, tomorrow or yesterday')
    .option(
      '--contract <YYYY-MM>',
      "show one contract's sessions; name a weekly option as YYYY-MM-DD",
    )
    .action(run(() => import('./commands/schedule.js')));
  inWeather('sessions [id...]', 'list each session that traded with its trade date, to label ticks')
    .option('--from <date>', 'the first session date, today by default')
    .option('--to <date>', 'the last session date, the first by default')
    .addOption(
      new Option('--format <format>', 'what to print')
        .choices(['csv', 'json'])
        .default('csv')
        .conflicts('json'),
    )
    .action(run(() => import('./commands/sessions.js')));
  exportable(
    'holidays [id]',
    "list a year's closed and shortened weekdays, for HSI unless a product is named",
  )
    .option(
      '--year <year>',
      'the year to list, this year by default',
      option.numberFrom(1000, 9999, true),
    )
    .action(run(() => import('./commands/holidays.js')));
  inWeather('contracts <id>', "list a product's contracts and their last trading days")
    .option('--on <date>', 'the date to ask about, today by default')
    .action(run(() => import('./commands/contracts.js')));
  lookup('products [id...]', 'list the products and their hours')
    .option('--on <date>', 'the date to ask about, today by default')
    .addOption(new Option('--all', 'include withdrawn products').conflicts('on'))
    .action(run(() => import('./commands/products.js')));
}

function addContractRules(program: Command): void {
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
  ).action(run(() => import('./commands/terms.js')));
  rule(
    'strikes <id> <contract>',
    "show an option's at-the-money strike, and the strikes that must be listed",
  )
    .requiredOption(
      '--reference <price>',
      "the future's last closing quotation; for a weekly option, the index's close",
    )
    .action(run(() => import('./commands/strikes.js')));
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
    .action(run(() => import('./commands/settle.js')));
  rule(
    'positions <file>',
    'check a table of product,contract,lots,delta against the position limits; exits 1 on a breach, and 2 if a row was not judged',
  ).action(run(() => import('./commands/positions.js')));
}

function addOperations(program: Command): void {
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
    .action(run(() => import('./commands/watch.js')));
  input('signal', 'tell the service that a weather warning has begun or ended')
    .addArgument(new Argument('<signal>').choices(SIGNALS))
    .addArgument(new Argument('<action>').choices(['on', 'off']))
    .action(run(() => import('./commands/signal.js')));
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
    .action(run(() => import('./commands/override.js')));
  input('exchange-status', "send a report of the Exchange's status, as a relay would")
    .addArgument(new Argument('<status>').choices(STATUSES))
    .argument('[id...]', 'the products that it is about')
    .option('--family <name>', 'apply it to a whole family of products')
    .action(run(() => import('./commands/exchange-status.js')));
  remote('in-force', 'list each warning, decision and report that is in force or still to come')
    .option('--json', 'print JSON')
    .action(run(() => import('./commands/in-force.js')));
  write('withdraw <input-id>', 'take back a warning, an override or a report').action(
    run(() => import('./commands/withdraw.js')),
  );
  remote('export', "print a stretch of a service's input log as a scenario")
    .requiredOption('--from <date>', 'the first session date, or a time in it')
    .option('--to <date>', 'the last session date; the first by default')
    .addOption(option.redis('read this Redis, with no service running'))
    .addOption(option.prefix())
    .addOption(option.weatherRules())
    .addOption(option.followExchange())
    .addOption(option.amendments())
    .action(run(() => import('./commands/export.js')));
}

export function buildProgram(): Command {
  const program = new Command('hkfe')
    .description('Which Hong Kong Futures Exchange products are trading, and why.')
    .version(VERSION)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, 'hkfe:')) })
    .addHelpText(
      'after',
      `
Exit status:
  0  The command did its work.
  1  The answer is no, or a check failed: an expectation, an audit, an order, a limit or the set-up.
     It is also 1 when the service or Redis cannot be reached.
  2  An argument or a file is bad, or some rows of a file could not be judged.`,
    );
  for (const add of [addServe, addDrill, addAudit, addLookups, addContractRules, addOperations])
    add(program);
  // The column flags go on every command that takes amendments, since those can be tables. That
  // includes every command that reads any other table.
  for (const command of program.commands)
    if (command.options.some((known) => known.name() === 'amendments'))
      command.addOption(option.column()).addOption(option.ignoreColumn());
  return program;
}
