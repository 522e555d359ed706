import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import { get, request } from 'node:http';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { fakeClock, useSandbox } from '../support/fixtures.js';
import { hkfe, TOKEN, until } from '../support/processes.js';
import { hoursOf } from '../support/storms.js';

const sandbox = useSandbox();
const HOIST = { signal: 'typhoon', action: 'on' };
const serviceAt = (time = '2026-09-09 13:41') => sandbox.service({ clock: fakeClock(time) });

async function eventsFrom(url, headers) {
  const [response] = await once(
    get(`${url}/v1/events`, { headers }).on('error', () => {}),
    'response',
  );
  let text = '';
  response
    .on('error', () => {})
    .on('data', (data) => {
      text += data;
    });
  sandbox.defer(() => response.destroy());
  return {
    response,
    messages: () =>
      [...text.matchAll(/^data: (\{"v":1,"epoch":"\w+","seq".*)\n\n/gm)].map(([, json]) =>
        JSON.parse(json),
      ),
    lastId: () => [...text.matchAll(/^id: (.*)$/gm)].at(-1)?.[1],
  };
}

describe('a write', () => {
  it('changes the state, shows in the audit trail, and can be withdrawn', async () => {
    const service = await serviceAt();
    expect(
      (await service.post('/v1/signals', { ...HOIST, at: '2026-09-09 13:40', id: 'n8' })).status,
    ).toBe(201);
    expect(await service.get('/v1/states/hsi')).toMatchObject({
      at: '2026-09-09T13:40:00+08:00',
      next: { state: 'closed', at: '2026-09-09T13:55:00+08:00' },
    });
    expect(hoursOf(await service.get('/v1/schedule/HSI/2026-09-09'))).toBe(
      '09:15-12:00 13:00-13:55',
    );

    expect((await service.call('DELETE', '/v1/inputs/n8')).status).toBe(200);
    expect(await service.get('/v1/states/HSI')).toMatchObject({
      weather: [],
      reason: 'correction',
    });
    expect(await service.get('/v1/inputs')).toMatchObject([
      { id: 'n8', source: 'http', withdrawn: true },
      { withdraws: 'n8' },
    ]);
  });

  it('is stored once for an id, which no other input may take', async () => {
    const service = await serviceAt();
    const statuses = [];
    for (const action of ['on', 'on', 'off'])
      statuses.push((await service.post('/v1/signals', { ...HOIST, action, id: 'x' })).status);
    expect(statuses).toEqual([201, 200, 409]);
    expect(await service.get('/v1/inputs')).toHaveLength(1);
  });

  it('keeps the order of an on and an off in one millisecond', async () => {
    const service = await serviceAt();
    for (const action of ['on', 'off', 'on'])
      await service.post('/v1/signals', { signal: 'black-rain', action });
    const times = (await service.get('/v1/inputs')).map(({ at }) => Date.parse(at));
    expect(times.map((at) => at - times[0])).toEqual([0, 1, 2]);
  });

  it('is refused with its cause, and changes nothing', async () => {
    const service = await serviceAt();
    const halt = { action: 'halt', reason: 'Outage' };
    const refusals = [
      ['/v1/signals', '{"signal":', {}, 400, /JSON/],
      [
        '/v1/signals',
        { signal: 'tsunami', action: 'on' },
        {},
        400,
        /"signal" must be one of typhoon/,
      ],
      ['/v1/signals', { signal: 'typhoon' }, {}, 400, /"action" is missing/],
      ['/v1/signals', { ...HOIST, time: '13:00' }, {}, 400, /Unknown key "time"/],
      ['/v1/signals', { ...HOIST, at: '2026-09-09 13:47' }, {}, 400, /five minutes ahead/],
      ['/v1/signals', { ...HOIST, at: 'noonish' }, {}, 400, /"at": Expected a date/],
      ['/v1/signals', { ...HOIST, id: 'x'.repeat(17_000) }, {}, 413, /16 KiB/],
      ['/v1/signals', HOIST, { 'content-type': 'text/plain' }, 415, /application\/json/],
      ['/v1/signals', HOIST, { authorization: 'Bearer wrong' }, 401, /token/],
      ['/v1/signals', HOIST, { origin: 'https://elsewhere.example' }, 403, /Cross-site/],
      ['/v1/overrides', { action: 'halt' }, {}, 400, /"reason" is missing/],
      ['/v1/overrides', { ...halt, products: ['HIS'] }, {}, 400, /Did you mean HSI/],
      ['/v1/overrides', { ...halt, products: [] }, {}, 400, /cannot be empty/],
      ['/v1/overrides', { ...halt, family: 'metals' }, {}, 400, /Unknown family/],
      ['/v1/overrides', { ...halt, until: '15:00' }, {}, 400, /Only "open"/],
      ['/v1/drill', { action: 'pause' }, {}, 409, /live/],
    ];
    for (const [path, body, headers, status, message] of refusals) {
      expect(await service.call('POST', path, body, headers)).toEqual({
        status,
        body: { error: expect.stringMatching(message) },
      });
    }
    expect((await service.call('DELETE', '/v1/inputs/nothing')).status).toBe(404);
    expect(await service.get('/v1/inputs')).toEqual([]);
  });

  it('is limited in rate, and a stranger’s flood does not lock the operator out', async () => {
    const service = await serviceAt();
    const flood = Array.from({ length: 250 }, () =>
      service.call('POST', '/v1/signals', HOIST, { authorization: 'Bearer wrong' }),
    );
    expect((await Promise.all(flood)).map(({ status }) => status)).toContain(429);
    expect((await service.post('/v1/signals', HOIST)).status).toBe(201);
  });
});

it('sends Redis no batch while nothing changes', async () => {
  const { url } = await sandbox.redis();
  await sandbox.service({ redis: url, clock: fakeClock('2026-09-09 13:41') });
  const monitor = await sandbox.connection(url).monitor();
  sandbox.defer(() => monitor.disconnect());
  const sent = [];
  monitor.on('monitor', (_, args) => sent.push(args.join(' ')));
  await until(() => sent.filter((line) => /^PUBLISH hkfe:heartbeat/i.test(line)).length >= 2);
  expect(sent.filter((line) => line.includes('hkfe:state:'))).toEqual([]);
});

describe('the API', () => {
  it('refuses a foreign Host header', async () => {
    const { url } = await serviceAt();
    const [response] = await once(
      request(`${url}/v1/states`, { headers: { host: 'rebound.example' } }).end(),
      'response',
    );
    expect(response.resume().statusCode).toBe(403);
  });

  it('serves the states and its metrics', async () => {
    const service = await serviceAt();
    expect(await service.get('/v1/states')).toHaveLength(94);
    expect(await service.get('/metrics')).toMatch(/^hkfe_leader 1$/m);
    expect((await service.call('GET', '/v1/states/NOPE')).status).toBe(404);
  });

  it('streams the snapshot, and resumes from the last event', async () => {
    const service = await serviceAt();
    const first = await eventsFrom(service.url);
    const lastId = await until(first.lastId);
    await until(() => first.messages().length === 94);
    await service.post('/v1/overrides', { action: 'halt', products: ['HSI'], reason: 'Outage' });
    const resumed = await eventsFrom(service.url, { 'last-event-id': lastId });
    await until(() => resumed.messages().length > 0);
    expect(resumed.messages()).toMatchObject([{ product: 'HSI', state: 'suspended' }]);
  });

  it('resumes from thousands of messages back', async () => {
    const service = await serviceAt();
    const lastId = await until((await eventsFrom(service.url)).lastId);
    for (let round = 0; round < 40; round++)
      await service.post('/v1/overrides', { action: 'halt', reason: `Fault ${round}` });
    const { seq } = await service.get('/v1/states/HSI');
    const resumed = await eventsFrom(service.url, { 'last-event-id': lastId });
    await until(
      () => resumed.messages().filter(({ product }) => product === 'HSI').length === seq - 1,
    );
    expect([seq, await service.get('/metrics')]).toEqual([
      41,
      expect.stringMatching(/^hkfe_subscribers_dropped_total 0$/m),
    ]);
  });

  it('drops a subscriber that stops reading', async () => {
    const service = await sandbox.serve([
      '--drill',
      sandbox.file('long.yaml', 'from: 2025-01-02\nto: 2026-12-01\nevents: []'),
      '--speed',
      '1000000',
    ]);
    (await eventsFrom(service.url)).response.pause();
    await until(async () =>
      /^hkfe_subscribers_dropped_total 1$/m.test(await service.get('/metrics')),
    );
    expect(await service.get('/metrics')).toMatch(/^hkfe_event_subscribers 0$/m);
  });
});

describe('the commands', () => {
  it('find the generated token, which no log shows', async () => {
    const service = await sandbox.serve([], { env: { HKFE_TOKEN: '' } });
    const where = ['--url', service.url, '--data-dir', service.dataDir];
    const sent = await hkfe(['signal', 'typhoon', 'on', '--id', 'n8', ...where]);
    expect(sent).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('--weather-rules suspend'),
    });
    expect(
      (await hkfe(['override', 'halt', 'hsi', '--reason', 'Outage', ...where])).stdout,
    ).toContain('Halt (HSI): Outage');
    expect((await hkfe(['withdraw', 'n8', ...where])).status).toBe(0);
    expect(
      (await hkfe(['signal', 'typhoon', 'on', ...where], { env: { HKFE_TOKEN: TOKEN } })).status,
    ).toBe(2);

    const tokenFile = join(service.dataDir, 'token');
    expect(statSync(tokenFile).mode & 0o777).toBe(0o600);
    expect(service.output).not.toContain(readFileSync(tokenFile, 'utf8').trim());
    expect(service.output).toContain('--redis');
  });
});
