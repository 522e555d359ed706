import { BadInputError } from '../../core/base/errors.js';
import { calendarDayOf, dayFrom, dayOf, formatDay, yearOf } from '../../core/base/time.js';
import { USUAL_PRODUCT } from '../../core/base/vocabulary.js';
import { specialDaysCsv } from '../../core/lookups/exports/csv.js';
import { titleOf } from '../../core/lookups/instruments.js';
import { namedOn } from '../../core/rulebook/naming.js';
import { columns } from '../../core/text/columns.js';
import { formatWeekdayAndDay } from '../../core/text/dates.js';
import { SPECIAL_DAY_NAMES } from '../../core/text/phrases.js';
import type { ExportOptions } from '../lookup-options.js';
import { recordedLookups, recordedSequences } from '../lookup-options.js';
import { rulebookFor } from '../options.js';
import { print, printJson, remark } from '../output.js';

export async function run(
  id: string | undefined,
  options: ExportOptions & { year?: number },
): Promise<void> {
  const rulebook = await rulebookFor(options);
  if (/^\d{4}$/.test(id ?? '')) throw new BadInputError(`Give a year as --year ${id}.`);
  const { id: product, days: listed } = rulebook.productOrClass(id ?? USUAL_PRODUCT);
  const { year = yearOf(calendarDayOf(Date.now())) } = options;
  const [begins, ends] = [dayFrom(year, 1, 1), dayFrom(year, 12, 31)];
  // The calendar begins in the middle of a year.
  const from = Math.min(Math.max(begins, rulebook.calendar.firstDay), ends);
  const name = titleOf(namedOn(rulebook, from, id ?? product));
  const days = recordedLookups(rulebook).specialDays(
    id ?? product,
    formatDay(from),
    formatDay(ends),
    options,
  );
  if (listed.firstDay > begins)
    remark(`${name} is covered only from ${formatDay(listed.firstDay)}.`);
  if (listed.lastDay < ends) remark(`${name} is listed only to ${formatDay(listed.lastDay)}.`);

  const format = options.json ? 'json' : options.format;
  if (format === 'json') return printJson(days);
  if (format === 'csv') return print(specialDaysCsv(name, days));
  if (format === 'ics') {
    const { icalOf } = await import('../../core/lookups/exports/ical.js');
    return print(
      icalOf({
        name,
        schedules: [],
        specialDays: days,
        madeAt: Date.now(),
        sequenceOn: recordedSequences(options),
      }),
    );
  }
  const rows = days.map(({ date, kind, hours, reason, basis }) => [
    formatWeekdayAndDay(dayOf(date)),
    SPECIAL_DAY_NAMES[kind],
    hours.join(' '),
    `${reason} [${basis}]`,
  ]);
  print(
    `${name} in ${year}: closed and shortened weekdays, Hong Kong time\n${columns(rows, '  ')}`,
  );
  if (!id)
    print('\nMSCI and currency products trade on most holidays. Name a product to see its own.\n');
}
