import {
  type Day,
  formatClock,
  type Instant,
  MINUTE_MS,
  sessionDayOf,
} from '../../../core/base/time.js';
import { InputLog } from '../../../core/engine/inputs/log.js';
import { formatWeekdayAndDay } from '../../../core/text/dates.js';
import { plural } from '../../../core/text/phrases.js';
import { html, type Markup } from '../../board/html.js';
import { legend, timeline } from '../../board/timeline.js';
import { bandsOn, type Mark, rowView } from '../../board/view.js';
import { recordDay } from '../../drill/day-record.js';
import { figure, reportPage, table } from '../../drill/reports/page.js';
import type { Audit } from '../audit.js';
import { FINDING_KINDS, type Finding } from '../judge.js';
import { Causes, KIND_TITLES, termsOf, verdictOf, whenOf, whereOf } from './summary.js';

const MOST_DAYS_DRAWN = 31;
/** Findings that are closer than this would be drawn over each other. */
const MARK_MS = 5 * MINUTE_MS;

interface Cluster {
  readonly at: Instant;
  readonly first: Finding;
  count: number;
}

/** The findings of the first days that have any, gathered into marks for each product's line. */
class Marks {
  readonly byDay = new Map<Day, Map<string, Cluster>>();
  hasMoreDays = false;

  add(finding: Finding): void {
    const at = Date.parse(finding.at);
    const day = sessionDayOf(at);
    if (!this.byDay.has(day) && this.byDay.size < MOST_DAYS_DRAWN) this.byDay.set(day, new Map());
    const clusters = this.byDay.get(day);
    this.hasMoreDays ||= !clusters;
    const key = `${finding.product} ${finding.kind} ${Math.floor(at / MARK_MS)}`;
    const cluster = clusters?.get(key) ?? { at, first: finding, count: 0 };
    cluster.count++;
    clusters?.set(key, cluster);
  }
}

const markOf = ({ at, first, count }: Cluster): Mark => ({
  at,
  kind: first.kind,
  text: `${formatClock(at)} ${first.kind}: ${first.action} ${first.symbol}, line ${first.line}${count > 1 ? `, and ${count - 1} more` : ''}. ${first.reason}`,
});

function daySection({ rulebook, market }: Audit, day: Day, clusters: readonly Cluster[]): Markup {
  const ids = [...new Set(clusters.map(({ first }) => first.product))];
  const own = (id: string): Cluster[] => clusters.filter(({ first }) => first.product === id);
  const script = market.scriptFor(
    day,
    ids.map((id) => rulebook.productOrClass(id)),
  );
  const days = recordDay(script, day);
  const rows = script.products.map((product) => {
    // A product that was not listed then has no day, and its findings must still show.
    const { planned = [], spans = [] } = days.find((one) => one.product === product) ?? {};
    return { ...rowView(product, planned, spans), marks: own(product.id).map(markOf) };
  });
  const bands = bandsOn(day, new InputLog(script.inputs).episodes());
  const aside = ({ id }: { id: string }) =>
    html`${plural(
      own(id).reduce((sum, { count }) => sum + count, 0),
      'finding',
    )}`;
  return html`<section class="report-day"><h2>${formatWeekdayAndDay(day)}</h2>
    ${timeline({ day, bands, rows }, { mergeAlike: false, aside })}
    ${legend(FINDING_KINDS)}</section>`;
}

const lines = (texts: readonly string[]): Markup =>
  html`${texts.map((text) => html`<div>${text}</div>`)}`;

/** The verdict, the findings on each day's timeline, and then their causes. */
export function* htmlReport(audit: Audit): Generator<string> {
  const grouped = new Causes();
  const marks = new Marks();
  for (const finding of audit.findings()) {
    grouped.add(finding);
    marks.add(finding);
  }
  const { orders, skipped, notJudged, notJudgedCount } = audit.tally;
  const days = [...marks.byDay].sort(([a], [b]) => a - b);
  const causes = grouped.byKind().map(
    ({ kind, count, causes }) =>
      html`<h2>${KIND_TITLES[kind]} <small>${kind}: ${count}</small></h2>${table(
        ['Count', 'Action', 'Cause', 'First and last', 'Where'],
        causes.map((cause) => [
          cause.count,
          cause.action,
          cause.reason,
          lines(whenOf(cause)),
          lines(whereOf(cause)),
        ]),
        'causes',
      )}`,
  );
  const unread = table(
    ['Where', 'Why'],
    notJudged.map(({ file, line, reason }) => [`${file}, line ${line}`, reason]),
    'unread',
  );
  yield reportPage(
    'Gateway audit',
    html`<p class="kicker">Gateway audit</p>
    <h1 class="${audit.isClean ? 'met' : 'failed'}">${verdictOf(audit)}</h1>
    ${termsOf(audit).map((text) => html`<p>${text}</p>`)}
    <dl class="figures">${figure(orders, 'orders judged')}${figure(audit.findingCount, 'findings')}
      ${figure(skipped, 'for other markets')}${figure(notJudgedCount, 'lines not judged')}</dl>
    ${days.map(([day, clusters]) => daySection(audit, day, [...clusters.values()]))}
    ${marks.hasMoreDays && html`<p class="notice">Only the first ${MOST_DAYS_DRAWN} days with findings are drawn. The tables count them all.</p>`}
    ${causes}
    ${notJudgedCount > 0 && html`<h2>Not judged <small>${notJudged.length} of ${notJudgedCount}</small></h2>${unread}`}`,
  );
}
