import type { Instant } from '../../base/time.js';
import { type Input, isRoutine } from '../../protocol/input.js';
import { scopeNamesOf, sortKeyOf, timeOf, topicsOf } from './kinds.js';
import { InputLog } from './log.js';

/**
 * Each source's last input about each signal. An adapter reads these to resume where it left off.
 */
export function lastOfEachSource(inputs: readonly Input[]): Input[] {
  const last = new Map<string, Input>();
  for (const input of inputs)
    if (input.kind === 'warning') last.set(input.source + input.signal, input);
  return [...last.values()];
}

/**
 * The ids of some inputs, and of every input linked to them by withdrawals. An input and its
 * withdrawals must be kept or dropped together.
 */
export function withTheirWithdrawals(
  inputs: readonly Input[],
  some: readonly Input[],
): Set<string> {
  const ids = new Set(some.map(({ id }) => id));
  const withdrawals = inputs.filter((input) => input.kind === 'withdrawal');
  for (let size = 0; size < ids.size; ) {
    size = ids.size;
    for (const { id, withdraws } of withdrawals) {
      if (ids.has(id) || ids.has(withdraws)) ids.add(id).add(withdraws);
    }
  }
  return ids;
}

function only(inputs: readonly Input[], some: readonly Input[]): Input[] {
  const ids = withTheirWithdrawals(inputs, some);
  return inputs.filter(({ id }) => ids.has(id));
}

/**
 * The part of a log that gives the same states as the whole of it from `horizon` on, under any
 * rulebook.
 */
export function inputsThatMatter(inputs: readonly Input[], horizon: Instant): Input[] {
  const arrivedBefore = inputs.filter(({ receivedAt }) => Date.parse(receivedAt) < horizon);
  const recent = inputs.filter(
    (input) => Math.max(timeOf(input), Date.parse(input.receivedAt)) >= horizon,
  );
  // A recent withdrawal can put an older input back in effect. So the last inputs before the
  // horizon are kept both as they were known then and as they are known now.
  const latest = [arrivedBefore, inputs].flatMap((view) =>
    new InputLog(view).latestOnEachTrack(horizon),
  );
  return only(inputs, [...recent, ...lastOfEachSource(inputs), ...latest]);
}

/**
 * The routine reports that may end a halt. No rulebook is at hand to say which products a family
 * has, so the first report on every track after a halt is kept. So is each track's very first
 * report, since a halt may lie in an earlier part of the log.
 */
function reportsThatMayEndHalts(inputs: readonly Input[]): Input[] {
  const withdrawals = new InputLog(inputs.filter(({ kind }) => kind === 'withdrawal'));
  const reports = inputs
    .filter(({ kind, id }) => kind === 'exchange-status' && !withdrawals.isWithdrawn(id))
    .map((input) => ({ input, sortKey: sortKeyOf(input) }))
    .sort((a, b) => (a.sortKey < b.sortKey ? -1 : 1));
  const heardSinceHalt = new Set<string>();
  return reports.flatMap(({ input }) => {
    const { size } = heardSinceHalt;
    if (!isRoutine(input)) heardSinceHalt.clear();
    else for (const scope of scopeNamesOf(input)) heardSinceHalt.add(`${topicsOf(input)} ${scope}`);
    return heardSinceHalt.size > size ? input : [];
  });
}

/**
 * The log without the routine reports from before `horizon`, except those that may end a halt or
 * may still be in force.
 */
export const withoutOldReports = (inputs: readonly Input[], horizon: Instant): Input[] =>
  only(inputs, [
    ...inputs.filter((input) => !isRoutine(input)),
    ...inputsThatMatter(inputs, horizon),
    ...reportsThatMayEndHalts(inputs),
  ]);
