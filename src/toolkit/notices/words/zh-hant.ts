// The terms are HKEX's and the Observatory's. The sentences are model-written.
import { calendarDayOf, clockOf, type Day, formatDay, weekdayOf } from '../../../core/base/time.js';
import type { Signal } from '../../../core/base/vocabulary.js';
import { SHARE_OF_CLASS } from '../../../core/orders/stock-classes.js';
import type { FAMILIES } from '../../../core/rulebook/data/families.js';
import type { Product } from '../../../core/rulebook/rulebook.js';
import type { Hours } from '../notice.js';
import type { Wording } from './wording.js';

const WARNINGS: Readonly<Record<Signal, string>> = {
  typhoon: '八號或以上颱風信號',
  'extreme-conditions': '「極端情況」',
  'black-rain': '黑色暴雨警告',
};

const FAMILY_NAMES: Readonly<Record<string, string>> = {
  'hang-seng-futures': '恒生指數系列期貨',
  'hang-seng-options': '恒生指數系列期權',
  'total-return': '股息累計指數期貨',
  dividend: '股息期貨',
  volatility: '波幅指數期貨',
  sector: '行業及中華交易服務指數期貨',
  'stock-futures': '股票期貨',
  msci: 'MSCI指數期貨及期權',
  brics: '金磚市場期貨',
  currencies: '貨幣期貨及期權',
  hibor: '港元利率期貨',
  'government-bonds': '國債期貨',
  'precious-metals': '黃金及白銀期貨',
  'london-minis': '倫敦金屬期貨小型合約',
} satisfies Record<keyof typeof FAMILIES, string>;

/** By the names in the built-in calendar, and those that the Government's list gives. */
const HOLIDAYS: Readonly<Record<string, string>> = {
  "new year's day": '元旦',
  'the first day of january': '一月一日',
  'lunar new year': '農曆新年',
  "lunar new year's day": '農曆年初一',
  'the second day of lunar new year': '農曆年初二',
  'the third day of lunar new year': '農曆年初三',
  'the fourth day of lunar new year': '農曆年初四',
  easter: '復活節',
  'good friday': '耶穌受難節',
  'easter monday': '復活節星期一',
  'ching ming festival': '清明節',
  'labour day': '勞動節',
  "buddha's birthday": '佛誕',
  'the birthday of the buddha': '佛誕',
  'tuen ng festival': '端午節',
  'hksar establishment day': '香港特別行政區成立紀念日',
  'hong kong special administrative region establishment day': '香港特別行政區成立紀念日',
  'mid-autumn festival': '中秋節',
  'the chinese mid-autumn festival': '中秋節',
  'the second day following the chinese mid-autumn festival': '中秋節後第二日',
  'national day': '國慶日',
  'chung yeung festival': '重陽節',
  christmas: '聖誕節',
  'christmas day': '聖誕節',
  'the first weekday after christmas day': '聖誕節後第一個周日',
  'the second weekday after christmas day': '聖誕節後第二個周日',
  '70th anniversary of the end of the war': '中國人民抗日戰爭勝利70周年紀念日',
  'christmas eve': '聖誕前夕',
  "new year's eve": '新年前夕',
  "lunar new year's eve": '農曆新年前夕',
};

const COUNTRIES: Readonly<Record<string, string>> = {
  england: '英國',
  'united-states': '美國',
  china: '中國內地',
};

const TOPICS = {
  halt: '暫停交易',
  resume: '恢復交易',
  close: '提早收市',
  open: '交易時間變動',
} as const;

/** A holiday of the user's own keeps the name that it was given. */
function holidayName(name: string): string {
  const key = name.toLowerCase().replaceAll('’', "'");
  const before = /^the day following (.*)/.exec(key)?.[1];
  const known = Object.hasOwn(HOLIDAYS, before ?? key) ? HOLIDAYS[before ?? key] : undefined;
  return known ? `${known}${before ? '翌日' : ''}` : name;
}

function productName({ id, facts, classOf }: Product): string {
  if (facts.classes) return '股票期貨';
  if (!classOf) return `${facts.chineseName ?? facts.name}（${id}）`;
  return SHARE_OF_CLASS.has(id)
    ? `股票期貨（${id}，正股代號${SHARE_OF_CLASS.get(id)}）`
    : `股票期貨（${id}）`;
}

const and = (items: readonly string[]): string =>
  items.length > 1 ? `${items.slice(0, -1).join('、')}及${items.at(-1)}` : items.join('');

function date(day: Day): string {
  const [year, month, dayOfMonth] = formatDay(day).split('-').map(Number);
  return `${year}年${month}月${dayOfMonth}日（星期${'日一二三四五六'[weekdayOf(day)]}）`;
}

const moment = (at: string): string => `${date(calendarDayOf(Date.parse(at)))}${clockOf(at)}`;

const spells = (hours: Hours): string =>
  and(hours.map(({ start, end }) => `${clockOf(start)}至${clockOf(end)}`));

const reason = (typed: string): string => `原因為「${typed}」。`;

const contractNamed = (contract: string): string =>
  contract.length > 'YYYY-MM'.length
    ? '本周合約'
    : `${contract.slice(0, 4)}年${Number(contract.slice(5))}月合約`;

export const CHINESE_WORDING: Wording = {
  product: productName,
  family: ({ facts, family }, codes) =>
    `${FAMILY_NAMES[facts.family] ?? family.title}（${codes.join('、')}）`,
  allProducts: '所有產品',
  otherProducts: '所有其他產品',
  list: and,
  dates: (from, to) => (from === to ? date(from) : `${date(from)}至${date(to)}`),
  occasion: ({ kind, name }) => `${holidayName(name)}${kind === 'holiday' ? '（公眾假期）' : ''}`,
  heading: (dates, occasion) => `${dates}：${occasion}`,

  topic(about, trades) {
    if ('action' in about && about.action === 'resume' && !trades) return '解除暫停交易安排';
    if (about.kind === 'withdrawal') return '更正';
    if (about.kind === 'advisory') return '天氣提示';
    if (about.kind !== 'warning') return TOPICS[about.action];
    return `${WARNINGS[about.signal]}${about.action === 'on' ? '' : '取消'}`;
  },
  title: (topic) => `香港期貨及期權交易安排：${topic}`,
  supposedTitle: (topic) => `假設情況：${topic}`,
  drillTitle: (title) => `DRILL 演習，並非真實市況。${title}`,
  late: (sinceAt) => `本通告延遲發出，內容為${moment(sinceAt)}的情況。`,
  times: (asOf) => `以上時間均為香港時間。${asOf ? `資料截至${moment(asOf)}。` : ''}`,
  cutShort: '本通告餘下內容過長，未能全部發出，請向營運部門查詢。',
  testTitle: 'TEST 交易通告測試',
  test: '這是測試訊息，與市場情況無關。',

  warning: ({ signal, action, at, toCome, estimated }) =>
    `${WARNINGS[signal]}${toCome ? '將' : '已'}${estimated ? '約' : ''}於${moment(at)}${action === 'on' ? '生效' : '取消'}。`,
  supposedWarning: (signal, at) => `以下情況並未發生。假設${WARNINGS[signal]}於${moment(at)}生效。`,
  decision({ action, at, until, toCome, reason: typed }, products) {
    const start = `${products}${toCome ? '將' : '已'}`;
    const sentence = {
      halt: `${start}由${moment(at)}起暫停交易。`,
      resume: `${start}於${moment(at)}解除暫停交易安排。`,
      close: `${start}由${moment(at)}起停止當日交易。`,
      open: until
        ? `${products}於${moment(at)}至${clockOf(until)}加開交易時段。`
        : `${start}由${moment(at)}起回復正常交易時間。`,
    }[action];
    return sentence + reason(typed);
  },
  report: ({ action, at }, products) =>
    action === 'halt'
      ? `根據香港交易所發布的市場狀態，${products}已由${moment(at)}起暫停交易。`
      : `根據香港交易所發布的市場狀態，${products}已於${moment(at)}解除暫停交易安排。`,
  withdrawal: (sentence, restores) =>
    restores
      ? `以下消息早前誤被撤回，現恢復有效：${sentence}`
      : `以下消息現已撤回，請以本通告為準：${sentence}`,
  advisory: (advisory) =>
    ({
      'typhoon-8-expected': '香港天文台已預告將發出八號烈風或暴風信號。',
      'extreme-conditions-mentioned':
        '香港天文台的特別天氣提示提及極端情況，但這並不表示極端情況已經公布。',
    })[advisory],
  assumedOver: (sentence) => `以下情況尚未有結束時間，本通告假設屆時已經結束：${sentence}`,

  tradesThrough: '根據惡劣天氣交易安排，市場如常交易。',
  weatherChangesNothing: '根據惡劣天氣交易安排，交易時間不受天氣影響。',
  weekend: '市場於周末休市。',
  asUsual: '交易時間不變，如常交易。',
  stops: (at) => `將於${clockOf(at)}停止交易。`,
  hours: (hours) => `交易時間為${spells(hours)}。`,
  usualHours: (hours) => `正常交易時間為${spells(hours)}。`,
  halfDay: (endsAt) => `當日只有半日交易，最遲於${clockOf(endsAt)}收市，不設收市後交易時段。`,
  noTrading: (isByCalendar) => (isByCalendar ? '全日休市。' : '全日暫停交易。'),
  delayed: '上述天氣情況生效期間暫不開市。',
  suspended: (hasHours) => `${hasHours ? '其後' : ''}暫停交易，直至另行通知。`,
  awaitsReport: '現時並未開市，開市時間以香港交易所公布為準。',
  reported: '交易時間已按香港交易所發布的市場狀態縮短，餘下時段亦以其公布為準。',
  reason,
  bankHoliday: (countries) =>
    `當日為${and(countries.map((one) => COUNTRIES[one] ?? one))}的銀行假期，不設收市後交易時段。`,
  rungs(weather, rungs, hasTraded) {
    const verb = hasTraded ? '恢復' : '開始';
    const clauses = rungs.map(({ endsBy, opensAt }, index) =>
      index === 0
        ? `於${clockOf(endsBy)}或之前取消，將於${clockOf(opensAt)}${verb}交易`
        : `${clockOf(endsBy)}或之前取消，則於${clockOf(opensAt)}${verb}`,
    );
    const warnings = and(weather.map((signal) => WARNINGS[signal]));
    return `如${warnings}${weather.length > 1 ? '均' : ''}${clauses.join('；')}。`;
  },
  otherwise: (hasTraded) => (hasTraded ? '否則當日不會恢復交易。' : '否則當日全日暫停交易。'),
  expiry({ contract, closesAt, firm }, products) {
    const start = `當日為${products}${contractNamed(contract)}的最後交易日`;
    if (!closesAt) return `${start}，但該合約當日沒有交易。`;
    return firm
      ? `${start}，該合約於${clockOf(closesAt)}停止交易。`
      : `${start}。如能及時開市，該合約最遲交易至${clockOf(closesAt)}。`;
  },
  unconfirmed: (products) => `${products}的安排屬推斷所得，未經證實。`,
  someUnconfirmed: '以上部分安排屬推斷所得，未經證實。',

  nextHeading: '其後安排',
  backgroundHeading: '背景資料',
  nextDay: (day, opensAt) =>
    `下一個交易日為${date(day)}，${opensAt ? `於${clockOf(opensAt)}開市` : '按正常時間開市'}。`,
  nextDayIsHeld: (day) => `下一個交易日為${date(day)}，但能否開市仍有待確定。`,

  inForce: (signal) => `${WARNINGS[signal]}現正生效。`,
  stoppedBy: (signal) => `交易因${WARNINGS[signal]}而暫停。`,
  reportedClosed: '根據香港交易所發布的市場狀態，市場現已收市。',
  reportedHalt: '根據香港交易所發布的市場狀態，交易現已暫停。',
  opens: (at) => `將於${clockOf(at)}開始交易。`,
};
