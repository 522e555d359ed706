import { BadInputError } from '../../core/base/errors.js';
import { calendarDayOf, formatClock, formatDay, MINUTE_MS } from '../../core/base/time.js';
import { instantOf, type When } from '../../core/lookups/arguments.js';
import { parseInstant } from '../../core/text/read-dates.js';
import { FLEXIBLE } from './data/families.js';
import { type Amount, Decimal, decimalOf, lotsOf, plain, positive } from './decimal.js';
import { ProductOnDate, type Verdict } from './product-on-date.js';
import { isOnGrid } from './strikes.js';

const FLEXIBLE_RANGE = '0.3';
/** No request is taken this near the day's close (published). */
const NO_REQUESTS_MS = 30 * MINUTE_MS;

export interface Money {
  readonly currency: string;
  readonly amount: number;
}

export function checkTick(productOnDate: ProductOnDate, amount: Amount): Verdict {
  const [price, tick] = [decimalOf(amount, 'price'), productOnDate.figure('tick')];
  if (price.lte(0)) return { ok: false, reason: 'A price must be above 0.' };
  const ok = price.mod(tick).isZero();
  return {
    ok,
    reason: `${price} is ${ok ? '' : 'not '}a whole number of ${productOnDate.id}'s ticks of ${tick}.`,
  };
}

export const contractValue = (
  productOnDate: ProductOnDate,
  price: Amount,
  lots: Amount = 1,
): Money => ({
  currency: productOnDate.figure('currency'),
  amount: plain(
    positive(price, 'price').times(productOnDate.figure('multiplier')).times(lotsOf(lots)),
  ),
});

export function checkBlock(productOnDate: ProductOnDate, lots: Amount, authorised = true): Verdict {
  const minimum = productOnDate.figure('blockTradeMinimum');
  const size = lotsOf(lots).abs();
  if (minimum === 'none') return { ok: false, reason: `${productOnDate.id} has no block trades.` };
  if (size.lt(minimum))
    return { ok: false, reason: `A block of ${productOnDate.id} is ${minimum} lots or more.` };
  return authorised === true
    ? {
        ok: true,
        reason: `It meets the minimum of ${minimum} lots. The client must have authorised a block.`,
      }
    : { ok: false, reason: 'The client has not authorised a block.' };
}

export interface FlexibleRequest {
  readonly strike: Amount;
  /** The spot future's opening price on the day of the request. */
  readonly opening: Amount;
  /** The standard option's strikes, by month, from the Exchange's list of series. */
  readonly listed?: Readonly<Record<string, readonly Amount[]>> | undefined;
  /** The time of the request, such as `15:45`. */
  readonly at?: When | undefined;
}

function whyNoRequest(
  { id, product, day }: ProductOnDate,
  at: When | undefined,
): string | undefined {
  const { sessions } = product.days.timetable(day);
  const close = sessions.findLast(({ name }) => name !== 'after-hours')?.end;
  if (!close) return `${id} does not trade that day.`;
  if (at === undefined) return undefined;
  const instant = typeof at === 'string' ? parseInstant(at, { on: day }) : instantOf(at);
  if (calendarDayOf(instant) !== day)
    throw new BadInputError(`"at" is not on ${formatDay(day)}, the date of "on".`);
  const deadline = close - NO_REQUESTS_MS;
  return instant < deadline ? undefined : `No request is taken from ${formatClock(deadline)}.`;
}

/**
 * `certain` is false if the answer depends on the Exchange's list of strikes, and none was given.
 */
export function checkFlexible(
  productOnDate: ProductOnDate,
  request: FlexibleRequest,
): Verdict & { certain: boolean } {
  const { standard } = productOnDate.ruleIn(FLEXIBLE, 'rule for flexible options');
  const { day, product, rulebook, named } = productOnDate;
  const strike = positive(request.strike, 'strike');
  const opening = positive(request.opening, 'opening');
  const no = (reason: string, certain = true) => ({ ok: false, certain, reason });
  const months = product.contracts.idsOn(day);
  if (!/^\d{4}-\d\d$/.test(named ?? '')) throw new BadInputError('Give a month, such as 2027-05.');
  if (!months.some((month) => month === named))
    return no(`The month must be from ${months[0]} to ${months.at(-1)}.`);
  if (!strike.isInteger()) return no('The strike must be a whole number.');

  const untimely = whyNoRequest(productOnDate, request.at);
  if (untimely) return no(untimely);

  const month = productOnDate.contract.id;
  const isByMonth = ([other, strikes]: [string, unknown]) =>
    /^\d{4}-\d\d$/.test(other) && Array.isArray(strikes);
  if (!Object.entries(request.listed ?? {}).every(isByMonth))
    throw new BadInputError('"listed" must give the strikes by month, as { "2027-03": [20000] }.');
  const listedIn = (wanted: (other: string) => boolean) =>
    Object.entries(request.listed ?? {}).flatMap(([other, strikes]) =>
      wanted(other) ? strikes.map((one) => positive(one, 'listed strike')) : [],
    );
  if (listedIn((other) => other === month).some((one) => one.eq(strike)))
    return no(`${standard} lists that month and strike already.`);
  // The range widens to the strikes of that month and later ones (published).
  const reach = opening.times(FLEXIBLE_RANGE);
  const ends = [opening.minus(reach), opening.plus(reach), ...listedIn((other) => other >= month)];
  const lowest = Decimal.min(...ends);
  const highest = Decimal.max(...ends);
  // If the standard option has this month and the caller's list does not, the list is incomplete.
  const isStandardMonth = rulebook.product(standard).contracts.idsOn(day).includes(month);
  const isListKnown = isStandardMonth
    ? listedIn((other) => other === month).length > 0
    : Boolean(request.listed);
  if (strike.lt(lowest) || strike.gt(highest))
    return no(
      `The strike must be from ${lowest.ceil()} to ${highest.floor()}${isListKnown ? '' : ', unless listed strikes reach further'}.`,
      isListKnown,
    );

  const mayBeStandard =
    !isListKnown &&
    isStandardMonth &&
    isOnGrid(
      new ProductOnDate(rulebook, { product: standard, contract: month, on: formatDay(day) }),
      request.strike,
    );
  return {
    ok: true,
    certain: !mayBeStandard,
    reason: `It is within the range${mayBeStandard ? `, but is refused if ${standard} lists that month and strike` : ''}.`,
  };
}
