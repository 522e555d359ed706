import { describe, expect, it } from 'vitest';
import { InputLog } from '../../../src/core/engine/inputs/log.js';
import { Rulebook } from '../../../src/core/rulebook/rulebook.js';
import { replay } from '../../../src/index.js';
import { answerWhatIf } from '../../../src/toolkit/notices/questions.js';
import { fakeClock, useSandbox } from '../../support/fixtures.js';
import { hkfe } from '../../support/processes.js';

const sandbox = useSandbox();
const rulebook = new Rulebook();
const FLAGS = {
  typhoon: 'typhoon',
  'black-rain': 'blackRain',
  'extreme-conditions': 'extremeConditions',
};

function whatIf(signal, time, products) {
  const known = { rulebook, products: rulebook.products(), log: new InputLog() };
  const knowledgeFrom = () => ({ ...known, rulesOn: () => ({ weatherRules: 'suspend' }) });
  return answerWhatIf({ [FLAGS[signal]]: time, products }, { now: 0, knowledgeFrom });
}

const clock = (at) => at?.slice(11, 16) ?? null;
const brief = ({ stopsAt, ladder }) =>
  [clock(stopsAt), ...ladder.map(({ endsBy, opensAt }) => `${clock(endsBy)}>${clock(opensAt)}`)]
    .join(' ')
    .trim();

const AFTERNOON = '11:00>13:00 11:30>13:30 12:00>14:00';

it.each([
  ['typhoon', '06:00', `07:15>09:15 07:30>09:30 08:00>10:00 08:30>10:30 09:00>11:00 ${AFTERNOON}`],
  ['black-rain', '08:10', `08:30>10:30 09:00>11:00 ${AFTERNOON}`],
  ['extreme-conditions', '10:00', `10:15 ${AFTERNOON}`],
  ['typhoon', '11:50', '12:00 12:00>14:00'],
  ['typhoon', '12:10', ''],
  ['typhoon', '14:00', '14:15'],
  ['typhoon', '15:50', '16:15'],
  ['typhoon', '22:00', '22:15'],
  ['black-rain', '10:00', ''],
])('gives HSI, for %s at %s: %s', (signal, time, expected) => {
  expect(whatIf(signal, `2027-03-10 ${time}`, 'HSI').map(brief)).toEqual([expected]);
});

it("gives the next morning's ladder once a day has no opening left", () => {
  const [{ ladder, nextDay }] = whatIf('typhoon', '2027-03-12 14:00', 'HSI');
  expect([ladder, nextDay.date, nextDay.ladder[0]]).toEqual([
    [],
    '2027-03-15',
    { endsBy: '2027-03-15T07:15:00+08:00', opensAt: '2027-03-15T09:15:00+08:00' },
  ]);
});

describe.each([
  ['typhoon', '2027-03-10 05:30'],
  ['black-rain', '2027-03-10 07:40'],
  ['extreme-conditions', '2027-03-10 09:40'],
  ['typhoon', '2026-12-24 06:10'],
])('%s at %s', (signal, time) => {
  /** When a drill first trades after the all-clear, on that session date. */
  function drilled(id, endsAt) {
    const events = [time, new Date(endsAt).toISOString()].map(
      (at, index) => `- { at: "${at}", signal: ${signal}, action: ${index ? 'off' : 'on'} }`,
    );
    const date = time.slice(0, 10);
    const text = `from: ${date}\nto: ${date}\nregime: suspend\nevents:\n${events.join('\n')}`;
    const opens = ({ matching, at }) => matching && Date.parse(at) > endsAt;
    return [...replay({ text }, { products: [id] })].find(opens)?.at;
  }

  it('has rungs that a drill takes on their cut-off, and misses a minute later', () => {
    const groups = whatIf(signal, time);
    expect(groups.flatMap(({ products }) => products)).toHaveLength(
      rulebook.listedBetween(Date.parse(time.slice(0, 10)) / 864e5).length,
    );
    expect(groups.flatMap(({ ladder }) => ladder).length).toBeGreaterThan(5);
    for (const { products, ladder } of groups)
      for (const [index, { endsBy, opensAt }] of ladder.entries()) {
        const id = products.at(index % products.length);
        expect([id, drilled(id, Date.parse(endsBy))]).toEqual([id, opensAt]);
        expect([id, drilled(id, Date.parse(endsBy) + 60_000)]).toEqual([
          id,
          ladder[index + 1]?.opensAt,
        ]);
      }
  });
});

it('asks a service with no token, on top of what is in force, and stores nothing', async () => {
  const service = await sandbox.service({ clock: fakeClock('2027-03-10 09:30') });
  await service.post('/v1/overrides', { action: 'halt', products: ['MHI'], reason: 'Fault' });
  const response = await fetch(`${service.url}/v1/what-if?typhoon=10:00&products=HSI,MHI`);
  const answer = await response.json();
  expect(answer.map((group) => [group.products, brief(group)])).toEqual([
    [['HSI'], `10:15 ${AFTERNOON}`],
    [['MHI'], ''],
  ]);
  const args = ['what-if', 'HSI', 'MHI', '--typhoon', '10:00', '--url', service.url];
  expect(JSON.parse((await hkfe([...args, '--json'])).stdout)).toEqual(answer);
  expect((await hkfe(args)).stdout).toMatch(
    /has not happened.*stops at 10:15.*until further notice/s,
  );
  expect((await hkfe([...args, '--weather-rules', 'auto'])).stdout).toContain('does not change');
  expect(await service.get('/v1/inputs')).toHaveLength(1);
  const { stdout } = await hkfe(['notice', 'MHI', '--lang', 'zh-Hant', '--url', service.url]);
  expect(stdout).toMatch(/2027年3月10日.*「Fault」/);
});

it.each([[[]], [['--typhoon', '10:00', '--black-rain', '10:00']]])('refuses %j', async (args) => {
  expect(await hkfe(['what-if', ...args])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('exactly one warning'),
  });
});

it('does not say that trading goes on, in the small hours of a day on which there is none', async () => {
  const { stdout } = await hkfe(['what-if', 'HSI', '--typhoon', '2027-03-26 04:00']);
  expect(stdout).toContain('The next trading day is Tuesday 30 March 2027');
  expect(stdout).not.toContain('goes on');
});
