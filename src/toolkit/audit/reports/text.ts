import { printable, safeJson } from '../../../core/base/printable.js';
import { columns, wrap } from '../../../core/text/columns.js';
import { csvHeader, csvRow, localTime } from '../../../core/text/csv.js';
import type { Audit } from '../audit.js';
import type { Summary } from '../result.js';
import { Causes, KIND_TITLES, whenOf, whereOf } from './causes.js';
import {
  accountOf,
  causeOf,
  othersText,
  REACTION_HEADINGS,
  REACTIONS_KEY,
  reactionCells,
  remarksOn,
  standardOf,
  verdictOf,
} from './sentences.js';

function coverageText({ coverage }: Summary): string {
  const rows = coverage
    .filter(({ required }) => required)
    .map((reaction) => reactionCells(reaction).map((cell) => wrap(cell.split(' '), 36)));
  const notes = [REACTIONS_KEY, othersText(coverage) ?? []].flat().map((text) => `  ${text}\n`);
  return `\nWhat the scenario tested\n${columns([REACTION_HEADINGS, ...rows], '  ')}${notes.join('')}`;
}

function complaintsText({ complaints, notJudgedCount }: Summary): string {
  // A suggested flag is not wrapped, so that it can be pasted.
  const rows = complaints.map((one) => [
    `${one.count}`,
    `${one.file}:${one.line}`,
    causeOf(one).split(/(?<=\.) (?=[A-Z])/),
  ]);
  return `\nNot judged: ${notJudgedCount}\n${columns([['Count', 'First', 'Cause'], ...rows], '  ')}`;
}

/** For a person: the verdict, and then the findings by cause. */
export function* tableReport(audit: Audit): Generator<string> {
  const grouped = new Causes();
  for (const finding of audit.findings()) grouped.add(finding);
  const { summary } = audit;
  const opening = [
    verdictOf(audit, summary),
    ...(audit.options.gateway ? [`The gateway is ${audit.options.gateway}.`] : []),
    standardOf(audit),
    accountOf(summary),
    ...remarksOn(summary),
  ];
  yield `${opening.map(printable).join('\n')}\n`;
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
  if (summary.coverage.length > 0) yield coverageText(summary);
  if (summary.complaints.length > 0) yield complaintsText(summary);
}

/** The findings are written as they are made, so the counts come after them. */
export function* jsonReport(audit: Audit): Generator<string> {
  const opening = '{\n  "findings": [';
  let before = opening;
  for (const finding of audit.findings()) {
    yield `${before}\n    ${safeJson(JSON.stringify(finding))}`;
    before = ',';
  }
  const counts = safeJson(JSON.stringify(audit.summary, null, 2));
  yield `${before === opening ? opening : '\n  '}],${counts.slice(1)}\n`;
}

export function* csvReport(audit: Audit): Generator<string> {
  yield csvHeader(['line', 'at', 'symbol', 'action', 'kind', 'reason', 'product', 'file']);
  for (const { line, at, symbol, action, kind, reason, product, file } of audit.findings())
    yield csvRow([line, localTime(at), symbol, action, kind, reason, product, file]);
}
