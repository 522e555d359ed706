import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { get } from 'node:http';
import { createInterface } from 'node:readline';
import { setTimeout as delay } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { fillRedis } from '../test/support/logs.js';
import { apiAt, TOKEN } from '../test/support/processes.js';
import { sharedNow } from './measure.js';

const WITH_IPC = ['pipe', 'pipe', 'pipe', 'ipc'];
const PRODUCTS = 94;

export async function redisWith(sandbox, inputs = []) {
  const { url } = await sandbox.redis();
  await fillRedis(url, inputs);
  return url;
}

/** A service whose clock starts at an instant, and can be set by a message. */
export const serveFrom = (sandbox, startAt, args, { nodeArgs = [], ...options } = {}) =>
  sandbox.serve([...args, '--weather-rules', 'suspend'], {
    nodeArgs: ['--import', './bench/processes/shared-clock.js', ...nodeArgs],
    env: { CLOCK_OFFSET_MS: `${startAt - sharedNow()}` },
    stdio: WITH_IPC,
    ...options,
  });

/** The limits with which the container starts the service. */
export const HEAP_FLAGS = /NODE_OPTIONS="(.*)"/
  .exec(readFileSync('Dockerfile', 'utf8'))[1]
  .split(' ');

/** The baseline, in a process of its own. */
export async function bareOn(sandbox, url) {
  const bare = await sandbox.start(
    process.execPath,
    ['bench/processes/bare-publisher.js', url],
    /http:.*\n/,
    { stdio: WITH_IPC },
  );
  const prime = (message) => bare.child.send(message) && once(bare.child, 'message');
  return { ...apiAt(bare.output.trim()), prime };
}

/** Another process, which makes each of the largest requests again and again. */
export const readersOf = (sandbox, { url }) =>
  sandbox.start(process.execPath, ['bench/processes/readers.js', url, TOKEN], /reading/);

/** Gives a function that waits for `count` messages with a text in them, and says when the first and last came. */
const hearing = (source) => (count, text) =>
  new Promise((resolve) => {
    const batch = [];
    let firstAt;
    source.on('pmessage', function listener(_, channel, json) {
      if (!json.includes(text)) return;
      firstAt ??= sharedNow();
      if (batch.push([channel.split(':')[2], json]) < count) return;
      resolve({ batch, firstAt, lastAt: sharedNow() });
      source.off('pmessage', listener);
    });
  });

export async function listenerOn(sandbox, url) {
  const subscriber = new Redis(url).on('error', () => {});
  sandbox.defer(() => subscriber.disconnect());
  await subscriber.psubscribe('hkfe:state:*', 'bare:state:*');
  return hearing(subscriber);
}

/** The same, over server-sent events. */
export async function streamOf(sandbox, { url }) {
  const [response] = await once(get(`${url}/v1/events`), 'response');
  sandbox.defer(() => response.destroy());
  const lines = createInterface({ input: response }).on('error', () => {});
  return hearing(lines.on('line', (line) => lines.emit('pmessage', '', '', line)));
}

/** Posts a No. 8, and times it to the last product's message. */
export async function timedSignal(api, hear, id) {
  // Keeps under the service's rate limit, and lets both sides start from rest.
  await delay(120);
  const [heard, began] = [hear(PRODUCTS, '"weather":["typhoon"]'), sharedNow()];
  await api.post('/v1/signals', { signal: 'typhoon', action: 'on', id });
  const { batch, lastAt } = await heard;
  return { ms: lastAt - began, batch };
}

/** The same, and then it is withdrawn. */
export async function withdrawnSignal(service, hear, id) {
  const timing = await timedSignal(service, hear, id);
  const cleared = hear(PRODUCTS, '"weather":[]');
  await service.call('DELETE', `/v1/inputs/${id}`);
  await cleared;
  return timing;
}
