import { BadInputError } from '../../../core/base/errors.js';
import { quote } from '../../../core/base/printable.js';
import { datesWithin } from '../../files/dates-in-text.js';
import { unsettledColumn } from '../../files/table/column-choices.js';
import { squashed } from '../../files/table/rows.js';
import type { TableKind } from '../../files/table/table.js';
import { type Entry, LAYOUTS, weekdayIn } from './entry.js';
import { hasTimeOfDay, notOurs, OBSERVANCE, requireHongKong, saysPartOfDay } from './holiday.js';
import { entriesOfLine, withSerialAsDate, withYear } from './lines.js';

const FIELDS = {
  observed: /^(observed(date|on)?|(date)?observed|substitute(date|day)?|補假(日期)?)$/,
  first: /^((holiday)?dates?|day|ds|(start|from|first|begin)(date|day)?|日期|開始(日期)?)$/,
  last: /^((end|to|until|last)(date|day)?|結束(日期)?)$/,
  days: /^((numberof|noof|num|n)?days|duration(days)?|length|[天日]數)$/,
  name: /^((holiday|local)?name(en|eng)?|holiday|summary|subject|title|description|reason|event|(假期|假日)?名稱|假期|假日)$/,
  isHoliday: /^(is)?(holiday|closed|offday|public(holiday)?)$|^是否(放假|假期|休市)$/,
  isOpen: /^(is)?(open|trading(day)?|businessday)$/,
  isAllDay: /^(is)?allday(event)?$/,
  status: /^(types?|kind|status|category|hongkong|hkex|hkfe|hk)$/,
  scope: /^(country(code)?|market|exchange|mic|region|currency|ccy|products?|family|地區|市場)$/,
  /** Dates and times that are about the record, and not about the holiday. */
  bookkeeping: /updated|created|modified|reminder|gazetted|published|announced|stamp|更新/,
};
type Field = keyof typeof FIELDS;

const YES = /^(true|yes|y|1|是)$/i;
const NO = /^(false|no|n|0|否)$/i;
const MIDNIGHT = /^(0?0:00(:00)?|12:00(:00)? ?am)$/i;

/** One record as pairs: a table's row with its headings, or a JSON object's entries. */
export type Fields = readonly (readonly [key: string, value: unknown])[];

const fieldOf = (name: string): Field | undefined =>
  (Object.keys(FIELDS) as Field[]).find((field) => FIELDS[field].test(name));

const ROLES: Readonly<Partial<Record<Field, string>>> = {
  first: 'date',
  last: 'end',
  days: 'days',
  name: 'name',
  isHoliday: 'closed',
  isOpen: 'open',
};

/**
 * A table of holidays needs only a column of dates. Its rows are read as records, by their
 * headings.
 */
export const HOLIDAYS: TableKind<null> = {
  roles: Object.values(ROLES),
  roleOf(heading) {
    const field = fieldOf(squashed(heading));
    return field && ROLES[field];
  },
  mostHeaderRows: 1,
  isData: (cells) => /\d{4}/.test(cells.join()),
  headerOf([headings = []]) {
    const fields = headings.map((heading) => fieldOf(squashed(heading)));
    if (!fields.includes('first') || /\d{4}/.test(headings.join())) return undefined;
    return {
      columns: null,
      headings,
      unread: fields.flatMap((field, cell) => (field ? [] : cell)),
    };
  },
};

/** One value of a record. `name` is its key, squashed. */
interface Cell {
  readonly key: string;
  readonly name: string;
  readonly text: string;
}

const cellsOf = (record: Fields): Cell[] =>
  record
    .flatMap(([key, value]) => [value].flat().map((item) => [key, item] as const))
    .filter(([, value]) => ['string', 'number', 'boolean'].includes(typeof value))
    .map(([key, value]) => ({ key, name: squashed(key), text: String(value).trim() }))
    .map((cell) => (fieldOf(cell.name) ? { ...cell, text: withSerialAsDate(cell.text) } : cell))
    .filter(({ text }) => text);

const textsOf = (cells: readonly Cell[], field: Field): string[] =>
  cells.filter(({ name }) => FIELDS[field].test(name)).map(({ text }) => text);

const says = (cells: readonly Cell[], field: Field, pattern: RegExp): boolean =>
  textsOf(cells, field).some((text) => pattern.test(text));

function isNoHoliday(cells: readonly Cell[]): boolean {
  if (says(cells, 'isHoliday', NO) || says(cells, 'isOpen', YES)) return true;
  if (says(cells, 'status', /^(open|trading|normal)$/i)) return true;
  const statuses = textsOf(cells, 'status');
  return statuses.length > 0 && statuses.every((text) => OBSERVANCE.test(text));
}

/** A library may give its rule as "chinese 02-0-03", which only looks like a date. */
const holdsAnotherDate = (text: string, cells: readonly Cell[]): boolean =>
  datesWithin(text).dates.some(
    (date) => /\d{4}/.test(date) && !textsOf(cells, 'first').some((own) => own.includes(date)),
  );

/**
 * Refuses a record whose other fields could change its meaning. Returns any words that say that
 * only part of the day is closed.
 */
function partOfDayIn(cells: readonly Cell[]): string | undefined {
  const stranger = textsOf(cells, 'scope').find(
    (text) => !/^(x?hk|hong ?kong|香港|all$)/i.test(text),
  );
  if (stranger) throw notOurs(stranger);
  const unread = cells.filter(({ name }) => !fieldOf(name));
  for (const { key, text } of unread) {
    requireHongKong(key);
    if (holdsAnotherDate(text, cells))
      throw new BadInputError(
        unsettledColumn(
          key,
          `${quote(key)} is ${quote(text)}, which may change what is closed`,
          'end',
        ),
      );
    if (/^(open|trading( ?day)?|working( ?day)?|whole|normal|交易日|工作日)$/i.test(text))
      throw new BadInputError(
        unsettledColumn(key, `its ${quote(text)} may mean that the market is open`, 'open'),
      );
  }
  const timed = unread.find(({ text }) => hasTimeOfDay(text) && !MIDNIGHT.test(text));
  const words = [
    ...textsOf(cells, 'status'),
    ...unread.map(({ key, text }) => (YES.test(text) ? key : text)),
  ];
  const said = words.find(saysPartOfDay);
  return said ? quote(said) : timed && `${quote(timed.key)} is ${quote(timed.text)}, which`;
}

/** Refuses an unknown column that mixes yes and no, since it may say which dates are closed. */
export function requireNoHiddenVerdict(records: readonly Fields[]): void {
  const unread = records
    .flatMap(cellsOf)
    .filter(({ name, key }) => !fieldOf(name) && !saysPartOfDay(key));
  const denied = new Set(unread.filter(({ text }) => NO.test(text)).map(({ key }) => key));
  const mixed = unread.find(
    ({ key, text }) =>
      YES.test(text) &&
      denied.has(key) &&
      !/substitute|observed|fixed|global|statutory|lunar/i.test(key),
  );
  if (mixed)
    throw new BadInputError(
      unsettledColumn(mixed.key, 'it says yes of some dates and no of others', 'closed'),
    );
}

/** The entries of one record. A record that is marked as no holiday gives none. */
export function entriesOfRecord(record: Fields, year?: string): Entry[] {
  const cells = cellsOf(record);
  if (isNoHoliday(cells)) return [];
  const partOfDay = partOfDayIn(cells);
  return datesIn(record, cells, year).map((entry) => ({ ...entry, partOfDay }));
}

function datesIn(record: Fields, cells: readonly Cell[], year: string | undefined): Entry[] {
  const all = (field: Field): string[] => textsOf(cells, field);

  const dates = [...all('observed'), ...all('first')].map((text) => withYear(text, year));
  const first = dates.find((text) => datesWithin(text).dates.length > 0) ?? all('first')[0];
  if (first === undefined) throw new BadInputError(`It has no date. ${LAYOUTS}`);
  const name = all('name').find((text) => !YES.test(text) && !NO.test(text)) ?? '';
  const isBlank =
    !name && record.some(([key, value]) => squashed(key) === 'holiday' && value === '');
  if (isBlank)
    throw new BadInputError(
      'Its holiday is blank. Name it, or if it is a working day leave the row out.',
    );

  const [last] = all('last');
  if (last) {
    const endsAtMidnight = cells.some(
      ({ name, text }) => name === 'endtime' && MIDNIGHT.test(text),
    );
    return [
      {
        first,
        last,
        name,
        endsBefore: says(cells, 'isAllDay', YES) || endsAtMidnight || /T\d/.test(last),
      },
    ];
  }
  const [days] = all('days');
  if (days !== undefined) {
    if (!/^[1-9]\d*( ?days?)?$/.test(days))
      throw new BadInputError(`Expected a whole number of days, not ${quote(days)}.`);
    return [{ first, name, days: Number.parseInt(days, 10) }];
  }
  const weekday =
    all('observed').length > 0
      ? undefined
      : cells.map(({ text }) => weekdayIn(text)).find((day) => day !== undefined);
  const inCell = hasTimeOfDay(first) ? [] : entriesOfLine(first);
  if (inCell.length === 0) return [{ first, name }];
  return inCell.map((entry) => ({
    weekday: inCell.length > 1 ? undefined : weekday,
    ...entry,
    name: name || entry.name,
  }));
}

/** The records of a list, of a map from dates, or of lists in a wrapper. */
export function recordsOfJson(value: unknown): Fields[] {
  const fieldsOf = (item: unknown, key: string): Fields =>
    Object.entries(typeof item === 'object' && item ? item : { [key]: item });
  if (Array.isArray(value))
    return value.map((item) =>
      Array.isArray(item) ? fieldsOf({ date: item[0], name: item[1] }, '') : fieldsOf(item, 'date'),
    );
  const pairs = typeof value === 'object' && value ? Object.entries(value) : [];
  if (pairs.every(([key]) => datesWithin(key).dates.length > 0))
    return pairs.map(([date, about]) => [['date', date], ...fieldsOf(about, 'holiday')]);
  const lists = pairs.filter(([, item]) => typeof item === 'object' && item !== null);
  if (
    !lists.every(([key]) => /^(\d{4}|data|dates|days|items|results|(public)?holidays)$/i.test(key))
  )
    throw new BadInputError(LAYOUTS);
  return lists.flatMap(([, list]) => recordsOfJson(list));
}
