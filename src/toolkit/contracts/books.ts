import {
  BadInputError,
  messageOf,
  resultOrRefusal,
  UnknownProductError,
} from '../../core/base/errors.js';
import type { OnDate } from '../../core/lookups/arguments.js';
import { tidied } from '../../core/orders/contract-names.js';
import { spellingOf } from '../../core/orders/symbol-forms.js';
import type { Rulebook } from '../../core/rulebook/rulebook.js';
import { plural } from '../../core/text/phrases.js';
import { byCause } from '../files/causes.js';
import { isOurExchange, isShareCode, type OwnNames, settlingAdvice } from '../files/own-names.js';
import { atPlace, refuse } from '../files/place.js';
import type { TextFile } from '../files/read-file.js';
import { kindNamed } from '../files/security-kinds.js';
import { isFailedFormula } from '../files/workbook/workbook.js';
import { BookFile, type BookRow } from './book-files/positions-file.js';
import { Holdings } from './holdings.js';
import { familyOf, judgementOf, type Limit, type PositionReport } from './limits.js';
import { read } from './parameters.js';
import { accountKey, type Held, held, type Position } from './positions.js';
import { ProductOnDate } from './product-on-date.js';
import { UnreadColumns } from './unread-columns.js';

/** A row, as far as it could be read. */
interface Row {
  readonly line: number;
  readonly place: string;
  readonly about: {
    readonly product?: unknown;
    readonly account?: unknown;
    readonly security?: string;
  };
}

const ANY = '*';
const ACCOUNT_WORDS = 'accountid acct client clientid customer customerid';
const POSITION = [
  'product',
  'contract',
  'lots',
  'side',
  'delta',
  'right',
  'strike',
  'account',
  'place',
] as const;

const MOST_SYMBOLS_NAMED = 8;

/** A row whose account is missing, or cannot be read, may be of any. */
const ownerOf = (account: unknown): string =>
  account === undefined || typeof account === 'object' || isFailedFormula(String(account))
    ? ANY
    : accountKey(String(account));

/** Judges one book of positions on one date. A row that cannot be judged does not fail the others. */
export class Book {
  private readonly holdings = new Holdings();
  private readonly faults: { line: number; place: string; reason: string }[] = [];
  private firstError: BadInputError | undefined;
  /** The account and the family of each row that was not judged. */
  private readonly lacking = new Set<string>();
  private readonly elsewhere = { count: 0, symbols: new Set<string>() };
  private readonly products = new Map<string, ProductOnDate | BadInputError>();

  constructor(
    private readonly rulebook: Rulebook,
    private readonly on: OnDate | undefined,
    private readonly own: OwnNames,
  ) {}

  ofList(positions: readonly Position[]): PositionReport {
    for (const [index, given] of Array.from(positions).entries()) {
      const name = `Position ${index + 1}`;
      // A misspelt key is a bug in the calling program, so it fails the whole call, not one row.
      const position = atPlace(
        () => name,
        () => read(given, POSITION, { account: ACCOUNT_WORDS }),
      );
      const row = {
        line: index + 1,
        place: typeof position.place === 'string' ? position.place : name,
        about: position,
      };
      if (!this.passesOver(row))
        this.take(
          row,
          resultOrRefusal(() => this.held(position)),
        );
    }
    return this.report([]);
  }

  ofFile(file: TextFile): PositionReport {
    const book = new BookFile(file);
    const check = (cells: BookRow['cells']) =>
      resultOrRefusal(() => this.held(book.positionIn(cells)));
    const unread = new UnreadColumns(check, file.choices?.columns?.lots);
    for (const { doubt, ...written } of book.positionRows()) {
      const row = { line: written.line, place: written.place, about: written.cells };
      const isMarkedOurs = [...written.unread.values()].some(isOurExchange);
      if (this.passesOver(row, isMarkedOurs)) continue;
      const result = doubt ? new BadInputError(doubt) : check(written.cells);
      if (!doubt) unread.read({ ...written, result });
      // With no header the columns are a guess, and an invalid cell suggests that the guess is wrong.
      if (!doubt && !book.hasHeader && result instanceof Error && result.name === 'BadInputError')
        refuse(row.place, messageOf(result));
      this.take(row, result);
    }
    unread.requireNoneTellsApart();
    return this.report(book.table.passedOver());
  }

  private held(position: Position): Held {
    return held(this.productOnDate(position), position);
  }

  /** A book has many rows and few contracts, so each is looked up once. */
  private productOnDate({
    product: written,
    contract,
  }: Pick<Position, 'product' | 'contract'>): ProductOnDate {
    if (typeof written !== 'string') throw new BadInputError('"product" is missing.');
    if (contract !== undefined && typeof contract !== 'string')
      return this.lookUp(written, contract);
    const key = JSON.stringify([written, contract]);
    const found = this.products.get(key) ?? resultOrRefusal(() => this.lookUp(written, contract));
    this.products.set(key, found);
    if (found instanceof Error) throw found;
    return found;
  }

  private lookUp(written: string, contract: string | undefined): ProductOnDate {
    try {
      return new ProductOnDate(this.rulebook, {
        product: this.own.renamed(written),
        contract,
        on: this.on,
      });
    } catch (error) {
      if (error instanceof UnknownProductError) error.message += ` ${settlingAdvice(written)}`;
      throw error;
    }
  }

  /** A row is another market's only if something says so: its kind, a share's code, or the user. */
  private passesOver({ about: { product, security } }: Row, isMarkedOurs = false): boolean {
    if (typeof product !== 'string') return false;
    const { own, elsewhere } = this;
    const kind = kindNamed(security);
    const isShare =
      kind === 'other'
        ? !spellingOf(product)?.contract
        : !kind && /^\d|\d$/.test(product) && isShareCode(tidied(product));
    const isOurs = isMarkedOurs || own.renamed(product) !== product;
    if (!own.isSaidToBeElsewhere(product) && (!isShare || isOurs)) return false;
    elsewhere.count++;
    if (elsewhere.symbols.size < MOST_SYMBOLS_NAMED) elsewhere.symbols.add(product);
    return true;
  }

  private take({ line, place, about }: Row, result: Held | BadInputError): void {
    if (!(result instanceof Error)) {
      this.holdings.add(result);
      return;
    }
    this.firstError ??= result;
    this.faults.push({ line, place, reason: result.message });
    this.lacking.add(`${ownerOf(about.account)} ${this.familyLacking(about.product)}`);
  }

  /** The family whose position a row would have been part of. An unknown product may be of any. */
  private familyLacking(product: unknown): string {
    const { rulebook, own } = this;
    if (typeof product !== 'string') return ANY;
    // Its contract may be what was wrong with it, so the product is looked up without one.
    const productOnDate = resultOrRefusal(() =>
      this.productOnDate({ product: rulebook.publishedAs(own.renamed(product)) }),
    );
    return productOnDate instanceof Error
      ? ANY
      : (familyOf({ productOnDate }).split(' ')[0] ?? ANY);
  }

  private report(notes: readonly string[]): PositionReport {
    const { holdings, faults, firstError, lacking, elsewhere } = this;
    const passedOver = `${plural(elsewhere.count, 'row')} for other markets (${[...elsewhere.symbols].join(', ')})`;
    if (holdings.isEmpty && firstError) {
      firstError.message = `${faults[0]?.place}: ${firstError.message}`;
      throw firstError;
    }
    if (holdings.isEmpty && elsewhere.count > 0)
      throw new BadInputError(`No row could be judged. The book has only ${passedOver}.`);
    const { limits, reportable, warnings } = judgementOf(holdings);
    const isIncomplete = ({ account, name }: Limit): boolean =>
      [accountKey(account), ANY].some((owner) =>
        [name.split(' ')[0], ANY].some((family) => lacking.has(`${owner} ${family}`)),
      );
    return {
      limits: limits.map((limit) =>
        lacking.size > 0 && isIncomplete(limit) ? { ...limit, incomplete: true } : limit,
      ),
      reportable,
      notJudged: faults.map(({ line, reason }) => ({ line, reason })),
      // The faults are repeated here for programs that show `warnings` and ignore `notJudged`.
      warnings: [
        ...notes,
        ...(elsewhere.count > 0 ? [`Passed over: ${passedOver}.`] : []),
        ...warnings,
        ...byCause(faults).map(
          ([{ place, reason }, ...more]) =>
            `${place} was not judged${more.length > 0 ? `, nor ${more.length} more for a like cause` : ''}: ${reason}`,
        ),
      ],
    };
  }
}
