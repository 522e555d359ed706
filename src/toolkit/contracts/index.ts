import { Rulebook } from '../../core/rulebook/rulebook.js';
import { amendedRulebook } from '../amendments/index.js';
import type { Source } from '../files/read-file.js';
import { ContractRules } from './contract-rules.js';

export {
  BadInputError,
  NotListedError,
  OutsideCoverageError,
  UnknownProductError,
} from '../../core/base/errors.js';
export type { Figure, Figures, PositionLimit, Terms } from '../../core/rulebook/terms.js';
export type { Weather } from './contract-rules.js';
export type { Amount } from './decimal.js';
export type { Exercise, Holding, MinisHeld } from './exercise.js';
export type { Fees, Quote, Trade } from './fees.js';
export type { Limit, NotJudged, PositionReport, Reportable } from './limits.js';
export type { FlexibleRequest, Money } from './orders.js';
export type { Position } from './positions.js';
export { type About, NoRuleError, type Verdict } from './product-on-date.js';
export type { Sample } from './samples.js';
export type { Sampling } from './sampling.js';
export type { Pricing, Settlement } from './settlement.js';
export type { Strikes } from './strikes.js';
export type { ContractRules, Source };

/**
 * The same functions over an amended rulebook.
 * @example const { terms } = withAmendments('amendments.yaml');
 */
export const withAmendments = (...sources: Source[]): ContractRules =>
  new ContractRules(amendedRulebook(sources));

export const {
  terms,
  checkTick,
  contractValue,
  checkBlock,
  checkFlexible,
  strikes,
  isOnGrid,
  sampling,
  settle,
  exercise,
  netMinis,
  checkPositions,
  fees,
  discountedLots,
  checkQuote,
}: ContractRules = new ContractRules(new Rulebook());
