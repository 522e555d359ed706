import { yearOf } from '../base/time.js';
import { readHolidayFeed } from '../files/holidays/feed.js';
import { readHolidayList } from '../files/holidays/list.js';
import { atPlace } from '../files/place.js';
import { type Source, type TextFile, textOf } from '../files/read-file.js';
import { Rulebook } from '../rulebook/rulebook.js';
import { SECTIONS, withAmendmentsFile } from './amendments-file.js';
import { lunarNewYearAmong, withYear } from './holiday-years.js';

/** YAML with a key, even a misspelt one, is told of its faults as amendments: a closure must never pass for a holiday. */
function isAmendments({ text }: TextFile): boolean {
  const content = text.replace(/^\s*(#.*|---|%.*)$| #.*/gm, '').trim();
  if (/^(\{\s*\})?$/.test(content)) return true;
  if (content.startsWith('[') || /^\{\s*"holidays"\s*:\s*\[\s*"/.test(content)) return false;
  const keys = ['version', ...SECTIONS].join('|');
  if (new RegExp(`^[ \\t]*(\\{\\s*)?["']?(${keys})["']? *:`, 'm').test(content)) return true;
  if (/^\{\s*"/.test(content)) return false;
  // A key over other keys, or any key that is meant for closures.
  return /^\{|^\W*\w+\W*:\s*([[{]|- *\{|(- *)?(date|from|year|id|reason) *:)|^\W*closures?\W*:/im.test(
    content,
  );
}

function amend(rulebook: Rulebook, file: TextFile): Rulebook {
  const feed = readHolidayFeed(file);
  const holidays = feed ?? (isAmendments(file) ? undefined : readHolidayList(file));
  if (!holidays) return withAmendmentsFile(rulebook, file);
  let { calendar } = rulebook.facts;
  for (const year of [...new Set(holidays.map(({ day }) => yearOf(day)))].sort()) {
    const ofYear = holidays.filter(({ day }) => yearOf(day) === year);
    calendar = atPlace(
      () => file.name,
      () => withYear(calendar, year, ofYear, feed ? undefined : lunarNewYearAmong(ofYear, year)),
    );
  }
  return new Rulebook({ ...rulebook.facts, calendar });
}

/** The built-in rulebook with each file applied in turn. One fault refuses them all. */
export const amendedRulebook = (sources: readonly Source[]): Rulebook =>
  sources.map(textOf).reduce(amend, new Rulebook());
