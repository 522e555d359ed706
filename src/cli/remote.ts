import type { Command } from 'commander';
import { BadInputError, rootCauseOf, UnreachableError } from '../core/base/errors.js';
import { printable } from '../core/base/printable.js';
import { routeUrl } from '../core/base/service-url.js';
import { formatDayAndClock } from '../core/base/time.js';
import type { WriteEffect } from '../core/protocol/in-force.js';
import type { Input } from '../core/protocol/input.js';
import type { Regime } from '../core/rulebook/weather.js';
import { wrap } from '../core/text/columns.js';
import { describeInput, TRADE_THROUGH_NOTICE } from '../core/text/phrases.js';
import { storedToken, tokenPath } from '../service/http/token.js';
import { print, printJson, remark } from './output.js';

const TIMEOUT_MS = 10_000;
const WIDTH = 110;

export interface RemoteOptions {
  readonly url?: string;
  readonly host: string;
  readonly port: number;
  readonly dataDir: string;
  readonly json?: true;
}

export function serviceUrl({ url, host, port }: RemoteOptions): string {
  // A service bound to every address is reached on loopback.
  const name = ['0.0.0.0', '::'].includes(host) ? '127.0.0.1' : host;
  const address = url ?? `http://${name.includes(':') ? `[${name}]` : name}:${port}`;
  if (/^https?:\/\//.test(address) && URL.canParse(address)) return address;
  throw new BadInputError(
    `Expected an address such as http://127.0.0.1:8852, not ${JSON.stringify(address)}.`,
  );
}

/** Which of Redis, the API and the data folder the user named. A flag outranks a variable. */
export function namedSource(command: Command): 'redis' | 'api' | 'folder' | undefined {
  const flagsOf = { redis: ['redis'], api: ['url', 'host', 'port'], folder: ['dataDir'] } as const;
  const namedIn = (origin: string) =>
    (['redis', 'api', 'folder'] as const).find((source) =>
      flagsOf[source].some((name) => command.getOptionValueSource(name) === origin),
    );
  return namedIn('cli') ?? namedIn('env');
}

export async function ask<T>(
  options: RemoteOptions,
  method: string,
  path: string,
  body?: object,
): Promise<T> {
  const url = serviceUrl(options);
  const token =
    method === 'GET' ? undefined : process.env.HKFE_TOKEN || storedToken(options.dataDir);
  const address = routeUrl(url, path);
  let response: Response;
  let answer: T & { error?: string };
  try {
    response = await fetch(address, {
      method,
      headers: {
        ...(token && { authorization: `Bearer ${token}` }),
        ...(body && { 'content-type': 'application/json' }),
      },
      body: body && JSON.stringify(body),
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    const type = response.headers.get('content-type') ?? '';
    if (response.ok && address.searchParams.has('format') && /^text\/(plain|markdown)/.test(type))
      return (await response.text()) as T;
    // A proxy answers with a page of its own when the service is down.
    if (!type.includes('json'))
      throw new Error(
        `the answer is ${response.status} ${response.statusText}, and not the service's`,
      );
    answer = await response.json();
  } catch (error) {
    throw new UnreachableError(
      `Cannot reach the service at ${url}: ${rootCauseOf(error)}. Is "hkfe serve" running there?`,
    );
  }
  if (response.ok) return answer;
  if (response.status === 401) {
    throw new BadInputError(
      `The token is missing or wrong. Set HKFE_TOKEN, or give the service's --data-dir (looked in ${tokenPath(options.dataDir)}).`,
    );
  }
  throw new (response.status >= 500 ? UnreachableError : BadInputError)(
    answer.error ?? `The service answered ${response.status}.`,
  );
}

/**
 * The service's reply to a write. A service of the first release sends no `effect`. For an ignored
 * report, the effect is all that is sent.
 */
type Recorded =
  (Input & { regime: Regime; effect?: WriteEffect }) | { ignored: true; effect: WriteEffect };

export const describeEffect = ({ summary, ends }: WriteEffect): string =>
  [summary, ends]
    .flatMap((text) => (text ? wrap(printable(text).split(' '), WIDTH) : []))
    .map((line) => `  ${line}\n`)
    .join('');

/** Sends an input, and prints what was recorded and what that does. */
export async function record(
  options: RemoteOptions,
  method: string,
  path: string,
  body?: object,
): Promise<void> {
  const input = await ask<Recorded>(options, method, path, body);
  if (options.json) return printJson(input);
  if ('ignored' in input) return print(describeEffect(input.effect));
  const what = describeInput(input, () => undefined);
  print(`${printable(`${formatDayAndClock(Date.parse(input.at))}  ${what}  [id ${input.id}]`)}\n`);
  const { effect } = input;
  const tradesThrough =
    input.regime === 'trade-through' && input.kind === 'warning' && input.action === 'on';
  // The trade-through notice goes to standard error below, so it is cut from the summary.
  if (effect)
    print(
      describeEffect({
        ...effect,
        summary: effect.summary.replace(TRADE_THROUGH_NOTICE, '').trim(),
      }),
    );
  if (tradesThrough) remark(TRADE_THROUGH_NOTICE);
}
