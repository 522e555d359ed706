import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { audit } from '../../../src/index.js';
import { useSandbox } from '../../support/fixtures.js';
import {
  auditWith,
  FINDING,
  fix,
  LUNCH,
  NO_ORDER,
  NOT_JUDGED,
  OPEN,
  order,
  outcomeOf,
  SOH,
  SOUND,
  utc,
} from './fix.js';

const sandbox = useSandbox();

describe('a message that sends something', () => {
  it.each([
    ['E', '66=L|68=2|73=2|11=a|67=1|55=0700|167=CS|11=b|67=2|55=HSIZ6', 'limit'],
    ['AB', '11=m|55=[N/A]|555=2|600=HSIZ6|624=1|600=HSIF7|624=2|40=2', 'limit'],
    ['AB', '11=m|55=HSI|555=2|610=202612|610=202701', 'limit'],
    ['AB', '11=m|55=STRADDLE|555=2|600=CUSF7|600=HSI25400L6', 'limit'],
    ['AC', '11=m|555=2|600=HSIZ6|600=HSIF7', 'amend'],
    ['q', '11=m|530=1|55=HSIZ6', 'cancel'],
    ['q', '11=m|530=2|311=HSI', 'cancel'],
    ['CA', '11=m|1373=3|1374=1|55=HSIZ6', 'cancel'],
    ['S', '117=q|55=HSIZ6|132=25400|134=5', 'limit'],
    ['S', '117=q|55=HSIZ6|132=0|133=0', 'cancel'],
    ['i', '117=q|296=2|302=1|295=1|299=a|55=CUSF7|132=7|302=2|295=1|299=b|55=HSIZ6|132=9', 'limit'],
    ['Z', '117=q|298=1|295=2|55=CUSF7|55=HSIZ6', 'cancel'],
    ['s', '548=x|552=2|54=1|11=a|54=2|11=b|55=HSIZ6', 'limit'],
    ['AJ', '693=r|694=1|55=HSIZ6', 'limit'],
  ])('is judged if it is 35=%s with %s', (type, fields, action) => {
    expect(outcomeOf(fix(type, OPEN, fields))).toBe(SOUND);
    expect(auditWith(fix(type, LUNCH, fields)).findings).toMatchObject([
      { action, product: expect.stringMatching(/^HSI/) },
    ]);
  });

  it('gives each order of a list its own finding', () => {
    expect(outcomeOf(fix('E', LUNCH, '73=2|11=a|55=HSIZ6|11=b|55=MHIZ6'))).toBe(
      'FAILED ×2: 1 judged',
    );
  });

  it("is bound by a spread's rule if its legs make one", () => {
    expect(outcomeOf(fix('AB', '09:00', '11=m|555=2|600=HSIF7|600=HSIZ6'))).toBe(FINDING);
  });

  it.each([
    ['09:11:30', '40=1', SOUND],
    ['09:11:30', '40=2|59=2', SOUND],
    ['09:14', '40=1', FINDING],
    [OPEN, '40=1', SOUND],
    [OPEN, '40=1|59=2', FINDING],
  ])(
    'at %s with %s is an auction order only in a pre-open, or if it says so',
    (time, fields, outcome) => {
      expect(outcomeOf(fix('D', time, `11=a|55=HSIZ6|${fields}`))).toBe(outcome);
    },
  );

  it.each([
    ['E', '73=3|11=a|55=HSIZ6|11=b|55=HSIZ6'],
    ['E', '11=a|55=CUSF7|11=b|55=HSIZ6'],
    ['AB', '11=m|555=2|600=HSIZ6|600=BIGHANG'],
    ['D', '11=a|55=HSIZ6|55=MHIZ6'],
    ['D', '11=a|354=2|355=abcd|55=HSIZ6'],
    ['0', '35=D|55=HSIZ6'],
    ['U1', '55=HSIZ6'],
    ['L', '66=list'],
  ])('is not judged if it is 35=%s with %s', (type, fields) => {
    expect(outcomeOf(fix(type, OPEN, fields))).toBe(NOT_JUDGED);
  });
});

describe('a reply at lunch', () => {
  it.each([
    ['FIX.4.0', '20=0|39=2|32=1', FINDING],
    ['FIX.4.0', '20=0|39=0', FINDING],
    ['FIX.4.0', '20=0|39=1|32=0', NO_ORDER],
    ['FIX.4.2', '20=0|150=1|39=1', FINDING],
    ['FIX.4.2', '20=1|150=2|39=2', NO_ORDER],
    ['FIX.4.2', '20=2|150=2|39=2', NO_ORDER],
    ['FIX.4.2', '20=3|150=0|39=0', NO_ORDER],
    ['FIX.4.4', '150=I|39=0', NO_ORDER],
    ['FIX.4.4', '150=H|39=2', NO_ORDER],
    ['FIXT.1.1', '150=F|39=2', FINDING],
    ['FIXT.1.1', `150=F|39=2|60=${utc('11:59:50')}`, SOUND],
    ['FIX.4.4', '150=8|39=8|103=2', SOUND],
  ])('in %s with %s is %s', (version, fields, outcome) => {
    expect(outcomeOf(fix('8', LUNCH, `17=e|55=HSIZ6|${fields}`, version))).toBe(outcome);
  });

  it('does not pass a log that has no order', () => {
    const text = fix('8', OPEN, '17=e|150=0|55=HSIZ6');
    expect(audit({ text })).toMatchObject({ verdict: 'INCOMPLETE', clean: false, replies: 1 });
  });
});

describe('a repeat', () => {
  const fill = (time, more = '') => fix('8', time, `${more}17=E1|150=F|55=HSIZ6`);
  const resend = (time, original) => fix('D', time, `43=Y|122=${utc(original)}|11=A|55=HSIZ6`);
  const original = (time) => fix('D', time, '11=A|55=HSIZ6');
  const twice = order(LUNCH);

  it.each([
    ['is logged twice', [`app ${twice}`, `engine ${twice}`], 'FAILED: 1 judged, 1 repeats'],
    [
      'is resent after the stop',
      [original('11:59:50'), resend(LUNCH, '11:59:50')],
      'PASSED: 1 judged, 1 repeats',
    ],
    [
      'has lost its original',
      [resend('13:10', LUNCH), resend('13:11', LUNCH)],
      'FAILED: 1 judged, 1 repeats',
    ],
    [
      'is a fill with 97=Y',
      [fill('11:59:50'), fill(LUNCH, '97=Y|')],
      'PASSED: 1 judged, 1 repeats',
    ],
    ['is such a fill with no original', [fill(LUNCH, '97=Y|')], NOT_JUDGED],
    [
      'only shares an id with another order',
      [original(OPEN), resend('13:10', LUNCH)],
      'FAILED: 2 judged',
    ],
    [
      "shares yesterday's id",
      [original('2026-12-18 10:00'), fix('D', LUNCH, '97=Y|11=A|55=HSIZ6')],
      'FAILED: 2 judged',
    ],
  ])('that %s counts once, whichever comes first', (_, lines, outcome) => {
    expect([outcomeOf(lines), outcomeOf(lines.toReversed())]).toEqual([outcome, outcome]);
  });

  it('is known in another file, and after any number of orders', () => {
    const between = Array.from({ length: 45_000 }, () => order(OPEN));
    const logs = [[fill('11:59:50'), ...between].join('\n'), fill(LUNCH, '97=Y|')].map((text) => ({
      text,
    }));
    expect(audit(logs)).toMatchObject({ verdict: 'PASSED', orders: 45_000, resends: 1 });
  });
});

describe('a data field', () => {
  const withData = (data, [length, tag] = [354, 355]) =>
    fix(
      'D',
      OPEN,
      `11=a|${length}=${Buffer.byteLength(data.replaceAll('¦', '|'))}|${tag}=${data}|55=HSIZ6`,
    );

  it.each([
    ['fields', withData('x|55=GDUZ6|10=000|y')],
    ['Chinese', withData('恒指|55=GDUZ6')],
    ['a whole message', withData(order(LUNCH), [212, 213])],
    ['fields, in a log with bars', withData('x|55=GDUZ6').replaceAll(SOH, '|')],
    ['fields, in a log with spaced bars', withData('x|55=GDUZ6').replaceAll(SOH, ' | ')],
    ['fields, in a log with carets', withData('x|55=GDUZ6').replaceAll(SOH, '^A')],
  ])('may hold %s', (_, line) => {
    expect(outcomeOf(line)).toBe(SOUND);
  });

  it('may hold a line end, and so may plain text', () => {
    for (const message of [withData('a\nb'), fix('D', OPEN, '11=a|58=a\nb|55=HSIZ6')])
      expect(auditWith([message, order(LUNCH)])).toMatchObject({
        orders: 3,
        notJudgedCount: 0,
        findings: [{ line: 4 }],
      });
  });
});

describe('an order at lunch is found', () => {
  const late = order(LUNCH);
  const heartbeat = fix('0', OPEN, '');
  const tornInData = fix('D', OPEN, `11=a|354=${late.length}|355=`).replace(/.10=\d+.$/, '');

  it.each(['|', ' | ', '| ', '^A', '<SOH>', '\\x01', '\\u0001', ';', ' '])(
    'with %j between its fields',
    (mark) => {
      expect(outcomeOf(`12:10 INFO (${late.replaceAll(SOH, mark)})`)).toBe(FINDING);
    },
  );

  it.each([
    ['half a heartbeat on its line', heartbeat.slice(0, 45), /cut short/],
    ['half an order on the line before', `${order(OPEN).slice(0, 60)}\n`, /cut short/],
    ['a message that was torn in a data field', tornInData, /cut short/],
    ['a message of 3 MB', fix('B', OPEN, `58=${'x'.repeat(3e6)}`), /limit of 1 MB/],
    [
      'a message with no end, of 20 MB',
      `${heartbeat.slice(0, 45)}${'x'.repeat(2e7)}`,
      /limit of 1 MB/,
    ],
    ['bytes that a crash has left as zeros', `${'\0'.repeat(100)}\n`, /no FIX message/],
  ])('after %s, which is named', (_, before, cause) => {
    const path = sandbox.file('torn.log', `${`${order(OPEN)}\n`.repeat(20)}${before}${late}\n`);
    expect(audit(path)).toMatchObject({
      findings: [{}],
      notJudged: [{ line: 21, reason: expect.stringMatching(cause) }],
    });
  });

  it("after 200 KB of an engine's own lines", () => {
    const events = '<20261221-02:10:00, FIX.4.4:DESK->HKFE, event> (Session opened)\n'.repeat(3000);
    expect(audit(sandbox.file('late.log', events + late))).toMatchObject({
      findings: [{ line: 3001 }],
      lines: { read: 3001, noOrder: 3000, notJudged: 0 },
    });
  });
});

describe('a line with no message', () => {
  it.each([
    'Initiated logon request',
    '2026-12-21 10:00:01,123 WARN MsgSeqNum too high, expecting 3 but received 5',
    'Message 5 rejected: required tag missing, field=55',
    '\tat quickfix.Session.next(Session.java:1234)',
  ])('holds no order if it is %j', (line) => {
    expect(outcomeOf(line)).toBe(NO_ORDER);
  });

  it.each([
    order(LUNCH).slice(30),
    '35=D|55=HSIZ6|52=20261221-04:10:00',
    '2026-12-21 12:10:00,HSIZ6,limit,sent',
    '{"MsgType":"D","Symbol":"HSIZ6"}',
    '8=FIX.4.4#9=20#35=D#55=HSIZ6#',
  ])('is not judged if it is %j', (line) => {
    expect(outcomeOf(line)).toBe(NOT_JUDGED);
  });

  it.each([
    ['a table with unknown headings', 'stamp,ric,verb\n12:10,BIGHANG,B\n'],
    ['compressed', gzipSync(order(LUNCH))],
  ])('is not passed over in a second log that is %s', (_, content) => {
    const verdict = () => audit([{ text: order(OPEN) }, sandbox.file('second', content)]).verdict;
    let outcome;
    try {
      outcome = verdict();
    } catch (error) {
      outcome = error.message;
    }
    expect(outcome).toMatch(/^INCOMPLETE$|second, line 1: Expected a header/);
  });
});

it.each([
  '8=FIX.4.4|35=0|34=3|49=GW|52=20261221-04:235=D|34=3|52=20261221-04:15:00|55=HSIZ6|10=000|',
  '8=FIX.4.4|35=9|34=3|49=GW|52=20261221-04:14:00|56=HK34=4|52=20261221-04:15:00|10=000|',
  '8=FIX.4.4|35=0|34=3|49=GW|52=20261221-04:14:00|56=HK11=2|55=HSIZ6|54=1|10=000|',
  '2026-12-21 12:15:00 INFO BUY 5 HSIZ6 @ 25400 sent',
])('does not judge what may hide an order: %s', (line) => {
  expect(outcomeOf(line)).toBe(NOT_JUDGED);
});
