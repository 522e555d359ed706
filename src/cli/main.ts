#!/usr/bin/env node
import { CommanderError } from 'commander';
import { BadInputError, UnreachableError } from '../base/errors.js';
import { EXIT, notice, useStreams } from './output.js';
import { buildProgram } from './program.js';
import { QUICK_COMMANDS } from './quick-commands.js';

const isQuick = QUICK_COMMANDS.includes(process.argv[2] ?? '');
// A Windows console shows Chinese only through the streams.
if (!isQuick || process.platform === 'win32') useStreams();

function report(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  } else if (error instanceof BadInputError || error instanceof UnreachableError) {
    notice(error.message);
    process.exitCode = error instanceof BadInputError ? EXIT.badInput : EXIT.failed;
  } else throw error;
}

export const finished: Promise<unknown> = buildProgram(isQuick).parseAsync().catch(report);
