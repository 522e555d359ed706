import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, it } from 'vitest';
import { parse, stringify } from 'yaml';
import { useSandbox } from '../support/fixtures.js';

const sandbox = useSandbox();

const HEALTHY = {
  up: 1,
  hkfe_leader: 1,
  'hkfe_unfit,kind="store"': 0,
  'hkfe_warning,kind="clock-skew"': 0,
  hkfe_exchange_disagreements: 0,
  'hkfe_in_force_age_seconds,kind="halt"': 3600,
  'hkfe_in_force_age_seconds,kind="typhoon"': 20 * 3600,
  hkfe_feed_age_seconds: 15,
  hkfe_advisories: 0,
  hkfe_exchange_report_age_seconds: 3 * 86400,
  hkfe_refused_requests_total: 50,
  hkfe_calendar_days_left: 200,
};
const DEAD = Object.fromEntries(Object.keys(HEALTHY).map((name) => [name, undefined]));

const CASES = [
  ['', {}],
  ['HkfeNotPublishing', DEAD],
  ['HkfeNotPublishing HkfeInstanceDown', { ...DEAD, up: 0 }],
  ['HkfeNotPublishing HkfeInstanceUnfit', { hkfe_leader: 0, 'hkfe_unfit,kind="store"': 1 }],
  ['HkfeWarning', { 'hkfe_warning,kind="clock-skew"': 1 }],
  [
    'HkfeExchangeDisagrees',
    { hkfe_exchange_disagreements: 2, 'hkfe_warning,kind="exchange-disagrees"': 1 },
  ],
  ['HkfeHaltStillInForce', { 'hkfe_in_force_age_seconds,kind="reported-halt"': 5 * 3600 }],
  ['HkfeWeatherStillInForce', { 'hkfe_in_force_age_seconds,kind="extreme-conditions"': 25 * 3600 }],
  ['HkfeFeedSilent', { hkfe_feed_age_seconds: 61 }],
  ['HkfeTyphoonExpected', { hkfe_advisories: 1 }],
  [
    'HkfeExtremeConditionsMentioned',
    { hkfe_advisories: 1, 'hkfe_advisory,kind="extreme-conditions-mentioned"': 1 },
  ],
  [
    '',
    {
      hkfe_advisories: 1,
      'hkfe_advisory,kind="extreme-conditions-mentioned"': 1,
      'hkfe_in_force,kind="extreme-conditions"': 1,
    },
  ],
  ['HkfeRunningOnProjection', { 'hkfe_warning,kind="projected-calendar"': 1 }],
  ['HkfeUnplacedHalt', { 'hkfe_warning,kind="unplaced-halt"': 1 }],
  ['HkfeEventsHeldUp', { 'hkfe_warning,kind="events-held-up"': 1 }],
  ['HkfeNoticesNotDelivered', { 'hkfe_warning,kind="webhook"': 1 }],
  ['HkfeAdapterFailing', { 'hkfe_warning,kind="adapter"': 1 }],
  ['HkfeRelaySilent', { hkfe_exchange_report_age_seconds: 5 * 86400 }],
  ['HkfeRequestsRefused', { hkfe_refused_requests_total: '0+5' }],
  ['HkfeCalendarEnding', { hkfe_calendar_days_left: 89 }],
];

it.each(CASES)('fires [%s] and nothing else', (alerts, changes) => {
  const series = Object.entries({ ...HEALTHY, ...changes }).filter(
    ([, value]) => value !== undefined,
  );
  const test = {
    interval: '10s',
    input_series: series.map(([name, value]) => ({
      series: name.replace(/^(\w+)(.*)/, '$1{job="hkfe",instance="one"$2}'),
      values: `${typeof value === 'number' ? `${value}+0` : value}x20`,
    })),
    promql_expr_test: [
      {
        expr: 'count by (alertname) (ALERTS{alertstate="firing"})',
        eval_time: '2m',
        exp_samples: alerts
          .split(' ')
          .filter(Boolean)
          .map((name) => ({ labels: `{alertname="${name}"}`, value: 1 })),
      },
    ],
  };
  const file = sandbox.file(
    'test.yml',
    stringify({
      rule_files: [resolve('deploy/alerts.yml')],
      evaluation_interval: '10s',
      tests: [test],
    }),
  );
  const { status, stdout, stderr } = spawnSync('promtool', ['test', 'rules', file], {
    encoding: 'utf8',
  });
  expect(status, stdout + stderr).toBe(0);
});

it('has a case for every rule', () => {
  const { rules } = parse(readFileSync('deploy/alerts.yml', 'utf8')).groups[0];
  expect(CASES.flatMap(([alerts]) => alerts.split(' '))).toEqual(
    expect.arrayContaining(rules.map(({ alert }) => alert)),
  );
});
