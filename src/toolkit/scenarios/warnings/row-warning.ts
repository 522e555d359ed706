import { BadInputError } from '../../../core/base/errors.js';
import { quote } from '../../../core/base/printable.js';
import { squashed } from '../../files/table/rows.js';
import type { NameColumn } from './table-header.js';
import { findWarning, type WarningName, warningNamed } from './warning-names.js';

/** These say which kind of warning it is, and leave its level to another column. */
const CYCLONE =
  /^(w?tc(sgnl)?|typhoon|tropicalcyclone)(warning)?(signal)?$|^(颱風|台风|熱帶氣旋)(警告)?(信號)?$/;
const RAIN = /^(w?rain|rainstorm)(warning)?(signal)?$|^暴雨(警告)?(信號)?$/;
const COLOURS: Readonly<Record<string, string>> = { a: 'amber', y: 'yellow', r: 'red', b: 'black' };

/**
 * The warning of a row that may name it in several columns. In some data sets level 3 is black
 * rain, so a small number is a typhoon signal only if a heading or another cell says so.
 * @throws BadInputError unless the columns clearly name one warning.
 */
export function warningIn(cells: readonly string[], columns: readonly NameColumn[]): WarningName {
  const warning = namedIn(
    cells,
    columns.filter(({ kind }) => kind !== 'detail'),
  );
  if (warning.raises !== 'typhoon' || columns.length === 1) return warning;
  const texts = (isDetail: boolean) =>
    columns
      .filter(({ kind }) => (kind === 'detail') === isDetail)
      .map(({ cell }) => cells[cell] ?? '');
  const lesser = texts(true).find((text) => findWarning(text)?.lowers === 'typhoon');
  if (lesser === undefined || !texts(false).every((text) => !text || CYCLONE.test(squashed(text))))
    return warning;
  if (!/^\d+$/.test(lesser)) return warningNamed(lesser);
  throw new BadInputError(
    `${quote(lesser)} could be a signal, or some other number. If it is one, head its column "signal".`,
  );
}

/** @throws BadInputError if another cell names a different warning. */
function severeAmong(
  known: readonly { text: string; warning: WarningName | undefined; isNumber: boolean }[],
): WarningName | undefined {
  const severe = known.find(({ warning }) => warning?.raises);
  if (!severe) return undefined;
  const other = known.find(
    ({ warning, isNumber }) => !isNumber && warning?.raises !== severe.warning?.raises,
  );
  if (!other) return severe.warning;
  throw new BadInputError(`${quote(severe.text)} and ${quote(other.text)} are different warnings.`);
}

function namedIn(cells: readonly string[], columns: readonly NameColumn[]): WarningName {
  const [main] = columns;
  if (columns.length === 1 && main?.kind === 'signal') return warningNamed(cells[main.cell] ?? '');
  const all = columns.map(({ cell, kind }) => {
    const text = cells[cell] ?? '';
    const name = squashed(text);
    const warning = findWarning((kind === 'colour' && COLOURS[name]) || text);
    return {
      text,
      kind,
      warning,
      isNumber: /^\d+$/.test(name),
      isCyclone: CYCLONE.test(name),
      isRain: RAIN.test(name),
    };
  });
  const named = all.filter(
    ({ text, isNumber, isCyclone, isRain }) => text && !isNumber && !isCyclone && !isRain,
  );
  const saysCyclone = all.some(({ isCyclone }) => isCyclone);
  const numbers = all.filter(
    ({ isNumber, warning, kind }) =>
      isNumber &&
      warning &&
      (kind === 'signal' || saysCyclone || (warning.raises && named.length === 0)) &&
      !all.some(({ isRain }) => isRain),
  );
  const known = [...named.filter(({ warning }) => warning), ...numbers];
  const severe = severeAmong(known);
  if (severe) return severe;

  // An unknown name might be severe, unless the row's main column names a lesser warning.
  const first = all[0];
  const strange = named.find(({ warning }) => !warning);
  if (
    first?.kind === 'signal' &&
    first.warning &&
    known.includes(first) &&
    !(first.isNumber && strange)
  )
    return first.warning;
  if (strange && !(first?.isCyclone && first.warning)) return warningNamed(strange.text);
  const warning = known[0]?.warning ?? all.find(({ isCyclone }) => isCyclone)?.warning;
  if (warning) return warning;
  const number = all.find(({ isNumber }) => isNumber);
  if (!number) return warningNamed(first?.text ?? '');
  throw new BadInputError(
    `${quote(number.text)} could be a typhoon signal or a level of rain. Name the warning, as T3 or Black.`,
  );
}
