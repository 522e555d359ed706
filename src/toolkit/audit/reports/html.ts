import { type Day, formatInstant, type Instant } from '../../../core/base/time.js';
import { InputLog } from '../../../core/engine/inputs/log.js';
import { localTime } from '../../../core/text/csv.js';
import { formatWeekdayAndDay } from '../../../core/text/dates.js';
import { html, type Markup } from '../../board/html.js';
import { legend, timeline } from '../../board/timeline.js';
import { bandsOn, rowView } from '../../board/view.js';
import { recordDay } from '../../drill/day-record.js';
import { figure, particulars, reportPage, table } from '../../drill/reports/page.js';
import { shellWord } from '../../files/table/column-choices.js';
import type { Audit } from '../audit.js';
import { FINDING_KINDS } from '../findings.js';
import type { AuditOptions } from '../options.js';
import type { Summary } from '../result.js';
import { Causes, KIND_TITLES, whenOf, whereOf } from './causes.js';
import { Marks, MOST_DAYS_DRAWN, type ProductMarks } from './day-marks.js';
import {
  causeOf,
  lineCountsIn,
  othersText,
  REACTION_HEADINGS,
  REACTIONS_KEY,
  reactionCells,
  remarksOn,
  standardOf,
  verdictOf,
} from './sentences.js';

const lines = (texts: readonly string[]): Markup =>
  html`${texts.map((text) => html`<div>${text}</div>`)}`;

/** The flags that changed how the logs were read, as they would be given again. */
function flagsOf({
  symbols = {},
  otherMarkets = [],
  columns = {},
  ignoreColumns = [],
  dateOrder,
  requireCoverage,
}: AuditOptions): string[] {
  const given = (flag: string, values: readonly string[]) =>
    values.map((value) => `${flag} ${shellWord(value)}`);
  const pairs = (record: object) => Object.entries(record).map((pair) => pair.join('='));
  return [
    ...given('--symbol', pairs(symbols)),
    ...given('--other-market', otherMarkets),
    ...given('--column', pairs(columns)),
    ...given('--ignore-column', ignoreColumns),
    ...given('--date-order', dateOrder ? [dateOrder] : []),
    ...(requireCoverage ? ['--require-coverage'] : []),
  ];
}

function recordSection(audit: Audit, summary: Summary, madeAt: Instant): Markup {
  const { gateway, firstAt, lastAt, version, rulebook, files } = summary;
  const { scenario, weatherRules } = audit.market;
  const flags = flagsOf(audit.options);
  const hashed = [
    ...files.map(({ name, sha256, lines }) => [name, `Log of ${lines.read} lines`, sha256]),
    ...(scenario?.files ?? []).map(({ name, sha256 }) => [name, 'Scenario', sha256]),
  ];
  return html`${particulars([
    ['Gateway', gateway ?? 'Not named'],
    ['Dates covered', `${localTime(firstAt ?? '')} to ${localTime(lastAt ?? '')}, Hong Kong time`],
    ['Made', `${localTime(formatInstant(madeAt))}, Hong Kong time`],
    ['Version', `hkfe-sessions ${version}`],
    ['Rulebook', `${rulebook}, with the weather rules "${weatherRules}"`],
    ['Standard', standardOf(audit)],
    ['Options', flags.length > 0 ? lines(flags) : 'None'],
  ])}${table(['File', 'Is', 'SHA-256'], hashed, 'files')}`;
}

const causesSections = (grouped: Causes): Markup[] =>
  grouped.byKind().map(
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

const complaintsSection = ({ complaints, notJudgedCount }: Summary): Markup =>
  html`<h2>Not judged <small>${notJudgedCount}</small></h2>${table(
    ['Count', 'First', 'Cause'],
    complaints.map((one) => [one.count, `${one.file}:${one.line}`, causeOf(one)]),
    'unread',
  )}`;

const coverageSection = ({ coverage }: Summary): Markup =>
  html`<h2>What the scenario tested</h2>${table(
    REACTION_HEADINGS,
    coverage.filter(({ required }) => required).map(reactionCells),
    'coverage',
  )}<p class="notice">${REACTIONS_KEY} ${othersText(coverage)}</p>`;

function daySection(
  { rulebook, market }: Audit,
  day: Day,
  marks: ReadonlyMap<string, ProductMarks>,
): Markup {
  const script = market.scriptFor(
    day,
    [...marks.keys()].sort().map((id) => rulebook.productOrClass(id)),
  );
  const days = recordDay(script, day);
  const rows = script.products.map((product) => {
    // A product that was not listed then has no day, and its findings must still show.
    const { planned = [], spans = [] } = days.find((one) => one.product === product) ?? {};
    return { ...rowView(product, planned, spans), marks: marks.get(product.id)?.marks ?? [] };
  });
  const bands = bandsOn(day, new InputLog(script.inputs).episodes());
  const aside = ({ id }: { id: string }) => lines(marks.get(id)?.counts ?? []);
  return html`<section class="report-day"><h2>${formatWeekdayAndDay(day)}</h2>
    ${timeline({ day, bands, rows }, { mergeAlike: false, aside })}
    ${legend(['orders', ...FINDING_KINDS])}</section>`;
}

/** A record to be filed: the verdict, what it is about, what was found, and each day's timeline. */
export function* htmlReport(audit: Audit, madeAt: Instant): Generator<string> {
  const [grouped, marks] = [new Causes(), new Marks()];
  audit.onDecision = (judged) => marks.addOrder(judged);
  for (const finding of audit.findings()) {
    grouped.add(finding);
    marks.addFinding(finding);
  }
  const { summary } = audit;
  const counts = [[summary.lines.read, 'lines read'] as const, ...lineCountsIn(summary.lines)];
  yield reportPage(
    `Gateway audit${summary.gateway ? ` of ${summary.gateway}` : ''}: ${summary.verdict}`,
    html`<h1 class="${summary.clean ? 'met' : 'failed'}">${verdictOf(audit, summary)}</h1>
    <p class="kicker">Audit of an order gateway against the hours of the Hong Kong Futures Exchange</p>
    ${recordSection(audit, summary, madeAt)}
    <dl class="figures">${counts.map(([count, title]) => figure(count, title))}</dl>
    ${remarksOn(summary).map((text) => html`<p>${text}</p>`)}
    ${causesSections(grouped)}
    ${summary.complaints.length > 0 && complaintsSection(summary)}
    ${summary.coverage.length > 0 && coverageSection(summary)}
    ${marks.dayCount > MOST_DAYS_DRAWN && html`<p class="notice">${MOST_DAYS_DRAWN} of the ${marks.dayCount} days are drawn, those with findings first. The counts are of them all.</p>`}
    ${marks.drawn.map(([day, ofDay]) => daySection(audit, day, ofDay))}`,
  );
}
