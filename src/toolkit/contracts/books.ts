import { BadInputError, messageOf } from '../../core/base/errors.js';
import type { OnDate } from '../../core/lookups/arguments.js';
import type { Rulebook } from '../../core/rulebook/rulebook.js';
import { atPlace, refuse } from '../files/place.js';
import type { TextFile } from '../files/read-file.js';
import { BookFile, type BookRow } from './book-files/positions-file.js';
import { familyOf, judgementOf, type Limit, type PositionReport } from './limits.js';
import { read } from './parameters.js';
import { accountKey, type Held, held, type Position } from './positions.js';
import { ProductOnDate } from './product-on-date.js';
import { requireColumnsSettled } from './unread-columns.js';

/** What became of one row. */
interface Outcome {
  readonly line: number;
  readonly place: string;
  /** The row's product and account, as far as they could be read. */
  readonly about: { readonly product?: unknown; readonly account?: unknown };
  readonly result: Held | BadInputError;
}

function attempt(check: () => Held): Held | BadInputError {
  try {
    return check();
  } catch (error) {
    if (error instanceof BadInputError) return error;
    throw error;
  }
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

/** Judges books of positions on one date. A row that cannot be judged does not fail the others. */
export class Books {
  constructor(
    private readonly rulebook: Rulebook,
    private readonly on: OnDate | undefined,
  ) {}

  ofList(positions: readonly Position[]): PositionReport {
    const outcomes = Array.from(positions, (given, index): Outcome => {
      const name = `Position ${index + 1}`;
      // A misspelt key is a bug in the calling program, so it fails the whole call, not one row.
      const position = atPlace(
        () => name,
        () => read(given, POSITION, { account: ACCOUNT_WORDS }),
      );
      const result = attempt(() => held(this.rulebook, this.on, position));
      const place = typeof position.place === 'string' ? position.place : name;
      return { line: index + 1, place, about: position, result };
    });
    return this.reportOn(outcomes, []);
  }

  ofFile(file: TextFile): PositionReport {
    const book = new BookFile(file);
    const check = (cells: BookRow['cells']) =>
      attempt(() => held(this.rulebook, this.on, book.positionIn(cells)));
    const rows = book.positionRows.map((row) => ({
      ...row,
      about: row.cells,
      result: check(row.cells),
    }));
    requireColumnsSettled(rows, book.unreadHeadings, check);
    // With no header the columns are a guess, and an invalid cell suggests that the guess is wrong.
    const misfit = rows.find(
      ({ result }) => !book.hasHeader && result instanceof Error && result.name === 'BadInputError',
    );
    if (misfit) refuse(misfit.place, messageOf(misfit.result));
    const totals = book.doubtfulTotals.map((row) => ({
      ...row,
      about: row.cells,
      result: new BadInputError('It is called a total, but the rows above it do not add up to it.'),
    }));
    return this.reportOn(
      [...rows, ...totals].sort((a, b) => a.line - b.line),
      book.table.passedOver(),
    );
  }

  private reportOn(outcomes: readonly Outcome[], notes: readonly string[]): PositionReport {
    const judged = outcomes.flatMap(({ result }) => (result instanceof Error ? [] : result));
    const faults = outcomes.flatMap(({ result, ...row }) =>
      result instanceof Error ? { ...row, error: result } : [],
    );
    const [first] = faults;
    if (first && judged.length === 0) {
      first.error.message = `${first.place}: ${first.error.message}`;
      throw first.error;
    }
    const { limits, reportable, warnings } = judgementOf(judged);
    const lacking = new Set(faults.flatMap(({ about }) => this.limitsLacking(about)));
    const isIncomplete = ({ account, name }: Limit): boolean =>
      [name.split(' ')[0], ANY].some((family) => lacking.has(`${accountKey(account)} ${family}`));
    return {
      limits: limits.map((limit) => (isIncomplete(limit) ? { ...limit, incomplete: true } : limit)),
      reportable,
      notJudged: faults.map(({ line, error }) => ({ line, reason: error.message })),
      // The faults are repeated here for programs that show `warnings` and ignore `notJudged`.
      warnings: [
        ...notes,
        ...warnings,
        ...faults.map(({ place, error }) => `${place} was not judged: ${error.message}`),
      ],
    };
  }

  /** The account and the family whose position a row would have been part of. */
  private limitsLacking({ product, account }: Outcome['about']): string[] {
    const owner = accountKey(typeof account === 'object' ? '' : String(account ?? ''));
    if (typeof product !== 'string') return [`${owner} ${ANY}`];
    try {
      const productOnDate = new ProductOnDate(this.rulebook, {
        product: this.rulebook.publishedAs(product),
        on: this.on,
      });
      return [`${owner} ${familyOf({ productOnDate }).split(' ')[0]}`];
    } catch (error) {
      // The product is another exchange's, so it counts towards none of HKFE's limits.
      if (error instanceof BadInputError) return [];
      throw error;
    }
  }
}
