import { existsSync } from 'node:fs';
import { formatDay, isWeekend, yearOf } from '../../core/base/time.js';
import { Rulebook } from '../../core/rulebook/rulebook.js';
import { atPlace, refuse } from '../files/place.js';
import { type Source, type TextFile, textOf } from '../files/read-file.js';
import type { ColumnChoices } from '../files/table/column-choices.js';
import { SECTIONS, withAmendmentsFile } from './amendments-file.js';
import { lunarNewYearAmong, withYear } from './holiday-years.js';
import { readHolidayFeed } from './holidays/feed.js';
import { type ListedDay, requireNoWorkingDays } from './holidays/holiday.js';
import { readHolidayList } from './holidays/list.js';

/**
 * Whether a file is amendments, and not a list of holidays. YAML with a key counts, even a misspelt
 * key, so that its faults are reported and a closure is never mistaken for a holiday.
 */
function isAmendments({ text }: TextFile): boolean {
  const content = text.replace(/^\s*(#.*|---|%.*)$| #.*/gm, '').trim();
  if (/^(\{\s*\})?$/.test(content)) return true;
  if (content.startsWith('[') || /^\{\s*"holidays"\s*:\s*\[\s*"/.test(content)) return false;
  const keys = ['version', ...SECTIONS].join('|');
  if (new RegExp(`^[ \\t]*(\\{\\s*)?["']?(${keys})["']? *:`, 'm').test(content)) return true;
  if (/^\{\s*"/.test(content)) return false;
  // Matches a key with other keys nested under it, or any spelling of the `closures` key.
  return /^\{|^\W*\w+\W*:\s*([[{]|- *\{|(- *)?(date|from|year|id|reason) *:)|^\W*closures?\W*:/im.test(
    content,
  );
}

/**
 * Many lists mark the usual eves as half days, which the calendar already knows. Any other part of
 * a day is refused, since it cannot be a holiday.
 */
function requireUsualEves(days: readonly ListedDay[], { calendar }: Rulebook): void {
  const partDays = days.filter(({ partOfDay }) => partOfDay);
  const [first] = partDays;
  if (first && partDays.length === days.length)
    refuse(
      first.place,
      `${first.partOfDay} is not a whole day, and the file has no holiday. The usual eves are known already.`,
    );
  const stranger = partDays.find(({ day }) => !calendar.eveOn(day) && !isWeekend(day));
  if (stranger)
    refuse(
      stranger.place,
      `${stranger.partOfDay} is not a whole day, and ${formatDay(stranger.day)} is not one of the usual eves. List only holidays. If it is under a heading that does not matter, give --ignore-column.`,
    );
}

function withListedDays(
  rulebook: Rulebook,
  name: string,
  days: readonly ListedDay[],
  isFeed: boolean,
): Rulebook {
  const holidays = days.filter(({ partOfDay }) => !partOfDay);
  let { calendar } = rulebook.facts;
  requireNoWorkingDays(holidays.filter(({ day }) => !calendar.holidays.has(day)));
  for (const year of [...new Set(holidays.map(({ day }) => yearOf(day)))].sort()) {
    const ofYear = holidays.filter(({ day }) => yearOf(day) === year);
    calendar = atPlace(
      () => name,
      () => withYear(calendar, year, ofYear, isFeed ? undefined : lunarNewYearAmong(ofYear, year)),
    );
  }
  const amended = new Rulebook({ ...rulebook.facts, calendar });
  requireUsualEves(days, amended);
  return amended;
}

function amend(rulebook: Rulebook, file: TextFile, tell: (note: string) => void): Rulebook {
  const feed = readHolidayFeed(file);
  if (!feed && !file.sheets && isAmendments(file)) return withAmendmentsFile(rulebook, file);
  const { days, notes } = feed ? { days: feed, notes: file.notes ?? [] } : readHolidayList(file);
  const amended = withListedDays(rulebook, file.name, days, feed !== undefined);
  const eves = days.filter(({ partOfDay }) => partOfDay).map(({ day }) => formatDay(day));
  for (const note of notes) tell(`${file.name}: ${note}`);
  if (eves.length > 0)
    tell(
      `${file.name}: These half days are known already, and were passed over: ${eves.join(', ')}.`,
    );
  return amended;
}

interface Reading {
  readonly choices?: ColumnChoices;
  /** Called with a note about anything in a file that was skipped. */
  tell?(note: string): void;
}

/** Whether a source is the keyword `projected`. A file of that name takes precedence. */
const isProjection = (source: Source): boolean => source === 'projected' && !existsSync(source);

/** The built-in rulebook with each file applied in turn. One fault refuses them all. */
export function amendedRulebook(
  sources: readonly Source[],
  { choices, tell = () => {} }: Reading = {},
): Rulebook {
  const { facts } = new Rulebook();
  // The projection is applied first, wherever it is listed, so any file may amend a projected year.
  const projection = sources.some(isProjection) ? { gazettedYears: [] } : undefined;
  return sources
    .filter((source) => !isProjection(source))
    .map(textOf)
    .reduce(
      (rulebook, file) =>
        amend(rulebook, { ...file, choices: { ...choices, areShared: true } }, tell),
      new Rulebook({ ...facts, calendar: { ...facts.calendar, projection } }),
    );
}
