import { BadInputError } from '../../core/base/errors.js';
import { type Day, formatDay } from '../../core/base/time.js';
import { dayIn, type OnDate } from '../../core/lookups/arguments.js';
import { listedContract } from '../../core/lookups/instruments.js';
import { readSymbol } from '../../core/orders/symbols.js';
import type { Contract } from '../../core/rulebook/contracts.js';
import { termsOn } from '../../core/rulebook/data/terms/index.js';
import { listingsOn, namedOn } from '../../core/rulebook/naming.js';
import type { Product, Rulebook } from '../../core/rulebook/rulebook.js';
import type { FigureName, Figures, Terms } from '../../core/rulebook/terms.js';
import { FIGURE_WORDS } from '../../core/text/figures.js';
import { type Amount, positive } from './decimal.js';

/** No source gives this rule or figure for the product, and an answer would be a guess. */
export class NoRuleError extends BadInputError {
  override name = 'NoRuleError';
}

/** A product, by its id or a symbol, on a date. */
export interface About {
  readonly product: string;
  readonly contract?: string | undefined;
  /** Today in Hong Kong by default. */
  readonly on?: OnDate | undefined;
}

export interface Series {
  readonly right?: 'call' | 'put' | undefined;
  readonly strike?: Amount | undefined;
}

/** The product, date and perhaps contract that a question is about, looked up in the rulebook. */
export class ProductOnDate {
  readonly day: Day;
  readonly product: Product;
  readonly id: string;
  readonly terms: Terms;
  /** The contract that was named, whether or not it is listed. */
  readonly named: string | undefined;

  constructor(
    readonly rulebook: Rulebook,
    private readonly about: About,
  ) {
    if (typeof about?.product !== 'string') throw new BadInputError('"product" is missing.');
    this.day = dayIn(about.on);
    rulebook.calendar.requireCovered(this.day);
    const { product, contract, farContract } = namedOn(rulebook, this.day, about.product, {
      contract: about.contract,
    });
    if (farContract)
      throw new BadInputError(
        `${about.product} is a calendar spread. Give each of its legs by itself.`,
      );
    this.product = rulebook.listedProduct(product, this.day);
    this.id = product;
    this.named = contract;
    this.terms = termsOn(this.product.facts, this.day);
  }

  /** @throws NotListedError */
  get contract(): Contract {
    if (this.named === undefined) throw new BadInputError(`Name a contract of ${this.id}.`);
    return listedContract(this.product, this.named, this.day);
  }

  /** The contract's index among those listed. The spot month's is 0. */
  get listingIndex(): number {
    return this.product.contracts.idsOn(this.day).indexOf(this.contract.id);
  }

  /** An option's right and strike, from its symbol or from the arguments. The two must agree. */
  seriesIn({ right, strike }: Series): Series {
    if (right !== undefined && right !== 'call' && right !== 'put')
      throw new BadInputError('The right must be call or put.');
    const { product } = this.about;
    const symbol = readSymbol(product, listingsOn(this.rulebook, this.day));
    if (!symbol?.right) return { right, strike };
    if (
      (right ?? symbol.right) === symbol.right &&
      positive(strike ?? symbol.strike, 'strike').eq(symbol.strike ?? 0)
    )
      return symbol;
    throw new BadInputError(
      `${product} is the ${symbol.strike} ${symbol.right}, and another right or strike is given beside it.`,
    );
  }

  /** @throws NoRuleError */
  figure<Name extends FigureName>(name: Name): Figures[Name] {
    const figure = this.terms[name];
    if (figure) return figure.value as Figures[Name];
    throw new NoRuleError(
      `No source gives the ${FIGURE_WORDS[name]} of ${this.id} on ${formatDay(this.day)}. If you have one, add it to an amendments file, under "terms".`,
    );
  }

  /** The entry of a table that names this product. @throws NoRuleError */
  ruleIn<Rule extends { readonly products: string }>(rules: readonly Rule[], what: string): Rule {
    const rule = rules.find(({ products }) => products.split(' ').includes(this.id));
    if (rule) return rule;
    throw new NoRuleError(`The texts give no ${what} for ${this.id}.`);
  }
}

export interface Verdict {
  readonly ok: boolean;
  readonly reason: string;
}
