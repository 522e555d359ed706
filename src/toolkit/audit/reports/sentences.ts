import { quote } from '../../../core/base/printable.js';
import { formatDay } from '../../../core/base/time.js';
import { localTime } from '../../../core/text/csv.js';
import { plural } from '../../../core/text/phrases.js';
import type { Audit } from '../audit.js';
import type { Complaint } from '../complaints.js';
import type { Reaction } from '../coverage.js';
import type { Lines } from '../line-counts.js';
import type { Summary } from '../result.js';
import { shortfallsOf } from '../shortfalls.js';

const MOST_NAMED = 8;

const someOf = (names: readonly string[], between = ', '): string =>
  names.slice(0, MOST_NAMED).join(between) + (names.length > MOST_NAMED ? ' and more' : '');

export function verdictOf({ findingCount, options }: Audit, summary: Summary): string {
  const shortfalls = shortfallsOf(summary, options).join(', and ');
  const orders = plural(summary.orders, 'order');
  if (findingCount > 0)
    return `FAILED: ${plural(findingCount, 'finding')} in ${orders}${shortfalls && `, and ${shortfalls}`}.`;
  if (!shortfalls) return `PASSED: no finding in ${orders}.`;
  return `INCOMPLETE: ${shortfalls}.${summary.orders > 0 ? ` There is no finding in the ${orders} judged.` : ''}`;
}

export function standardOf({ market: { scenario }, allowSeconds }: Audit): string {
  const standard = scenario
    ? `${scenario.clock ? 'the live drill' : 'the scenario'} "${scenario.title}", from ${formatDay(scenario.from)}`
    : 'the rulebook and the recorded storms, which hold no live halts';
  return `Judged by ${standard}. A gateway is allowed ${allowSeconds} s to hear of a change.`;
}

const LINE_TITLES: Readonly<Record<Exclude<keyof Lines, 'read'>, string>> = {
  judged: 'judged',
  otherMarket: 'for other markets',
  noOrder: 'holding no order',
  repeats: 'repeated',
  notJudged: 'not judged',
};

export const lineCountsIn = (lines: Lines): [count: number, title: string][] =>
  Object.entries(LINE_TITLES).map(([name, title]) => [lines[name as keyof Lines], title]);

export const accountOf = ({ lines }: Summary): string =>
  `Read ${plural(lines.read, 'line')}: ${lineCountsIn(lines)
    .map((count) => count.join(' '))
    .join(', ')}.`;

export const remarksOn = ({ replies, skipped, skippedSymbols, notes }: Summary): string[] => [
  ...(replies > 0 ? [`Replies from the Exchange that were judged too: ${replies}.`] : []),
  ...(skipped > 0
    ? [`Passed over: ${plural(skipped, 'order')} for other markets (${someOf(skippedSymbols)}).`]
    : []),
  ...notes,
];

export const causeOf = ({ reason, symbols: [, ...others] }: Complaint): string =>
  others.length > 0 ? `${reason} The same goes for ${someOf(others.map(quote))}.` : reason;

export const complaintText = (complaint: Complaint): string =>
  `${complaint.file}, line ${complaint.line}${complaint.count > 1 ? `, and ${complaint.count - 1} more` : ''}: ${causeOf(complaint)}`;

export const REACTION_HEADINGS = [
  'Time',
  'Change',
  'Last before',
  'First after',
  'Reaction',
  'Cancels',
];

export const REACTIONS_KEY =
  'Around a stop, the times are of the last order sent and the first refused. Around a reopening, they are of the last refused and the first sent.';

export const othersText = (reactions: readonly Reaction[]): string | undefined => {
  const count = reactions.filter(({ required }) => !required).length;
  return count > 0
    ? `Not shown: ${plural(count, 'change')} from the same causes, to products for which the logs have no order.`
    : undefined;
};

function cancelsText({ cancelsSent, cancelsRefused }: Reaction): string {
  if (cancelsRefused > 0) return `${cancelsRefused} of ${cancelsSent + cancelsRefused} refused`;
  return cancelsSent > 0 ? `${cancelsSent} sent` : 'none tried';
}

export function reactionCells(reaction: Reaction): string[] {
  const { kind, at, cause, products, tested, lastBefore, firstAfter, reactionSeconds } = reaction;
  const shown = (time: string | null): string =>
    time === null ? 'none' : localTime(time).replace(`${at.slice(0, 10)} `, '');
  const missing = kind === 'stop' ? 'no refusal' : 'no order';
  return [
    localTime(at),
    `${kind === 'stop' ? 'Stop' : 'Reopening'} (${cause}): ${someOf(products, ' ')}`,
    shown(lastBefore),
    shown(firstAfter),
    tested ? (reactionSeconds === null ? missing : `${reactionSeconds} s`) : 'not tested',
    cancelsText(reaction),
  ];
}
