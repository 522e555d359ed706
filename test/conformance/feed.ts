import { once } from 'node:events';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { formatDayAndClock } from '../../src/core/base/time.js';
import { Observatory } from '../../src/service/adapters/observatory.js';

/** Serves the replies in turn from loopback, and returns what the real adapter made of them. */
async function reportsFrom(polls) {
  const reports = [];
  let served = 0;
  const server = createServer((request, response) => {
    if (!request.url.includes('warnsum')) response.end('{}');
    else if (served < polls.length) response.end(polls[served++].body);
    else server.emit('exhausted');
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');

  const clock = { speed: 1, now: () => Date.parse(polls[served - 1].at ?? '2027-01-01') };
  const logger = { info() {}, warn: (text) => reports.push(text) };
  const subscription = new Observatory({
    url: `http://127.0.0.1:${server.address().port}/`,
    intervalMs: 0,
  })
    .reports({
      clock,
      logger,
      clockIsTrusted: () => true,
      lastAbout: () => undefined,
      hasInput: () => false,
    })
    .subscribe(({ signal, action, at }) =>
      reports.push(`${signal} ${action} ${formatDayAndClock(at)}`),
    );
  await once(server, 'exhausted');
  const result = [...reports];
  subscription.unsubscribe();
  server.close().closeAllConnections();
  return result;
}

const NOUL = ['typhoon on 2026-07-25 22:10', 'typhoon off 2026-07-26 12:40'];
/** From the Observatory's warnings database. Every other capture holds no severe warning. */
const EPISODES = {
  noul: NOUL,
  kompasu: ['typhoon on 2021-10-12 17:20'],
  tapah: ['typhoon on 2025-09-07 21:20'],
};

export async function* feedChecks(folder) {
  const lines = readFileSync(join(folder, 'hko/polls.ndjson'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const polls = lines.map(({ committedAt, warnsum }) => ({
    at: committedAt,
    body: JSON.stringify(warnsum),
  }));
  yield [`${polls.length} consecutive polls`, await reportsFrom(polls), NOUL];

  const captures = join(folder, 'hko/warnsum');
  for (const name of readdirSync(captures)) {
    const path = join(captures, name);
    const files = statSync(path).isDirectory()
      ? readdirSync(path)
          .sort()
          .map((file) => join(path, file))
      : [path];
    yield [
      name,
      await reportsFrom(files.map((file) => ({ body: readFileSync(file) }))),
      EPISODES[name.split('-')[0]] ?? [],
    ];
  }
}
