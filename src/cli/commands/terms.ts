import { columns, wrap } from '../../core/text/columns.js';
import { describeFigure, FIGURE_WORDS } from '../../core/text/figures.js';
import { NoRuleError } from '../../toolkit/contracts/product-on-date.js';
import { type ContractOptions, rulesFor } from '../contract-options.js';
import { print, printJson } from '../output.js';

export async function run(product: string, options: ContractOptions): Promise<void> {
  const terms = (await rulesFor(options)).terms({ product, on: options.on });
  if (Object.keys(terms).length === 0)
    throw new NoRuleError(
      `No source gives the terms of ${product}. If you have one, add them to an amendments file, under "terms".`,
    );
  if (options.json) return printJson(terms);

  const known = Object.entries(FIGURE_WORDS).flatMap(([name, words]) => {
    const figure = terms[name as keyof typeof FIGURE_WORDS];
    if (!figure) return [];
    const source = [figure.source, figure.doubt].filter(Boolean).join('. ');
    return [
      [
        words,
        wrap(describeFigure(figure.value).split(' '), 34),
        figure.basis,
        figure.asOf ?? 'undated',
        wrap(source.split(' '), 44),
      ],
    ];
  });
  print(columns([['Term', 'Figure', 'Basis', 'Last known', 'Source'], ...known]));
  print(
    '\nWhat no source gives is left out. Any figure may have changed since it was last known.\n',
  );
}
