import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readCallers } from '../../src/service/http/callers-file.js';
import { useSandbox } from '../support/fixtures.js';
import { hkfe, TOKEN, until } from '../support/processes.js';

const sandbox = useSandbox();
const [DESK, WEATHER, RELAY] = ['desk', 'weather', 'relay'].map(
  (name) => `s3cret-of-the-${name}-0123`,
);
const CALLERS = `callers:
  - { name: 值班 desk, token: ${DESK} }
  - { name: weather, token: ${WEATHER}, may: [signals] }
  - { name: relay, token: ${RELAY}, may: exchange-status }
`;
const WRITES = [
  ['POST', '/v1/signals', { signal: 'black-rain', action: 'on' }],
  ['POST', '/v1/overrides', { action: 'halt', reason: 'Outage', id: 'halt' }],
  ['POST', '/v1/exchange-status', { status: 'halted', products: ['HSI'] }],
  ['DELETE', '/v1/inputs/halt'],
];
const serve = (env) => sandbox.serve(['--callers', sandbox.file('callers.yaml', CALLERS)], { env });
const as = (token) => ({ authorization: `Bearer ${token}` });

it('gives each caller its own rights, and records who did what and who was refused', async () => {
  const service = await serve();
  const statuses = [];
  for (const token of [WEATHER, RELAY, DESK, 's3cret-but-wrong']) {
    for (const [method, path, body] of WRITES)
      statuses.push((await service.call(method, path, body, as(token))).status);
  }
  expect(statuses.join(' ')).toBe(
    '201 403 403 403 403 403 201 403 201 201 201 200 401 401 401 401',
  );
  await hkfe(['signal', 'black-rain', 'off', '--url', service.url], { env: { HKFE_TOKEN: TOKEN } });

  const names = ['weather', 'relay', ...Array(4).fill('值班 desk'), 'shared-token'];
  expect((await service.get('/v1/inputs')).map(({ by }) => by)).toEqual(names);
  const { stdout } = await hkfe(['export', '--from', '2026-12-21', '--url', service.url]);
  expect([...stdout.matchAll(/ by: (.*)/g)].map(([, by]) => by)).toEqual(names);
  expect((await hkfe(['drill', '-'], { input: stdout })).stdout).toContain('Outage; by 值班 desk');
  expect(service.output).toMatch(
    /"status":403,"method":"POST","route":"\/v1\/overrides".*"by":"weather"/,
  );
  expect(service.output).toMatch(/"status":401/);
  expect(service.output + stdout).not.toContain('s3cret');
});

it('logs refusals at a bounded rate, counts them all, and lets no stranger drown a named caller', async () => {
  const service = await serve();
  for (let i = 0; i < 60; i++)
    await service.call('DELETE', `/v1/inputs/${DESK}`, undefined, as('wrong'));
  await service.call('DELETE', '/v1/inputs/x', undefined, as(RELAY));
  await until(() => service.output.includes('"by":"relay","unlogged":40'));
  expect(service.output.match(/Refused a request/g)).toHaveLength(21);
  expect(await service.get('/metrics')).toContain('hkfe_refused_requests_total 61');
  expect(service.output).not.toContain('s3cret');
});

it('generates no token beside named callers', async () => {
  const service = await serve({ HKFE_TOKEN: '' });
  expect((await service.call(...WRITES[0], as(''))).status).toBe(401);
  expect(existsSync(join(service.dataDir, 'token'))).toBe(false);
});

describe('a callers file is refused by line, with no token in the refusal', () => {
  const OTHER = 's3cret-of-another-0123';
  it.each([
    [`{ name: Weather, token: ${OTHER} }`, /name is repeated/],
    [`{ name: night, token: ${DESK} }`, /token is repeated/],
    ['{ name: night, token: s3cret }', /too short/],
    [`{ name: night, token: ${OTHER}, may: [signal] }`, /Unknown right. Did you mean signals/],
    [`{ name: night, token: ${OTHER}, may: [${OTHER}] }`, /Unknown right/],
    [`{ name: night, token: ${OTHER}, may: }`, /"may" must be a list|cannot be empty/],
    [`{ name: night, token ${OTHER} }`, /Unknown key/],
    [`{ name: night, token: [${OTHER}] }`, /single value/],
    [`{ name: ${DESK}, token: ${OTHER} }`, /holds a token/],
    [`{ name: night, token: s3cret with some spaces }`, /no spaces/],
    [`{ name: night, token: @${OTHER} }`, /Not valid YAML/],
    [`{ name: night, token: *${OTHER} }`, /Not valid YAML/],
    [`{ name: night }`, /"token" is missing/],
    [OTHER, /keys with values/],
  ])('%s', (line, cause) => {
    const read = () => readCallers(sandbox.file('callers.yaml', `${CALLERS}  - ${line}\n`));
    for (const words of [cause, /callers.yaml, line 5/]) expect(read).toThrow(words);
    expect(read).not.toThrow(/s3cret/);
  });

  it('and the service does not start', async () => {
    const file = sandbox.file('callers.yaml', 'callers: []');
    expect(
      await hkfe(['serve', '--port', '0', '--callers', file], { cwd: sandbox.folder() }),
    ).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/line 1.*cannot be empty/),
    });
  });
});
