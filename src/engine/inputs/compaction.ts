import type { Instant } from '../../base/time.js';
import { type Input, isRoutine } from '../../protocol/input.js';
import { placeOf, scopeNamesOf, timeOf, topicsOf } from './kinds.js';
import { InputLog } from './log.js';

/** An adapter takes up where it left off by reading its own last warning. */
export function lastOfEachSource(inputs: readonly Input[]): Input[] {
  const last = new Map<string, Input>();
  for (const input of inputs)
    if (input.kind === 'warning') last.set(input.source + input.signal, input);
  return [...last.values()];
}

/** The ids of some inputs and of all that are tied to them, since an input and its withdrawals stay or go together. */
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

/** The part of a log that gives the same states as the whole of it from `horizon` on, under any rulebook. */
export function inputsThatMatter(inputs: readonly Input[], horizon: Instant): Input[] {
  const arrivedBefore = inputs.filter(({ receivedAt }) => Date.parse(receivedAt) < horizon);
  const recent = inputs.filter(
    (input) => Math.max(timeOf(input), Date.parse(input.receivedAt)) >= horizon,
  );
  // A recent withdrawal can uncover an older input, so both views of the past are kept.
  const lastWords = [arrivedBefore, inputs].flatMap((view) =>
    new InputLog(view).lastWordsAt(horizon),
  );
  return only(inputs, [...recent, ...lastOfEachSource(inputs), ...lastWords]);
}

/**
 * With no rulebook to say what a family holds, the first report on any track after a halt may end it.
 * So may the first of all, if the halt is in an earlier part of the log.
 */
function reportsThatMayEndHalts(inputs: readonly Input[]): Input[] {
  const withdrawals = new InputLog(inputs.filter(({ kind }) => kind === 'withdrawal'));
  const reports = inputs
    .filter(({ kind, id }) => kind === 'exchange-status' && !withdrawals.isWithdrawn(id))
    .map((input) => ({ input, place: placeOf(input) }))
    .sort((a, b) => (a.place < b.place ? -1 : 1));
  const heardSinceHalt = new Set<string>();
  return reports.flatMap(({ input }) => {
    const { size } = heardSinceHalt;
    if (!isRoutine(input)) heardSinceHalt.clear();
    else for (const scope of scopeNamesOf(input)) heardSinceHalt.add(`${topicsOf(input)} ${scope}`);
    return heardSinceHalt.size > size ? input : [];
  });
}

/** The same log without the routine reports from before `horizon`, but for those that may end a halt or still hold. */
export const withoutOldReports = (inputs: readonly Input[], horizon: Instant): Input[] =>
  only(inputs, [
    ...inputs.filter((input) => !isRoutine(input)),
    ...inputsThatMatter(inputs, horizon),
    ...reportsThatMayEndHalts(inputs),
  ]);
