import { Audit, type AuditOptions, type NotJudged } from '../../toolkit/audit/audit.js';
import { htmlReport } from '../../toolkit/audit/reports/html.js';
import { verdictOf } from '../../toolkit/audit/reports/summary.js';
import { csvReport, jsonReport, tableReport } from '../../toolkit/audit/reports/text.js';
import { choicesIn, type RulebookOptions, rulebookFor } from '../options.js';
import { EXIT, notice, progressLine, stream } from '../output.js';

const REPORTS = { table: tableReport, json: jsonReport, csv: csvReport, html: htmlReport };

interface Options extends RulebookOptions, AuditOptions {
  readonly format: keyof typeof REPORTS;
  readonly json?: true;
}

export async function run(logs: string[], options: Options): Promise<void> {
  const { scenario, weatherRules, allow, dateOrder } = options;
  const progress = progressLine('Auditing');
  const notJudged = ({ file, line, reason }: NotJudged): void => {
    progress.clear();
    notice(`${file}, line ${line}: ${reason}`);
  };
  const audit = new Audit(
    await rulebookFor(options),
    logs,
    { scenario, weatherRules, allow, dateOrder, ...choicesIn(options) },
    { progress: progress.update, notJudged },
  );
  const format = options.json ? 'json' : options.format;
  try {
    await stream(REPORTS[format](audit), progress.clear);
  } finally {
    progress.clear();
  }
  // The CSV lists only findings, so an empty one would look clean even if lines were not judged.
  if (format === 'csv') for (const text of [...audit.tally.notes, verdictOf(audit)]) notice(text);
  if (!audit.isClean) process.exitCode = audit.findingCount > 0 ? EXIT.failed : EXIT.badInput;
}
