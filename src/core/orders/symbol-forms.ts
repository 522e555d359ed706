import { MONTH_CODES, tidied } from './contract-names.js';

/** What a symbol says, as text. A form's pattern gives these by the names of its groups. */
export interface Spelling {
  /** A product's id, or the code of a future or of a class. */
  readonly root: string;
  /** A month, or a whole date. */
  readonly contract?: string | undefined;
  /** The day of that month, where it is written apart. */
  readonly day?: string | undefined;
  /** In place of a month: `MAIN`, or a place among the contracts that still trade, from 1. */
  readonly rolling?: string | undefined;
  /** The later month of a calendar spread. */
  readonly far?: string | undefined;
  /** `C` or `P`. */
  readonly right?: string | undefined;
  readonly strike?: string | undefined;
}

type Groups = Spelling & Readonly<Record<string, string | undefined>>;

export interface SymbolForm {
  readonly name: string;
  readonly example: string;
  /**
   * It must match the whole symbol, in upper case. A group named `inner` holds a symbol of another
   * form.
   */
  readonly pattern: string;
  /** Derives any fields that the pattern's groups do not give directly. */
  readonly read?: (groups: Groups) => Partial<Spelling>;
}

/** In HKATS: calls from January to December, and then puts. */
export const SERIES_LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWX';

/** HI, HC and HU are seen in public code. The other two are inferred. */
const BLOOMBERG_ROOTS: Readonly<Record<string, string>> = {
  HI: 'HSI',
  HC: 'HHI',
  HU: 'MHI',
  MHC: 'MCH',
  HCT: 'HTI',
};

/** Where Interactive Brokers' name differs from the product's id. The pairing is model-labelled. */
const INTERACTIVE_BROKERS_ROOTS: Readonly<Record<string, string>> = {
  CES120: 'CHH',
  CNH: 'CUS',
  HHIDPI: 'DHH',
  HSCEIG: 'HHT',
  HSCEIN: 'HHN',
  HSIDPI: 'DHS',
  HSTECH: 'HTI',
  IBOV: 'BOV',
  MID: 'MIA',
  TOP40: 'SAF',
  VHSI: 'VHS',
};

const ROOT = String.raw`(?<root>[A-Z][A-Z\d]{2})`;
const MONTH = String.raw`[${MONTH_CODES}]\d\d?`;
const STRIKE = String.raw`(?<strike>\d{1,6}(?:\.\d{1,4})?)`;
const RIGHT = '(?<right>[CP])';
const SERIES = String.raw`${STRIKE}(?<letter>[A-X])(?<year>\d)`;
const BLOOMBERG_ROOT = `(?<root>${Object.keys(BLOOMBERG_ROOTS).join('|')})`;
const BROKERS_ROOT = String.raw`(?<root>${Object.keys(INTERACTIVE_BROKERS_ROOTS).join('|')}|[A-Z][A-Z\d]{2})`;

const brokersRoot = ({ root }: Groups): Partial<Spelling> => ({
  root: INTERACTIVE_BROKERS_ROOTS[root] ?? root,
});

function hkatsSeries({ letter = '', year }: Groups): Partial<Spelling> {
  const index = SERIES_LETTERS.indexOf(letter);
  return { contract: `${MONTH_CODES[index % 12]}${year}`, right: index < 12 ? 'C' : 'P' };
}

/** Every form of symbol that is read, wherever one is taken. The first that fits is used. */
export const SYMBOL_FORMS: readonly SymbolForm[] = [
  {
    name: "A root alone, ours or Interactive Brokers'",
    example: 'HSTECH',
    pattern: BROKERS_ROOT,
    read: brokersRoot,
  },
  { name: 'HKATS future', example: 'HSIZ6', pattern: `${ROOT}(?<contract>${MONTH})` },
  {
    name: 'HKATS calendar spread',
    example: 'HSIZ6/F7',
    pattern: String.raw`${ROOT}(?<contract>${MONTH})/(?:\k<root>)?(?<far>${MONTH})`,
  },
  { name: 'HKATS option', example: 'HSI25400L6', pattern: ROOT + SERIES, read: hkatsSeries },
  {
    name: 'HKATS weekly option',
    example: 'HSI25400L6W24',
    pattern: String.raw`${ROOT}${SERIES}W(?<day>\d\d?)`,
    read: (groups) => ({ ...hkatsSeries(groups), root: `${groups.root}-WEEKLY` }),
  },
  {
    name: 'Futu and Tiger future',
    example: 'HSI2612',
    pattern: String.raw`${ROOT}(?<contract>\d{4})`,
  },
  {
    name: 'Futu and Tiger rolling future',
    example: 'HK.MHIcurrent',
    pattern: `${ROOT}(?<rolling>MAIN|CURRENT|NEXT)`,
    read: ({ rolling = '' }) => ({ rolling: { CURRENT: '1', NEXT: '2' }[rolling] ?? rolling }),
  },
  {
    name: 'Futu option',
    example: 'HK.HSI261230C25400000',
    pattern: String.raw`${ROOT}(?<date>\d{6})${RIGHT}(?<thousandths>\d{4,9})`,
    read: ({ date, thousandths }) => ({
      contract: `20${date}`,
      strike: `${Number(thousandths) / 1000}`,
    }),
  },
  {
    name: 'Lean future',
    example: 'HSI28F27',
    pattern: String.raw`${ROOT}(?<day>\d\d)(?<contract>[${MONTH_CODES}]\d\d)`,
  },
  {
    name: 'vn.py future',
    example: 'HSI-20270128-HKD-FUT.HKFE',
    pattern: String.raw`${BROKERS_ROOT}(?:\.HK)?-(?<contract>\d{6}|\d{8})-[A-Z]{3}-FUT`,
    read: brokersRoot,
  },
  {
    name: 'vn.py option',
    example: 'HSI-20270128-C-25400-50-HKD-OPT.HKFE',
    pattern: String.raw`${BROKERS_ROOT}(?:\.HK)?-(?<contract>\d{6}|\d{8})-${RIGHT}-${STRIKE}(?:-\d+)?-[A-Z]{3}-(?:OPT|FOP)`,
    read: brokersRoot,
  },
  {
    name: 'TradingView rolling future',
    example: 'HKEX:HSI1!',
    pattern: `${ROOT}(?<rolling>[1-9])!`,
  },
  {
    name: 'TradingView future',
    example: 'HKEX:HSIZ2026',
    pattern: String.raw`${ROOT}(?<contract>[${MONTH_CODES}]20\d\d)`,
  },
  {
    name: 'Esunny future',
    example: 'HKEX|F|MHI|2701',
    pattern: String.raw`HKEX\|F\|${ROOT}\|(?<contract>\d{4})`,
  },
  {
    name: 'CQG future',
    example: 'F.US.HSIZ26',
    pattern: String.raw`F\.US\.${ROOT}(?<contract>${MONTH})`,
  },
  {
    name: 'Bloomberg future',
    example: 'HC1 Index',
    pattern: `${BLOOMBERG_ROOT}(?:(?<contract>${MONTH})|(?<rolling>[1-9])) INDEX`,
    read: ({ root }) => ({ root: BLOOMBERG_ROOTS[root] }),
  },
  {
    name: 'The market before another form',
    example: 'HK.HSI2612',
    pattern: String.raw`(?:HK\.|HKEX:|HKFE:)(?<inner>.+)`,
  },
  {
    name: 'The market after another form',
    example: 'MCHmain.HKFE',
    pattern: String.raw`(?<inner>.+)\.(?:HKFE|HK)`,
  },
];

const MATCHERS = SYMBOL_FORMS.map((form) => ({ ...form, whole: new RegExp(`^${form.pattern}$`) }));
const LONGEST_SYMBOL = 60;

/** What a symbol says, if it is in a known form. */
export function spellingOf(text: string): Spelling | undefined {
  const symbol = tidied(text);
  if (symbol.length > LONGEST_SYMBOL) return undefined;
  for (const { whole, read } of MATCHERS) {
    const groups = whole.exec(symbol)?.groups as Groups | undefined;
    if (groups) return groups.inner ? spellingOf(groups.inner) : { ...groups, ...read?.(groups) };
  }
  return undefined;
}
