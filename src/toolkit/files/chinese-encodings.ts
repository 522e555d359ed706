/**
 * Characters that books, holidays and warnings are full of, and common surnames, in both scripts.
 */
const FAMILIAR = new Set(
  '的一是不了人我在有中大小上下天日月年時时間间期分午早晚假節节公眾众休市開开收關关盤盘香港國国慶庆聖圣誕诞清明重陽阳端秋佛勞劳動动農农曆历新初元旦復复活翌特別别行政區区立紀纪念' +
    '風风球號号信警告暴雨黑紅红黃黄色颱台熱热帶带氣气旋極极情況况發发出取消始結结束類类型名稱称' +
    '賬帳账帐戶户口客代碼码產产品合約约份數数量張张手買买賣卖沽多空好淡倉仓持方向價价格指恒恆生貨货權权認认購购計计總总成交證证券司記记資资金基自營营' +
    '陳陈李王劉刘楊杨趙赵周吳吴徐孫孙馬马朱胡郭何林高羅罗鄭郑梁謝谢宋唐許许鄧邓馮冯曾蔡葉叶',
);

export interface ChineseText {
  readonly text: string;
  readonly encoding: 'Big5' | 'GBK';
  /** Nothing in the text shows which of the two encodings it has. */
  readonly isGuess: boolean;
}

/** The share of a text's two-byte characters that lie in an encoding's range of common ones. */
function shareOfPairs(
  bytes: Uint8Array,
  isEveryday: (lead: number, trail: number) => boolean,
): number {
  let everyday = 0;
  let all = 0;
  for (let at = 0; at < bytes.length; at++) {
    const lead = bytes[at] ?? 0;
    if (lead < 0x80) continue;
    at++;
    all++;
    if (isEveryday(lead, bytes[at] ?? 0)) everyday++;
  }
  return everyday / all;
}

const ENCODINGS = [
  ['Big5', (lead: number) => lead >= 0xa1 && lead <= 0xc6],
  ['GBK', (lead: number, trail: number) => lead >= 0xa1 && lead <= 0xf7 && trail >= 0xa1],
] as const;

function familiarIn(text: string): number {
  const distinct = new Set(text.match(/[\u3400-\u9fff]/g));
  return [...distinct].filter((character) => FAMILIAR.has(character)).length;
}

/**
 * Windows saves in Big5 in Hong Kong and in GBK on the mainland, and most bytes are valid in both.
 * The wrong encoding gives rare characters, so the one that gives more familiar characters wins.
 */
export function chineseText(
  bytes: Uint8Array,
  decode: (encoding: string) => string | undefined,
): ChineseText | undefined {
  const readings = ENCODINGS.flatMap(([encoding, isEveryday]) => {
    const text = decode(encoding);
    const familiar = familiarIn(text ?? '');
    const isLikely = familiar > 2 || shareOfPairs(bytes, isEveryday) >= 0.8;
    return text !== undefined && isLikely ? { text, encoding, familiar } : [];
  });
  const [best, other] = readings.sort((a, b) => b.familiar - a.familiar);
  return best && { ...best, isGuess: best.familiar === (other?.familiar ?? 0) };
}
