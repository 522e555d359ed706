import { type Day, formatMinute, minuteOf } from '../base/time.js';
import { termsOn } from '../rulebook/data/terms/index.js';
import { inForceOn, type Span } from '../rulebook/hours.js';
import { classesListedOn, type Product } from '../rulebook/rulebook.js';
import { contractTerms } from '../rulebook/terms.js';
import type { ProductInfo } from './results.js';

const formatSpan = ({ start, end }: Span): string => `${formatMinute(start)}-${formatMinute(end)}`;

export function productInfo(product: Product, on: Day): ProductInfo {
  const { id, name, chineseName, family, listed, goneBy } = product.facts;
  const { firstDay, lastDay } = product.days;
  const asked = Math.max(firstDay, Math.min(on, lastDay));
  const { facts, day, afterHours } = inForceOn(product.hours, asked);
  const preOpens = day.map(({ start }) => ({ start: start - facts.preOpenMinutes, end: start }));
  const close = facts.lastDayCloses ?? facts.closes;
  return {
    id,
    name,
    chineseName,
    family,
    listedFrom: listed?.[0] ?? null,
    listedBasis: listed?.[1] ?? null,
    goneBy: goneBy ?? null,
    hours: {
      preOpen: facts.preOpenMinutes > 0 ? preOpens.map(formatSpan) : [],
      day: day.map(formatSpan),
      afterHours: afterHours && formatSpan(afterHours),
      eveCloses: facts.holidayTrading ? null : facts.eveCloses,
      lastDayCloses: facts.followsLondon
        ? `${close} in BST, else ${formatMinute(minuteOf(close) + 60)}`
        : close,
      holidayTrading: facts.holidayTrading,
    },
    terms: contractTerms(termsOn(product.facts, asked)),
    ...(product.classes && { classes: classesListedOn(product, asked) }),
  };
}
