import { refuse } from '../../files/place.js';
import type { TextFile } from '../../files/read-file.js';
import { isClose, type Sample } from '../settlement.js';
import { readSheet } from './sheet.js';

const HEADINGS = {
  date: /^(date|日期)$/,
  time: /^(time|at|when|datetime|timestamp|period(end(s|ing)?)?|時間)(hkt)?$/,
  value:
    /^(value|price|level|(index)?(value|level)|last(trade|price)?|trade(dprice)?|futures?|quotation|數值|價格|成交價|點數)$/,
  bid: /^((best)?bid|買入價?)$/,
  offer: /^((best)?(offer|ask)|賣出價?)$/,
  index: /^(index|指數)$/,
};

/** `isLarge` says that its values run to thousands, which settles what `20,000` means. */
export function readSamples(
  file: TextFile,
  { isLarge, isOfFuture }: { isLarge: boolean; isOfFuture: boolean },
): { samples: Sample[]; notes: string[] } {
  const { entries, notes } = readSheet<keyof typeof HEADINGS>(file, {
    headings: HEADINGS,
    documented: ['time', 'value'],
    numbers: ['value', 'bid', 'offer', 'index'],
    areLarge: isLarge,
    isHeader: (has) => has('time') && (has('value') || has('index')),
    isRow: ([time = '', value = '']) =>
      (isClose(time) || /^[^a-z,;\t]*T?\d\d?:\d\d[^,;\t]*$/i.test(time)) && /^\d/.test(value),
  });
  const header = /\b(utc|gmt)\b(?!\s*\+\s*0?8)/i.exec(file.text.split(/\d:\d\d/, 1)[0] ?? '');
  if (header) refuse(file.name, 'Give its times in Hong Kong time, or each with its offset.');
  const samples = entries.map(({ time, ...sample }) => {
    if (time === undefined) refuse(sample.place, 'The time is missing.');
    return {
      ...sample,
      time,
      // Where the index itself is sampled, that is a natural heading for the value.
      value: sample.value ?? (isOfFuture ? undefined : sample.index),
    };
  });
  return { samples, notes };
}
