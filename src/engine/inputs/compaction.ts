import type { Instant } from '../../base/time.js';
import { type Input, isRoutine } from '../../protocol/input.js';
import { scopeNamesOf } from './kinds.js';
import { InputLog } from './log.js';

/** The part of a log that gives the same states as the whole of it from `horizon` on, under any rulebook. */
export function inputsThatMatter(inputs: readonly Input[], horizon: Instant): Input[] {
  const arrivedBefore = inputs.filter(({ receivedAt }) => Date.parse(receivedAt) < horizon);
  const recent = inputs.filter(
    ({ at, receivedAt }) => Math.max(Date.parse(at), Date.parse(receivedAt)) >= horizon,
  );
  // An adapter takes up where it left off by reading its own last report.
  const lastReports = new Map(
    inputs.flatMap((input) =>
      input.kind === 'warning' ? [[input.source + input.signal, input]] : [],
    ),
  );
  // A recent withdrawal can uncover an older input, so both views of the past are kept.
  const lastWords = [arrivedBefore, inputs].flatMap((view) =>
    new InputLog(view).lastWordsAt(horizon),
  );
  const kept = new Set([...recent, ...lastReports.values(), ...lastWords].map(({ id }) => id));

  return withTheirWithdrawals(inputs, kept);
}

/** With no rulebook to say what a family holds, any scope's first report after a halt may end it. */
function reportsThatMayEndHalts(inputs: readonly Input[]): Input[] {
  const log = new InputLog(inputs);
  const reports = inputs
    .filter((input) => input.kind === 'exchange-status' && !log.isWithdrawn(input.id))
    .sort((a, b) => Date.parse(a.at) - Date.parse(b.at));
  let heardSinceHalt: Set<string> | undefined;
  return reports.filter((report) => {
    if (!isRoutine(report)) heardSinceHalt = new Set();
    if (!isRoutine(report) || !heardSinceHalt) return false;
    const { size } = heardSinceHalt;
    for (const scope of scopeNamesOf(report)) heardSinceHalt.add(scope);
    return heardSinceHalt.size > size;
  });
}

/** The same log without the routine reports from before `horizon`, but for those that may end a halt or still hold. */
export function withoutOldReports(inputs: readonly Input[], horizon: Instant): Input[] {
  const kept = [
    ...inputs.filter((input) => !isRoutine(input)),
    ...inputsThatMatter(inputs, horizon),
    ...reportsThatMayEndHalts(inputs),
  ];
  return withTheirWithdrawals(inputs, new Set(kept.map(({ id }) => id)));
}

/** An input and its withdrawals stay or go together. */
function withTheirWithdrawals(inputs: readonly Input[], kept: Set<string>): Input[] {
  const withdrawals = inputs.filter((input) => input.kind === 'withdrawal');
  for (let size = 0; size < kept.size; ) {
    size = kept.size;
    for (const { id, withdraws } of withdrawals) {
      if (kept.has(id) || kept.has(withdraws)) kept.add(id).add(withdraws);
    }
  }
  return inputs.filter(({ id }) => kept.has(id));
}
