/** `other` is a share, a bond or anything else that HKFE does not list. */
export type SecurityKind = 'future' | 'option' | 'other';

/** The kind that FIX's SecurityType names, or a table's word for the same. */
export function kindNamed(word: string | undefined): SecurityKind | undefined {
  if (word === undefined) return undefined;
  if (/^(FUT(URES?)?|期[貨货])$/i.test(word)) return 'future';
  if (/^(OPT(IONS?)?|OO[FPC]|FOP|期[權权])$/i.test(word)) return 'option';
  const others =
    /^(CS|PS|DR|ET[FN]|WAR|MF|FOR|FX[A-Z]+|CORP|CB|CASH|STK|STOCKS?|FOREX|WARRANTS?|BONDS?|股票)$/i;
  return others.test(word) ? 'other' : undefined;
}
