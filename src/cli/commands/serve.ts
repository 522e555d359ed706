import { join } from 'node:path';
import type { Command } from 'commander';
import pino, { type Logger } from 'pino';
import { BadInputError, messageOf } from '../../core/base/errors.js';
import { DRILL_SPEED } from '../../core/protocol/drill-speed.js';
import type { Rulebook } from '../../core/rulebook/rulebook.js';
import { readCallers } from '../../service/http/callers-file.js';
import { ensureToken, tokenPath } from '../../service/http/token.js';
import { type Service, startService } from '../../service/service.js';
import { readReceivers } from '../../service/webhooks/receivers-file.js';
import { loadScenario } from '../../toolkit/scenarios/load.js';
import type { Scenario } from '../../toolkit/scenarios/scenario.js';
import { choicesIn, rulebookFor } from '../options.js';
import { loadAdapter, observatoryFor, type Settings } from '../settings.js';
import { reloadOnHangUp, stopOnSignals } from '../start-up.js';

function loggerAt(level: Settings['logLevel']): Logger {
  // A Redis error carries its command's arguments, and those of AUTH are the password.
  const serializers = {
    err: (error: unknown) =>
      error instanceof Error ? { message: error.message, stack: error.stack } : error,
  };
  return pino(
    { level, serializers, base: { pid: process.pid } },
    // If the log cannot be written, the service must neither stop nor buffer lines without limit.
    pino.destination({ dest: 2, sync: true, maxLength: 1 << 20 }).on('error', () => {}),
  );
}

function scenarioFor(options: Settings, rulebook: Rulebook): Scenario | undefined {
  const { drill, speed, on, record, weatherRules, followExchange } = options;
  if (drill)
    return loadScenario(
      [drill],
      { on, weatherRules, followExchange, ...choicesIn(options) },
      rulebook,
    );
  if (speed !== undefined || on || record)
    throw new BadInputError('--speed, --on and --record need --drill.');
  return undefined;
}

function rereadCallers(path: string | undefined, service: Service, logger: Logger): void {
  if (path === undefined) {
    logger.warn('SIGHUP reads the callers again, and this instance has no --callers');
    return;
  }
  try {
    const callers = readCallers(path);
    service.replaceCallers(callers);
    logger.info({ callers: callers.map(({ name }) => name) }, 'The callers were read again');
  } catch (error) {
    logger.error(`The callers could not be read again, so the old ones stay. ${messageOf(error)}`);
  }
}

export async function run(options: Settings, command: Command): Promise<void> {
  const { drill, speed = DRILL_SPEED.usual, followExchange, dataDir } = options;
  const rulebook = await rulebookFor(options);
  const scenario = scenarioFor(options, rulebook);
  const callers = options.callers === undefined ? undefined : readCallers(options.callers);
  const receivers = options.notify === undefined ? [] : readReceivers(options.notify, rulebook);
  // With named callers no token is generated, since it would give every right to an unnamed caller.
  const generatesToken = !process.env.HKFE_TOKEN && !callers;
  const observatory = observatoryFor(options, command);
  const adapters = drill ? [] : await Promise.all((options.adapter ?? []).map(loadAdapter));

  const record = options.record ?? join(dataDir, 'drill.yaml');
  const logger = loggerAt(options.logLevel);
  const service = await startService({
    ...options,
    rulebook,
    logger,
    token: generatesToken ? ensureToken(dataDir) : process.env.HKFE_TOKEN,
    callers,
    receivers,
    followsExchange: followExchange,
    warnBeforeMs: options.warnBefore,
    allowedHosts: options.allowedHost,
    observatory,
    adapters,
    record,
    drill: scenario && { scenario, speed },
  });

  stopOnSignals(async (signal) => {
    logger.info(`Stopping on ${signal}`);
    await service.stop();
    // An adapter's own timers or sockets must not keep a stopped service alive.
    process.exit();
  });
  reloadOnHangUp(() => rereadCallers(options.callers, service, logger));
  for (const text of scenario?.notices ?? []) logger.warn(text);
  if (scenario) logger.info({ title: scenario.title, speed, record }, 'This is a drill');
  else if (!observatory)
    logger.warn('The Observatory feed is off: warnings come only from operators and adapters');
  if (generatesToken) logger.info(`Writes need the token in ${tokenPath(dataDir)}`);
  logger.info({ url: service.url }, `The board and the API are at ${service.url}`);
}
