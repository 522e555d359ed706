import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { toFix } from '../../src/client/index.js';
import { replay } from '../../src/index.js';

/** What a dictionary lets a TradingSessionStatus hold: each tag, with its values' names if it has a list. */
function statusFields(version) {
  const xml = readFileSync(`.cache/fix/${version}.xml`, 'utf8').replaceAll('"', "'");
  const body = (kind, name) =>
    new RegExp(`<${kind} name='${name}'[^>]*(?<!/)>(.*?)</${kind}>`, 's').exec(xml)[1];
  const membersOf = (text) =>
    [...text.matchAll(/<(field|component) name='(\w+)' required='(.)'/g)].flatMap(
      ([, kind, name, required]) =>
        kind === 'field'
          ? { name, isRequired: required === 'Y' }
          : membersOf(body(kind, name)).map((member) => ({ ...member, isRequired: false })),
    );
  return new Map(
    membersOf(body('message', 'TradingSessionStatus')).map(({ name, isRequired }) => {
      const [, tag, values = ''] = new RegExp(
        `<field number='(\\d+)' name='${name}' type='\\w+' ?(?:/>|>(.*?)</field>)`,
        's',
      ).exec(xml);
      const names = Object.fromEntries(
        [...values.matchAll(/enum='(\w+)' description='(\w+)'/g)].map(([, ...pair]) => pair),
      );
      return [tag, { isRequired, names }];
    }),
  );
}

it('holds only what FIX 5.0 SP2 allows in 35=h, with the meanings that its dictionary gives', () => {
  const fields = statusFields('FIX50SP2');
  const required = [...fields].filter(([, { isRequired }]) => isRequired).map(([tag]) => tag);
  const meanings = new Set();
  for (const message of ['ma-on-2022', 'outage-2019', 'options-halt'].flatMap((name) => [
    ...replay(name),
  ])) {
    const { 35: type, ...status } = toFix(message);
    expect([type, status[75]]).toEqual(['h', expect.stringMatching(/^\d{8}$/)]);
    expect(Object.keys(status).filter((tag) => !fields.has(tag))).toEqual([]);
    expect(required.filter((tag) => !status[tag])).toEqual([]);
    const [session, state, phase] = ['336', '340', '625'].map(
      (tag) => fields.get(tag).names[status[tag]],
    );
    meanings.add(`${message.state}: ${state} ${phase}`);
    if (message.session) meanings.add(`in ${message.session}: ${session}`);
  }
  expect([...meanings].sort()).toEqual([
    'after-hours: OPEN CONTINUOUS',
    'closed: CLOSED QUIESCENT',
    'day: OPEN CONTINUOUS',
    'in after-hours: AFTER_HOURS',
    'in afternoon: AFTERNOON',
    'in day: DAY',
    'in morning: MORNING',
    'lunch: CLOSED QUIESCENT',
    'pre-open: PRE_OPEN OPENING_OR_OPENING_AUCTION',
    'suspended: HALTED QUIESCENT',
  ]);
});

it.each([
  ['FIX44', ['55', '75']],
  ['FIX42', ['55', '75', '625']],
])('has in %s no place for the tags that the manual says to leave out', (version, tags) => {
  const { 35: _, ...status } = toFix(replay('wipha-2019').next().value);
  expect(Object.keys(status).filter((tag) => !statusFields(version).has(tag))).toEqual(tags);
});
