import {
  type Day,
  formatClock,
  type Instant,
  MINUTE_MS,
  sessionDayOf,
} from '../../../core/base/time.js';
import { plural } from '../../../core/text/phrases.js';
import type { Mark } from '../../board/view.js';
import type { Finding } from '../findings.js';
import type { Judged } from '../judge.js';

export const MOST_DAYS_DRAWN = 31;
/** Marks that are closer than this would be drawn over each other. */
const MARK_MS = 10 * MINUTE_MS;

/** What one product's line shows on one day. */
export class ProductMarks {
  private orders = 0;
  private findings = 0;
  private readonly activeFrom = new Set<number>();
  private readonly clusters = new Map<string, { at: Instant; first: Finding; count: number }>();

  get hasFindings(): boolean {
    return this.findings > 0;
  }

  get counts(): string[] {
    return [
      plural(this.orders, 'order'),
      ...(this.hasFindings ? [plural(this.findings, 'finding')] : []),
    ];
  }

  get marks(): Mark[] {
    const active = [...this.activeFrom].map((step) => step * MARK_MS);
    return [
      ...active.map((at) => ({ at, kind: 'orders', text: `Orders from ${formatClock(at)}` })),
      ...[...this.clusters.values()].map(({ at, first, count }) => ({
        at,
        kind: first.kind,
        text: `${formatClock(at)} ${first.kind}: ${first.action} ${first.symbol}, line ${first.line}${count > 1 ? `, and ${count - 1} more` : ''}. ${first.reason}`,
      })),
    ];
  }

  addOrder(at: Instant): void {
    this.orders++;
    this.activeFrom.add(Math.floor(at / MARK_MS));
  }

  addFinding(finding: Finding, at: Instant): void {
    const key = `${finding.kind} ${Math.floor(at / MARK_MS)}`;
    const cluster = this.clusters.get(key) ?? { at, first: finding, count: 0 };
    cluster.count++;
    this.findings++;
    this.clusters.set(key, cluster);
  }
}

type DayMarks = ReadonlyMap<string, ProductMarks>;

const hasFindings = (marks: DayMarks): boolean =>
  [...marks.values()].some((one) => one.hasFindings);

/** The orders and the findings of each session date. */
export class Marks {
  private readonly byDay = new Map<Day, Map<string, ProductMarks>>();

  get dayCount(): number {
    return this.byDay.size;
  }

  /** The days to draw, in order. If there are too many, those with findings are kept. */
  get drawn(): [Day, DayMarks][] {
    return [...this.byDay]
      .sort(([a, ofA], [b, ofB]) => Number(hasFindings(ofB)) - Number(hasFindings(ofA)) || a - b)
      .slice(0, MOST_DAYS_DRAWN)
      .sort(([a], [b]) => a - b);
  }

  addOrder({ at, named }: Judged): void {
    for (const id of new Set(named.map((one) => one.class ?? one.product)))
      this.of(id, at).addOrder(at);
  }

  addFinding(finding: Finding): void {
    const at = Date.parse(finding.at);
    this.of(finding.product, at).addFinding(finding, at);
  }

  private of(id: string, at: Instant): ProductMarks {
    const ofDay = this.byDay.get(sessionDayOf(at)) ?? new Map<string, ProductMarks>();
    const marks = ofDay.get(id) ?? new ProductMarks();
    this.byDay.set(sessionDayOf(at), ofDay.set(id, marks));
    return marks;
  }
}
