import { BadInputError } from '../../../core/base/errors.js';
import { quote } from '../../../core/base/printable.js';
import { squashed } from './rows.js';

/** For each of a few meanings, the ways in which a cell may say it. */
export type Words<Word extends string> = Readonly<Record<Word, RegExp>>;

export const RIGHTS: Words<'call' | 'put'> = {
  call: /^(calls?|c|認購|认购|看涨)$/,
  put: /^(puts?|p|認沽|认沽|看跌)$/,
};

export const SIDES: Words<'long' | 'short'> = {
  long: /^(long|l|buy|b|bot|bought|好倉|[長长多][倉仓頭头]?|[買买]入?)$/,
  short: /^(short|s|sell|sld|sold|淡倉|[短空][倉仓頭头]?|[賣卖沽][出空]?)$/,
};

export const meaningOf = <Word extends string>(
  text: string,
  words: Words<Word>,
): Word | undefined =>
  Object.hasOwn(words, text)
    ? (text as Word)
    : (Object.keys(words) as Word[]).find((word) => words[word].test(squashed(text)));

/** @throws BadInputError */
export function oneOf<Word extends string>(text: string, words: Words<Word>): Word {
  const word = meaningOf(text, words);
  if (word) return word;
  const expected = Object.keys(words)
    .join(', ')
    .replace(/, (?!.*,)/, ' or ');
  throw new BadInputError(`Expected ${expected}, not ${quote(text)}.`);
}
