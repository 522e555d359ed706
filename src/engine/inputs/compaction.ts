import type { Instant } from '../../base/time.js';
import { type Input, isRoutine } from '../../protocol/input.js';
import { scopesOf } from './entries.js';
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

/** The same log without the routine reports from before `horizon`, but for those that may end a halt or still hold. */
export function withoutOldReports(inputs: readonly Input[], horizon: Instant): Input[] {
  const kept = new Set(inputsThatMatter(inputs, horizon).map(({ id }) => id));
  const log = new InputLog(inputs);
  // With no rulebook to say what a family holds, any scope's first report after a halt may end it.
  let heardSinceHalt: Set<string> | undefined;
  for (const input of inputs.toSorted((a, b) => Date.parse(a.at) - Date.parse(b.at))) {
    if (!isRoutine(input)) kept.add(input.id);
    if (input.kind !== 'exchange-status' || log.isWithdrawn(input.id)) continue;
    if (!isRoutine(input)) heardSinceHalt = new Set();
    else if (heardSinceHalt) {
      const { size } = heardSinceHalt;
      for (const scope of scopesOf(input)) heardSinceHalt.add(scope);
      if (heardSinceHalt.size > size) kept.add(input.id);
    }
  }
  return withTheirWithdrawals(inputs, kept);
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
