import { squashed } from '../../files/table/rows.js';
import { findWarning, type WarningName } from './warning-names.js';

export const WARNING = '(?:warning|signal|tc|typhoon|rain|rainstorm)';
const EDGES = {
  start:
    'start(?:ed|ing|s)?|begin(?:ning|s)?|began|issu(?:ed?|ing|ance)|hoist(?:ed|ing)?|raised|announced|onset|(?:valid|effective|inforce)?from|effective|開始|开始|發出|发出|懸掛|生效',
  end: 'end(?:ed|ing|s)?|cancel(?:l?ed|l?ing|l?ation)?|lower(?:ed|ing)?|lifted|downgraded|finish(?:ed)?|stop(?:ped)?|expir(?:e[ds]?|y)|(?:valid|effective|inforce)?(?:until|to)|結束|结束|終結|终结|取消|除下|解除',
};
const FORMATS = 'hhmm(?:ss)?|dd(?:mon|mmm?)yy(?:yy)?|mmddyy(?:yy)?|yyyymmdd|時分|日月年|年月日';
const ZONES = 'hkt|hk|hongkong|local|香港|(?:utc|gmt)(?:0?8(?:00)?)?';
const FILLER = `(?:date|time|stamp|dt|at|on|of|日期|時間|时间|${FORMATS}|${ZONES})`;
/** A warning's name may stand before or after the word for its start or end. */
const edgePattern = (words: string): RegExp =>
  new RegExp(`^${FILLER}*(.*?)${FILLER}*(?:${words})${FILLER}*(.*?)${FILLER}*$`);
const PLAIN_EDGE = new RegExp(`^${FILLER}*${WARNING}?(?:(${EDGES.start})|${EDGES.end})${FILLER}*$`);
const NAMED_EDGES = (['start', 'end'] as const).map(
  (edge) => [edge, edgePattern(EDGES[edge])] as const,
);
export const UNITS = new RegExp(`(?:${FORMATS}|${ZONES})+$`);
const SUBHEADING = new RegExp(`^${FILLER}*$`);
const SEEMS_A_WARNING = /(signal|no|tc?)\d|^\d|black|typhoon|extreme|[號号黑]/;
export const LONGEST_HEADING = 60;

/** A row under a header that gives only units, such as `hh mm`. */
export const isSubheading = (cells: readonly string[]): boolean =>
  cells.every((cell) => cell.length <= LONGEST_HEADING && SUBHEADING.test(squashed(cell)));

export interface Edge {
  readonly edge: 'start' | 'end';
  readonly warning?: WarningName | undefined;
  readonly isStrange?: boolean;
}

export function edgeIn(name: string): Edge | undefined {
  const plain = PLAIN_EDGE.exec(name);
  if (plain) return { edge: plain[1] ? 'start' : 'end' };
  const readings = NAMED_EDGES.flatMap(([edge, pattern]) => {
    const [, before, after = ''] = pattern.exec(name) ?? [];
    if (before === undefined) return [];
    const warning = findWarning(before + after);
    return warning || (SEEMS_A_WARNING.test(before + after) && !(before && after))
      ? { edge, warning, isStrange: !warning }
      : [];
  });
  return readings.find(({ warning }) => warning) ?? readings[0];
}

/**
 * Whether a heading is for only a date or only a time of day. A format such as `hhmm` outranks a
 * word such as "date".
 */
export function halfIn(name: string): 'date' | 'clock' | undefined {
  for (const [date, clock] of [
    [/dd(?:mo|mm|yy)|mmdd|年/, /hhmm|時分/],
    [/date|日期/, /time|時間|时间/],
  ]) {
    const [isDate, isClock] = [date?.test(name), clock?.test(name)];
    if (isDate !== isClock) return isDate ? 'date' : 'clock';
  }
  return undefined;
}
