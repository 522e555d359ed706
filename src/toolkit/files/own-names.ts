import { z } from 'zod';
import { BadInputError } from '../../core/base/errors.js';
import { quote } from '../../core/base/printable.js';
import { tidied } from '../../core/orders/contract-names.js';
import { spellingIn } from '../../core/orders/symbols.js';
import type { Rulebook } from '../../core/rulebook/rulebook.js';
import { checked } from '../../core/text/schema-issue.js';
import { refuse } from './place.js';
import { shellWord } from './table/column-choices.js';

/** What the user has said of symbols that no list of vendors has. */
export interface SymbolChoices {
  /** Our symbol for each of theirs, as `{ BIGHANG: 'HSI' }`. One `*` on each side carries text over. */
  readonly symbols?: Readonly<Record<string, string>> | undefined;
  /** Symbols of other markets, in which `*` is any text and `?` any one character. */
  readonly otherMarkets?: readonly string[] | undefined;
}

export const SYMBOL_KEYS = { symbols: '', otherMarkets: 'othermarket' };

const choicesSchema = z.object({
  symbols: z.record(z.string().min(1), z.string().min(1)).optional(),
  otherMarkets: z.array(z.string().min(1)).optional(),
});

const LONGEST_SYMBOL = 100;

/** A share's number, as the exchanges of Hong Kong and the mainland and their vendors write it. */
export const isShareCode = (name: string): boolean =>
  /^(?:(?:HK\.|HKEX:|SEHK:)?\d{1,5}(?:[.:]HK| HK(?: EQUITY)?)?|(?:S[HZ]\.\d{6}|\d{6}\.S[HSZ]))$/.test(
    name,
  );

export const isOurExchange = (name: string): boolean => /^(XHKF|HKFE|HKF|HF)$/i.test(name);

/** The sentence that tells the user how to settle a symbol. */
export const settlingAdvice = (symbol: string): string =>
  `If it is HKFE's, give --symbol ${shellWord(`${symbol}=OURS`)}. If not, give --other-market ${shellWord(symbol)}.`;

const patternOf = (text: string): RegExp =>
  new RegExp(
    `^${tidied(text)
      .replace(/[$()+./[\\\]^{|}]/g, '\\$&')
      .replaceAll('?', '.')
      .replace(/\*+/g, '(.*)')}$`,
  );

const starsIn = (text: string): number => text.split('*').length - 1;

export class OwnNames {
  private readonly exact = new Map<string, string>();
  private readonly renamings: { pattern: RegExp; ours: string }[] = [];
  private readonly exactOthers: ReadonlySet<string>;
  private readonly otherPatterns: readonly RegExp[];

  constructor(
    choices: SymbolChoices,
    private readonly rulebook: Rulebook,
  ) {
    checked(choicesSchema, choices, (_, cause) => refuse('The options', cause));
    const { symbols = {}, otherMarkets = [] } = choices;
    for (const [theirs, ours] of Object.entries(symbols)) {
      if (starsIn(ours) > Math.min(starsIn(theirs), 1))
        throw new BadInputError(
          `${quote(ours)} may have one * at most, and only if ${quote(theirs)} has one.`,
        );
      if (!ours.includes('*') && !this.isOurs(ours))
        throw new BadInputError(
          `${quote(theirs)} is given as ${quote(ours)}, which is not a product such as HSI or a symbol such as HSIZ6.`,
        );
      if (theirs.includes('*')) this.renamings.push({ pattern: patternOf(theirs), ours });
      else this.exact.set(tidied(theirs), ours);
    }
    this.exactOthers = new Set(otherMarkets.map(tidied));
    this.otherPatterns = otherMarkets.map(patternOf);
  }

  /** Whether a name is one of HKFE's products or classes, or is a symbol with the root of one. */
  isOurs(name: string): boolean {
    const { rulebook } = this;
    const root = spellingIn(name, rulebook)?.root ?? '';
    return rulebook.isProduct(root) || rulebook.isClass(root);
  }

  /** A pattern never takes a symbol that is read as it stands, so that a wide one hides nothing. */
  renamed(written: string): string {
    const name = tidied(written);
    const exact = this.exact.get(name);
    if (exact !== undefined) return exact;
    for (const { pattern, ours } of this.mayFitPattern(name) ? this.renamings : []) {
      const match = pattern.exec(name);
      if (match) return ours.replace('*', () => match[1] ?? '');
    }
    return written;
  }

  isSaidToBeElsewhere(written: string): boolean {
    if (this.otherPatterns.length === 0) return false;
    const name = tidied(written);
    return (
      this.exactOthers.has(name) ||
      (this.otherPatterns.some((pattern) => name.length <= LONGEST_SYMBOL && pattern.test(name)) &&
        !this.isOurs(this.renamed(name)))
    );
  }

  private mayFitPattern(name: string): boolean {
    return this.renamings.length > 0 && name.length <= LONGEST_SYMBOL && !this.isOurs(name);
  }
}
