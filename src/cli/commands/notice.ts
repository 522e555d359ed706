import type { Command } from 'commander';
import { answerNotice, type NoticeQuery } from '../../toolkit/notices/questions.js';
import { type NoticeOptions, printAnswer } from '../notices.js';

export function run(
  ids: string[],
  options: NoticeOptions & Pick<NoticeQuery, 'date' | 'to'>,
  command: Command,
): Promise<void> {
  const { date, to, at } = options;
  return printAnswer(['/v1/notice', answerNotice], { date, to, at }, [ids, options, command]);
}
