/** The product that holds every class of stock futures. */
export const STOCK_FUTURES = 'STOCK-FUTURES';

/**
 * Each class's code, with the number of its share on the Stock Exchange. The codes are from a
 * broker's list of 2023-03-06, and the pairing is model-labelled. Classes come and go, so no list
 * is complete.
 */
const SHARES = `
  A50:2823 AAC:2018 ABC:1288 ACC:914 AIA:1299 ALB:9988 ALC:2600 ALH:241 AMC:3188 BCL:3988
  BCM:3328 BEA:23 BIU:9888 BLI:9626 BOC:2388 BUD:1876 BYD:1211 BYE:285 CCB:939 CCC:1800
  CCE:1898 CDA:1359 CGN:1816 CHT:941 CHU:762 CIT:267 CKH:1 CLI:2628 CLP:2 CMB:3968
  CNC:883 COG:2007 COL:688 COS:1919 CPC:386 CPI:2601 CSA:2822 CSE:1088 CTB:998 CTC:728
  CTS:6030 EVG:3333 GAC:2238 GAH:175 GHL:868 GLI:1772 GLX:27 GWM:2333 HAI:6837 HCF:2828
  HDO:6862 HEH:6 HEX:388 HKB:5 HKG:3 HLD:12 HNP:902 HSB:11 ICB:1398 JDC:9618
  JDH:6618 KDS:268 KSO:3888 KST:1024 LAU:2015 LNI:2331 LNK:823 MET:3690 MIU:1810 MOL:3993
  MSB:1988 MTR:66 NCL:1336 NFU:9633 NTE:9999 NWD:17 PAI:2318 PEC:857 PEN:9868 PHT:1833
  PIC:2328 SAN:1928 SHK:16 SHL:968 SMC:981 SNO:2382 SUN:1918 SWA:19 TCH:700 TRF:2800
  TRP:9961 TWR:788 WEB:9898 WHL:4 WXB:2269 YZC:1171 ZAO:6060 ZJM:2899`;

export const SHARE_OF_CLASS: ReadonlyMap<string, string> = new Map(
  SHARES.trim()
    .split(/\s+/)
    .map((pair) => [pair.slice(0, 3), pair.slice(4)]),
);

const CLASS_PREFIX = `${STOCK_FUTURES}/`;

/**
 * How a stored input names a class among its products. The name needs no rulebook to be understood,
 * and a release that knows no classes takes it for a product that it does not run.
 */
export const storedNameOf = (code: string): string => CLASS_PREFIX + code;

export const classInStoredName = (name: string): string | undefined =>
  name.startsWith(CLASS_PREFIX) ? name.slice(CLASS_PREFIX.length) : undefined;
