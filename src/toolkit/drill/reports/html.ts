import { groupBy } from '../../../core/base/group-by.js';
import { formatClock, formatDay } from '../../../core/base/time.js';
import type { Message } from '../../../core/protocol/message.js';
import { allClauses, regimeOn } from '../../../core/rulebook/weather.js';
import { formatWeekdayAndDay } from '../../../core/text/dates.js';
import { plural, TRADE_THROUGH_NOTICE } from '../../../core/text/phrases.js';
import { html, type Markup } from '../../board/html.js';
import { legend, STATE_LABELS, timeline } from '../../board/timeline.js';
import { bandsOn, rowView } from '../../board/view.js';
import { describeExpectation, type Outcome } from '../judge.js';
import {
  clausesCited,
  type Debrief,
  type Progress,
  QUIET_DAYS_NOTICE,
  type ReportDay,
} from './debrief.js';
import { figure, reportPage, table } from './page.js';

function changeText({ state, previous, next, expiring, phase }: Message): string {
  if (previous !== state)
    return previous ? `${STATE_LABELS[previous]} → ${STATE_LABELS[state]}` : STATE_LABELS[state];
  const outlook =
    next &&
    `next ${next.state} ${next.firm ? 'at' : 'no earlier than'} ${next.at.slice(5, 16).replace('T', ' ')}`;
  return [
    `Still ${state}`,
    phase?.name !== 'continuous' && phase?.name,
    expiring?.closed && `${expiring.contract} closed`,
    outlook,
  ]
    .filter(Boolean)
    .join('; ');
}

function changesTable({ products }: ReportDay): Markup {
  const changes = products
    .flatMap(({ told }) => told)
    .sort((a, b) => a.at - b.at)
    .map(({ at, message }) => ({
      id: message.product,
      cells: [
        formatClock(at),
        changeText(message),
        [message.reason, message.note].filter(Boolean).join(': '),
        `${message.rule.id} [${message.rule.basis}]`,
      ],
    }));
  const rows = groupBy(changes, ({ cells }) => cells.join()).map((alike) => [
    ...alike[0].cells,
    alike.map(({ id }) => id).join(' '),
  ]);
  return table(['Time', 'Change', 'Reason', 'Clause', 'Products'], rows, 'changes');
}

function daySection(debrief: Debrief, reportDay: ReportDay): Markup {
  const { day, happenings, products } = reportDay;
  const view = {
    day,
    bands: bandsOn(day, debrief.episodes),
    rows: products.map(({ product, planned, spans }) => rowView(product, planned, spans)),
  };
  const lost = new Map(products.map(({ product, minutesLost }) => [product.id, minutesLost]));
  const aside = ({ id }: { id: string }) =>
    html`${lost.get(id) ? `${lost.get(id)} min lost` : 'none lost'}`;
  return html`<section class="report-day">
    <h2>${formatWeekdayAndDay(day)} <small>weather rules: ${regimeOn(day, debrief.scenario.weatherRules)}</small></h2>
    <ul class="happenings">${happenings.map(({ time, text }) => html`<li><time>${time}</time> ${text}</li>`)}</ul>
    ${timeline(view, { mergeAlike: true, aside })}${legend()}
    <details ${debrief.isShort && html`open`}><summary>Every change</summary>${changesTable(reportDay)}</details>
  </section>`;
}

function verdictOn(outcomes: readonly Outcome[], skipped: readonly string[]): Markup {
  const failed = outcomes.filter(({ met }) => !met).length;
  const all = plural(outcomes.length, 'expectation');
  const ending =
    skipped.length > 0
      ? `, and ${skipped.length} ${skipped.length === 1 ? 'was' : 'were'} skipped.`
      : '.';
  if (outcomes.length === 0)
    return html`<p class="verdict">NOT GRADED: no expectation was checked${ending}</p>`;
  return failed > 0
    ? html`<p class="verdict failed">FAILED: ${failed} of ${all} not met${ending}</p>`
    : html`<p class="verdict met">PASSED: ${outcomes.length} of ${all} met${ending}</p>`;
}

function expectationsSection(outcomes: readonly Outcome[], skipped: readonly string[]): Markup {
  const why = 'It was written for other products, dates, hours or weather rules';
  const rows = [
    ...outcomes.map(({ met, expected, happened }) => [
      met ? html`<b class="met">✓ Met</b>` : html`<b class="failed">✗ Failed</b>`,
      expected,
      met ? 'As expected' : happened,
    ]),
    ...skipped.map((expected) => [html`<b>Skipped</b>`, expected, why]),
  ];
  return html`<h2>Expectations</h2>${table(['Result', 'Expected', 'What happened'], rows, 'outcomes')}`;
}

/** Each day is worked out only once, so the totals are gathered as it is drawn. */
function daysAndTotals(
  debrief: Debrief,
  progress: Progress,
): { days: Markup[]; lost: Map<string, number>; cited: Set<string> } {
  const lost = new Map(debrief.scenario.products.map(({ id }) => [id, 0]));
  const cited = new Set<string>();
  const days: Markup[] = [];
  for (const reportDay of debrief.days(progress)) {
    days.push(daySection(debrief, reportDay));
    for (const record of reportDay.products) {
      lost.set(record.product.id, (lost.get(record.product.id) ?? 0) + record.minutesLost);
      for (const id of clausesCited(record)) cited.add(id);
    }
  }
  return { days, lost, cited };
}

export function* htmlReport(
  debrief: Debrief,
  outcomes: readonly Outcome[],
  progress: Progress,
): Generator<string> {
  const { title, description, invented, from, to, products } = debrief.scenario;
  const { days, lost, cited } = daysAndTotals(debrief, progress);
  const losses = groupBy(
    [...lost].sort(([, a], [, b]) => b - a),
    ([, minutes]) => `${minutes}`,
  );
  const clauses = [...allClauses().values()].filter(({ id }) => cited.has(id));

  const skipped = debrief.scenario.skippedExpectations.map(describeExpectation);

  const content = html`${verdictOn(outcomes, skipped)}
    <p class="kicker">Drill report${invented && ' · invented scenario'} · ${formatDay(from)}${to > from && ` to ${formatDay(to)}`}</p>
    <h1>${title}</h1>${description && html`<p>${description}</p>`}
    <dl class="figures">
      ${figure(`${[...lost.values()].filter(Boolean).length} of ${products.length}`, 'products lost trading time')}
      ${figure(plural(losses[0]?.[0][1] ?? 0, 'minute'), 'the most that one lost')}
    </dl>
    ${debrief.tradesThrough && html`<p class="notice">${TRADE_THROUGH_NOTICE}</p>`}
    ${debrief.scenario.notices.map((text) => html`<p class="notice">${text}</p>`)}
    ${outcomes.length + skipped.length > 0 && expectationsSection(outcomes, skipped)}
    ${!debrief.isShort && html`<p class="notice">${QUIET_DAYS_NOTICE}</p>`}
    ${days}
    <h2>Trading minutes lost</h2>
    ${table(
      ['Minutes', 'Products'],
      losses.map((alike) => [alike[0][1], alike.map(([id]) => id).join(' ')]),
      'losses',
    )}
    ${
      clauses.length > 0 &&
      html`<h2>Clauses cited</h2>${table(
        ['Clause', 'Basis', 'Rule'],
        clauses.map(({ id, basis, summary }) => [id, basis, summary]),
        'clauses',
      )}`
    }
  `;
  yield reportPage(title, content);
}
