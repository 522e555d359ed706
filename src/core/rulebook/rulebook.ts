import { BadInputError, NotListedError, UnknownProductError } from '../base/errors.js';
import { didYouMean, nearest } from '../base/nearest.js';
import { type Day, dayOf, formatDay, type Instant, NEVER } from '../base/time.js';
import { tidied } from '../orders/contract-names.js';
import { STOCK_FUTURES } from '../orders/stock-classes.js';
import { type Catalogue, type Named, productIn, spellingIn } from '../orders/symbols.js';
import { builtInCalendar, Calendar, type CalendarFacts } from './calendar.js';
import { Contracts, type PinnedExpiry } from './contracts.js';
import { FAMILIES } from './data/families.js';
import { HOURS_PAGE_2026, PHASE_LENGTHS } from './data/hours.js';
import { PRODUCTS } from './data/products/index.js';
import { EXPIRY_RULES, type ExpiryRule } from './expiry-rules.js';
import { atTheirEarliest, type Hours, type HoursStep, resolveHours } from './hours.js';
import type { ClassFacts, Family, ProductFacts } from './product.js';
import { productCalled, productPartlyCalled } from './product-names.js';
import { type Remark, type Timetable, type TradingDays, tradingDays } from './timetable.js';
import { WEATHER_TABLES } from './weather-tables.js';

export interface RulebookFacts {
  readonly calendar: CalendarFacts;
  readonly products: readonly ProductFacts[];
  /** One-off closures. Without `products`, of the whole exchange. */
  readonly closures: readonly (Remark & { day: Day; products?: readonly string[] })[];
  readonly expiries: readonly (PinnedExpiry & { product: string; contract: string })[];
}

export interface Product {
  readonly id: string;
  readonly facts: ProductFacts;
  readonly family: Family;
  readonly hours: readonly Hours[];
  readonly expiryRule: ExpiryRule;
  readonly days: TradingDays;
  readonly contracts: Contracts;
  /**
   * Present if some changes of hours have uncertain dates: those changes, and the product as it
   * would be if each came on its earliest date.
   */
  readonly doubt?: { readonly steps: readonly HoursStep[]; readonly otherReading: Product };
  /** For stock futures: each class, by its code. A class is run and looked up as a product is. */
  readonly classes?: ReadonlyMap<string, Product>;
  /** For a class: the product that it is part of, and under which it is published. */
  readonly classOf?: string;
  /** For a class: that product, apart from its classes. */
  readonly whole?: Product;
}

const builtInFacts = (): RulebookFacts => ({
  calendar: builtInCalendar(),
  products: PRODUCTS,
  closures: [],
  expiries: [],
});

/** Whether a product is listed on any date of a range. */
export const isListed = ({ days }: Product, from: Day, to: Day = from): boolean =>
  days.firstDay <= to && from <= days.lastDay;

export const classesListedOn = ({ classes }: Product, day: Day): string[] | undefined =>
  classes && [...classes.values()].filter((one) => isListed(one, day)).map(({ id }) => id);

/** When a contract that expires on a date stops in fair weather. No added session prolongs it. */
export const lastCloseOn = ({ contracts }: Product, { day, sessions }: Timetable): Instant =>
  Math.min(contracts.lastDayClose(day), sessions.at(-1)?.end ?? NEVER);

/** The fields that name a product, or a class, in a result. */
export const namesOf = ({ id, classOf }: Product): { product: string; class?: string } =>
  classOf ? { product: classOf, class: id } : { product: id };

export const FAMILY_NAMES: readonly string[] = Object.keys(FAMILIES);

export function familyNamed(name: string): Family {
  const family = Object.entries<Family>(FAMILIES).find(([key]) => key === name.toLowerCase())?.[1];
  if (family) return family;
  const hint = didYouMean(name, FAMILY_NAMES) || ` The families are ${FAMILY_NAMES.join(', ')}.`;
  throw new BadInputError(`Unknown family ${JSON.stringify(name)}.${hint}`);
}

function classOf(product: Product, { code, name, listed, goneBy }: ClassFacts): Product {
  const { days, facts } = product;
  return {
    ...product,
    id: code,
    classOf: product.id,
    whole: product,
    facts: { id: code, name, family: facts.family, listed, goneBy },
    days: {
      ...days,
      firstDay: Math.max(days.firstDay, listed ? dayOf(listed[0]) : 0),
      lastDay: Math.min(days.lastDay, goneBy ? dayOf(goneBy) - 1 : NEVER),
    },
  };
}

/** Everything known about the exchange in fair weather. A product is worked out on first use. */
export class Rulebook implements Catalogue {
  readonly calendar: Calendar;
  readonly ids: readonly string[];
  private readonly resolved = new Map<string, Product>();

  constructor(readonly facts: RulebookFacts = builtInFacts()) {
    this.calendar = new Calendar(facts.calendar);
    this.ids = facts.products.map(({ id }) => id);
  }

  isProduct(id: string): boolean {
    return this.ids.includes(id);
  }

  isClass(code: string): boolean {
    return this.isProduct(STOCK_FUTURES) && this.product(STOCK_FUTURES).classes?.has(code) === true;
  }

  monthEndingOn(id: string, date: string): string | undefined {
    return this.isProduct(id) ? this.product(id).contracts.expiringOn(dayOf(date))?.id : undefined;
  }

  productCalled(name: string): string | undefined {
    return productCalled(name, this.facts.products);
  }

  /** The id that a text names: an id in any letter case, or a Chinese name. */
  idOf(text: string): string | undefined {
    if (typeof text !== 'string') throw new UnknownProductError(text, undefined);
    const key = tidied(text);
    return this.isProduct(key) ? key : this.productCalled(key);
  }

  /**
   * The product named by an id, a Chinese name or a contract's symbol.
   * @throws UnknownProductError
   */
  product(text: string): Product {
    const known = this.resolved.get(text);
    if (known) return known;
    const named = this.namedBy(text);
    const id = named?.class ?? named?.product;
    const key = text.trim().toUpperCase();
    const facts = this.facts.products.find((candidate) => candidate.id === id);
    if (!facts) {
      const suggestion =
        (named?.class && named.product) ??
        productPartlyCalled(key, this.facts.products) ??
        nearest(id ?? key, this.ids);
      throw new UnknownProductError(text, suggestion);
    }
    const product = this.resolved.get(facts.id) ?? this.resolve(facts);
    this.resolved.set(facts.id, product);
    return product;
  }

  /**
   * The class of stock futures that a code or a symbol names. A product with the same id comes
   * first.
   */
  classNamed(text: string): Product | undefined {
    const code = this.resolved.has(text) ? undefined : this.namedBy(text)?.class;
    return code === undefined ? code : this.product(STOCK_FUTURES).classes?.get(code);
  }

  /** Like `product`, but also finds a class of stock futures. @throws UnknownProductError */
  productOrClass(text: string): Product {
    return this.classNamed(text) ?? this.product(text);
  }

  /** The id under which a product or a class is published. @throws UnknownProductError */
  publishedAs(text: string): string {
    return namesOf(this.productOrClass(text)).product;
  }

  /** @throws UnknownProductError, OutsideCoverageError, NotListedError */
  listedProduct(id: string, from: Day, to: Day = from): Product {
    return this.requireListed(this.product(id), from, to);
  }

  /** @throws OutsideCoverageError, NotListedError */
  requireListed(product: Product, from: Day, to: Day = from): Product {
    this.calendar.requireCovered(from);
    this.calendar.requireCovered(to);
    const { firstDay, lastDay } = product.days;
    if (isListed(product, from, to)) return product;
    const why =
      to < firstDay
        ? `its first trading day is ${formatDay(firstDay)}${product.facts.listed?.[1] === 'inferred' ? ' (inferred)' : ''}`
        : `it was withdrawn by ${formatDay(lastDay + 1)}`;
    throw new NotListedError(`${product.id} is not listed on ${formatDay(from)}: ${why}.`);
  }

  listedBetween(from: Day, to: Day = from): Product[] {
    return this.products().filter((product) => isListed(product, from, to));
  }

  products(): Product[] {
    return this.ids.map((id) => this.product(id));
  }

  private namedBy(text: string): Named | undefined {
    const id = this.idOf(text);
    if (id) return { product: id };
    const spelling = spellingIn(text, this);
    return spelling && productIn(spelling, this);
  }

  private resolve(facts: ProductFacts): Product {
    const all = [
      ...PHASE_LENGTHS,
      ...familyNamed(facts.family).hours,
      HOURS_PAGE_2026,
      ...(facts.hours ?? []),
    ];
    const whole = this.withHours(facts, resolveHours(all));
    const classes = facts.classes?.filter(({ code }) => !this.ids.includes(code));
    const product = classes
      ? { ...whole, classes: new Map(classes.map((one) => [one.code, classOf(whole, one)])) }
      : whole;
    const steps = all.filter(({ notBefore }) => notBefore);
    if (steps.length === 0) return product;
    const otherReading = this.withHours(facts, resolveHours(atTheirEarliest(all)));
    return { ...product, doubt: { steps, otherReading } };
  }

  private withHours(facts: ProductFacts, hours: readonly Hours[]): Product {
    const { calendar } = this;
    const { id, listed, goneBy } = facts;
    const family = familyNamed(facts.family);
    const expiryRule = EXPIRY_RULES[facts.expiry ?? family.expiry];
    const pinned = this.facts.expiries.filter(({ product }) => product === id);
    const contracts = new Contracts(
      {
        rule: expiryRule,
        listing: facts.listing ?? family.listing,
        hours,
        pinned: new Map(pinned.map((expiry) => [expiry.contract, expiry])),
      },
      calendar,
    );

    const firstDay = Math.max(calendar.firstDay, listed ? dayOf(listed[0]) : 0);
    const lastDay = Math.min(calendar.lastDay, goneBy ? dayOf(goneBy) - 1 : Infinity);
    const closures = this.facts.closures.filter(({ products }) => products?.includes(id) ?? true);
    const days = tradingDays(
      {
        firstDay,
        lastDay,
        hours,
        weatherTable: WEATHER_TABLES[family.weather],
        closures: new Map(closures.map(({ day, text, basis }) => [day, { text, basis }])),
      },
      calendar,
    );
    return { id, facts, family, hours, expiryRule, days, contracts };
  }
}
