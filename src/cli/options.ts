import { delimiter } from 'node:path';
import { InvalidArgumentError, Option } from 'commander';
import { MINUTE_MS } from '../core/base/time.js';
import { WEATHER_RULES } from '../core/base/vocabulary.js';
import { Rulebook } from '../core/rulebook/rulebook.js';
import { DATE_ORDERS } from '../core/text/read-dates.js';
import type { SymbolChoices } from '../toolkit/files/own-names.js';
import type { ColumnChoices } from '../toolkit/files/table/column-choices.js';
import { remark } from './output.js';

export const DEFAULTS = { host: '127.0.0.1', port: 8852, dataDir: '.hkfe' } as const;

/** An option that can also come from its `HKFE_…` variable. */
export function setting(flags: string, description: string): Option {
  const option = new Option(flags, description);
  return option.env(`HKFE_${option.name().toUpperCase().replaceAll('-', '_')}`);
}

export const numberFrom =
  (least: number, most: number, whole = false) =>
  (text: string): number => {
    const value = text.trim() === '' ? Number.NaN : Number(text);
    if (value >= least && value <= most && (!whole || Number.isInteger(value))) return value;
    throw new InvalidArgumentError(
      `Expected a ${whole ? 'whole ' : ''}number from ${least} to ${most}.`,
    );
  };

/** For a flag that may be repeated, or given a list. */
export const listSplitOn =
  (separator: string) =>
  (text: string, earlier: string[] = []): string[] => [
    ...earlier,
    ...text.split(separator).filter(Boolean),
  ];

export const amendments = (): Option =>
  setting(
    '--amendments <file>',
    'amend the rulebook with a YAML file or a list of holidays, or give the word "projected" for projected holidays to 2049; may be repeated',
  ).argParser(listSplitOn(delimiter));

export const dateOrder = (): Option =>
  new Option(
    '--date-order <order>',
    'whether a date such as 01/02/2024 has its day or its month first',
  ).choices(DATE_ORDERS);

export const column = (): Option =>
  new Option(
    '--column <role=heading>',
    "say which of a table's columns has a role; may be repeated",
  ).argParser((text, earlier: Record<string, string> = {}) => {
    const [, written, heading] = /^\s*(\w+)\s*=(.+)$/s.exec(text) ?? [];
    const role = written?.toLowerCase();
    if (!role || !heading)
      throw new InvalidArgumentError('Expected one such as account=ClientRef.');
    if (Object.hasOwn(earlier, role)) throw new InvalidArgumentError(`The ${role} is given twice.`);
    return { ...earlier, [role]: heading };
  });

export const ignoreColumn = (): Option =>
  new Option(
    '--ignore-column <heading>',
    'say that a column does not matter; may be repeated',
  ).argParser((heading, earlier: string[] = []) => [...earlier, heading]);

export const symbol = (): Option =>
  new Option(
    '--symbol <theirs=ours>',
    "say what one of the file's symbols means, as in BIGHANG=HSI or 'BH*=HSI*'; may be repeated",
  ).argParser((text, earlier: Record<string, string> = {}) => {
    const [, theirs, ours] = /^(.+)=([^=]+)$/s.exec(text) ?? [];
    if (!theirs || !ours) throw new InvalidArgumentError('Expected one such as BIGHANG=HSI.');
    if (Object.hasOwn(earlier, theirs)) throw new InvalidArgumentError(`${theirs} is given twice.`);
    return { ...earlier, [theirs]: ours };
  });

export const otherMarket = (): Option =>
  new Option(
    '--other-market <pattern>',
    "say that a symbol is another market's, as in AAPL or 'US.*'; may be repeated",
  ).argParser((pattern, earlier: string[] = []) => [...earlier, pattern]);

export interface SymbolOptions {
  readonly symbol?: Record<string, string>;
  readonly otherMarket?: string[];
}

export const symbolChoicesIn = (options: SymbolOptions): SymbolChoices => ({
  symbols: options.symbol,
  otherMarkets: options.otherMarket,
});

export interface TableOptions {
  readonly column?: Record<string, string>;
  readonly ignoreColumn?: string[];
}

export const choicesIn = ({ column, ignoreColumn }: TableOptions): ColumnChoices => ({
  columns: column,
  ignoreColumns: ignoreColumn,
});

export const weatherRules = (): Option =>
  setting(
    '--weather-rules <rules>',
    'whether warnings stop trading; under auto, the default, they do so only up to 2024-09-22',
  ).choices(WEATHER_RULES);

/** Whether an environment variable says yes. Commander would take any value for yes, even `0`. */
export const isSet = (variable: string): boolean =>
  !/^(|0|false|no|off)$/i.test(process.env[variable] ?? '');

export const followExchange = (): Option =>
  new Option(
    '--follow-exchange',
    "keep each report of the Exchange's status in force until the next one comes (env: HKFE_FOLLOW_EXCHANGE=1)",
  ).default(isSet('HKFE_FOLLOW_EXCHANGE') || undefined);

/** Gives milliseconds. */
export const warnBefore = (): Option =>
  setting(
    '--warn-before <minutes>',
    'how long before a close the event closing-soon goes out, 5 by default; or give seconds, as in 90s',
  ).argParser((text) => {
    const [, count = '', unit] = /^([\d.]+) ?(s|m|min)?$/.exec(text.trim()) ?? [];
    const ms = Math.round(Number(count) * (unit === 's' ? 1000 : MINUTE_MS));
    if (ms >= 1000 && ms <= 120 * MINUTE_MS) return ms;
    throw new InvalidArgumentError('Expected up to 120 minutes, as in 5, or seconds, as in 90s.');
  });

export const product = (description: string): Option =>
  new Option('--product <id>', `${description}; may be repeated`).argParser(listSplitOn(','));

export const host = (): Option =>
  setting('--host <host>', 'the address of the HTTP API').default(DEFAULTS.host);

export const port = (): Option =>
  setting('--port <n>', 'the port of the HTTP API')
    .default(DEFAULTS.port)
    .argParser(numberFrom(0, 65535, true));

export const dataDir = (): Option =>
  setting(
    '--data-dir <folder>',
    'the folder that keeps the token and, without --redis, the inputs',
  ).default(DEFAULTS.dataDir);

export const serviceToAsk = (): Option =>
  setting('--url <url>', 'ask the service at this address, which knows the halts and the weather');

export const redis = (description: string): Option => setting('--redis <url>', description);

export const prefix = (): Option =>
  setting(
    '--prefix <name>',
    'the start of every Redis name, hkfe by default; give each deployment its own',
  );

export interface RulebookOptions extends TableOptions {
  readonly amendments?: string[];
}

/**
 * Builds the rulebook. The module that reads amendments is imported only when some are given,
 * because loading it takes most of the start-up time.
 */
export async function rulebookFor(options: RulebookOptions): Promise<Rulebook> {
  if (!options.amendments?.length) return new Rulebook();
  const { amendedRulebook } = await import('../toolkit/amendments/index.js');
  return amendedRulebook(options.amendments, { choices: choicesIn(options), tell: remark });
}
