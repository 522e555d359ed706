import { partOfTime } from '../../files/dates-in-text.js';
import { atPlace, refuse } from '../../files/place.js';
import type { TextFile } from '../../files/read-file.js';
import { unsettledColumn } from '../../files/table/column-choices.js';
import { squashed } from '../../files/table/rows.js';
import { offsetIn, saysUtc, zoneNamedIn } from '../../files/zones.js';
import { Figures, type FiguresLayout, type FiguresRow } from './figures.js';
import { isNumber } from './numbers.js';

const HEADINGS = {
  date: /^(date|日期)$/,
  time: /^(time|at|when|datetime|timestamp|period(end(s|ing)?)?|時間)(hkt)?$/,
  value:
    /^(value|price|level|(index)?(value|level)|last(trade|price)?|trade(dprice)?|futures?|quotation|數值|價格|成交價|點數)$/,
  bid: /^((best)?bid|買入價?)$/,
  offer: /^((best)?(offer|ask)|賣出價?)$/,
  index: /^(index|指數)$/,
};
type Role = keyof typeof HEADINGS;

const BAR_CLOSE = /^(clos(e|ing)(price)?|收[市盤盘][價价]?)$/;
/** Other figures of a bar or a tick, which no rule samples. */
const NEVER_SAMPLED =
  /^(open|high|low|vol(ume)?|turnover|change|vwap|oi|openinterest|(bid|ask|offer)(size|qty))$/;

export const isClose = (time: string): boolean =>
  /^(clos(e|ing)( ?(price|value|level))?|收市[價价]?|收[盤盘][價价]?)$/i.test(time.trim());

const isTime = (text: string): boolean =>
  isClose(text) || /^[^a-z,;\t]*T?\d\d?:\d\d[^,;\t]*$/i.test(text);

const layoutFor = (areLarge: boolean): FiguresLayout<Role> => ({
  headings: HEADINGS,
  otherHeadings: {
    date: /^(trad(e|ing)(date|day)|day|交易日期?)$/,
    time: /^(timekey|bartime|endtime|时间)$/,
    value: new RegExp(`${BAR_CLOSE.source}|^(价格|成交价|最新[價价]|点数)$`),
  },
  required: [['time'], ['value', 'index']],
  documented: ['time', 'value'],
  numbers: ['value', 'bid', 'offer', 'index'],
  areLarge,
  isDocumentedRow: ([time = '', value = '']) => isTime(time) && /^\d/.test(value),
  mayBeRow: (cells) => cells.some(isTime) && cells.some(isNumber),
});

export type WrittenSample = Partial<Record<Role, string>> & {
  readonly time: string;
  readonly place: string;
};

/** Why a cell that was not understood could change the price, and the role that it may have. */
function doubtAbout(
  heading: string,
  text: string,
  { cells }: FiguresRow<Role>,
  hasValues: boolean,
): readonly [why: string, role: Role] | undefined {
  const isDated = cells.date !== undefined || partOfTime(cells.time ?? '') === 'both';
  if (!isDated && /^\d{8}$|\d[-/.年]\w+[-/.月]\d|\d [a-z]{3}/i.test(text) && partOfTime(text))
    return ['it holds dates', 'date'];
  if (/^(utc|gmt|z|\+00:?00)$/i.test(text)) return ['it may give the times another zone', 'time'];
  const mayStandIn = !hasValues || (cells.value === undefined && !(cells.bid && cells.offer));
  if (!mayStandIn || !isNumber(text) || NEVER_SAMPLED.test(squashed(heading))) return undefined;
  const role = hasValues ? (cells.bid ? 'offer' : 'bid') : 'value';
  return ['it has a number in a row that has no value', role];
}

/** `isLarge` says that the prices run to thousands, which settles what `20,000` means. */
export function readPrices(
  file: TextFile,
  { isLarge, isOfFuture }: { isLarge: boolean; isOfFuture: boolean },
): { samples: WrittenSample[]; areBars: boolean; notes: string[] } {
  const prices = new Figures(file, layoutFor(isLarge));
  const { table } = prices;
  const { headings, columns } = table.firstHeader;
  const above = [...headings, ...table.outside.map(({ text }) => text)];
  const isOtherOffset = (heading: string) => /^[-+](?!08:?00)/.test(offsetIn(heading) ?? '');
  if (above.some((text) => saysUtc(text) || zoneNamedIn(text)) || headings.some(isOtherOffset))
    refuse(file.name, 'Give its times in Hong Kong time, or each with its offset.');

  const samples = Array.from(prices.rows(), (row) => {
    for (const [heading, text] of row.unread) {
      const doubt = doubtAbout(heading, text, row, columns.value !== undefined);
      if (doubt) refuse(row.place, unsettledColumn(heading, ...doubt));
    }
    const { place, cells } = row;
    const { time, ...sample } = atPlace(
      () => place,
      () => prices.withNumbers(cells),
    );
    if (time === undefined) refuse(place, 'The time is missing.');
    // Where the rule samples the index itself, a column headed "index" holds the value.
    return {
      ...sample,
      time,
      place,
      value: sample.value ?? (isOfFuture ? undefined : sample.index),
    };
  });
  const valueHeading = file.choices?.columns?.value ?? headings[columns.value ?? -1] ?? '';
  return { samples, areBars: BAR_CLOSE.test(squashed(valueHeading)), notes: table.passedOver() };
}
