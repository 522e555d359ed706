import type { Command } from 'commander';
import { answerWhatIf } from '../../toolkit/notices/questions.js';
import type { Supposition } from '../../toolkit/notices/what-if.js';
import { type NoticeOptions, printAnswer } from '../notices.js';

export function run(
  ids: string[],
  options: NoticeOptions & Supposition,
  command: Command,
): Promise<void> {
  const { typhoon, blackRain, extremeConditions } = options;
  const warning = { typhoon, blackRain, extremeConditions };
  return printAnswer(['/v1/what-if', answerWhatIf], warning, [ids, options, command]);
}
