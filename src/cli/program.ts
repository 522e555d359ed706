import { Command } from 'commander';
import { VERSION } from '../core/base/version.js';
import * as option from './options.js';
import { addContractRules } from './usage/contract-rules.js';
import { addLookups } from './usage/lookups.js';
import { addNotices } from './usage/notices.js';
import { addOperations } from './usage/operations.js';
import { addServe } from './usage/serving.js';
import { addAudit, addConform, addDrill } from './usage/trials.js';

export function buildProgram(): Command {
  const program = new Command('hkfe')
    .description('Which Hong Kong Futures Exchange products are trading, and why.')
    .version(VERSION)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, 'hkfe:')) })
    .addHelpText(
      'after',
      `
Exit status:
  0  The command did its work.
  1  The answer is no, or a check failed: an expectation, an audit, an order, a limit or the set-up.
     It is also 1 when the service or Redis cannot be reached.
  2  An argument or a file is bad, or some rows of a file could not be judged.`,
    );
  for (const add of [
    addServe,
    addDrill,
    addAudit,
    addConform,
    addLookups,
    addNotices,
    addContractRules,
    addOperations,
  ])
    add(program);
  // The column flags go on every command that takes amendments, since those can be tables. That
  // includes every command that reads any other table.
  for (const command of program.commands)
    if (command.options.some((known) => known.name() === 'amendments'))
      command.addOption(option.column()).addOption(option.ignoreColumn());
  return program;
}
