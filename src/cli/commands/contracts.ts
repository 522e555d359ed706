import { formatDay } from '../../core/base/time.js';
import { symbolsOfContract } from '../../core/orders/symbols.js';
import { namedOn, narrowestIn } from '../../core/rulebook/naming.js';
import { namesOf } from '../../core/rulebook/rulebook.js';
import { columns } from '../../core/text/columns.js';
import { dayAsked } from '../../core/text/dates-asked.js';
import type { LookupOptions } from '../lookup-options.js';
import { recordedLookups } from '../lookup-options.js';
import { rulebookFor } from '../options.js';
import { print, printJson } from '../output.js';

export async function run(id: string, options: LookupOptions & { on?: string }): Promise<void> {
  const rulebook = await rulebookFor(options);
  const day = dayAsked(options.on || undefined, Date.now());
  const product = narrowestIn(rulebook, namedOn(rulebook, day, id));
  const contracts = recordedLookups(rulebook)
    .contracts(id, formatDay(day), options)
    .map((listed) => ({
      ...listed,
      ...symbolsOfContract({ ...namesOf(product), contract: listed.contract }),
    }));
  if (options.json) return printJson(contracts);

  const rows = contracts.map(
    ({
      contract,
      lastTradingDay,
      finalSettlementDay,
      symbol,
      callSymbol,
      putSymbol,
      provisional,
    }) => [
      contract,
      lastTradingDay,
      finalSettlementDay ?? '-',
      symbol ?? (callSymbol ? `${callSymbol} ${putSymbol}` : '-'),
      provisional ? 'provisional' : '',
    ],
  );
  const listing = product.contracts.listingOn(day);
  print(columns([['Contract', 'Last trading day', 'Final settlement', 'Symbol', ''], ...rows]));
  print(`\nLast trading day: ${product.expiryRule.summary} [${product.expiryRule.basis}]\n`);
  if (listing.basis === 'inferred') print(columns([[`${listing.source} [inferred]`]]));
  for (const { note } of contracts) if (note) print(`${note.text} [${note.basis}]\n`);
  if (contracts.some(({ provisional }) => provisional))
    print('A provisional date depends on holidays that are projected, and not yet announced.\n');
}
