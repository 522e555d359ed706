/** The terms of a contract in the order and the words in which people see them. */
export const FIGURE_WORDS = {
  currency: 'currency',
  multiplier: 'multiplier',
  tick: 'tick',
  exchangeFee: 'exchange fee',
  makerFee: "market maker's fee",
  relatedMakerFee: "related maker's fee",
  levy: 'levy',
  positionLimit: 'position limit',
  miniLimit: "minis' limit",
  monthLimit: 'limit in one month',
  largeOpenPosition: 'large open position',
  blockTradeMinimum: 'block minimum',
} as const;

type Value = string | number | { amount: number; measure: string; combines?: readonly string[] };

// Making a format takes milliseconds, so it is made once, and only by a command that needs it.
let format: Intl.NumberFormat | undefined;

export function describeFigure(value: Value): string {
  if (typeof value === 'string') return value;
  format ??= new Intl.NumberFormat('en', { maximumFractionDigits: 6 });
  if (typeof value !== 'object') return format.format(value);
  const shared = value.combines ? `, over ${value.combines.join(' ')}` : '';
  return `${describeFigure(value.amount)} ${value.measure.replace('-', ' ')}${shared}`;
}
