import { BadInputError } from '../../core/base/errors.js';
import { formatDay } from '../../core/base/time.js';
import type { Rulebook } from '../../core/rulebook/rulebook.js';
import { columns } from '../../core/text/columns.js';
import { TRADE_THROUGH_NOTICE } from '../../core/text/phrases.js';
import { Debrief } from '../../toolkit/drill/reports/debrief.js';
import { htmlReport } from '../../toolkit/drill/reports/html.js';
import { csvReport, eventsReport, ndjsonReport } from '../../toolkit/drill/reports/messages.js';
import { failureText, tableReport } from '../../toolkit/drill/reports/table.js';
import { bundledDrills } from '../../toolkit/scenarios/library.js';
import { loadScenario, type ScenarioOptions } from '../../toolkit/scenarios/load.js';
import type { Scenario } from '../../toolkit/scenarios/scenario.js';
import { choicesIn, type RulebookOptions, rulebookFor } from '../options.js';
import { EXIT, print, progressLine, remark, stream } from '../output.js';

interface Options extends RulebookOptions, ScenarioOptions {
  readonly list?: true;
  readonly product?: string[];
  readonly format: 'table' | 'ndjson' | 'csv' | 'html' | 'events';
  /** In milliseconds. */
  readonly warnBefore?: number;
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
  for (const text of scenario.notices) remark(text);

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
    events: () => eventsReport(scenario, progress.update, options.warnBefore),
  };
  await stream(reports[options.format](), progress.clear);

  // The table includes these notices. The other formats need them on standard error.
  if (options.format === 'table') return;
  if (debrief.tradesThrough) remark(TRADE_THROUGH_NOTICE);
  for (const failure of failures) remark(failureText(failure));
}
