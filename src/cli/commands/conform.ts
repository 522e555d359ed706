import { BadInputError, UnreachableError } from '../../core/base/errors.js';
import { printable, visible } from '../../core/base/printable.js';
import type { Action } from '../../core/base/vocabulary.js';
import { type Finding, RULES } from '../../service/conform/examiner.js';
import { type Failure, runTrial, SCENES } from '../../service/conform/trial.js';
import { EXIT, print } from '../output.js';
import { stopOnSignals } from '../start-up.js';

/** This leaves time to tidy up within two minutes. */
const LIMIT_MS = 112_000;
const TOO_SLOW =
  'The trial ran out of time. The program answers too slowly, or the machine is too busy.';

const listed = (actions: readonly Action[]): string => actions.join(', ') || 'nothing';

function describeFinding({ kind, symbol, rules, because, maySend, wouldSend }: Finding): string {
  return [
    `A ${kind} for ${symbol}`,
    ...rules.map((rule) => `  Rule ${rule}:    ${RULES[rule]}`),
    `  Situation: ${because}`,
    `  It sends:  ${listed(wouldSend)}`,
    `  Expected:  ${listed(maySend)}`,
  ].join('\n');
}

function describeFailure({ findings, mishap, errorOutput }: Failure): string[] {
  const said = visible(errorOutput.trimEnd()).replace(/^/gm, '  ');
  return [
    ...findings.map(describeFinding),
    ...(mishap ? [printable(mishap)] : []),
    ...(errorOutput.trim() ? [`The end of its standard error:\n${said}`] : []),
  ];
}

export async function run(command: string[], { redis }: { redis?: string }): Promise<void> {
  const stopping = new AbortController();
  setTimeout(() => stopping.abort(TOO_SLOW), LIMIT_MS - process.uptime() * 1000).unref();
  stopOnSignals((signal) => stopping.abort(`The trial was stopped by ${signal}.`));
  let passed = 0;
  const progress = (outcome: string, title: string): void =>
    print(`${`${passed + 1}/${SCENES.length}`.padStart(5)}  ${outcome}  ${title}\n`);

  print(`Testing over ${redis ? 'Redis' : 'HTTP'}. It takes about a minute.\n`);
  const { failure, unreadSymbols } = await runTrial({
    command,
    redis,
    signal: stopping.signal,
    onPassed({ title }) {
      progress('ok  ', title);
      passed++;
    },
  }).catch((error) => {
    // Status 1 would say that the program had broken a rule.
    throw error instanceof UnreachableError ? new BadInputError(error.message) : error;
  });

  const hasStopped = stopping.signal.aborted;
  if (failure) progress(hasStopped ? 'STOP' : 'FAIL', failure.scene.title);
  const untested = `Not tested: the program is in doubt about ${unreadSymbols.join(', ')}. Rule 6 allows that for a symbol that it cannot read.`;
  const paragraphs = [
    ...(failure ? describeFailure(failure) : []),
    ...(unreadSymbols.length > 0 ? [untested] : []),
    failure
      ? `${hasStopped ? 'NOT FINISHED' : 'FAILED'} in scene ${passed + 1} of ${SCENES.length}. No later scene was played.`
      : `PASSED all ${SCENES.length} scenes.`,
  ];
  print(`\n${paragraphs.join('\n\n')}\n`);
  if (failure) process.exitCode = EXIT.failed;
}
