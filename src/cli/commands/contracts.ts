import { formatDay } from '../../base/time.js';
import { dayAsked } from '../../files/dates-asked.js';
import { columns } from '../../format/columns.js';
import { namedOn } from '../../lookups/instruments.js';
import { hkatsSymbol } from '../../orders/symbols.js';
import type { LookupOptions } from '../lookup-options.js';
import { recordedLookups } from '../lookup-options.js';
import { rulebookFor } from '../options.js';
import { print, printJson } from '../output.js';

export async function run(id: string, options: LookupOptions & { on?: string }): Promise<void> {
  const rulebook = await rulebookFor(options);
  const day = dayAsked(options.on || undefined, Date.now());
  const product = rulebook.product(namedOn(rulebook, day, id).product);
  const contracts = recordedLookups(rulebook)
    .contracts(id, formatDay(day), options)
    .map((listed) => ({
      ...listed,
      symbol: hkatsSymbol({ product: product.id, contract: listed.contract }),
    }));
  if (options.json) return printJson(contracts);

  const rows = contracts.map(
    ({ contract, lastTradingDay, finalSettlementDay, symbol, provisional }) => [
      contract,
      lastTradingDay,
      finalSettlementDay ?? '-',
      symbol ?? '-',
      provisional ? 'provisional' : '',
    ],
  );
  const listing = product.contracts.listingOn(day);
  print(columns([['Contract', 'Last trading day', 'Final settlement', 'Symbol', ''], ...rows]));
  print(`\nLast trading day: ${product.expiryRule.summary} [${product.expiryRule.basis}]\n`);
  if (listing.basis === 'inferred') print(columns([[`${listing.source} [inferred]`]]));
  for (const { note } of contracts) if (note) print(`${note.text} [${note.basis}]\n`);
  if (contracts.some(({ provisional }) => provisional))
    print('A provisional date depends on holidays that are not known yet.\n');
}
