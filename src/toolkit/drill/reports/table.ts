import { groupBy } from '../../../core/base/group-by.js';
import { printable } from '../../../core/base/printable.js';
import { formatClock } from '../../../core/base/time.js';
import { tradedHours } from '../../../core/engine/day-spans.js';
import { allClauses, regimeOn } from '../../../core/rulebook/weather.js';
import { columns, wrap } from '../../../core/text/columns.js';
import { formatWeekdayAndDay } from '../../../core/text/dates.js';
import { TRADE_THROUGH_NOTICE } from '../../../core/text/phrases.js';
import type { ProductDay } from '../day-record.js';
import type { Outcome } from '../judge.js';
import {
  clausesCited,
  type Debrief,
  type Progress,
  QUIET_DAYS_NOTICE,
  type ReportDay,
} from './debrief.js';

const VERBS: Readonly<Record<string, string>> = {
  suspended: 'suspended',
  closed: 'closed',
  day: 'opened',
  'after-hours': 'opened',
};

function whatHappened(
  { told, planned, spans, minutesLost, product }: ProductDay,
  day: number,
): string[] {
  const steps: string[] = [];
  for (const { at, message } of told) {
    const verb = VERBS[message.state];
    const departs =
      message.previous && message.state !== message.previous && message.reason !== 'schedule';
    if (verb && departs && !steps.at(-1)?.startsWith(verb))
      steps.push(`${verb} ${formatClock(at)}`);
  }
  if (tradedHours(planned) === tradedHours(spans)) {
    return [
      tradedHours(planned) ? 'as planned' : (product.days.timetable(day).remarks[0]?.text ?? ''),
    ];
  }
  if (steps.length > 0 || minutesLost === 0) return steps;
  return [tradedHours(spans) ? 'no after-hours' : 'did not open'];
}

const duration = (minutes: number): string =>
  minutes === 0 ? '-' : `${Math.floor(minutes / 60)}h${String(minutes % 60).padStart(2, '0')}`;

function dayTable({ day, products }: ReportDay): string {
  const rows = products.map((record) => ({
    id: record.product.id,
    cells: [
      wrap((tradedHours(record.spans) || 'none').split(' '), 24),
      whatHappened(record, day),
      duration(record.minutesLost),
      clausesCited(record),
    ],
  }));
  const lines = groupBy(rows, ({ cells }) => JSON.stringify(cells)).map((alike) => [
    wrap(
      alike.map(({ id }) => id),
      32,
    ),
    ...alike[0].cells,
  ]);
  return columns([['Products', 'Traded', 'What happened', 'Lost', 'Why'], ...lines], '  ');
}

export const failureText = ({ expected, happened }: Outcome): string =>
  `Expected: ${expected}\n  but:    ${happened}`;

function outcomesText(outcomes: readonly Outcome[]): string {
  const failures = outcomes.filter(({ met }) => !met);
  const summary = `Expectations: ${outcomes.length - failures.length} of ${outcomes.length} met.`;
  return `\n${[...failures.map(failureText), summary].join('\n')}\n`;
}

/**
 * For a person: what began, what each product did, and why. Products that did alike share a line.
 */
export function* tableReport(
  debrief: Debrief,
  outcomes: readonly Outcome[],
  progress: Progress,
): Generator<string> {
  const { title, invented, weatherRules } = debrief.scenario;
  yield `${printable(title)}${invented ? ' (invented)' : ''}\n`;
  if (!debrief.isShort) yield `${QUIET_DAYS_NOTICE}\n`;

  const cited = new Set<string>();
  for (const reportDay of debrief.days(progress)) {
    const { day, happenings, products } = reportDay;
    yield `\n${formatWeekdayAndDay(day)}, weather rules: ${regimeOn(day, weatherRules)}\n`;
    yield columns(
      happenings.map(({ time, text }) => [time, text]),
      '  ',
    );
    yield `\n${dayTable(reportDay)}`;
    for (const id of products.flatMap(clausesCited)) cited.add(id);
  }

  const clauses = [...allClauses().values()].filter(({ id }) => cited.has(id));
  const legend = groupBy(clauses, ({ summary }) => summary).map((alike) => [
    alike.map(({ id, basis }) => `${id} [${basis}]`),
    wrap(alike[0].summary.split(' '), 60),
  ]);
  if (legend.length > 0) yield `\n${columns(legend, '  ')}`;
  if (debrief.tradesThrough) yield `\n${TRADE_THROUGH_NOTICE}\n`;
  if (outcomes.length > 0) yield outcomesText(outcomes);
}
