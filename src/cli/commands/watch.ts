import { once } from 'node:events';
import type { Command } from 'commander';
import { distinctUntilChanged, map } from 'rxjs';
import { connect, type Heartbeat, type Market, type Message } from '../../client/index.js';
import { BadInputError } from '../../core/base/errors.js';
import { printable, safeJson } from '../../core/base/printable.js';
import { sessionDayOf } from '../../core/base/time.js';
import { namedOn } from '../../core/rulebook/naming.js';
import { SEVERE_WEATHER_TRADING } from '../../core/rulebook/weather.js';
import { padToWidth } from '../../core/text/columns.js';
import { localTime } from '../../core/text/csv.js';
import {
  describeAdvisory,
  plural,
  STALE_FEED_SECONDS,
  TRADE_THROUGH_NOTICE,
} from '../../core/text/phrases.js';
import { describeState } from '../describe-state.js';
import { type RulebookOptions, rulebookFor } from '../options.js';
import { print, remark } from '../output.js';
import { ask, namedSource, type RemoteOptions, serviceUrl } from '../remote.js';

const WIDTHS = [13, 20, 26, 34, 0];

interface Options extends RemoteOptions, RulebookOptions {
  readonly redis?: string;
  readonly prefix?: string;
  readonly drill?: true;
  readonly json?: true;
  readonly events?: true;
  readonly after?: string;
}

function line(message: Message): string {
  const cells = describeState(message).map((cell, index) =>
    padToWidth(printable(cell), WIDTHS[index] ?? 0),
  );
  const time = localTime(message.at);
  return printable(
    `${message.drill ? 'DRILL ' : ''}${time}  ${cells.join(' ')}${message.note ? `; ${message.note}` : ''}`,
  );
}

function conditionOf(heartbeat: Heartbeat | null): string {
  if (!heartbeat) return 'The service is silent: every state is unknown.';
  const { advisories, warnings = [], feedAgeSeconds: age, drill } = heartbeat;
  const feed =
    age === null
      ? 'is off'
      : age > STALE_FEED_SECONDS
        ? `has not answered for ${plural(Math.floor(age / 60), 'minute')}`
        : `last answered ${Math.round(age)} s ago`;
  return [
    'The service is live.',
    ...(drill ? [] : [`The weather feed ${feed}.`]),
    ...advisories.map((name) => `Advisory: ${name}. ${describeAdvisory(name)}.`),
    ...warnings,
  ].join(' ');
}

function printMessages(market: Market, { json }: Options): void {
  let explained = false;
  const show = (message: Message | undefined): void => {
    if (!message) return;
    print(`${json ? safeJson(JSON.stringify(message)) : line(message)}\n`);
    if (explained || message.rule.id !== SEVERE_WEATHER_TRADING.id) return;
    explained = true;
    remark(TRADE_THROUGH_NOTICE);
  };
  for (const id of market.products) show(market.latest(id));
  market.changes$.subscribe(show);
}

async function printEvents(market: Market, { after }: Options): Promise<void> {
  for await (const event of market.events({ after })) print(`${safeJson(JSON.stringify(event))}\n`);
}

export async function run(ids: string[], options: Options, command: Command): Promise<void> {
  if (options.after !== undefined && !options.events)
    throw new BadInputError('--after needs --events.');
  const rulebook = await rulebookFor(options);
  const products = ids.map((id) => namedOn(rulebook, sessionDayOf(Date.now()), id).product);
  const redis = namedSource(command) === 'api' ? undefined : options.redis;
  // A service runs either a drill or the live market, so over HTTP it is asked which. Each printed
  // line of a drill is marked.
  const { drill } = redis ? options : await ask<{ drill: boolean }>(options, 'GET', '/healthz');
  const market = await connect({
    redis,
    url: serviceUrl(options),
    products,
    drill,
    prefix: options.prefix,
  });
  const absent = products.filter(
    (id) => market.products.length > 0 && !market.products.includes(id),
  );
  if (absent.length > 0)
    remark(`Nothing is published for ${absent.join(', ')}: not listed, or not in this drill.`);

  const printing = options.events ? [printEvents(market, options)] : [];
  if (!options.events) printMessages(market, options);
  // Counts of seconds change with every heartbeat, so they are ignored when notices are compared.
  const gist = (text: string): string => text.replace(/[\d.]+ s\b/g, '');
  market.heartbeat$
    .pipe(
      map(conditionOf),
      distinctUntilChanged((a, b) => gist(a) === gist(b)),
    )
    .subscribe(remark);

  await Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM'), ...printing]).finally(() =>
    market.close(),
  );
}
