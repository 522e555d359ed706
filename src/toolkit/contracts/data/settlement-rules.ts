/** Every `stepSeconds`, from `first` to `last`. */
export interface Times {
  readonly first: string;
  readonly last: string;
  readonly stepSeconds: number;
}

interface Rounding {
  readonly products: string;
  readonly places: number;
  readonly rounding: 'down' | 'half-up';
  /** A note on what the source leaves open, where it leaves more open than for other products. */
  readonly doubt?: string;
}

export type SettlementRule = Rounding &
  (
    | {
        /**
         * `index` samples the index at each time. `periods` takes a quotation of the future from
         * the period that ends at each time.
         */
        readonly method: 'index' | 'periods';
        readonly times: readonly Times[];
        readonly onEves: readonly Times[];
        readonly withClose: boolean;
        readonly revisedFrom?: string;
      }
    | {
        /**
         * The index in each of its home market's last minutes of continuous trading, and its close.
         */
        readonly method: 'last-minutes';
        readonly minutes: number;
        /** When continuous trading ends, in Hong Kong time. The rules do not give this time. */
        readonly ends?: string;
        /** A minute by default. */
        readonly stepSeconds?: number;
        /** The home market's break, which the minutes are counted around. */
        readonly lunch?: { readonly from: string; readonly to: string };
      }
    | { readonly method: 'close'; readonly of: 'last trading day' | 'third Friday' }
  );

const fives = (first: string, last: string): Times => ({ first, last, stepSeconds: 300 });

/**
 * The texts do not say whether 12:00 or 13:00 counts. This reading gives the 66 values that traders
 * cite.
 */
const STOCK_MARKET = {
  method: 'index',
  times: [fives('09:35', '12:00'), fives('13:05', '15:55')],
  onEves: [fives('09:35', '11:55')],
  withClose: true,
} as const;

const WHOLE = { places: 0, rounding: 'down' } as const;
const CENTS = { places: 2, rounding: 'half-up' } as const;

/** Each is from HKFE's contract specifications, except where a comment names another source. */
export const SETTLEMENT_RULES: readonly SettlementRule[] = [
  {
    products: 'HSI MHI HHI MCH HSI-OPT MHI-OPT HHI-OPT MCH-OPT HSI-WEEKLY HHI-WEEKLY XHS XHH',
    ...STOCK_MARKET,
    ...WHOLE,
  },
  // HKEX's product pages give these four entries (published).
  { products: 'HTI HTI-OPT HTI-WEEKLY', ...STOCK_MARKET, ...WHOLE },
  {
    products: 'PTE',
    method: 'periods',
    times: [{ first: '15:55:05', last: '16:00', stepSeconds: 5 }],
    onEves: [{ first: '11:55:05', last: '12:00', stepSeconds: 5 }],
    withClose: false,
    ...WHOLE,
    doubt:
      "HKEX's page gives neither the rounding, the fallbacks nor the times of an eve. They are taken to be like PHS's.",
  },
  {
    products: 'MCA',
    method: 'last-minutes',
    minutes: 120,
    stepSeconds: 15,
    ends: '15:00',
    lunch: { from: '11:30', to: '13:00' },
    ...CENTS,
    doubt:
      "The mainland's closing auction begins at 14:57. To count the two hours back from then, give --ends 14:57.",
  },
  { products: 'CHI', method: 'close', of: 'last trading day', ...CENTS },

  { products: 'HGT HNT HHT HHN', ...STOCK_MARKET, ...CENTS },
  {
    products: 'PHS PHH',
    method: 'periods',
    times: [fives('09:35', '12:00'), fives('13:05', '16:00')],
    onEves: [fives('09:35', '12:00')],
    withClose: false,
    ...WHOLE,
    // HKEX's release of 2022-04-28 gave this tentative date for a new method, but no details.
    revisedFrom: '2022-06-17',
  },
  {
    products: 'VHS',
    method: 'index',
    times: [{ first: '15:31', last: '16:00', stepSeconds: 60 }],
    onEves: [{ first: '11:31', last: '12:00', stepSeconds: 60 }],
    withClose: false,
    places: 2,
    rounding: 'down',
  },
  // Taiwan's closing auction is taken to begin at 13:25 (inferred).
  { products: 'MTW TWP MTW-OPT', method: 'last-minutes', minutes: 25, ends: '13:25', ...CENTS },
  { products: 'MIA', method: 'last-minutes', minutes: 30, ...CENTS },
  { products: 'MMA', method: 'last-minutes', minutes: 60, ...CENTS },
  { products: 'MTD', method: 'last-minutes', minutes: 15, ...CENTS },
  { products: 'MCU MND MPS MVI', method: 'close', of: 'last trading day', ...CENTS },
  {
    products: 'MAN MEI MAC MAK MXC MXK MHK MDN MJU MPJ MPC MSN',
    method: 'close',
    of: 'third Friday',
    ...CENTS,
  },
  {
    products: 'MCN EAN MEE MEL EMN MIN MMN MNZ MPN MGN MWN MTN MVN',
    method: 'close',
    of: 'third Friday',
    places: 3,
    rounding: 'half-up',
  },
];
