import { BadInputError } from '../../base/errors.js';
import { formatDay } from '../../base/time.js';
import { Debrief } from '../../drill/reports/debrief.js';
import { htmlReport } from '../../drill/reports/html.js';
import { csvReport, ndjsonReport } from '../../drill/reports/messages.js';
import { failureText, tableReport } from '../../drill/reports/table.js';
import { columns } from '../../format/columns.js';
import { TRADE_THROUGH_NOTICE } from '../../format/phrases.js';
import type { Rulebook } from '../../rulebook/rulebook.js';
import { bundledDrills } from '../../scenarios/library.js';
import { loadScenario, type ScenarioOptions } from '../../scenarios/load.js';
import type { Scenario } from '../../scenarios/scenario.js';
import { choicesIn, type RulebookOptions, rulebookFor } from '../options.js';
import { EXIT, notice, print, progressLine, stream } from '../output.js';

interface Options extends RulebookOptions, ScenarioOptions {
  readonly list?: true;
  readonly product?: string[];
  readonly format: 'table' | 'ndjson' | 'csv' | 'html';
}

function list(rulebook: Rulebook): void {
  const rows = bundledDrills().map((name) => {
    const { title, invented, from } = loadScenario([name], {}, rulebook);
    return [name, formatDay(from), invented ? 'invented' : 'real', title];
  });
  print(
    columns([
      ['Name', 'Date', 'Event', 'Title'],
      ...rows.sort(
        (a, b) => `${b[2]}`.localeCompare(`${a[2]}`) || `${a[1]}`.localeCompare(`${b[1]}`),
      ),
    ]),
  );
}

export async function run(sources: string[], options: Options): Promise<void> {
  const rulebook = await rulebookFor(options);
  if (options.list) return list(rulebook);
  if (sources.length === 0) {
    throw new BadInputError(
      'Name a scenario: a bundled drill ("hkfe drill --list"), a file, or - for standard input.',
    );
  }
  const reading = progressLine('Reading');
  let scenario: Scenario;
  try {
    scenario = loadScenario(
      sources,
      { ...options, ...choicesIn(options), products: options.product },
      rulebook,
      reading.update,
    );
  } finally {
    reading.clear();
  }
  for (const text of scenario.notices) notice(text);

  const debrief = new Debrief(scenario);
  const outcomes = debrief.outcomes();
  const failures = outcomes.filter(({ met }) => !met);
  if (failures.length > 0) process.exitCode = EXIT.failed;

  const progress = progressLine('Replaying');
  const reports = {
    table: () => tableReport(debrief, outcomes, progress.update),
    html: () => htmlReport(debrief, outcomes, progress.update),
    ndjson: () => ndjsonReport(scenario, progress.update),
    csv: () => csvReport(scenario, progress.update),
  };
  await stream(reports[options.format](), progress.clear);

  // The table includes these notices. The other formats need them on standard error.
  if (options.format === 'table') return;
  if (debrief.tradesThrough) notice(TRADE_THROUGH_NOTICE);
  for (const failure of failures) notice(failureText(failure));
}
