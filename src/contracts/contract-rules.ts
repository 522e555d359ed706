import { type Day, dayOf, formatDay } from '../base/time.js';
import type { WeatherRules } from '../base/vocabulary.js';
import { actualSpans } from '../engine/actual-day.js';
import { InputLog } from '../engine/inputs/log.js';
import { refuse } from '../files/place.js';
import { type Source, textOf } from '../files/read-file.js';
import { namedOn } from '../lookups/instruments.js';
import { RECORD } from '../lookups/recorded-history.js';
import type { Rulebook } from '../rulebook/rulebook.js';
import type { Terms } from '../rulebook/terms.js';
import { loadScenario } from '../scenarios/load.js';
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
import { readPositions } from './files/positions-file.js';
import { readSamples } from './files/samples-file.js';
import { type PositionReport, reportOn } from './limits.js';
import {
  checkBlock,
  checkFlexible,
  checkTick,
  contractValue,
  type FlexibleRequest,
  type Money,
} from './orders.js';
import { booksOf, type Position } from './positions.js';
import { type About, dayOn, ProductOnDate, type Verdict } from './product-on-date.js';
import { type Sampling, type SpansOf, samplingOf } from './sampling.js';
import { clockIn, type Pricing, type Sample, type Settlement, settlementOf } from './settlement.js';
import { isOnGrid, type Strikes, strikesOf } from './strikes.js';

/** What befell the expiry day. By default, the recorded storms under that date's rules. */
export interface Weather {
  /** A drill's name or file, such as an exported incident. */
  readonly scenario?: Source | undefined;
  readonly weatherRules?: WeatherRules | undefined;
}

/** The rules over one rulebook. Each is a property, so that it can be passed around alone. */
export class ContractRules {
  constructor(private readonly rulebook: Rulebook) {}

  /** Each figure that is known on the date, with its basis and when it was last known to hold. */
  readonly terms = (about: About): Terms => structuredClone(this.productOnDate(about).terms);

  /** @example checkTick({ product: 'MMA', price: '1500.25' }).ok; // true */
  readonly checkTick = (order: About & { price: Amount }): Verdict =>
    checkTick(this.productOnDate(order), order.price);

  readonly contractValue = (order: About & { price: Amount; lots?: Amount }): Money =>
    contractValue(this.productOnDate(order), order.price, order.lots);

  readonly checkBlock = (order: About & { lots: Amount; authorised?: boolean }): Verdict =>
    checkBlock(this.productOnDate(order), order.lots, order.authorised);

  readonly checkFlexible = (request: About & FlexibleRequest): Verdict & { certain: boolean } =>
    checkFlexible(this.productOnDate(request), request);

  /** @example strikes({ product: 'HSI-OPT', contract: '2027-03', reference: 17681 }).atTheMoney; // 17700 */
  readonly strikes = (about: About & { reference: Amount }): Strikes =>
    strikesOf(this.productOnDate(about), about.reference);

  /** Whether a new strike could be this one. An older one may be off today's grid, and still trade. */
  readonly isOnGrid = (about: About & { strike?: Amount }): boolean =>
    isOnGrid(this.productOnDate(about), about.strike);

  /** The times that a settlement price is taken from. */
  readonly sampling = (about: About & Weather & Pick<Pricing, 'ends'>): Sampling => {
    const productOnDate = this.atExpiry(about);
    return samplingOf(
      productOnDate,
      this.spansUnder(about, productOnDate.day),
      clockIn(about.ends),
    );
  };

  /** Takes the samples, a file's path, or `{ text }`. */
  readonly settle = (
    about: About & Weather & Pricing & { samples: readonly Sample[] | Source },
  ): Settlement => {
    const productOnDate = this.atExpiry(about);
    const { method, places } = productOnDate.ruleIn(SETTLEMENT_RULES, 'settlement price');
    const spansOf = this.spansUnder(about, productOnDate.day);
    if (Array.isArray(about.samples))
      return settlementOf(productOnDate, about.samples, about, spansOf);
    const file = textOf(about.samples as Source);
    const { samples, notes } = readSamples(file, {
      isLarge: places === 0,
      isOfFuture: method === 'periods',
    });
    const settlement = settlementOf(productOnDate, samples, about, spansOf, file.name);
    return { ...settlement, notes: [...settlement.notes, ...notes] };
  };

  /** `price` is the settlement price. */
  readonly exercise = (holding: About & Holding & { price: Amount }): Exercise =>
    exerciseOf(
      holding?.contract === undefined ? this.productOnDate(holding) : this.atExpiry(holding),
      holding,
      holding.price,
    );

  readonly netMinis = (held: About & MinisHeld): { full: number; minis: number } =>
    nettedMinis(this.productOnDate(held), held);

  /** Takes the positions, a file's path, or `{ text }`. */
  readonly checkPositions = (
    positions: readonly Position[] | Source,
    { on }: Pick<About, 'on'> = {},
  ): PositionReport => {
    this.rulebook.calendar.requireCovered(dayOn(on));
    const read = Array.isArray(positions)
      ? { positions, notes: [] }
      : readPositions(textOf(positions as Source));
    const report = reportOn(booksOf(this.rulebook, read.positions, on));
    return { ...report, warnings: [...read.notes, ...report.warnings] };
  };

  readonly fees = (trade: About & Trade): Fees => feesOf(this.productOnDate(trade), trade);

  /** The lots of `other` that pay the reduced fee, after `lots` were traded as a maker in a month. */
  readonly discountedLots = (made: About & { lots: Amount; other: string }): number =>
    discountedLots(
      this.productOnDate(made),
      made.lots,
      this.productOnDate({
        product: made.other ?? refuse('"other"', 'It is missing.'),
        on: made.on,
      }),
    );

  /** Whether a regular market maker's quote is narrow enough. */
  readonly checkQuote = (quote: About & Quote): Verdict & { widest: number } =>
    checkQuote(this.productOnDate(quote), quote);

  private productOnDate(about: About): ProductOnDate {
    return new ProductOnDate(this.rulebook, about);
  }

  /** A contract on its last trading day, however long ago that was. `on` only places a symbol's year. */
  private atExpiry(about: About): ProductOnDate {
    const { product, contract = '' } = namedOn(
      this.rulebook,
      dayOn(about?.on),
      about?.product,
      about?.contract,
    );
    const isNamed = /^\d{4}-\d\d(-\d\d)?$/.test(contract) && !Number.isNaN(dayOf(contract));
    if (!isNamed) return this.productOnDate(about);
    const { contracts } = this.rulebook.product(product);
    const begins = dayOf(contract.length > 7 ? contract : `${contract}-01`);
    const day: Day =
      contracts.listedOn(begins).find(({ id }) => id === contract)?.lastTradingDay ?? begins;
    // A symbol is passed on for its right and strike, and names the same month in its own year.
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
