import type { Command } from 'commander';
import { BadInputError } from '../../core/base/errors.js';
import { prefixFor } from '../../core/protocol/redis-keys.js';
import { columns, wrap } from '../../core/text/columns.js';
import { plural } from '../../core/text/phrases.js';
import { attempt, type Diagnosis, note, ok } from '../../service/doctor/diagnosis.js';
import { checkCalendar, checkFeed, checkFolder } from '../../service/doctor/machine-checks.js';
import { checkReceivers } from '../../service/doctor/receiver-checks.js';
import { checkRedis } from '../../service/doctor/store-checks.js';
import { readCallers } from '../../service/http/callers-file.js';
import { readReceivers } from '../../service/webhooks/receivers-file.js';
import { digestOf } from '../../toolkit/rulebook-digest.js';
import { loadScenario } from '../../toolkit/scenarios/load.js';
import { rulebookFor } from '../options.js';
import { EXIT, print, printJson } from '../output.js';
import { loadAdapter, observatoryFor, type Settings } from '../settings.js';

type Options = Settings & { readonly json?: true; readonly testPost?: true };

const WIDTH = 84;

const NO_REDIS =
  'None is given, so one instance would keep everything in its data folder, and the clock has nothing to be checked against.';

/** A flag or a file that `serve` would refuse is refused here in the same words. */
async function examine(options: Options, command: Command): Promise<Diagnosis[]> {
  const { redis, drill, weatherRules = 'auto', followExchange = false } = options;
  const rulebook = await rulebookFor(options);
  if (drill) loadScenario([drill], options, rulebook);
  const callers = options.callers === undefined ? undefined : readCallers(options.callers);
  const receivers = options.notify === undefined ? [] : readReceivers(options.notify, rulebook);
  if (options.testPost && receivers.length === 0)
    throw new BadInputError('--test-post needs --notify.');
  const feed = observatoryFor(options, command);
  const prefix = prefixFor(options.prefix, Boolean(drill));
  await Promise.all((options.adapter ?? []).map(loadAdapter));

  const settings = { weatherRules, followsExchange: followExchange, rulebook: digestOf(rulebook) };
  const uses = { store: !redis && !drill, token: !process.env.HKFE_TOKEN && !callers };
  const diagnoses = await Promise.all([
    attempt('Redis', () =>
      redis ? checkRedis(redis, prefix, drill ? undefined : settings) : note('Redis', NO_REDIS),
    ),
    checkFeed(feed),
    attempt('data folder', () => checkFolder(options.dataDir, uses)),
    callers
      ? ok(
          'callers',
          `${plural(callers.length, 'caller')}: ${callers.map(({ name }) => name).join(', ')}.`,
        )
      : note(
          'callers',
          'All share one token, so the trail cannot say who did what. Name them with --callers.',
        ),
    checkReceivers(receivers, Boolean(options.testPost)),
    checkCalendar(rulebook, Date.now()),
  ]);
  return diagnoses.flat();
}

export async function run(options: Options, command: Command): Promise<void> {
  const diagnoses = await examine(options, command);
  const problems = diagnoses.filter(({ level }) => level === 'problem').length;
  const rows = diagnoses.map(({ level, check, text }) => [
    level === 'problem' ? 'PROBLEM' : level,
    check,
    wrap(text.split(' '), WIDTH),
  ]);
  if (options.json) printJson(diagnoses);
  else
    print(
      `${columns(rows)}\n${problems > 0 ? plural(problems, 'problem') : 'No problems'} found.\n`,
    );
  // An adapter's own timers or sockets must not keep the command alive.
  process.stdout.write('', () => process.exit(problems > 0 ? EXIT.failed : EXIT.done));
}
