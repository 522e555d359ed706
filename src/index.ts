import type { WithNo } from './core/base/compiler-checks.js';
import { Lookups } from './core/lookups/lookups.js';
import { recordedHistory } from './core/lookups/recorded-history.js';
import type { Message } from './core/protocol/message.js';
import { Rulebook } from './core/rulebook/rulebook.js';
import type * as Library from './index.js';
import { amendedRulebook } from './toolkit/amendments/index.js';
import { auditOf } from './toolkit/audit/audit.js';
import type { AuditOptions } from './toolkit/audit/options.js';
import type { AuditResult } from './toolkit/audit/result.js';
import { replayBatches } from './toolkit/drill/replay.js';
import type { Source } from './toolkit/files/read-file.js';
import { loadScenario, type ScenarioOptions } from './toolkit/scenarios/load.js';

export type { Basis } from './core/base/basis.js';
export {
  BadInputError,
  NotListedError,
  OutsideCoverageError,
  UnknownProductError,
} from './core/base/errors.js';
export type {
  Action,
  PhaseName,
  Reason,
  Signal,
  State,
  WeatherRules,
} from './core/base/vocabulary.js';
export type { OnDate, ScheduleOptions, WeatherOptions, When } from './core/lookups/arguments.js';
export type { Bar } from './core/lookups/ranges.js';
export type {
  ListedContract,
  ProductInfo,
  ProductState,
  Schedule,
  ScheduledPhase,
  ScheduledSession,
  SpecialDay,
} from './core/lookups/results.js';
export type { SessionRow } from './core/lookups/session-rows.js';
export type { Answer, Order } from './core/orders/answers.js';
export type { InstrumentName } from './core/orders/instrument-names.js';
export type { Instrument } from './core/orders/symbols.js';
export type { Input } from './core/protocol/input.js';
export type { Doubt } from './core/rulebook/doubts.js';
export type { ContractTerms } from './core/rulebook/terms.js';
export type { Finding } from './toolkit/audit/findings.js';
export type { AuditOptions, AuditResult, Message, ScenarioOptions, Source };

export interface Exchange extends Pick<Lookups, keyof Lookups> {
  /**
   * The messages that a scenario publishes, in order and one at a time. It takes a bundled drill's
   * name, a file's path, `{ text }`, or a list of those.
   * @example for (const message of replay('wipha-2019', { products: ['HSI'] })) console.log(message.state);
   */
  readonly replay: (
    scenario: Source | readonly Source[],
    options?: ScenarioOptions,
  ) => Generator<Message>;
  /**
   * Judges a gateway's FIX logs, or tables of its decisions. Each is a file's path or `{ text }`.
   * @example audit('gateway.log', { scenario: 'wipha-2019' }).findings;
   */
  readonly audit: (logs: Source | readonly Source[], options?: AuditOptions) => AuditResult;
}

function exchangeOf(rulebook: Rulebook): Exchange {
  const replay: Exchange['replay'] = (sources, options = {}) => {
    // Loaded here, so that a bad scenario throws at the call and not at the first message.
    const scenario = loadScenario([sources].flat(), options, rulebook);
    return (function* () {
      for (const batch of replayBatches(scenario)) yield* batch.messages;
    })();
  };
  const audit: Exchange['audit'] = (logs, options) =>
    auditOf(rulebook, [logs].flat(), options ?? {});
  return { ...new Lookups(rulebook, recordedHistory), replay, audit };
}

/**
 * The library's functions over an amended rulebook. Each source is an amendments file, a list of
 * holidays, or the word `projected`.
 * @example const { isOpen } = withAmendments('holidays-2028.json', 'amendments.yaml');
 */
export const withAmendments = (...sources: Source[]): Exchange =>
  exchangeOf(amendedRulebook(sources));

export const {
  isOpen,
  stateAt,
  nextOpen,
  nextClose,
  previousOpen,
  previousClose,
  schedule,
  schedules,
  sessions,
  tradingDays,
  addTradingDays,
  bars,
  specialDays,
  contracts,
  frontMonth,
  products,
  checkOrder,
  parseSymbol,
  formatSymbol,
  replay,
  audit,
}: Exchange = exchangeOf(new Rulebook());

type UnexportedFunction = Exclude<keyof Exchange, keyof typeof Library>;
exchangeOf satisfies WithNo<UnexportedFunction>;
