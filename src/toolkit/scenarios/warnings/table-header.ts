import type { DateOrder } from '../../../core/text/read-dates.js';
import { squashed } from '../../files/table/rows.js';
import { type Edge, edgeIn, halfIn, LONGEST_HEADING, UNITS, WARNING } from './time-headings.js';
import { findWarning, type WarningName } from './warning-names.js';

/** Where a time stands in a row. One that is split into a date and a time of day has two cells. */
export interface TimeColumns {
  readonly cells: readonly number[];
  /** The zone that its heading gives, if that is UTC or an offset from it. */
  readonly zone?: string | undefined;
  /** The column of a shared date, which is used if this time's own cell has only a time of day. */
  readonly date?: number | undefined;
}

export interface Period {
  readonly start: TimeColumns;
  readonly end: TimeColumns;
  /** The warning, where the headings name it: `Signal 8 issued`. */
  readonly warning?: WarningName | undefined;
}

/** A column that may name a row's warning. Only a `signal` is trusted with a bare 1 or 3. */
export interface NameColumn {
  readonly cell: number;
  readonly kind: 'signal' | 'code' | 'colour' | 'detail';
}

/** A table has periods, or else the time and action of an event. */
export interface Columns {
  readonly names: readonly NameColumn[];
  readonly periods: readonly Period[];
  readonly event?: { readonly at: TimeColumns; readonly action: number };
  readonly zone?: number | undefined;
  /** The order of day and month, if a heading spells it out. */
  readonly order?: DateOrder | undefined;
  /** A heading that seems to be about a warning, and is not understood. */
  readonly strange?: string | undefined;
}

/** The columns of each time in a row. */
export const timeColumnsIn = ({ periods, event }: Columns): TimeColumns[] => [
  ...periods.flatMap(({ start, end }) => [start, end]),
  ...(event ? [event.at] : []),
];

const NAME_HEADINGS: readonly (readonly [NameColumn['kind'], RegExp])[] = [
  ['signal', /^(type|signal|warning|(warning|signal)type|類型|類別|信號|警告)$/],
  [
    'signal',
    /^((warning|tc|typhoon|tropicalcyclone)+signal|signal(no|number|level)|信号|(警告)?信號(號碼)?|風球)$/,
  ],
  ['colour', new RegExp(`^${WARNING}*(colou?r|顏色|颜色)$`)],
  [
    'code',
    new RegExp(
      `^(${WARNING}*(code|level|kind|subtype)|${WARNING}*(warning|signal|rain|rainstorm|level|type|code)(name|code|text|label)|代[碼號码号]|級別|级别|类型|类别)$`,
    ),
  ],
];
/** These headings often hold something else, such as a cyclone's name, so `NAME_HEADINGS` win. */
const LAST_RESORTS = /^(name|category|class|description|event|subject|名稱|名称)$/;
/** These may give the level of a warning that is called only "Typhoon". */
const DETAILS = /^(severity|grade|category|class|number|no|強度)$/;
const EVENT_TIME = /^(at|date|time|when|datetime|timestamp|issuetime|日期|時間)$/;
const ACTION = /^(action|status|actioncode|動作)$/;
const ZONE = /^(timezone|zone|tz(name)?|(utc|gmt|tz|timezone)?offset|時區)$/;
const OFFSET = /(?<![a-z])(?:utc|gmt)(?![a-z])(?: ?[-+] ?\d\d?(?::?\d\d)?)?/i;

/** The first of these columns, paired with another if one has the date and the other the time. */
function timeColumnsOf(
  cells: readonly number[],
  names: readonly string[],
): TimeColumns | undefined {
  const [first] = cells;
  if (first === undefined) return undefined;
  const half = halfIn(names[first] ?? '');
  const other = cells.find(
    (cell) => half && ![half, undefined].includes(halfIn(names[cell] ?? '')),
  );
  const both = other === undefined ? [first] : [first, other];
  return { cells: both };
}

/** The columns that say when one warning starts and ends. */
interface EdgeGroup {
  readonly warning: WarningName | undefined;
  readonly start: number[];
  readonly end: number[];
}

function groupedByWarning(
  edges: readonly (Edge | undefined)[],
  names: readonly string[],
): EdgeGroup[] {
  const groups = new Map<string, EdgeGroup>();
  let last = '';
  for (const [cell, found] of edges.entries()) {
    if (!found || found.isStrange) continue;
    const { edge, warning } = found;
    const level = /\d+|amber|yellow|red|[一三八九十黃黄紅红]/.exec(
      (names[cell] ?? '').replace(UNITS, ''),
    )?.[0];
    // An end column that names no warning belongs to the start column before it.
    const unnamedKey = edge === 'end' ? last : '';
    const key = warning ? `${warning.raises} ${warning.lowers} ${level}` : unnamedKey;
    const group = groups.get(key) ?? { warning, start: [], end: [] };
    groups.set(key, group);
    group[edge].push(cell);
    if (edge === 'start') last = key;
  }
  return [...groups.values()];
}

/** The plainest headings come first: `start` before `issued`, where a table has both. */
function plainestColumns(
  cells: readonly number[],
  names: readonly string[],
): TimeColumns | undefined {
  const plainest = cells.filter((cell) =>
    /^(start|begin|end|from|to|until|effective|valid|開始|結束|生效)/.test(names[cell] ?? ''),
  );
  return timeColumnsOf(plainest.length > 0 ? plainest : cells, names);
}

function periodsIn(
  edges: readonly (Edge | undefined)[],
  names: readonly string[],
): Period[] | undefined {
  const periods: Period[] = [];
  for (const { warning, ...cells } of groupedByWarning(edges, names)) {
    const start = plainestColumns(cells.start, names);
    const end = plainestColumns(cells.end, names);
    if (start && end) periods.push({ start, end, warning });
    else if (warning?.raises) return undefined;
  }
  return periods;
}

function nameColumns(names: readonly string[]): NameColumn[] {
  const named = NAME_HEADINGS.flatMap(([kind, pattern]) =>
    names.flatMap((name, cell) => (pattern.test(name) ? { cell, kind } : [])),
  );
  const details = names.flatMap((name, cell) =>
    DETAILS.test(name) && cell > (named[0]?.cell ?? 0) ? { cell, kind: 'detail' as const } : [],
  );
  if (named.length > 0) return [...named, ...details];
  return names.flatMap((name, cell) =>
    LAST_RESORTS.test(name) ? { cell, kind: 'code' as const } : [],
  );
}

/**
 * Which role a heading would have, so that a column that the user chose for it can take its place.
 */
export function roleOf(name: string): string | undefined {
  const bare = name.replace(UNITS, '');
  if (nameColumns([bare]).length > 0) return 'type';
  const roles = { at: EVENT_TIME, action: ACTION, timezone: ZONE };
  return edgeIn(name)?.edge ?? Object.entries(roles).find(([, pattern]) => pattern.test(bare))?.[0];
}

/** The columns that a header names, if the cells are a header. */
export function headingsIn(cells: readonly string[]): Columns | undefined {
  const short = cells.map((cell) =>
    cell.length > LONGEST_HEADING
      ? ''
      : cell.normalize('NFKC').replace(/(utc|gmt)[ _]?0?8(:?00)?(?!\d)/i, 'UTC+8'),
  );
  const zones = short.map((cell) =>
    /offset/i.test(cell)
      ? undefined
      : (OFFSET.exec(cell)?.[0] ?? /(utc|gmt)$/.exec(squashed(cell))?.[0]),
  );
  const full = short.map((cell, index) => squashed(zones[index] ? cell.replace(OFFSET, '') : cell));
  const zoned = (time: TimeColumns): TimeColumns => ({
    ...time,
    zone: time.cells.map((cell) => zones[cell]?.replaceAll(' ', '')).find(Boolean),
  });
  const bare = full.map((name) => name.replace(UNITS, ''));
  const where = (pattern: RegExp): number[] =>
    bare.flatMap((name, cell) => (pattern.test(name) ? cell : []));
  const order = full.some((name) => /mmdd/.test(name) && !/yymmdd/.test(name))
    ? 'mdy'
    : full.some((name) => /ddmmyy/.test(name))
      ? 'dmy'
      : undefined;
  const common = {
    names: nameColumns(bare),
    zone: where(ZONE)[0],
    order,
  } as const;

  const edges = full.map(edgeIn);
  const all = periodsIn(edges, full);
  const hasPlain = common.names.length > 0 && all?.some(({ warning }) => !warning);
  const periods = all?.filter(({ warning }) => Boolean(warning) !== Boolean(hasPlain)) ?? [];
  const strange = hasPlain ? undefined : cells[edges.findIndex((edge) => edge?.isStrange)];
  const [date] = where(/^(date|日期)$/);
  if (periods.length > 0) {
    const dated = periods.map((period) => ({
      ...period,
      start: { ...zoned(period.start), date },
      end: { ...zoned(period.end), date },
    }));
    return { ...common, periods: dated, strange };
  }

  const at = timeColumnsOf(where(EVENT_TIME), full);
  const [action] = [...where(ACTION), ...where(/^event$/)];
  const names = common.names.filter(({ cell }) => cell !== action);
  return at && action !== undefined && names.length > 0
    ? { ...common, names, periods: [], event: { at: zoned(at), action } }
    : undefined;
}

/**
 * Merges several rows of headings into one. A heading also spans the blank cells to its right that
 * have a heading beneath them.
 */
export function stacked(rows: readonly (readonly string[])[]): string[] {
  const width = Math.max(...rows.map((row) => row.length));
  const spanned = rows.map((row, level) => {
    let left = '';
    return Array.from({ length: width }, (_, cell) => {
      const isSpanned =
        rows.slice(level + 1).some((lower) => lower[cell]) &&
        !rows.slice(0, level).some((upper) => upper[cell]);
      left = row[cell] || (isSpanned ? left : '');
      return left;
    });
  });
  return Array.from({ length: width }, (_, cell) =>
    [...new Set(spanned.map((row) => row[cell]))].join(' ').trim(),
  );
}

/** A table with no header is taken to be in one of the two documented orders. */
export function impliedBy(cells: readonly string[]): Columns | undefined {
  const [first = '', second = ''] = cells;
  if (cells.length < 3) return undefined;
  if (findWarning(first) && /\d/.test(second))
    return {
      names: [{ cell: 0, kind: 'signal' }],
      periods: [{ start: { cells: [1] }, end: { cells: [2] } }],
    };
  if (!/\d:\d/.test(first) || !findWarning(second)) return undefined;
  return {
    names: [{ cell: 1, kind: 'signal' }],
    periods: [],
    event: { at: { cells: [0] }, action: 2 },
  };
}
