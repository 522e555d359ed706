import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { BadInputError } from '../../core/base/errors.js';
import {
  formatDay,
  formatInstant,
  type Instant,
  sessionDayOf,
  startOfSessionDay,
} from '../../core/base/time.js';
import type { WeatherRules } from '../../core/base/vocabulary.js';
import type { Input } from '../../core/protocol/input.js';
import { decode } from '../../core/protocol/message.js';
import { parseDay, parseInstant } from '../../core/text/read-dates.js';
import { LOG_FILE, readIfPresent } from '../../service/store/embedded/data-folder.js';
import { CHECKPOINT_FILE, parseInputs } from '../../service/store/embedded/embedded-store.js';
import { RedisStore } from '../../service/store/redis/redis-store.js';
import { checkpointSchema, readWholeLog, type Unreadable } from '../../service/store/store.js';
import { exportScenario, type Incident } from '../../toolkit/scenarios/export.js';
import { type RulebookOptions, rulebookFor } from '../options.js';
import { print, remark } from '../output.js';
import { ask, namedSource, type RemoteOptions } from '../remote.js';

interface Options extends RemoteOptions, RulebookOptions {
  readonly from: string;
  readonly to?: string;
  readonly redis?: string;
  readonly prefix?: string;
  readonly weatherRules?: WeatherRules;
  readonly followExchange?: true;
}

type Rules = Pick<Incident, 'weatherRules' | 'followsExchange'>;

interface Log {
  readonly inputs: Input[];
  readonly unreadable?: readonly Unreadable[];
  readonly rules: Rules | undefined;
}

async function fromRedis(url: string, prefix: string | undefined): Promise<Log> {
  const store = await RedisStore.open({ url, prefix });
  try {
    return {
      ...(await readWholeLog(store)),
      rules: await store.readCheckpoint(),
    };
  } finally {
    await store.close();
  }
}

/** Reads a data folder's log without taking its lock, so a service may be running there. */
function fromFolder(folder: string): Log {
  const checkpoint = decode(checkpointSchema, readIfPresent(join(folder, CHECKPOINT_FILE)));
  return {
    ...parseInputs(readFileSync(join(folder, LOG_FILE)), 0),
    rules: checkpoint,
  };
}

async function fromService(options: Options, startAt: Instant): Promise<Log> {
  const since = encodeURIComponent(formatInstant(startOfSessionDay(sessionDayOf(startAt))));
  const inputs = await ask<Input[]>(options, 'GET', `/v1/inputs?reports=true&since=${since}`);
  return { inputs, rules: await ask<Rules>(options, 'GET', '/healthz') };
}

/** The default folder may hold some old run's log, so a folder is read only when it is named. */
async function readLog(options: Options, startAt: Instant, command: Command): Promise<Log> {
  const source = namedSource(command);
  if (source === 'folder' && existsSync(join(options.dataDir, LOG_FILE)))
    return fromFolder(options.dataDir);
  return options.redis && source !== 'api'
    ? fromRedis(options.redis, options.prefix)
    : fromService(options, startAt);
}

/** A date stands for the start of that session date. */
const instantIn = (text: string): Instant =>
  /\d:\d/.test(text) ? parseInstant(text) : startOfSessionDay(parseDay(text));

export async function run(options: Options, command: Command): Promise<void> {
  const rulebook = await rulebookFor(options);
  const startAt = instantIn(options.from);
  const [from, to] = [sessionDayOf(startAt), sessionDayOf(instantIn(options.to ?? options.from))];
  for (const day of [from, to]) rulebook.calendar.requireCovered(day);
  if (to < from)
    throw new BadInputError(`--to (${formatDay(to)}) is before --from (${formatDay(from)}).`);

  const log = await readLog(options, startAt, command);
  for (const { place } of log.unreadable ?? [])
    remark(`Left out an entry that cannot be read: ${place}`);
  const weatherRules = options.weatherRules ?? log.rules?.weatherRules ?? 'auto';
  const followsExchange = options.followExchange ?? log.rules?.followsExchange;
  print(exportScenario(log.inputs, { startAt, to, weatherRules, followsExchange }));
}
