import { BadInputError } from '../../../core/base/errors.js';
import { quote } from '../../../core/base/printable.js';
import type { Signal } from '../../../core/base/vocabulary.js';
import { squashed } from '../../files/table/rows.js';

export interface WarningName {
  /** The signal that it raises, if it is severe enough to raise one. */
  readonly raises?: Signal;
  /** The signal that it replaces: No. 3 is how No. 8 is lowered. */
  readonly lowers?: Signal;
}

const cyclone = (levels: string, chinese: string): RegExp => {
  const words =
    '(typhoon|tropicalcyclone|cyclone|warning|signal|sig|number|no|wtcsgnl|tcws|tc|t|standby|strongwind|increasing|galeorstorm|hurricane|orabove|ne|nw|se|sw|(north|south)(east|west))*';
  const kind =
    '(東北|西北|東南|西南|东北|东南|風球|风球|波|戒備|戒备|強風|强风|烈風|烈风|或|暴風|暴风|風力增強|颶風|飓风|颱風|台风|熱帶氣旋|警告|信號|信号)*';
  return new RegExp(
    `^(${words}(${levels})${words}|(${chinese}|${levels})(?:[號号]|(?=[東西东]))${kind})$`,
  );
};

const rain = (colour: string, code: string, chinese: string): RegExp =>
  new RegExp(
    `^(${colour}(rain|rainstorm)?(warning)?(signal)?|(w?rain|rainstorm)(warning)?(signal)?(${code}|${colour})|[${chinese}](雨|色(暴雨)?(警告)?(信[號号])?))$`,
  );

const NAMES: readonly (readonly [RegExp, WarningName])[] = [
  [cyclone('8|9|10', '八|九|十'), { raises: 'typhoon' }],
  [/^(typhoon|颱風|台风)$/, { raises: 'typhoon' }],
  [cyclone('1|3', '一|三'), { lowers: 'typhoon' }],
  [rain('black', 'b', '黑'), { raises: 'black-rain' }],
  [rain('(amber|yellow|red)', '[ar]', '黃黄紅红'), { lowers: 'black-rain' }],
  [/^(extremeconditions?|extreme|ec|極端情況|极端情况)$/, { raises: 'extreme-conditions' }],
  // The Observatory's other warnings, by code and by name. None changes trading.
  [/^(wts|wmsgnl|msn|whot|wcold|wfrost|wfire[yr]?|wl|wfntsa|wtmw|wtcpre8)$/, {}],
  // The names that other data sets give to those warnings.
  [/^(thunder|fire([yr]|yellow|red)?|fnt|fntsa|ls|pre(no)?8(specialannouncement)?)$/, {}],
  [/^(specialannouncementon)?flooding(in)?(the)?(northern)?(newterritories|nt)?$/, {}],
  [
    /^(thunderstorm|(strong)?monsoon|(very)?hot(weather)?|cold(weather)?|frost|landslip|(yellow|red)?firedanger|tsunami)(warning|signal)?$/,
    {},
  ],
  [
    /^(雷暴|強烈季候風|酷熱天氣|寒冷天氣|霜凍|山泥傾瀉|[黃紅]色火災危險|海嘯|新界北部水浸特別報告)(警告|信號)?$/,
    {},
  ],
];

/** A long file names the same few warnings again and again. */
const found = new Map<string, WarningName | undefined>();

export function findWarning(text: string): WarningName | undefined {
  if (found.has(text)) return found.get(text);
  const name = squashed(text.replace(/^(\d+)\.0$/, '$1'));
  if (name.length > 80) return undefined;
  const warning = NAMES.find(([pattern]) => pattern.test(name))?.[1];
  if (found.size >= 1000) found.clear();
  // The key is copied, since a slice of a file's text would keep the whole text in memory.
  found.set([...text].join(''), warning);
  return warning;
}

/** @throws BadInputError, since to skip a misspelt No. 8 would be to call a shut market open. */
export function warningNamed(text: string): WarningName {
  const warning = findWarning(text);
  if (warning) return warning;
  throw new BadInputError(
    `Expected a warning such as T8, No. 10, Black, Extreme Conditions or T3, not ${quote(text)}.`,
  );
}

export function actionNamed(text: string): 'on' | 'off' {
  const word = squashed(text);
  if (/^(on|true|start|begins?|hoist(ed)?|issued?|raised?|announced?|發出|懸掛|生效)$/.test(word))
    return 'on';
  if (/^(off|false|ends?|lower(ed)?|cancel(l?ed)?|lifted|取消|除下|解除)$/.test(word)) return 'off';
  throw new BadInputError(`Expected on or off, not ${quote(text)}.`);
}

/**
 * What a warning's start or end does to the signals. A lesser one only ends the one it replaces.
 */
export function effectOf(
  { raises, lowers }: WarningName,
  action: 'on' | 'off',
): { signal: Signal; action: 'on' | 'off' } | undefined {
  if (raises) return { signal: raises, action };
  return lowers && action === 'on' ? { signal: lowers, action: 'off' } : undefined;
}
