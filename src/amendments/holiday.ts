import { BadInputError } from '../base/errors.js';
import { type Day, formatDay } from '../base/time.js';
import { quote } from '../text/dates.js';

export interface Holiday {
  readonly day: Day;
  readonly name: string;
}

const LONGEST_RUN_DAYS = 31;
const PART_OF_A_DAY = /half.?day|early.?clos|morning only|半日|半天/i;

/** The holidays from one date to another, inclusive. */
export function holidaysFrom(first: Day, last: Day, name: string): Holiday[] {
  if (last < first)
    throw new BadInputError(`It ends (${formatDay(last)}) before it begins (${formatDay(first)}).`);
  if (last - first >= LONGEST_RUN_DAYS)
    throw new BadInputError(
      `It runs for ${last - first + 1} days, and the limit for one holiday is ${LONGEST_RUN_DAYS}.`,
    );
  if (PART_OF_A_DAY.test(name))
    throw new BadInputError(
      `${quote(name)} is not a whole day. List only holidays: the usual eves are known already.`,
    );
  return Array.from({ length: last - first + 1 }, (_, index) => ({
    day: first + index,
    name: name.trim() || 'An added day',
  }));
}
