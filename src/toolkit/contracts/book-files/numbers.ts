import { Decimal } from 'decimal.js';
import { BadInputError } from '../../../core/base/errors.js';
import { quote } from '../../../core/base/printable.js';

export type DecimalMark = '.' | ',';

/**
 * Normalises a number's text. Spaces and apostrophes between digits can only separate thousands.
 */
const tidy = (text: string): string =>
  text
    .normalize('NFKC')
    .trim()
    .replace(/[−–]/g, '-')
    .replace(/(?<=\d)[ '’_](?=\d{3}(\D|$))/g, '')
    .replace(/^\((.*)\)$|^(.*\d)-$/, '-$1$2')
    .replace(/^([-+]) +/, '$1');

const FORMS: Readonly<Record<DecimalMark, RegExp>> = {
  '.': /^[-+]?(?:(?:[1-9]\d{0,2}(?:,\d{3})+|\d+)(?:\.\d*)?|\.\d+)(?:%|e[-+]?\d\d?)?$/i,
  ',': /^[-+]?(?:(?:[1-9]\d{0,2}(?:\.\d{3})+|\d+)(?:,\d+)?)(?:%|e[-+]?\d\d?)?$/i,
};

function marksFitting(text: string): DecimalMark[] {
  const tidied = tidy(text);
  return (['.', ','] as const).filter((mark) => FORMS[mark].test(tidied));
}

export const isNumber = (text: string): boolean => marksFitting(text).length > 0;

/** The decimal mark that a file's numbers show, if any can be read in only one way. */
export const markShownBy = (texts: readonly string[]): DecimalMark | undefined =>
  texts.map(marksFitting).find((marks) => marks.length === 1)?.[0];

/**
 * Reads a number as a spreadsheet writes one, into plain digits.
 * @example readNumber('(1.234,5)', ','); // '-1234.5'
 */
export function readNumber(text: string, mark: DecimalMark | undefined): string {
  if (/^-?[1-9]\d*$/.test(text)) return text;
  const [tidied, fitting] = [tidy(text), marksFitting(text)];
  if (fitting.length === 0) throw new BadInputError(`Expected a number, not ${quote(text)}.`);
  if (!mark && /[.,]/.test(tidied))
    throw new BadInputError(
      `${quote(text)} could hold thousands or a fraction. Write it with no thousands separator.`,
    );
  if (mark && !fitting.includes(mark))
    throw new BadInputError(
      `${quote(text)} does not fit the other numbers, whose decimal mark is "${mark}".`,
    );
  const digits = tidied.replace(mark === ',' ? /\./g : /,/g, '').replace(',', '.');
  return new Decimal(digits.replace('%', 'e-2')).toFixed();
}
