import { STOCK_FUTURES } from '../../src/core/orders/stock-classes.js';
import { hkatsSymbol, isOption, isWeeklyOption } from '../../src/core/orders/symbols.js';
import { Rulebook } from '../../src/core/rulebook/rulebook.js';

const GENERATED_BY = 'Generated from the rulebook by "npm run docs".';

/** For each kind of symbol, the product that each root names. */
function rootsByKind() {
  const rulebook = new Rulebook();
  const rootOf = (product) =>
    hkatsSymbol({ product, contract: isWeeklyOption(product) ? '2026-12-24' : '2026-12' })?.slice(
      0,
      3,
    );
  const rootsWhere = (fits) =>
    rulebook.ids.filter((id) => fits(id) && rootOf(id)).map((id) => [rootOf(id), id]);
  const classes = [...rulebook.product(STOCK_FUTURES).classes.keys()];
  return {
    FUTURES: [
      ...rootsWhere((id) => !isOption(id)),
      ...classes.map((code) => [code, STOCK_FUTURES]),
    ],
    OPTIONS: rootsWhere((id) => isOption(id) && !isWeeklyOption(id)),
    WEEKLY_OPTIONS: rootsWhere(isWeeklyOption),
  };
}

const tables = (table) =>
  Object.entries(rootsByKind())
    .map(([kind, roots]) => table(kind, roots.toSorted()))
    .join('\n');

export const pythonRoots = () => `"""The product that each HKATS root names. ${GENERATED_BY}"""

${tables((kind, roots) => `${kind} = {\n${roots.map(([root, id]) => `    "${root}": "${id}",\n`).join('')}}\n`)}`;

export const javaRoots = () => `package hkfe.sessions;

/** The product that each HKATS root names. ${GENERATED_BY} */
final class Roots {
${tables(
  (kind, roots) =>
    `  static final String ${kind} =\n      """\n${roots.map((pair) => `      ${pair.join(' ')}\n`).join('')}      """;\n`,
)}
  private Roots() {}
}
`;
