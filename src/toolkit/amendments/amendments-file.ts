import { BadInputError } from '../../core/base/errors.js';
import { quote } from '../../core/base/printable.js';
import { type Day, formatDay, monthOf, yearOf } from '../../core/base/time.js';
import { contractNamed, isDate } from '../../core/orders/contract-names.js';
import { STOCK_FUTURES } from '../../core/orders/stock-classes.js';
import type { ClassFacts, ProductFacts } from '../../core/rulebook/product.js';
import { familyNamed, Rulebook, type RulebookFacts } from '../../core/rulebook/rulebook.js';
import { type DateOrder, parseDay } from '../../core/text/read-dates.js';
import type { TextFile } from '../files/read-file.js';
import { YamlFile } from '../files/yaml-file.js';
import { withHolidays, withYear } from './holiday-years.js';
import type { Holiday } from './holidays/holiday.js';
import { changedFacts, requireOrderlyHours } from './hours-change.js';
import { type Amendments, amendmentsSchema } from './schema.js';
import { withStrikeIntervals } from './strikes-change.js';
import { termsSteps } from './terms-change.js';

type Section = Exclude<keyof Amendments, 'version'>;
type EntryOf<Name extends Section> = Amendments[Name][number];
type Scope = Pick<EntryOf<'closures'>, 'products' | 'family'>;

/** Applies a file's entries one at a time, so that each is checked against those before it. */
class Amender {
  constructor(
    public rulebook: Rulebook,
    private readonly source: string,
    private readonly order: DateOrder | undefined,
  ) {}

  years({ year, holidays, lunarNewYear }: EntryOf<'years'>): void {
    const list = holidays.map((entry) => this.holiday(entry));
    const stray = list.find(({ day }) => yearOf(day) !== year);
    if (stray) throw new BadInputError(`${formatDay(stray.day)} is not in ${year}.`);
    const firstDay = lunarNewYear === undefined ? undefined : parseDay(lunarNewYear, this.order);
    this.change({ calendar: withYear(this.rulebook.facts.calendar, year, list, firstDay) });
  }

  holidays(entry: EntryOf<'holidays'>): void {
    const holiday = this.holiday(entry);
    this.rulebook.calendar.requireCovered(holiday.day);
    this.change({ calendar: withHolidays(this.rulebook.facts.calendar, [holiday]) });
  }

  products({ like, family, listedFrom, expiry, ...names }: EntryOf<'products'>): void {
    const id = names.id.toUpperCase();
    const others = this.rulebook.facts.products.filter(
      (facts) => !(facts.id === id && facts.yieldsToAmendment),
    );
    if (others.some((facts) => facts.id === id))
      throw new BadInputError(`${id} is a product already.`);
    if ((like === undefined) === (family === undefined)) {
      throw new BadInputError('Give either "like", a product to copy, or "family".');
    }
    if (family !== undefined) familyNamed(family);
    const model = like === undefined ? undefined : this.rulebook.product(like).facts;
    const product: ProductFacts = {
      ...names,
      id,
      family: model?.family ?? family?.toLowerCase() ?? '',
      listed: [formatDay(parseDay(listedFrom, this.order)), 'published'],
      expiry: expiry ?? model?.expiry,
      hours: model?.hours,
      listing: model?.listing,
    };
    this.change({ products: [...others, product] });
  }

  /** An entry for a class that is known already changes only what it states. */
  classes({ code, name, ...dates }: EntryOf<'classes'>): void {
    if (this.rulebook.ids.includes(code)) throw new BadInputError(`${code} is a product already.`);
    const [listedFrom, goneBy] = [dates.listedFrom, dates.goneBy].map(
      (date) => date && formatDay(parseDay(date, this.order)),
    );
    if (listedFrom && goneBy && goneBy <= listedFrom)
      throw new BadInputError(`${code} would be gone before it is listed.`);
    this.changeProducts([STOCK_FUTURES], ({ classes = [] }) => {
      const known = classes.find((other) => other.code === code);
      const changed: ClassFacts = {
        code,
        name: name ?? known?.name ?? `Stock futures of class ${code}`,
        listed: listedFrom ? [listedFrom, 'published'] : known?.listed,
        // A new listing date means that the class has come back, so its old `goneBy` is dropped.
        goneBy: goneBy ?? (listedFrom ? undefined : known?.goneBy),
      };
      return { classes: [...classes.filter((other) => other !== known), changed] };
    });
  }

  hours(entry: EntryOf<'hours'>): void {
    const step = { ...this.stepOf(entry), ...changedFacts(entry) };
    const ids = this.idsIn(entry);
    this.changeProducts(ids, (facts) => ({ hours: [...(facts.hours ?? []), step] }));
    for (const id of ids) {
      const { hours, days } = this.rulebook.product(id);
      // Hours that begin after a product is withdrawn never apply, so they are not checked.
      requireOrderlyHours(
        id,
        hours.filter(({ from }) => from <= days.lastDay || !this.rulebook.product(id).facts.goneBy),
      );
    }
  }

  listings(entry: EntryOf<'listings'>): void {
    const { months, quarters, halfYears, decembers, weeks } = entry;
    if (Boolean(months || quarters || halfYears || decembers) === Boolean(weeks)) {
      throw new BadInputError(
        'Give either weeks, or any of months, quarters, halfYears and decembers.',
      );
    }
    const step = { ...this.stepOf(entry), months, quarters, halfYears, decembers, weeks };
    this.changeProducts(this.idsIn(entry), ({ listing, family }) => ({
      listing: [...(listing ?? familyNamed(family).listing), step],
    }));
  }

  expiries({ products, contract: typed, ...dates }: EntryOf<'expiries'>): void {
    const lastTradingDay = parseDay(dates.lastTradingDay, this.order);
    const contract = contractNamed(typed, yearOf(lastTradingDay - 31)) ?? typed;
    const finalSettlementDay =
      dates.finalSettlementDay === undefined
        ? undefined
        : parseDay(dates.finalSettlementDay, this.order);
    if (finalSettlementDay !== undefined && finalSettlementDay < lastTradingDay) {
      throw new BadInputError('The contract would settle before its last trading day.');
    }
    const added = products.map((id) => {
      this.requireExpiry(id, contract, lastTradingDay);
      return {
        product: this.rulebook.product(id).id,
        contract,
        lastTradingDay,
        finalSettlementDay,
      };
    });
    this.change({ expiries: [...this.rulebook.facts.expiries, ...added] });
  }

  terms(entry: EntryOf<'terms'>): void {
    const { from, products, family, basis, source, ...figures } = entry;
    if (!products && !family) throw new BadInputError('Give "products" or "family".');
    const steps = termsSteps(this.rulebook, this.idsIn(entry), figures, this.stepOf(entry));
    this.changeProducts(
      steps.map(({ id }) => id),
      ({ id, terms = [] }) => ({
        terms: [...terms, ...steps.filter((added) => added.id === id).map(({ step }) => step)],
      }),
    );
  }

  strikes(entry: EntryOf<'strikes'>): void {
    const intervals = {
      ...this.stepOf(entry),
      until: entry.until && formatDay(parseDay(entry.until, this.order)),
      contracts: entry.contracts,
      grid: entry.intervals.map(({ from, step }) => ({ start: from, interval: step })),
    };
    this.changeProducts(this.idsIn(entry), ({ id }) => ({
      strikeIntervals: withStrikeIntervals(this.rulebook.product(id), intervals),
    }));
  }

  closures(entry: EntryOf<'closures'>): void {
    const day = parseDay(entry.date, this.order);
    this.rulebook.calendar.requireCovered(day);
    const products = entry.products || entry.family ? this.idsIn(entry) : undefined;
    const closure = { day, products, text: entry.reason, basis: 'published' } as const;
    this.change({ closures: [...this.rulebook.facts.closures, closure] });
  }

  private requireExpiry(id: string, contract: string, lastTradingDay: Day): void {
    const { contracts, days } = this.rulebook.product(id);
    if (!/^\d{4}-(0[1-9]|1[0-2])(-\d\d)?$/.test(contract)) {
      throw new BadInputError(`Expected a contract such as 2027-03, not ${quote(contract)}.`);
    }
    const isWeek = isDate(contract);
    const begins = parseDay(isWeek ? contract : `${contract}-01`);
    if (!contracts.idsOn(begins - (isWeek ? 4 : 0)).includes(contract)) {
      throw new BadInputError(`${id} never lists the contract ${contract}.`);
    }
    const apart = isWeek
      ? Math.abs(lastTradingDay - begins) / 4
      : Math.abs(monthOf(lastTradingDay) - monthOf(begins));
    if (apart > 1)
      throw new BadInputError(
        `${formatDay(lastTradingDay)} is too far from ${contract} to be its last day.`,
      );
    if (lastTradingDay <= days.lastDay && days.timetable(lastTradingDay).sessions.length === 0) {
      throw new BadInputError(`${id} does not trade on ${formatDay(lastTradingDay)}.`);
    }
  }

  private holiday({ date, name }: EntryOf<'holidays'>): Holiday {
    return { day: parseDay(date, this.order), name };
  }

  private stepOf({ from, basis, source }: Pick<EntryOf<'hours'>, 'from' | 'basis' | 'source'>) {
    return { from: formatDay(parseDay(from, this.order)), basis, source: source ?? this.source };
  }

  /** The ids that an entry applies to. With neither products nor a family, that is all of them. */
  private idsIn({ products, family }: Scope): readonly string[] {
    const { rulebook } = this;
    if (!products && !family) return rulebook.ids;
    const members = family ? familyNamed(family) : undefined;
    const named = products?.map((id) => rulebook.product(id).id) ?? [];
    return rulebook.ids.filter(
      (id) => named.includes(id) || rulebook.product(id).family === members,
    );
  }

  private changeProducts(
    ids: readonly string[],
    change: (facts: ProductFacts) => Partial<ProductFacts>,
  ): void {
    const products = this.rulebook.facts.products.map((facts) =>
      ids.includes(facts.id) ? { ...facts, ...change(facts) } : facts,
    );
    this.change({ products });
  }

  private change(facts: Partial<RulebookFacts>): void {
    this.rulebook = new Rulebook({ ...this.rulebook.facts, ...facts });
  }
}

/** The order of application: each section can rely on those before it. */
export const SECTIONS = [
  'years',
  'holidays',
  'products',
  'classes',
  'hours',
  'listings',
  'closures',
  'expiries',
  'terms',
  'strikes',
] as const;

export function withAmendmentsFile(rulebook: Rulebook, file: TextFile): Rulebook {
  const yaml = new YamlFile(file);
  const amendments = yaml.read(amendmentsSchema);
  const amender = new Amender(rulebook, file.name, yaml.dateOrder());
  for (const section of SECTIONS) {
    for (const [index, entry] of amendments[section].entries()) {
      yaml.at([section, index], () => amender[section](entry as never));
    }
  }
  return amender.rulebook;
}
