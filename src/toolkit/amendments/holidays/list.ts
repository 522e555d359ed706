import { BadInputError, messageOf } from '../../../core/base/errors.js';
import { quote } from '../../../core/base/printable.js';
import { weekdayOf } from '../../../core/base/time.js';
import { formatWeekdayAndDay } from '../../../core/text/dates.js';
import { type DateOrder, settleOrder } from '../../../core/text/read-dates.js';
import { atPlace, refuse } from '../../files/place.js';
import type { TextFile } from '../../files/read-file.js';
import { IGNORED } from '../../files/table/column-choices.js';
import { hasMarkdownTable, markdownLines, plainMarkdown } from '../../files/table/markdown.js';
import { readTable } from '../../files/table/read-table.js';
import type { Table } from '../../files/table/table.js';
import { type Entry, LAYOUTS } from './entry.js';
import {
  dayWritten,
  holidaysFrom,
  type ListedDay,
  requireHongKong,
  saysPartOfDay,
} from './holiday.js';
import { entriesOfLine, withSerialAsDate, withYear } from './lines.js';
import {
  entriesOfRecord,
  type Fields,
  HOLIDAYS,
  recordsOfJson,
  requireNoHiddenVerdict,
} from './records.js';

const COMMENT = /^\s*(#|\/\/|-{3}|sep=|$)|^\W*~~.*~~\s*$/;
/** Matches a line such as "Last updated …", whose date is about the list and is no holiday. */
const ABOUT_THE_LIST =
  /^\W*((last )?(updated|revised|modified)|gazetted|published|generated|printed|source|as (of|at)|(最後)?更新|刊憲|資料來源)/i;

const OF_WORKING_DAYS =
  /(trad(e|ing)|working|business|open)[ _]?(days?|dates?)(?![a-z])|交易日|工作日/i;

const isOfHalfDays = (heading: string): boolean =>
  /^\W*(half|early|半日)/i.test(heading) && saysPartOfDay(heading);

const withoutComments = (text: string): string =>
  text.replace(/^\s*(#|\/\/).*$|^\s*\/\*.*\*\/\s*$/gm, '');

const hasNoNumberButAYear = (text: string): boolean => !/\d/.test(text.replace(/\b\d{4}\b/, ''));

/** Gathers a list's entries, each with its place. */
class Gathered {
  readonly entries: (Entry & { readonly place: string })[] = [];
  readonly notes: string[] = [];
  private year: string | undefined;
  /** The heading above, if it says that half days follow. */
  private partOfDay: string | undefined;

  constructor(private readonly file: TextFile) {}

  add(where: string, read: () => Entry[]): void {
    const place = `${this.file.name}, ${where}`;
    this.entries.push(
      ...atPlace(() => place, read).map((entry) => ({
        ...entry,
        place,
        partOfDay: entry.partOfDay ?? this.partOfDay,
      })),
    );
  }

  addRecord(line: number, record: Fields): void {
    const texts = record.map(([, text]) => `${text}`);
    if (texts.some((text) => /^~~.*~~$/.test(text)) || ABOUT_THE_LIST.test(texts[0] ?? '')) return;
    this.add(`line ${line}`, () => entriesOfRecord(record, this.year));
  }

  /** A line with no date is passed over only as a comment or a title. */
  addLine(line: number, text: string, isProse = false): void {
    if (ABOUT_THE_LIST.test(text)) return;
    this.add(`line ${line}`, () => {
      if (!isProse && !COMMENT.test(text)) {
        const entries = entriesOfLine(withYear(withSerialAsDate(plainMarkdown(text)), this.year));
        if (entries.length > 0) return entries;
        this.requireTitle(text);
      }
      this.heedRemark(text, isProse);
      return [];
    });
  }

  private requireTitle(text: string): void {
    const isBare = /^\W*(\d{4}\W*)?$/u.test(text.replace(/\p{L}/gu, 'a'));
    if (hasNoNumberButAYear(text) && (this.entries.length === 0 || isBare || isOfHalfDays(text)))
      return;
    throw new BadInputError(`${quote(text.trim())} has no date with a year. ${LAYOUTS}`);
  }

  /** A comment or a title can still say whose holidays follow, of what kind, and in which year. */
  private heedRemark(text: string, isProse: boolean): void {
    if (!isProse || text.startsWith('#')) requireHongKong(text);
    if (isOfHalfDays(text)) this.partOfDay = quote(text.trim());
    else if (/holiday|假期/i.test(text)) this.partOfDay = undefined;
    if (!isProse && OF_WORKING_DAYS.test(text) && !/holiday|non-|clos|假|休/i.test(text))
      throw new BadInputError(
        `${quote(text.trim())} says that these are trading days, on which the market is open. List the holidays instead.`,
      );
    if (hasNoNumberButAYear(text)) this.year = /\d{4}/.exec(text)?.[0] ?? this.year;
  }
}

function gatherJson(file: TextFile, gathered: Gathered): void {
  let json: unknown;
  try {
    json = JSON.parse(withoutComments(file.text));
  } catch (error) {
    refuse(file.name, `Not valid JSON. ${messageOf(error)}`);
  }
  const records = atPlace(
    () => file.name,
    () => recordsOfJson(json),
  ).map((record) => record.filter(([key]) => !file.choices?.ignoreColumns?.includes(key)));
  atPlace(
    () => file.name,
    () => requireNoHiddenVerdict(records),
  );
  for (const [index, record] of records.entries())
    gathered.add(`holiday ${index + 1}`, () => entriesOfRecord(record));
}

/** In a Markdown document, a line outside a table can be a holiday only if it is a list item. */
const isMereProse = (text: string): boolean => !/^\s*([-*+]|\d+\.) .*\d{4}/.test(text);

/**
 * The lines around a table are read too, in their order, since they may be holidays or give the
 * year.
 */
function gatherTable(table: Table<null>, gathered: Gathered): void {
  const rows = Array.from(table.rows(), ({ line, cells, header }) => ({
    line,
    record: header.headings
      .map((heading, cell) => [heading, cells[cell] ?? ''] as const)
      .filter(([heading]) => heading !== IGNORED),
  }));
  atPlace(
    () => table.file.name,
    () => requireNoHiddenVerdict(rows.map(({ record }) => record)),
  );
  for (const part of [...table.outside, ...rows].sort((a, b) => a.line - b.line)) {
    if ('record' in part) gathered.addRecord(part.line, part.record);
    else gathered.addLine(part.line, part.text, part.isProse && isMereProse(part.text));
  }
  gathered.notes.push(...table.passedOver([]));
}

function gatherLines(file: TextFile, gathered: Gathered): void {
  gathered.notes.push(...(file.notes ?? []));
  if (!hasMarkdownTable(file.text)) {
    for (const [index, text] of file.text.split('\n').entries()) gathered.addLine(index + 1, text);
    return;
  }
  for (const entry of markdownLines(file.text)) {
    if (entry.kind === 'prose') gathered.addLine(entry.line, entry.text, isMereProse(entry.text));
    else if (entry.kind === 'row') gathered.addLine(entry.line, entry.cells.join('\t'));
  }
}

function gather(file: TextFile): Gathered {
  const gathered = new Gathered(file);
  const isJson = /^\s*[[{]/.test(withoutComments(file.text));
  const table = isJson ? undefined : readTable(file, HOLIDAYS);
  if (table) gatherTable(table, gathered);
  else (isJson ? gatherJson : gatherLines)(file, gathered);
  return gathered;
}

function holidaysOf(
  entry: Entry & { readonly place: string },
  order: DateOrder | undefined,
): ListedDay[] {
  const { first, last, endsBefore, mayBeTwo, days = 1, weekday } = entry;
  const from = dayWritten(first, order);
  const end = last === undefined ? from + days - 1 : dayWritten(last, order);
  if (weekday !== undefined && end === from && weekday !== weekdayOf(from))
    throw new BadInputError(
      `The weekday does not fit the date, which is ${formatWeekdayAndDay(from)}.`,
    );
  if (mayBeTwo && Math.abs(end - from) > 1)
    throw new BadInputError(
      'These could be two holidays, or the ends of a run. Give each a line, or put "to" between them.',
    );
  return holidaysFrom(from, endsBefore && end > from ? end - 1 : end, entry);
}

/** Reads a plain list of holidays, as text, a table or JSON. */
export function readHolidayList(file: TextFile): { days: ListedDay[]; notes: string[] } {
  const { entries, notes } = gather(file);
  if (entries.length === 0) refuse(file.name, `It has no holidays. ${LAYOUTS}`);
  const order = atPlace(
    () => file.name,
    () => settleOrder(entries.flatMap(({ first, last }) => [first, last ?? first])),
  );
  const days = entries.flatMap((entry) =>
    atPlace(
      () => entry.place,
      () => holidaysOf(entry, order),
    ),
  );
  return { days, notes };
}
