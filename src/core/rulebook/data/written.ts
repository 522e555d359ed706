type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type To29 = Exclude<`${0 | 1 | 2}${Digit}`, '00'>;
type MonthAndDay =
  | `02-${To29}`
  | `${'04' | '06' | '09' | '11'}-${To29 | '30'}`
  | `${'01' | '03' | '05' | '07' | '08' | '10' | '12'}-${To29 | '30' | '31'}`;

/** A date in the built-in facts, so that a malformed one does not compile. */
export type WrittenDate = `20${1 | 2 | 3 | 4}${Digit}-${MonthAndDay}`;
