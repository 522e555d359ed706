import { localTime } from '../../../core/text/csv.js';
import { FINDING_KINDS, type Finding, type FindingKind } from '../findings.js';

/** The findings of one kind, about one action, that have one reason. */
export interface Cause {
  readonly kind: FindingKind;
  readonly action: string;
  readonly reason: string;
  count: number;
  /** The first few. */
  readonly examples: Finding[];
  earliestAt: string;
  latestAt: string;
}

const MOST_CAUSES = 200;
const MOST_EXAMPLES = 3;

export const KIND_TITLES: Readonly<Record<FindingKind, string>> = {
  'refused-when-open': 'Refused in an open market',
  'sent-when-shut': 'Sent into a shut market',
  'exchange-disagrees': "The Exchange's replies contradict us, so our facts may be wrong",
};

const isRefusedCancel = ({ kind, action }: Cause): boolean =>
  kind === 'refused-when-open' && action === 'cancel';

/** Groups findings by their causes as they come, and keeps only a few of each. */
export class Causes {
  private readonly byKey = new Map<string, Cause>();

  add(finding: Finding): void {
    const { kind, action, at } = finding;
    const own = kind + action + finding.reason;
    const hasRoom = this.byKey.has(own) || this.byKey.size < MOST_CAUSES;
    const key = hasRoom ? own : kind + action;
    const reason = hasRoom ? finding.reason : 'Other causes. --format csv lists every finding.';
    const cause = this.byKey.get(key) ?? {
      kind,
      action,
      reason,
      count: 0,
      examples: [],
      earliestAt: at,
      latestAt: at,
    };
    if (cause.count++ < MOST_EXAMPLES) cause.examples.push(finding);
    if (at < cause.earliestAt) cause.earliestAt = at;
    if (at > cause.latestAt) cause.latestAt = at;
    this.byKey.set(key, cause);
  }

  /** Each kind that has findings. A refused cancel traps a trader, so those come first. */
  byKind(): { kind: FindingKind; count: number; causes: Cause[] }[] {
    const all = [...this.byKey.values()].sort(
      (a, b) => Number(isRefusedCancel(b)) - Number(isRefusedCancel(a)) || b.count - a.count,
    );
    return FINDING_KINDS.flatMap((kind) => {
      const causes = all.filter((cause) => cause.kind === kind);
      const count = causes.reduce((sum, cause) => sum + cause.count, 0);
      return count > 0 ? { kind, count, causes } : [];
    });
  }
}

export const whenOf = ({ earliestAt, latestAt }: Cause): string[] => [
  ...new Set([earliestAt, latestAt].map(localTime)),
];

export const whereOf = ({ examples, count }: Cause): string[] => [
  ...examples.map(({ file, line, symbol }) => `${file}:${line} ${symbol}`),
  ...(count > examples.length ? [`and ${count - examples.length} more`] : []),
];
