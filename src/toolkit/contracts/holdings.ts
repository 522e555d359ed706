import { Decimal } from './decimal.js';
import { accountKey, type Held } from './positions.js';

/** What all positions share that no limit or report tells apart, whoever holds them. */
type Kind = Pick<Held, 'productOnDate' | 'series'> & { readonly byAccount: Map<Account, Sums> };

/** The figures are kept as text, which takes a tenth of the memory of a `Decimal`. */
interface Sums {
  readonly kind: Kind;
  lots: string;
  weighed: string;
}

interface Account {
  /** As it was first written. */
  readonly name: string | undefined;
  readonly held: Sums[];
}

/** A book's positions, added together as they come. */
export class Holdings {
  private readonly kinds = new Map<string, Kind>();
  private readonly accounts = new Map<string, Account>();

  get isEmpty(): boolean {
    return this.accounts.size === 0;
  }

  get accountKeys(): Iterable<string> {
    return this.accounts.keys();
  }

  add({ account: name, productOnDate, series, lots, weighed }: Held): void {
    const key = `${productOnDate.id} ${productOnDate.named} ${series.right} ${series.strike} ${series.delta} ${lots.gt(0)}`;
    const kind = this.kinds.get(key) ?? { productOnDate, series, byAccount: new Map() };
    this.kinds.set(key, kind);
    const account = this.accounts.get(accountKey(name));
    const sums = account && kind.byAccount.get(account);
    if (sums) {
      sums.lots = lots.plus(sums.lots).toFixed();
      sums.weighed = weighed.plus(sums.weighed).toFixed();
      return;
    }
    const first = { kind, lots: lots.toFixed(), weighed: weighed.toFixed() };
    const owner = account ?? { name, held: [first] };
    if (account) account.held.push(first);
    else this.accounts.set(accountKey(name), owner);
    kind.byAccount.set(owner, first);
  }

  /** Each account's positions, in the order of their first rows. */
  *byAccount(): Generator<Held[]> {
    for (const { name: account, held } of this.accounts.values())
      yield held.map(({ kind: { productOnDate, series }, lots, weighed }) => ({
        productOnDate,
        series,
        account,
        lots: new Decimal(lots),
        weighed: new Decimal(weighed),
      }));
  }
}
