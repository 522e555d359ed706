import type { Command } from 'commander';
import { BadInputError } from '../core/base/errors.js';
import type { LookupOptions } from './lookup-options.js';
import { DEFAULTS } from './options.js';
import { remark } from './output.js';
import { ask } from './remote.js';

export interface LiveOptions extends LookupOptions {
  readonly url?: string;
  readonly at?: string;
}

/** Asks a running service one of its look-ups. */
export type AskService = <Result>(path: string, query?: object) => Promise<Result>;

/** The address of the service to ask, if any. A flag outranks a variable. */
function addressIn({ url }: LiveOptions, command: Command): string | undefined {
  const isFlag = (name: string): boolean => command.getOptionValueSource(name) === 'cli';
  if (!isFlag('amendments')) return url;
  if (!isFlag('url')) return undefined;
  throw new BadInputError('A service answers by its own amendments. Give --url or --amendments.');
}

/** A way to ask the service that `--url` or `HKFE_URL` names, if one does. */
export async function serviceIn(
  options: LiveOptions,
  command: Command,
): Promise<AskService | undefined> {
  const url = addressIn(options, command);
  if (url === undefined) return undefined;
  const askService: AskService = (path, query = {}) => {
    const given = Object.entries(query).filter(([, value]) => value !== undefined);
    return ask(
      { ...DEFAULTS, url },
      'GET',
      given.length > 0 ? `${path}?${new URLSearchParams(given)}` : path,
    );
  };
  const { drill } = await askService<{ drill: boolean }>('/healthz');
  if (drill)
    remark('This service is running a DRILL, so its answers are not about the live market.');
  return askService;
}

/** The part of a query that says when, and in what weather. */
export const circumstancesIn = ({ at, weatherRules, fairWeather }: LiveOptions): object => ({
  at,
  weatherRules,
  fairWeather,
});
