import { formatDay } from '../../../core/base/time.js';
import { localTime } from '../../../core/text/csv.js';
import { plural } from '../../../core/text/phrases.js';
import type { Audit } from '../audit.js';
import { FINDING_KINDS, type Finding, type FindingKind } from '../judge.js';

/** The findings of one kind, about one action, that have one reason. */
export interface Cause {
  readonly kind: FindingKind;
  readonly action: string;
  readonly reason: string;
  count: number;
  /** The first few. */
  readonly examples: Finding[];
  last: Finding;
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
    const { kind, action } = finding;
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
      last: finding,
    };
    if (cause.count++ < MOST_EXAMPLES) cause.examples.push(finding);
    cause.last = finding;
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

export const whenOf = ({ examples: [first], last }: Cause): string[] => [
  ...new Set([first ?? last, last].map(({ at }) => localTime(at))),
];

export const whereOf = ({ examples, count }: Cause): string[] => [
  ...examples.map(({ file, line, symbol }) => `${file}:${line} ${symbol}`),
  ...(count > examples.length ? [`and ${count - examples.length} more`] : []),
];

export function verdictOf({ findingCount, tally }: Audit): string {
  const unread = `${plural(tally.notJudgedCount, 'line')} could not be read or judged`;
  const orders = plural(tally.orders, 'order');
  if (findingCount > 0)
    return `FAILED: ${plural(findingCount, 'finding')} in ${orders}${tally.notJudgedCount > 0 ? `, and ${unread}` : ''}.`;
  return tally.notJudgedCount > 0
    ? `INCOMPLETE: ${unread}. The other ${orders} gave no finding.`
    : `PASSED: no finding in ${orders}.`;
}

/** What the log was judged by, and what became of the rest of it. */
export function termsOf({ market: { scenario }, allowSeconds, tally }: Audit): string[] {
  const { replies, skipped, skippedSymbols, otherMessages, resends, notes } = tally;
  const standard = scenario
    ? `${scenario.clock ? 'the live drill' : 'the scenario'} "${scenario.title}", from ${formatDay(scenario.from)}`
    : 'the rulebook and the recorded storms, which hold no live halts';
  const symbols =
    skippedSymbols.slice(0, 8).join(', ') + (skippedSymbols.length > 8 ? ' and more' : '');
  const passedOver = [
    skipped > 0 && `${plural(skipped, 'order')} for other markets (${symbols})`,
    otherMessages > 0 && plural(otherMessages, 'other message'),
    resends > 0 && plural(resends, 'resend'),
  ].filter(Boolean);
  return [
    `Judged by ${standard}. A gateway is allowed ${allowSeconds} s to hear of a change.`,
    ...(replies > 0 ? [`Replies from the Exchange that were judged too: ${replies}.`] : []),
    ...(passedOver.length > 0 ? [`Passed over: ${passedOver.join(', ')}.`] : []),
    ...notes,
  ];
}
