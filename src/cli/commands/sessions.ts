import { sessionsCsv } from '../../core/lookups/exports/csv.js';
import type { SessionRow } from '../../core/lookups/session-rows.js';
import { dateAsked, type LookupOptions, recordedLookups } from '../lookup-options.js';
import { rulebookFor } from '../options.js';
import { stream } from '../output.js';

interface Options extends LookupOptions {
  readonly from?: string;
  readonly to?: string;
  readonly format: 'csv' | 'json';
}

function* jsonList(rows: Iterable<SessionRow>): Generator<string> {
  let separator = '';
  yield '[';
  for (const row of rows) {
    yield `${separator}\n${JSON.stringify(row)}`;
    separator = ',';
  }
  yield '\n]\n';
}

export async function run(ids: string[], options: Options): Promise<void> {
  const [from, to] = [dateAsked(options.from), dateAsked(options.to ?? options.from)];
  const { weatherRules, fairWeather, json, format } = options;
  const lookups = recordedLookups(await rulebookFor(options));
  const rows = lookups.sessions(ids, from, to, { weatherRules, fairWeather });
  await stream(json || format === 'json' ? jsonList(rows) : sessionsCsv(rows), () => {});
}
