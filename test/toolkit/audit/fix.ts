import { audit } from '../../../src/index.js';
import { hk } from '../../support/storms.js';

export const SOH = '\x01';

/** FIX's time for a Hong Kong time, on Monday 2026-12-21 unless it has a date. */
export const utc = (time) =>
  new Date(hk(time.length > 12 ? time : `2026-12-21 ${time}`))
    .toISOString()
    .replace(/-|Z/g, '')
    .replace('T', '-');

let sent = 0;

/** A whole message, with a right length and checksum. A bar in `fields` stands for SOH, and `¦` for a bar. */
export function fix(type, time, fields, version = 'FIX.4.4') {
  const [from, to] = type === '8' ? ['HKFE', 'DESK'] : ['DESK', 'HKFE'];
  const header = `35=${type}|34=${++sent}|49=${from}|56=${to}|52=${utc(time)}`;
  const body = `${header}|${fields && `${fields}|`}`.replaceAll('|', SOH).replaceAll('¦', '|');
  const whole = `8=${version}${SOH}9=${Buffer.byteLength(body)}${SOH}${body}`;
  const sum = Buffer.from(whole).reduce((total, byte) => total + byte, 0) % 256;
  return `${whole}10=${`${sum}`.padStart(3, '0')}${SOH}`;
}

export const order = (time, instrument = '55=HSIZ6') =>
  fix('D', time, `11=order${sent}|${instrument}|54=1|38=1|40=2|44=25400`);

export const [OPEN, LUNCH] = ['10:00', '12:10'];

/** The audit of some lines, after one sound order. */
export const auditWith = (lines, options) =>
  audit({ text: [order(OPEN), lines].flat().join('\n') }, options);

/** The verdict, and then each count of lines that is not 0, leaving out the sound order. */
export function outcomeOf(lines, options) {
  const { verdict, findings, lines: counts } = auditWith(lines, options);
  const { read, ...others } = { ...counts, judged: counts.judged - 1 };
  const named = Object.entries(others).flatMap(([name, count]) =>
    count ? `${count} ${name}` : [],
  );
  return `${verdict}${findings.length > 1 ? ` ×${findings.length}` : ''}: ${named.join(', ')}`;
}

export const [SOUND, FINDING] = ['PASSED: 1 judged', 'FAILED: 1 judged'];
export const [ELSEWHERE, NO_ORDER] = ['PASSED: 1 otherMarket', 'PASSED: 1 noOrder'];
export const NOT_JUDGED = 'INCOMPLETE: 1 notJudged';
