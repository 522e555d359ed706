import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Command } from 'commander';
import { BadInputError, messageOf } from '../core/base/errors.js';
import type { WeatherRules } from '../core/base/vocabulary.js';
import { Observatory } from '../service/adapters/observatory.js';
import type { WeatherSource } from '../service/adapters/source.js';
import { isSet, type RulebookOptions } from './options.js';

/** The flags of `serve` and `doctor`. */
export interface Settings extends RulebookOptions {
  readonly redis?: string;
  readonly prefix?: string;
  readonly host: string;
  readonly port: number;
  readonly dataDir: string;
  readonly hko: boolean;
  readonly hkoUrl?: string;
  readonly hkoInterval: number;
  readonly weatherRules?: WeatherRules;
  readonly followExchange?: true;
  /** In milliseconds. */
  readonly warnBefore?: number;
  readonly callers?: string;
  readonly notify?: string;
  readonly drill?: string;
  readonly speed?: number;
  readonly record?: string;
  readonly on?: string;
  readonly adapter?: string[];
  readonly allowedHost?: string[];
  readonly logLevel: string;
}

export async function loadAdapter(path: string): Promise<WeatherSource> {
  const { default: source } = await import(pathToFileURL(resolve(path)).href).catch((error) => {
    throw new BadInputError(`Cannot load the adapter ${path}: ${messageOf(error)}`);
  });
  if (typeof source?.name === 'string' && typeof source.reports === 'function') return source;
  throw new BadInputError(
    `${path} must have a default export of the form { name, reports(context) }.`,
  );
}

export function observatoryFor(
  { hko, hkoUrl, hkoInterval, drill }: Settings,
  command: Command,
): Observatory | undefined {
  // As everywhere, a flag outranks a variable.
  const urlIsFlag = command.getOptionValueSource('hkoUrl') === 'cli';
  if (urlIsFlag && !hko) throw new BadInputError('Give either --hko-url or --no-hko.');
  const offByVariable = isSet('HKFE_NO_HKO') && !urlIsFlag;
  return hko && !offByVariable && !drill
    ? new Observatory({ url: hkoUrl, intervalMs: hkoInterval * 1000 })
    : undefined;
}
