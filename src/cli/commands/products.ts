import { formatDay } from '../../core/base/time.js';
import { productInfo } from '../../core/lookups/product-info.js';
import { columns, wrap } from '../../core/text/columns.js';
import { dayAsked } from '../../core/text/dates-asked.js';
import { type LookupOptions, recordedLookups } from '../lookup-options.js';
import { rulebookFor } from '../options.js';
import { print, printJson } from '../output.js';

export async function run(
  ids: string[],
  options: LookupOptions & { on?: string; all?: true },
): Promise<void> {
  const rulebook = await rulebookFor(options);
  const day = dayAsked(options.on, Date.now());
  const products =
    ids.length > 0
      ? ids
          .map((id) => rulebook.productOrClass(id))
          .map((one) => productInfo(options.all ? one : rulebook.requireListed(one, day), day))
      : recordedLookups(rulebook).products(options.all ? 'all' : formatDay(day));
  if (options.json) return printJson(products);

  const rows = products.map(({ id, name, family, hours, goneBy }) => [
    id,
    name,
    family,
    hours.day.join(' '),
    hours.afterHours ?? '-',
    options.all && goneBy ? `gone by ${goneBy}` : '',
  ]);
  print(columns([['Id', 'Name', 'Family', 'Day', 'After-hours', ''], ...rows]));
  for (const { id, classes } of ids.length > 0 ? products : [])
    if (classes) print(`\nThe classes of ${id}:\n${wrap(classes, 80).join('\n')}\n`);
}
