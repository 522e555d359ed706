// What is read of FIX 4.0 to 5.0 SP2. A test checks all of it against the published dictionaries.

/** The tags that are read, by their names in FIX 4.4 if it has them. */
export const TAGS = {
  BodyLength: 9,
  CheckSum: 10,
  ClOrdID: 11,
  ExecID: 17,
  ExecTransType: 20,
  LastQty: 32,
  MsgSeqNum: 34,
  MsgType: 35,
  OrdStatus: 39,
  OrdType: 40,
  PossDupFlag: 43,
  SecurityID: 48,
  SenderCompID: 49,
  SendingTime: 52,
  Symbol: 55,
  TargetCompID: 56,
  TimeInForce: 59,
  TransactTime: 60,
  PossResend: 97,
  ExDestination: 100,
  OrdRejReason: 103,
  QuoteID: 117,
  OrigSendingTime: 122,
  BidPx: 132,
  OfferPx: 133,
  BidSize: 134,
  OfferSize: 135,
  ExecType: 150,
  SecurityType: 167,
  MaturityMonthYear: 200,
  PutOrCall: 201,
  StrikePrice: 202,
  MaturityDay: 205,
  SecurityExchange: 207,
  UnderlyingSymbol: 311,
  CFICode: 461,
  MaturityDate: 541,
  QuoteRespType: 694,
  MassActionType: 1373,
} as const;

export type Tag = (typeof TAGS)[keyof typeof TAGS];

/** These belong to the message, even where an engine writes them after a group. */
export const HEADER_TAGS: readonly number[] = [9, 34, 35, 43, 49, 52, 56, 97, 122];

export const NO_LEGS = 555;

/** For each tag of a leg, the tag of an instrument that says the same. */
export const LEG_TAGS: ReadonlyMap<number, Tag> = new Map([
  [600, TAGS.Symbol],
  [602, TAGS.SecurityID],
  [608, TAGS.CFICode],
  [609, TAGS.SecurityType],
  [610, TAGS.MaturityMonthYear],
  [611, TAGS.MaturityDate],
  [612, TAGS.StrikePrice],
  [616, TAGS.SecurityExchange],
  [1358, TAGS.PutOrCall],
]);

/** For each type of message whose entries name their own instruments, the tag that counts them. */
export const ENTRY_COUNTS: ReadonlyMap<string, number> = new Map([
  ['E', 73],
  ['i', 295],
  ['Z', 295],
]);

/** What each type of message does to the order book. `depends` is decided by its fields. */
export const SENT_AS: ReadonlyMap<string, 'new' | 'amend' | 'cancel' | 'quote' | 'depends'> =
  new Map([
    ['D', 'new'],
    ['E', 'new'],
    ['s', 'new'],
    ['AB', 'new'],
    ['G', 'amend'],
    ['t', 'amend'],
    ['AC', 'amend'],
    ['F', 'cancel'],
    ['K', 'cancel'],
    ['q', 'cancel'],
    ['u', 'cancel'],
    ['Z', 'cancel'],
    ['S', 'quote'],
    ['i', 'quote'],
    ['AJ', 'depends'],
    ['CA', 'depends'],
  ]);

/** These may send orders in a way that is not read: a list's execution, wrapped XML, a mass order. */
export const UNREAD_TYPES: readonly string[] = ['L', 'n', 'DJ'];

/** A heartbeat, a test request, a resend request, a sequence reset, a logout and a logon. */
export const SESSION_TYPES: readonly string[] = ['0', '1', '2', '4', '5', 'A'];

/** A type that begins with U is two firms' own, and so may be anything. */
export const isStandardType = (type: string): boolean => /^([\dA-TV-Za-z]|[A-E][A-Z])$/.test(type);

const DATA_AND_LENGTH = `
  89:93 91:90 96:95 213:212 349:348 351:350 353:352 355:354 357:356 359:358 361:360 363:362
  365:364 446:445 619:618 622:621 1185:1184 1278:1277 1281:1280 1283:1282 1398:1397 1402:1401
  1404:1403 1469:1468 1527:1525 1579:1578 1621:1620 1665:1664 1697:1678 1734:1733 1872:1871
  1875:1874 2073:2072 2075:2074 2112:2111 2180:2179 2288:2287 2352:2351 2371:2372 2482:2481
  2493:2494 2521:2522 2638:2637 2652:2651 2666:2665 2716:2715 2719:2718 2722:2721 2798:2797
  2801:2802 2808:2809 2814:2815 40005:40004 40009:40008 40979:40978 40981:40980 40983:40982
  40985:40984 40987:40986 40989:40988 41084:41083 41102:41101 41108:41107 41257:41256 41321:41320
  41325:41324 41459:41458 41477:41476 41483:41482 41654:41653 41711:41710 41807:41806 41812:41811
  41874:41873 41970:41969 42026:42025 42172:42171 42452:42451 42486:43110 42653:42652 42684:43109
  42948:42947 42982:43111`;

/** Each data field, which may hold any byte, with the tag just before it that gives its length. */
export const LENGTH_TAG_OF: ReadonlyMap<number, number> = new Map(
  DATA_AND_LENGTH.trim()
    .split(/\s+/)
    .map((pair) => pair.split(':').map(Number) as [number, number]),
);
