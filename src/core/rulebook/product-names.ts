import { ALSO_CALLED, VARIANT_CHARACTERS } from './data/chinese-names.js';
import type { ProductFacts } from './product.js';

const isChinese = (text: string): boolean => /[\u3400-\u9fff]/.test(text);

/**
 * Normalises a name, so that spaces, brackets, letter case and variant characters do not matter.
 */
function folded(name: string): string {
  let text = name
    .normalize('NFKC')
    .toUpperCase()
    .replace(/[\s()]/g, '');
  for (const [variant = '', usual = ''] of VARIANT_CHARACTERS.split(' '))
    text = text.replaceAll(variant, usual);
  return text;
}

const chineseNamesOf = ({ id, chineseName }: ProductFacts): string[] =>
  [chineseName ?? [], ALSO_CALLED[id]?.split(' ') ?? []].flat().map(folded);

/** The product with this Chinese name. A product's own name outranks another product's nickname. */
export function productCalled(text: string, products: readonly ProductFacts[]): string | undefined {
  if (!isChinese(text)) return undefined;
  const name = folded(text);
  const own = products.find(({ chineseName }) => chineseName && folded(chineseName) === name);
  return (own ?? products.find((facts) => chineseNamesOf(facts).includes(name)))?.id;
}

/** The first product whose Chinese name contains the text, to offer as a suggestion. */
export const productPartlyCalled = (
  text: string,
  products: readonly ProductFacts[],
): string | undefined =>
  isChinese(text)
    ? products.find((facts) => chineseNamesOf(facts).some((name) => name.includes(folded(text))))
        ?.id
    : undefined;
