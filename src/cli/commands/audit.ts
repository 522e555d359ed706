import { Audit } from '../../toolkit/audit/audit.js';
import type { AuditOptions } from '../../toolkit/audit/options.js';
import { htmlReport } from '../../toolkit/audit/reports/html.js';
import {
  accountOf,
  complaintText,
  remarksOn,
  verdictOf,
} from '../../toolkit/audit/reports/sentences.js';
import { csvReport, jsonReport, tableReport } from '../../toolkit/audit/reports/text.js';
import {
  choicesIn,
  type RulebookOptions,
  rulebookFor,
  type SymbolOptions,
  symbolChoicesIn,
} from '../options.js';
import { EXIT, progressLine, remark, stream } from '../output.js';

const REPORTS = {
  table: tableReport,
  json: jsonReport,
  csv: csvReport,
  html: (audit: Audit) => htmlReport(audit, Date.now()),
};

const STATUSES = { PASSED: EXIT.done, FAILED: EXIT.failed, INCOMPLETE: EXIT.badInput };

interface Options extends RulebookOptions, SymbolOptions, AuditOptions {
  readonly format: keyof typeof REPORTS;
  readonly json?: true;
}

export async function run(logs: string[], options: Options): Promise<void> {
  const { scenario, weatherRules, allow, dateOrder, gateway, requireCoverage } = options;
  const given = { scenario, weatherRules, allow, dateOrder, gateway, requireCoverage };
  const progress = progressLine('Auditing');
  const audit = new Audit(
    await rulebookFor(options),
    logs,
    { ...given, ...choicesIn(options), ...symbolChoicesIn(options) },
    progress.update,
  );
  const format = options.json ? 'json' : options.format;
  try {
    await stream(REPORTS[format](audit), progress.clear);
  } finally {
    progress.clear();
  }
  const { summary } = audit;
  const isInSight = format === 'table' && process.stdout.isTTY;
  if (!isInSight) for (const complaint of summary.complaints) remark(complaintText(complaint));
  // The CSV lists only findings, so an empty one would look clean even if lines were not judged.
  if (format === 'csv')
    for (const text of [accountOf(summary), ...remarksOn(summary), verdictOf(audit, summary)])
      remark(text);
  process.exitCode = STATUSES[summary.verdict];
}
