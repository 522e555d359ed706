import { printable, safeJson } from '../../../core/base/printable.js';
import { columns, wrap } from '../../../core/text/columns.js';
import { csvHeader, csvRow, localTime } from '../../../core/text/csv.js';
import type { Audit } from '../audit.js';
import { Causes, KIND_TITLES, termsOf, verdictOf, whenOf, whereOf } from './summary.js';

const MOST_LINES_SHOWN = 20;

/** For a person: the verdict, and then the findings by cause. */
export function* tableReport(audit: Audit): Generator<string> {
  const grouped = new Causes();
  for (const finding of audit.findings()) grouped.add(finding);
  yield `${[verdictOf(audit), ...termsOf(audit)].map(printable).join('\n')}\n`;
  for (const { kind, count, causes } of grouped.byKind()) {
    const rows = causes.map((cause) => [
      `${cause.count}`,
      cause.action,
      wrap(cause.reason.split(' '), 48),
      whenOf(cause),
      whereOf(cause),
    ]);
    yield `\n${KIND_TITLES[kind]} (${kind}): ${count}\n`;
    yield columns([['Count', 'Action', 'Cause', 'First and last', 'Where'], ...rows], '  ');
  }
  const { notJudged, notJudgedCount } = audit.tally;
  if (notJudgedCount === 0) return;
  const shown = notJudged.slice(0, MOST_LINES_SHOWN);
  yield `\nNot judged: ${notJudgedCount}\n`;
  yield columns(
    shown.map(({ file, line, reason }) => [`${file}, line ${line}`, reason]),
    '  ',
  );
  if (notJudgedCount > shown.length) yield '  Standard error has the others.\n';
}

/** The findings are written as they are made, so the counts come after them. */
export function* jsonReport(audit: Audit): Generator<string> {
  const opening = '{\n  "findings": [';
  let before = opening;
  for (const finding of audit.findings()) {
    yield `${before}\n    ${safeJson(JSON.stringify(finding))}`;
    before = ',';
  }
  const counts = safeJson(JSON.stringify({ clean: audit.isClean, ...audit.tally }, null, 2));
  yield `${before === opening ? opening : '\n  '}],${counts.slice(1)}\n`;
}

export function* csvReport(audit: Audit): Generator<string> {
  yield csvHeader(['line', 'at', 'symbol', 'action', 'kind', 'reason', 'product', 'file']);
  for (const { line, at, symbol, action, kind, reason, product, file } of audit.findings())
    yield csvRow([line, localTime(at), symbol, action, kind, reason, product, file]);
}
