import { messageOf } from '../base/errors.js';
import { DELIMITERS, rowsOf, squashed } from '../text/csv.js';
import { datesWithin, parseDay, quote, settleOrder } from '../text/dates.js';
import { hasMarkdownTable, markdownLines, plainMarkdown } from '../text/markdown.js';
import { atPlace, refuse } from '../text/place.js';
import type { TextFile } from '../text/read-file.js';
import { type Holiday, holidaysFrom } from './holiday.js';

export const LAYOUTS =
  'Expected amendments in YAML, the 1823 holiday feed, an iCal file, or a list of holidays: a date on each line, a table with a date column, or JSON such as [{"date": "2027-03-10", "name": "…"}].';

/** One holiday or a run of them, with its dates still as they were written. */
interface Entry {
  readonly place: string;
  readonly first: string;
  readonly last?: string | undefined;
  readonly name: string;
  readonly mayBeTwo?: true;
}

const FIELDS = {
  first: /^((holiday)?date|day|(start|from|first|begin)(date|day)?|日期|開始(日期)?)$/,
  last: /^((end|to|until|last)(date|day)?|結束(日期)?)$/,
  name: /^((holiday|local)?name(en|eng)?|holiday|summary|title|description|reason|event|名稱|假期|假日)$/,
  isHoliday: /^(is)?(holiday|closed|offday)$/,
  isOpen: /^(is)?(open|trading(day)?|businessday)$/,
  scope: /^(country(code)?|market|exchange|region|products?|family)$/,
  extent: /^(type|kind|status|session)$/,
};

/** A row or an object, by its headings or keys. One that says that it is no holiday gives nothing. */
function entriesOfRecord(record: readonly (readonly [string, unknown])[], place: string): Entry[] {
  const values = (field: keyof typeof FIELDS): string[] =>
    record
      .filter(
        ([key, value]) =>
          FIELDS[field].test(squashed(key)) &&
          ['string', 'number', 'boolean'].includes(typeof value),
      )
      .map(([, value]) => String(value).trim())
      .filter(Boolean);
  const isFlag = (text: string): boolean => /^(true|false|yes|no|[yn01])$/i.test(text);
  const says = (field: keyof typeof FIELDS, pattern: RegExp): boolean =>
    values(field).some((text) => pattern.test(text));
  if (says('isHoliday', /^(false|no|n|0)$/i) || says('isOpen', /^(true|yes|y|1)$/i)) return [];
  const elsewhere = values('scope').find((text) => !/^(x?hk|hong ?kong|香港|all$)/i.test(text));
  if (elsewhere)
    refuse(
      place,
      `It is for ${quote(elsewhere)}. List only Hong Kong's general holidays; to shut some products, use "closures".`,
    );
  const first =
    values('first').find((text) => datesWithin(text).dates.length > 0) ?? values('first')[0];
  if (first === undefined) refuse(place, `It has no date. ${LAYOUTS}`);
  const name = [
    values('name').find((text) => !isFlag(text)),
    values('extent').find((text) => /half|early|半/i.test(text)),
  ]
    .filter(Boolean)
    .join(', ');
  const [last] = values('last');
  if (last) return [{ place, first, last, name }];
  const inCell = entriesOfLine(first, place);
  return inCell.length > 0
    ? inCell.map((entry) => ({ ...entry, name: name || entry.name }))
    : [{ place, first, name }];
}

const NUMBERING = /^\s*\d+[.)]\s/;
const THROUGH = /^\s*(-+|[–—~～至到]|\.\.+|to|until|till|through)\s*$/i;
const WEEKDAY = /^\(?((mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?|星期.)\)?$/i;
/** The 9 of "9-11 March 2027" and of "2027-03-07, 9", which would be lost. */
const DAY_BEFORE = /(^|\s)\d{1,2}(st|nd|rd|th)?(\s+\p{L}{3,9})?\s*([-–~,&至]|to|and)\s*$/iu;
const DAY_AFTER = /^\s*([-–~至,&、]|to|and)\s*\d{1,2}(?!\d|st|nd|rd|th)/i;

/** The dates of a line, with whatever else it says as their name. */
function entriesOfLine(line: string, place: string): Entry[] {
  const { dates, between } = datesWithin(line.replace(NUMBERING, ''));
  const [first, last] = dates;
  if (first === undefined) return [];
  const isRun = dates.length === 2 && THROUGH.test(between[1] ?? '');
  const name = (isRun ? [between[0], between[2]] : between)
    .flatMap((text = '') => text.split(/[\t|;,"]/))
    .map((text) => text.replace(/^[\s\-–—*+•#:]+|[\s\-–—:]+$/g, ''))
    .filter((text) => text && !WEEKDAY.test(text) && !/^(and|&|、)$/.test(text))
    .join(', ');
  if (
    DAY_BEFORE.test(between[0] ?? '') ||
    between.slice(1).some((text) => DAY_AFTER.test(text)) ||
    /\d[-:/.]\d/.test(name)
  )
    refuse(
      place,
      `${quote(line.trim())} has a time, or part of a date. Write each date in full, as 2027-03-09 to 2027-03-11.`,
    );
  if (isRun) return [{ place, first, last, name }];
  if (between.slice(1, -1).some((text) => !/^[\s,;|"、&]*(and\s*)?$/.test(text)))
    refuse(
      place,
      'It has several dates. Give each a line, or for a run of days put "to" between two.',
    );
  // Two dates side by side could be two holidays or the ends of a run, unless they are neighbours.
  const isPair = dates.length === 2 && !/and|&|、/.test(between[1] ?? '');
  return isPair
    ? [{ place, first, last, name, mayBeTwo: true }]
    : dates.map((date) => ({ place, first: date, name }));
}

function entriesOfJson(value: unknown, file: string): Entry[] | undefined {
  const place = (index: number): string => `${file}, holiday ${index + 1}`;
  if (typeof value !== 'object' || value === null) return undefined;
  if (Array.isArray(value)) {
    return value.flatMap((item, index) => {
      const record = Array.isArray(item)
        ? [['date', item[0]] as const, ['name', item[1]] as const]
        : Object.entries(typeof item === 'object' && item ? item : { date: item });
      return entriesOfRecord(record, place(index));
    });
  }
  const pairs = Object.entries(value);
  if (pairs.length === 0) return undefined;
  if (pairs.every(([key]) => datesWithin(key).dates.length > 0)) {
    return pairs.flatMap(([date, about], index) =>
      entriesOfRecord(
        [
          ['date', date],
          ...Object.entries(typeof about === 'object' && about ? about : { holiday: about }),
        ],
        place(index),
      ),
    );
  }
  // A list in a wrapper, or one for each year.
  const lists = pairs.filter(([, item]) => typeof item === 'object' && item !== null);
  const isWrapper =
    lists.length > 0 &&
    lists.every(([key]) => /^(\d{4}|data|dates|days|items|results|(public)?holidays)$/i.test(key));
  return isWrapper
    ? lists.flatMap(([, list]) => entriesOfJson(list, file) ?? refuse(file, LAYOUTS))
    : undefined;
}

const isHeader = (cells: readonly string[]): boolean =>
  cells.some((cell) => FIELDS.first.test(squashed(cell))) && !/\d{4}/.test(cells.join());

const recordOf = (headings: readonly string[], cells: readonly string[]) =>
  headings.map((heading, index) => [heading, cells[index]] as const);

/** A line with no date is passed over only as a comment or a title, which has no number but a year. */
function entriesOfText(line: string, place: string, mayBeTitle: boolean): Entry[] {
  if (/^\s*(#|\/\/|-{3}|sep=|$)/.test(line)) return [];
  const entries = entriesOfLine(plainMarkdown(line), place);
  const isHeading =
    !/\d/.test(line.replace(/\b\d{4}\b/g, '')) && (mayBeTitle || /^\W*\d{4}\W*$/.test(line));
  if (entries.length > 0 || isHeading || !/[\p{L}\p{N}]/u.test(line)) return entries;
  return refuse(place, `${quote(line.trim())} has no date. ${LAYOUTS}`);
}

function entriesIn(file: TextFile): Entry[] {
  const place = (line: number): string => `${file.name}, line ${line}`;
  const entries: Entry[] = [];
  if (hasMarkdownTable(file.text)) {
    let headings: string[] = [];
    for (const entry of markdownLines(file.text)) {
      if (entry.kind === 'prose') continue;
      if (entry.kind === 'header') headings = entry.cells;
      else if (isHeader(headings))
        entries.push(...entriesOfRecord(recordOf(headings, entry.cells), place(entry.line)));
      else entries.push(...entriesOfText(entry.cells.join('\t'), place(entry.line), false));
    }
    return entries;
  }
  const lines = file.text.split('\n');
  for (const [index, line] of lines.entries()) {
    const delimiter =
      entries.length === 0 &&
      DELIMITERS.find((mark) => line.includes(mark) && isHeader(line.split(mark)));
    if (!delimiter) {
      entries.push(...entriesOfText(line, place(index + 1), entries.length === 0));
      continue;
    }
    const [header, ...rows] = rowsOf(file, lines.slice(index).join('\n'), delimiter, index);
    return rows
      .filter(({ cells }) => !isHeader(cells))
      .flatMap(({ line, cells }) =>
        entriesOfRecord(recordOf(header?.cells ?? [], cells), place(line)),
      );
  }
  return entries;
}

/** A date that a program wrote may have its midnight after it. */
const MIDNIGHT = /T00:00(:00(\.0+)?)?(Z|\+08:?00)?$/;

/** Reads a plain list of holidays, as text, a table or JSON. */
export function readHolidayList(file: TextFile): Holiday[] {
  let json: unknown;
  if (/^\s*[[{]/.test(file.text)) {
    try {
      json = JSON.parse(file.text);
    } catch (error) {
      refuse(file.name, `Not valid JSON. ${messageOf(error)}`);
    }
  }
  const entries = json === undefined ? entriesIn(file) : entriesOfJson(json, file.name);
  if (!entries?.length) refuse(file.name, `It has no holidays. ${LAYOUTS}`);
  const order = atPlace(
    () => file.name,
    () => settleOrder(entries.flatMap(({ first, last }) => [first, last ?? first])),
  );
  return entries.flatMap(({ place, first, last = first, name, mayBeTwo }) => {
    const [from = 0, to = 0] = [first, last].map((date) =>
      atPlace(
        () => place,
        () => parseDay(date.replace(MIDNIGHT, ''), order),
      ),
    );
    if (mayBeTwo && Math.abs(to - from) > 1)
      refuse(
        place,
        'These could be two holidays, or the ends of a run. Give each a line, or put "to" between them.',
      );
    return atPlace(
      () => place,
      () => holidaysFrom(from, to, name),
    );
  });
}
