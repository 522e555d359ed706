import { z } from 'zod';
import { type Day, dayOf, formatDay, instantAt } from '../../core/base/time.js';
import type { WeatherRules } from '../../core/base/vocabulary.js';
import { actualSpans } from '../../core/engine/actual-day.js';
import { InputLog } from '../../core/engine/inputs/log.js';
import { dayIn } from '../../core/lookups/arguments.js';
import { RECORD } from '../../core/lookups/recorded-history.js';
import { isDate } from '../../core/orders/contract-names.js';
import { namedOn } from '../../core/rulebook/naming.js';
import type { Rulebook } from '../../core/rulebook/rulebook.js';
import type { Terms } from '../../core/rulebook/terms.js';
import { checked } from '../../core/text/schema-issue.js';
import { partOfTime } from '../files/dates-in-text.js';
import { OwnNames, type SymbolChoices } from '../files/own-names.js';
import { refuse } from '../files/place.js';
import { type Source, type TextFile, textOf } from '../files/read-file.js';
import type { ColumnChoices } from '../files/table/column-choices.js';
import { COLUMN_SHAPE } from '../files/table/column-options.js';
import { loadScenario } from '../scenarios/load.js';
import { readPrices } from './book-files/prices-file.js';
import { Book } from './books.js';
import { SETTLEMENT_RULES } from './data/settlement-rules.js';
import type { Amount } from './decimal.js';
import {
  type Exercise,
  exerciseOf,
  type Holding,
  type MinisHeld,
  nettedMinis,
} from './exercise.js';
import { checkQuote, discountedLots, type Fees, feesOf, type Quote, type Trade } from './fees.js';
import type { PositionReport } from './limits.js';
import {
  checkBlock,
  checkFlexible,
  checkTick,
  contractValue,
  type FlexibleRequest,
  type Money,
} from './orders.js';
import { type Parameter, read } from './parameters.js';
import type { Position } from './positions.js';
import { type About, ProductOnDate, type Verdict } from './product-on-date.js';
import type { Sample } from './samples.js';
import { type Sampling, type SpansOf, samplingOf } from './sampling.js';
import { clockIn, type Pricing, type Settlement, settlementOf } from './settlement.js';
import { isOnGrid, type Strikes, strikesOf } from './strikes.js';

/** The weather on the expiry day. By default, the recorded storms under that date's rules. */
export interface Weather {
  /** A drill's name or file, such as an exported incident. */
  readonly scenario?: Source | undefined;
  readonly weatherRules?: WeatherRules | undefined;
}

const WEATHER = ['scenario', 'weatherRules'] as const;
const COLUMNS = ['columns', 'ignoreColumns'] as const;

/**
 * Reads the arguments of a question whose answer is the same in every month. Synonyms of
 * `contract`, such as an order's `expiry`, are ignored.
 */
const asked = <Given>(given: Given, names: readonly Parameter[]): Given =>
  read(given, ['product', 'contract', 'on', ...names], { contract: '' });

const askedOfContract = <Given>(given: Given, names: readonly Parameter[]): Given =>
  read(given, ['product', 'contract', 'on', ...names]);

const tableFile = (source: Source, choices: ColumnChoices): TextFile => ({
  ...textOf(source),
  choices: checked(z.object(COLUMN_SHAPE), choices, (_, cause) => refuse('The options', cause)),
});

/**
 * The contract rules for one rulebook. Each is a property, so that it can be passed around alone.
 */
export class ContractRules {
  constructor(private readonly rulebook: Rulebook) {}

  /** Each figure that is known on the date, with its basis and when it was last known to hold. */
  readonly terms = (about: About): Terms =>
    structuredClone(this.productOnDate(asked(about, [])).terms);

  /** @example checkTick({ product: 'MMA', price: '1500.25' }).ok; // true */
  readonly checkTick = (given: About & { price: Amount }): Verdict => {
    const order = asked(given, ['price']);
    return checkTick(this.productOnDate(order), order.price);
  };

  readonly contractValue = (given: About & { price: Amount; lots?: Amount }): Money => {
    const order = asked(given, ['price', 'lots']);
    return contractValue(this.productOnDate(order), order.price, order.lots);
  };

  readonly checkBlock = (given: About & { lots: Amount; authorised?: boolean }): Verdict => {
    const order = asked(given, ['lots', 'authorised']);
    return checkBlock(this.productOnDate(order), order.lots, order.authorised);
  };

  readonly checkFlexible = (given: About & FlexibleRequest): Verdict & { certain: boolean } => {
    const request = askedOfContract(given, ['strike', 'opening', 'listed', 'at']);
    const { on, at } = request;
    // If `at` includes a date, `on` may be left out.
    const isDated = at !== undefined && (typeof at !== 'string' || partOfTime(at) === 'both');
    return checkFlexible(
      this.productOnDate({ ...request, on: on ?? (isDated ? at : undefined) }),
      request,
    );
  };

  /**
   * @example
   * strikes({ product: 'HSI-OPT', contract: '2027-03', reference: 17681 }).atTheMoney; // 17700
   */
  readonly strikes = (given: About & { reference: Amount }): Strikes => {
    const about = askedOfContract(given, ['reference']);
    return strikesOf(this.productOnDate(about), about.reference);
  };

  /** Whether a strike fits today's grid. An older strike may be off the grid and still trade. */
  readonly isOnGrid = (given: About & { strike?: Amount }): boolean => {
    const about = askedOfContract(given, ['strike']);
    return isOnGrid(this.productOnDate(about), about.strike);
  };

  /** The times that a settlement price is taken from. */
  readonly sampling = (given: About & Weather & Pick<Pricing, 'ends'>): Sampling => {
    const about = askedOfContract(given, [...WEATHER, 'ends']);
    const productOnDate = this.atExpiry(about);
    return samplingOf(
      productOnDate,
      this.spansUnder(about, productOnDate.day),
      clockIn(about.ends),
    );
  };

  /** Takes the samples, a file's path, or `{ text }`. */
  readonly settle = (
    given: About & Weather & Pricing & ColumnChoices & { samples: readonly Sample[] | Source },
  ): Settlement => {
    const about = askedOfContract(given, [
      ...WEATHER,
      ...COLUMNS,
      'samples',
      'ends',
      'basis',
      'allowJumps',
    ]);
    const productOnDate = this.atExpiry(about);
    const { method, places } = productOnDate.ruleIn(SETTLEMENT_RULES, 'settlement price');
    const spansOf = this.spansUnder(about, productOnDate.day);
    if (Array.isArray(about.samples))
      return settlementOf(
        productOnDate,
        { name: 'The samples', samples: about.samples },
        about,
        spansOf,
      );
    const file = tableFile(about.samples as Source, about);
    const { notes, ...prices } = readPrices(file, {
      isLarge: places === 0,
      isOfFuture: method === 'periods',
    });
    const settlement = settlementOf(productOnDate, { name: file.name, ...prices }, about, spansOf);
    return { ...settlement, notes: [...settlement.notes, ...notes] };
  };

  /** `price` is the settlement price. */
  readonly exercise = (given: About & Holding & { price: Amount }): Exercise => {
    const holding = asked(given, ['right', 'strike', 'lots', 'side', 'price', 'balance']);
    const productOnDate =
      holding.contract === undefined ? this.productOnDate(holding) : this.atExpiry(holding);
    return exerciseOf(productOnDate, holding, holding.price);
  };

  readonly netMinis = (given: About & MinisHeld): { full: number; minis: number } => {
    const held = asked(given, ['full', 'minis', 'account', 'closeOut']);
    return nettedMinis(this.productOnDate(held), held);
  };

  /**
   * Takes the positions, a file's path, or `{ text }`. It throws if no row at all can be judged.
   */
  readonly checkPositions = (
    positions: readonly Position[] | Source,
    given?: Pick<About, 'on'> & ColumnChoices & SymbolChoices,
  ): PositionReport => {
    const options = read(given ?? {}, ['on', ...COLUMNS, 'symbols', 'otherMarkets']);
    const day = dayIn(options.on);
    this.rulebook.calendar.requireCovered(day);
    const book = new Book(this.rulebook, instantAt(day, 0), new OwnNames(options, this.rulebook));
    return Array.isArray(positions)
      ? book.ofList(positions)
      : book.ofFile(tableFile(positions as Source, options));
  };

  readonly fees = (given: About & Trade): Fees => {
    const trade = asked(given, ['lots', 'account', 'makerIn', 'cabinet']);
    return feesOf(this.productOnDate(trade), trade);
  };

  /**
   * The lots of `other` that pay the reduced fee, after `lots` were traded as a maker in a month.
   */
  readonly discountedLots = (given: About & { lots: Amount; other: string }): number => {
    const made = asked(given, ['lots', 'other']);
    const other = { product: made.other ?? refuse('"other"', 'It is missing.'), on: made.on };
    return discountedLots(this.productOnDate(made), made.lots, this.productOnDate(other));
  };

  /** Whether a regular market maker's quote is narrow enough. */
  readonly checkQuote = (given: About & Quote): Verdict & { widest: number } => {
    const quote = askedOfContract(given, ['bid', 'offer', 'session']);
    return checkQuote(this.productOnDate(quote), quote);
  };

  private productOnDate(about: About): ProductOnDate {
    return new ProductOnDate(this.rulebook, about);
  }

  /** A contract as of its last trading day, however long ago. `on` only decides a symbol's year. */
  private atExpiry(about: About): ProductOnDate {
    if (about.on !== undefined) this.rulebook.calendar.requireCovered(dayIn(about.on));
    const { product, contract = '' } = namedOn(this.rulebook, dayIn(about.on), about.product, {
      contract: about.contract,
    });
    const isNamed = /^\d{4}-\d\d(-\d\d)?$/.test(contract) && !Number.isNaN(dayOf(contract));
    if (!isNamed) return this.productOnDate(about);
    const { contracts } = this.rulebook.product(product);
    const begins = dayOf(isDate(contract) ? contract : `${contract}-01`);
    const day: Day =
      contracts.listedOn(begins).find(({ id }) => id === contract)?.lastTradingDay ?? begins;
    // Pass the symbol itself, to keep its right and strike. On that day it names the same month.
    return this.productOnDate({ product: about.product, contract, on: formatDay(day) });
  }

  private spansUnder({ scenario: source, weatherRules }: Weather, day: Day): SpansOf {
    const date = formatDay(day);
    const scenario = loadScenario(
      [source ?? { text: 'version: 1' }],
      { from: date, to: date, weatherRules },
      this.rulebook,
    );
    const log = source === undefined ? RECORD.log : new InputLog(scenario.inputs);
    return (product) => actualSpans(product, day, log, scenario);
  }
}
