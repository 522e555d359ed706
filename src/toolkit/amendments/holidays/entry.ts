export const LAYOUTS =
  'Expected amendments in YAML, the 1823 holiday feed, an iCal file, or a list of holidays: a date on each line, a table with a date column, or JSON such as [{"date": "2027-03-10", "name": "…"}].';

/** One holiday or a run of them, with its dates still as they were written. */
export interface Entry {
  readonly first: string;
  readonly name: string;
  readonly last?: string | undefined;
  /** `last` is the day after the run, as calendar programs write it. */
  readonly endsBefore?: boolean;
  /** `last` may be a holiday of its own, and not the end of a run. */
  readonly mayBeTwo?: boolean;
  /** The words that say that only part of the day is closed. */
  readonly partOfDay?: string | undefined;
  readonly days?: number | undefined;
  /** The weekday that the file gives for `first`, from 0 for Sunday. */
  readonly weekday?: number | undefined;
}

const WEEKDAY =
  /^\(?(?:(sun|mon|tue|wed|thu|fri|sat)(?:day|s|sday|nesday|r|rs|rsday|urday)?\.?|(?:星期|[週周])([日一二三四五六]))\)?$/i;

export function weekdayIn(text: string): number | undefined {
  const [, english, chinese] = WEEKDAY.exec(text.trim()) ?? [];
  if (english) return 'sun mon tue wed thu fri sat'.indexOf(english.toLowerCase()) / 4;
  return chinese ? '日一二三四五六'.indexOf(chinese) : undefined;
}
