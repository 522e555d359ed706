import { BadInputError } from '../../core/base/errors.js';
import { quote } from '../../core/base/printable.js';
import { type Instant, yearOf } from '../../core/base/time.js';
import { contractNamed, isDate, tidied } from '../../core/orders/contract-names.js';
import { hasStrike, hintsAtAnOption } from '../../core/orders/instrument-facts.js';
import { SHARE_OF_CLASS, STOCK_FUTURES } from '../../core/orders/stock-classes.js';
import type { Spelling } from '../../core/orders/symbol-forms.js';
import { isOption, type Named, spellingIn, weeklyBeside } from '../../core/orders/symbols.js';
import { dayForSymbols, namedAt } from '../../core/rulebook/naming.js';
import type { Rulebook } from '../../core/rulebook/rulebook.js';
import { isOurExchange, isShareCode, type OwnNames, settlingAdvice } from '../files/own-names.js';
import type { LoggedInstrument } from './logs/log-entry.js';

/** What a logged instrument turns out to be. It is another market's only if something says so. */
export type Placing =
  | { readonly kind: 'ours'; readonly named: Named; readonly isRolling: boolean }
  | { readonly kind: 'elsewhere' }
  | {
      readonly kind: 'unplaced';
      readonly reason: string;
      /** Set if the user can settle it by saying what this symbol means. */
      readonly unknownSymbol?: string;
      /** Every product that it could be, if that much is known. */
      readonly candidates: readonly Named[];
    };

/** Brokers give these for all of HKEX, so they do not outweigh one of our own symbols. */
const STOCK_EXCHANGE = /^(XHKG|SEHK)$/i;
/** Any other name, such as a broker's route, does not rule out HKFE. */
const OTHER_EXCHANGE =
  /^(X(?!HK[FG]|OFF|XXX)[A-Z]{3}|SGX|CME|GLOBEX|CBOT|NYMEX|COMEX|EUREX|NYSE|NASDAQ)$/i;

const ELSEWHERE: Placing = { kind: 'elsewhere' };

const namesContract = (spelling: Spelling | undefined): boolean =>
  Boolean(spelling?.contract ?? spelling?.rolling);

export const shownName = ({ symbol, id }: LoggedInstrument): string => symbol ?? id ?? '';

/** Places one instrument at one time. */
class Placer {
  private readonly written: string[];
  private readonly names: string[];
  /** The name that is HKFE's. One with a contract in it comes first. */
  private readonly ours: string | undefined;
  private readonly spelling: Spelling | undefined;
  private readonly isOfOption: boolean;

  constructor(
    private readonly logged: LoggedInstrument,
    private readonly at: Instant,
    private readonly rulebook: Rulebook,
    private readonly own: OwnNames,
  ) {
    const { symbol, id, kind, right, strike } = logged;
    this.written = [...new Set([symbol, id])].filter((name) => name !== undefined);
    this.isOfOption = kind === 'option' || right !== undefined || hasStrike(strike) === true;
    this.names = this.written.map((name) => this.asClass(own.renamed(name)));
    const ours = this.names.filter((name) => own.isOurs(name));
    this.ours = ours.find((name) => namesContract(spellingIn(name, rulebook))) ?? ours[0];
    this.spelling = this.ours === undefined ? undefined : spellingIn(this.ours, rulebook);
  }

  place(): Placing {
    const { ours, spelling, logged } = this;
    if (this.isElsewhere()) return ELSEWHERE;
    const name = shownName(logged);
    if (name === '') return { kind: 'unplaced', reason: 'It has no symbol.', candidates: [] };
    // A class's code with no month may as well mean the share.
    if (!ours || !spelling || (this.isOfClass && !this.isOfFuture && !this.isMarkedOurs)) {
      const unsaid = this.isMarkedOurs ? 'product' : 'market';
      const reason = `Nothing says which ${unsaid} ${quote(name)} is of. ${settlingAdvice(name)}`;
      return { kind: 'unplaced', reason, unknownSymbol: name, candidates: [] };
    }
    try {
      const isRolling = spelling.rolling !== undefined;
      return { kind: 'ours', named: this.named(ours, spelling), isRolling };
    } catch (error) {
      if (!(error instanceof BadInputError)) throw error;
      return { kind: 'unplaced', reason: error.message, candidates: this.candidates() };
    }
  }

  private get isMarkedOurs(): boolean {
    const isRenamed = this.written.some((name) => this.own.renamed(name) !== name);
    return isRenamed || isOurExchange(this.logged.exchange ?? '');
  }

  private get isOfClass(): boolean {
    return this.spelling !== undefined && !this.rulebook.isProduct(this.spelling.root);
  }

  private get isOfFuture(): boolean {
    const { kind, contract, date } = this.logged;
    const hasMonth = Boolean(contract ?? date) || namesContract(this.spelling);
    return kind === 'future' || (hasMonth && !this.isOfOption && !this.spelling?.right);
  }

  /** Some brokers name a stock future by its share's number. */
  private asClass(name: string): string {
    const share =
      this.logged.kind === 'future' && isShareCode(tidied(name)) && /[1-9]\d*/.exec(name)?.[0];
    const isOwnNumber = name === this.logged.symbol;
    return (isOwnNumber && [...SHARE_OF_CLASS].find(([, number]) => number === share)?.[0]) || name;
  }

  private isElsewhere(): boolean {
    const { logged, own, spelling, isOfClass, isOfFuture } = this;
    const { symbol = '', id = '', kind, exchange = '' } = logged;
    const notSaid = this.written.filter((name) => !own.isSaidToBeElsewhere(name));
    const isSaid = notSaid.length < this.written.length;
    if (isSaid && !notSaid.some((name) => own.isOurs(own.renamed(name)))) return true;
    if (this.isMarkedOurs) return false;
    if (OTHER_EXCHANGE.test(exchange)) return true;
    // Stock options share the classes' codes, and are the Stock Exchange's.
    if (isOfClass && (this.isOfOption || spelling?.right)) return true;
    if (namesContract(spelling)) return false;
    if (kind === 'other') return true;
    if (isOfFuture || (spelling && !isOfClass)) return false;
    // A bare number in place of a symbol may be any instrument's id.
    return (
      STOCK_EXCHANGE.test(exchange) || isShareCode(tidied(symbol || (/\D/.test(id) ? id : '')))
    );
  }

  /** The other of two names, if it is HKFE's too. One that cannot be read must have nothing to add. */
  private secondName(symbol: string, spelling: Spelling): string | undefined {
    const other = this.names.find((name) => name !== symbol);
    if (other === undefined || this.own.isOurs(other)) return other;
    const hasMonth = Boolean(this.logged.contract ?? this.logged.date) || namesContract(spelling);
    if (hasMonth && (this.isOfOption || spelling.right || !hintsAtAnOption(other)))
      return undefined;
    throw new BadInputError(
      `${quote(other)} may name one series of ${spelling.root}. If so, say which with --symbol.`,
    );
  }

  private named(symbol: string, spelling: Spelling): Named {
    const { contract, date, right, strike, kind } = this.logged;
    // Beside a future's own symbol, a put with no strike is a zero that an engine has filled in.
    const isBlankRight = namesContract(spelling) && !spelling.right && !kind && !hasStrike(strike);
    const fields = {
      symbol,
      securityId: this.secondName(symbol, spelling),
      securityType: kind === 'other' ? undefined : kind,
      right: isBlankRight ? undefined : right,
      strike,
    };
    const namedBy = (month: string | undefined) =>
      namedAt(this.rulebook, this.at, { ...fields, contract: month });
    const isMonthOfFuture =
      (contract !== undefined || namesContract(spelling)) &&
      this.isOfFuture &&
      !isOption(spelling.root);
    return date && isMonthOfFuture
      ? this.agreeingWith(date, namedBy(contract))
      : namedBy(date ?? contract);
  }

  /** A future's date may be that of its settlement, so it matters only if it ends another month. */
  private agreeingWith(date: string, named: Named): Named {
    const day = contractNamed(date, yearOf(dayForSymbols(this.at))) ?? '';
    const ending = isDate(day) ? this.rulebook.monthEndingOn(named.product, day) : undefined;
    if (!ending || ending === named.contract) return named;
    throw new BadInputError(`Both ${named.contract} and ${ending} are named. Give one.`);
  }

  private candidates(): Named[] {
    const { rulebook } = this;
    const roots = this.names.flatMap(
      (name) => (this.own.isOurs(name) && spellingIn(name, rulebook)?.root) || [],
    );
    return [...new Set(roots)].flatMap((root): Named[] =>
      rulebook.isProduct(root)
        ? [root, `${root}-OPT`, weeklyBeside(root)]
            .filter((id) => rulebook.isProduct(id))
            .map((product) => ({ product }))
        : [{ product: STOCK_FUTURES, class: root }],
    );
  }
}

export const placeInstrument = (
  logged: LoggedInstrument,
  at: Instant,
  rulebook: Rulebook,
  own: OwnNames,
): Placing => new Placer(logged, at, rulebook, own).place();
