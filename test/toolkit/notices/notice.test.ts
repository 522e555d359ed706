import { describe, expect, it } from 'vitest';
import { InputLog } from '../../../src/core/engine/inputs/log.js';
import { RECORD } from '../../../src/core/lookups/recorded-history.js';
import { Rulebook } from '../../../src/core/rulebook/rulebook.js';
import { products, specialDays } from '../../../src/index.js';
import { amendedRulebook } from '../../../src/toolkit/amendments/index.js';
import { answerNotice } from '../../../src/toolkit/notices/questions.js';
import { loadScenario } from '../../../src/toolkit/scenarios/load.js';
import { hkfe } from '../../support/processes.js';
import { hk } from '../../support/storms.js';

const BUILT_IN = new Rulebook();

/** A notice by the record, or by some events of Wednesday 2027-03-10 as they look at `now`. */
function notice(query, { events, top = '', now, rulebook = BUILT_IN } = {}) {
  const text = `from: 2027-03-10\n${top}\nevents:\n${events?.map((one) => `  - { ${one} }`).join('\n')}`;
  const scenario = events && loadScenario([{ text }], {}, rulebook);
  const known = {
    rulebook,
    products: rulebook.products(),
    log: scenario ? new InputLog(scenario.inputs) : RECORD.log,
    rulesOn: () => scenario ?? { weatherRules: 'auto' },
    now: now && hk(now),
    isDrill: false,
  };
  const respondent = { now: hk('2027-03-10 09:00'), knowledgeFrom: () => known };
  return answerNotice({ format: 'text', products: 'HSI', ...query }, respondent);
}

const lines = (text) => text.split('\n').flatMap((line) => line.trim() || []);
const HALT = 'at: 10:00, override: halt, products: HSI, reason: Price feed fault';

describe('Typhoon Koinu, which was lowered at 11:40 on 2023-10-09', () => {
  it('reads whole in English', () => {
    expect(lines(notice({ date: '2023-10-09' }))).toEqual([
      'Hong Kong futures and options: Typhoon Signal No. 8 or above',
      'Typhoon Signal No. 8 or above was issued at 12:40 on Sunday 8 October 2023.',
      'The Black Rainstorm Warning was issued at 04:00 on Monday 9 October 2023.',
      'The Black Rainstorm Warning was cancelled at 10:30 on Monday 9 October 2023.',
      'The typhoon signal was lowered below No. 8 at 11:40 on Monday 9 October 2023.',
      'Monday 9 October 2023',
      '• Hang Seng Index futures (HSI)',
      'Trading hours are 14:00–16:30 and 17:15–03:00.',
      'The usual hours are 09:15–12:00, 13:00–16:30 and 17:15–03:00.',
      'All times are Hong Kong time.',
    ]);
  });

  it('reads in Chinese, with no English but the codes', () => {
    const text = notice({ date: '2023-10-09', lang: 'zh-Hant', products: undefined });
    expect(text).toContain('八號或以上颱風信號已於2023年10月9日（星期一）11:40取消。');
    expect(text).toContain('交易時間為14:00至16:30及17:15至03:00。');
    expect(text.replace('Top40', '')).not.toMatch(/[a-z]/);
  });

  it('gives the rungs that were left at 10:45, in words that a client knows', () => {
    const text = notice({ date: '2023-10-09', at: '10:45' });
    expect(lines(text).filter((line) => /^(If|Otherwise)/.test(line))).toEqual([
      'If the signal is lowered by 11:00, trading starts at 13:00.',
      'If the signal is lowered by 11:30, trading starts at 13:30.',
      'If the signal is lowered by 12:00, trading starts at 14:00.',
      'Otherwise there is no trading on this day.',
    ]);
    expect(notice({ at: '2023-10-09 10:45' })).toBe(text);
    expect(notice({ date: '2023-10-09', at: '10:45', products: undefined })).not.toMatch(
      /rung|ladder|\d\.\d\.\d|HKEX/,
    );
  });
});

describe('Lunar New Year 2027', () => {
  const range = { date: '2027-02-05', to: '2027-02-09', products: 'HSI,CUS' };

  it('gives the half day, the holidays, who trades on, and the day after', () => {
    expect(lines(notice(range)).join('|')).toMatch(
      new RegExp(
        [
          "Friday 5 February 2027: Lunar New Year's Eve",
          'HSI\\)\\|This is a half day.*Trading hours are 09:15–12:30',
          'Monday 8 February 2027 to Tuesday 9 February 2027: Lunar New Year',
          'HSI\\)\\|There is no trading',
          'CUS\\)\\|Trading hours are as usual',
          'The next trading day is Wednesday 10 February 2027, from 09:15',
        ].join('.*'),
      ),
    );
  });

  it('does so in Chinese', () => {
    expect(notice({ ...range, lang: 'zh-Hant' })).toMatch(
      /2027年2月5日（星期五）：農曆新年前夕.*09:15至12:30.*農曆新年（公眾假期）.*全日休市.*如常交易.*2027年2月10日（星期三）/s,
    );
  });
});

it("says in one line that a storm changes nothing under today's rules", () => {
  expect(lines(notice({ date: '2025-09-24', products: undefined })).slice(3)).toEqual([
    'Trading goes on as usual, under the Severe Weather Trading arrangements.',
    'All times are Hong Kong time.',
  ]);
});

describe('a halt', () => {
  it('is quoted as typed, and is not put down to HKEX', () => {
    const text = notice({ products: undefined, lang: 'en,zh-Hant' }, { events: [HALT] });
    expect(text).toContain(
      'Trading in Hang Seng Index futures (HSI) was suspended at 10:00 on Wednesday 10 March 2027. The reason given is “Price feed fault”',
    );
    expect(text).toMatch(/09:15–10:00\.\s+After that, trading is suspended until further notice/);
    expect(text).toMatch(/All other products\s+Trading hours are as usual/);
    expect(text).toContain('恒生指數期貨（HSI）已由2027年3月10日（星期三）10:00起暫停交易。');
    expect(text).not.toMatch(/HKEX|交易所|next trading day/);
  });

  it('is put down to HKEX if a report said so, and a pause at lunch is no halt', () => {
    const events = [
      'at: 10:00, exchange: halted, products: HSI',
      'at: 10:01, exchange: halted, products: HSI',
      'at: 10:30, exchange: open, products: HSI',
      'at: 12:00, exchange: 5, products: HSI',
    ];
    expect(
      lines(notice({}, { events })).filter((line) => /HKEX|^Trading hours/.test(line)),
    ).toEqual([
      'HKEX reported that trading in Hang Seng Index futures (HSI) was suspended at 10:00 on Wednesday 10 March 2027.',
      "By HKEX's reports, the suspension of Hang Seng Index futures (HSI) ended at 10:30 on Wednesday 10 March 2027.",
      'Trading hours are 09:15–10:00, 10:30–12:00, 13:00–16:30 and 17:00–03:00.',
    ]);
  });

  it('is not hidden by a storm that changes nothing', () => {
    const text = notice({}, { events: [HALT, 'at: 11:00, signal: typhoon, action: on'] });
    expect(text).toContain('suspended until further notice');
    expect(text).not.toContain('as usual');
  });

  it("of a class is told to whoever asks about stock futures, and the market's to a class", () => {
    const events = ['at: 10:00, override: halt, products: TCH, reason: Suspended share'];
    expect(notice({ products: 'STOCK-FUTURES' }, { events })).toMatch(/\(TCH\)\s+.*09:30–10:00/);
    const whole = ['at: 10:00, override: halt, reason: Outage'];
    expect(notice({ products: 'TCH' }, { events: whole })).toMatch(/Outage.*until further notice/s);
  });

  it('stands tomorrow, and a notice of next month says that it takes it to be over', () => {
    const setting = { events: [HALT], now: '2027-03-10 11:00' };
    expect(notice({ date: '2027-03-11' }, setting)).toContain('suspended until further notice');
    expect(notice({ date: '2027-04-12' }, setting)).toMatch(
      /as usual.*assumes that the following is over.*Price feed/s,
    );
    expect(notice({ date: '2027-04-12', products: 'MHI' }, setting)).not.toContain('Price feed');
  });

  it('that is set for a later day still stands on the day after that', () => {
    const events = [HALT.replace('at: 10:00', 'at: 2027-03-15 10:00, arrives: 09:00')];
    const text = notice({ date: '2027-03-16' }, { events, now: '2027-03-10 11:00' });
    expect(text).toMatch(/will be suspended.*Trading is suspended until further notice/s);
  });

  it('has a reason that makes no link, tag or new line in Markdown', () => {
    const events = [HALT.replace('Price feed fault', '"[a](https://b.example) <i> @all\\n# x"')];
    expect(notice({ format: 'markdown' }, { events })).toContain(
      String.raw`“\[a\](https\://b.example) \<i\> \@all \# x”`,
    );
  });
});

it('does not take the wait for a report for a closed afternoon, where the Exchange is followed', () => {
  const events = ['at: 09:15, exchange: open', 'at: 11:59:59, exchange: closed'];
  const text = notice({}, { events, top: 'followExchange: true', now: '2027-03-10 12:10' });
  expect(text).toContain('Trading hours are as usual.');
  const held = notice({}, { events, top: 'followExchange: true', now: '2027-03-10 13:10' });
  expect(held).toMatch(/09:15–12:00\.\s+The market is shut until HKEX reports that it is open/);
  expect(held).not.toContain('next trading day');
});

// HSI's March contract has its last trading day on the 30th, and usually closes at 16:00.
it.each([
  [[], 'It stops trading at 16:00.'],
  [['14:10'], 'It stops trading at 14:25.'],
  [['06:00'], 'If the market opens in time, it trades until 16:00 at the latest.'],
  [['06:00', '12:30'], 'It does not trade on this day.'],
])('says what becomes of an expiring contract in a storm of %j', (times, sentence) => {
  const events = times.map(
    (time, index) => `at: 2027-03-30 ${time}, signal: typhoon, action: ${index ? 'off' : 'on'}`,
  );
  const setting = times.length > 0 ? { events, top: 'regime: suspend' } : {};
  expect(notice({ date: '2027-03-30' }, setting)).toContain(
    `last trading day of the March 2027 contract of Hang Seng Index futures (HSI). ${sentence}`,
  );
});

it('has a Chinese name for every product, and for every holiday and eve of the calendar', () => {
  expect(products('all').filter(({ chineseName }) => !/[一-鿿]/.test(chineseName ?? ''))).toEqual(
    [],
  );
  const days = specialDays('HSI', '2012-03-05', '2027-12-31', { fairWeather: true });
  const dates = new Map(days.map(({ reason, date }) => [reason, date])).values();
  for (const date of dates) expect(notice({ date, lang: 'zh-Hant' })).not.toMatch(/[a-z]/);
});

it("quotes an amendment's closure, and says that projected holidays are not confirmed", () => {
  const text = 'closures:\n  - { date: 2027-03-10, reason: System upgrade, products: HSI }';
  const rulebook = amendedRulebook([{ text }, 'projected']);
  expect(notice({}, { rulebook })).toMatch(/no trading\.\s+The reason given is “System upgrade”/);
  expect(notice({ date: '2028-01-26' }, { rulebook })).toContain('not confirmed');
});

it.each([
  [['--date', '2027-02-10', '--to', '2027-02-05'], /is before the first/],
  [['--date', '2027-01-01', '--to', '2027-12-31'], /up to 62/],
  [['--date', '2031-01-01'], /2031/],
  [['HIS', '--date', '2027-02-05'], /HSI/],
  [['--lang', 'fr'], /The languages are en and zh-Hant/],
  [['--scenario', 'wipha-2019', '--url', 'http://127.0.0.1:1'], /--url or --scenario/],
])('refuses %j', async (args, cause) => {
  const { status, stdout, stderr } = await hkfe(['notice', ...args]);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(cause);
});

it('prints a scenario as data, with its words', async () => {
  const { stdout } = await hkfe(['notice', 'HSI', '--scenario', 'wipha-2019', '--format', 'json']);
  const { days, next, text } = JSON.parse(stdout);
  expect(days[0].groups[0].hours.at(-1).end).toBe('2019-07-31T13:55:00+08:00');
  expect(next).toMatchObject([{ date: '2019-08-01', opensAt: '2019-08-01T09:15:00+08:00' }]);
  expect(text.en).toContain('13:00–13:55');
});
