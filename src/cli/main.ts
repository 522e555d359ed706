#!/usr/bin/env node
import { CommanderError } from 'commander';
import { BadInputError, UnreachableError } from '../core/base/errors.js';
import { EXIT, remark } from './output.js';
import { buildProgram } from './program.js';
import { dropIdleVariables, exitOnSignalsUntilUp } from './start-up.js';

if (process.argv[2] === 'serve') exitOnSignalsUntilUp();
dropIdleVariables(process.env);

// A reader such as `head` may stop listening, and that is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});
process.stderr.on('error', () => {});

function report(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  } else if (error instanceof BadInputError || error instanceof UnreachableError) {
    remark(error.message);
    process.exitCode = error instanceof BadInputError ? EXIT.badInput : EXIT.failed;
  } else throw error;
}

buildProgram().parseAsync().catch(report);
