import { BadInputError } from '../../../core/base/errors.js';
import { quote } from '../../../core/base/printable.js';
import { HOUR_MS, type Instant } from '../../../core/base/time.js';
import { parseInstant } from '../../../core/text/read-dates.js';
import { atPlace } from '../../files/place.js';
import type { TextFile } from '../../files/read-file.js';
import type { WarningsRead } from './episodes.js';
import { Episodes } from './episodes.js';
import { type WarningName, warningNamed } from './warning-names.js';

const CYCLONE_FIELDS = 16;
const RAIN_FIELDS = 13;
const COLOURS: Readonly<Record<string, string>> = { A: 'amber', R: 'red', B: 'black' };

/** The originals have tabs; a browser or a spreadsheet saves them with something else. */
const fieldsOf = (line: string): string[] =>
  line
    .toUpperCase()
    .split(/[\s,;"]+/)
    .filter(Boolean);

const isCycloneRow = (fields: string[]): boolean =>
  fields.length >= CYCLONE_FIELDS &&
  /^\d+$/.test(fields[0] ?? '') &&
  /^[A-Z]/.test(fields[1] ?? '');

const isRainRow = ([colour = '', ...numbers]: string[]): boolean =>
  colour in COLOURS &&
  numbers.length === RAIN_FIELDS - 1 &&
  numbers.every((field) => /^\d+$/.test(field));

function cycloneTime([clock = '', date, month, year, flag]: string[]): Instant {
  // Flag S is Hong Kong summer time, last used in 1979.
  return (
    parseInstant(`${year}-${month}-${date} ${clock.padStart(4, '0')}`) -
    (flag === 'S' ? HOUR_MS : 0)
  );
}

const rainTime = ([year, month, date, hour, minute = '']: string[]): Instant =>
  parseInstant(`${year}-${month}-${date} ${hour}:${minute.padStart(2, '0')}`);

function intervalIn(line: string): [warning: WarningName, from: Instant, until: Instant] {
  const fields = fieldsOf(line);
  if (isRainRow(fields)) {
    const warning = warningNamed(COLOURS[fields[0] ?? ''] ?? '');
    return [warning, rainTime(fields.slice(1)), rainTime(fields.slice(6))];
  }
  if (!isCycloneRow(fields)) {
    throw new BadInputError(
      `Expected the ${CYCLONE_FIELDS} fields of tc.dat or the ${RAIN_FIELDS} of rstorm.dat, not ${quote(line)}.`,
    );
  }
  // Counted from the end, since a cyclone's name can have a space in it.
  const warning = warningNamed(fields[1] === 'MSN' ? 'monsoon' : `TC${fields.at(-13)}`);
  return [warning, cycloneTime(fields.slice(-11)), cycloneTime(fields.slice(-6))];
}

/** Reads the Observatory's `tc.dat` or `rstorm.dat`. Any other file gives `undefined`. */
export function readObservatoryHistory(file: TextFile): WarningsRead | undefined {
  const top = file.text.split('\n', 10).map(fieldsOf);
  if (!top.some((fields) => isCycloneRow(fields) || isRainRow(fields))) return undefined;
  const episodes = new Episodes();
  let hasBegun = false;
  for (const [index, line] of file.text.split('\n').entries()) {
    const fields = fieldsOf(line);
    const isTitle = !hasBegun && fields.filter((field) => /^\d+$/.test(field)).length < 4;
    // UUUU divides the final records from the provisional ones.
    if (fields.length === 0 || fields[0] === 'UUUU' || isTitle) continue;
    atPlace(
      () => `${file.name}, line ${index + 1}`,
      () => episodes.add(...intervalIn(line)),
    );
    hasBegun = true;
  }
  return episodes.part;
}
