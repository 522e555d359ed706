import { once } from 'node:events';
import { connect } from 'node:net';
import { Redis } from 'ioredis';
import { replay } from '../src/index.js';
import { RedisStore } from '../src/service/store/redis/redis-store.js';
import { inTurn, ratioRow, timed } from './measure.js';

const bulk = (text) => Buffer.byteLength(`$${Buffer.byteLength(text)}\r\n${text}\r\n`);
const PATTERN = 'hkfe:state:*';

/** Plain sockets that count bytes, so that the subscribers' own work does not hide the difference. */
export async function* fanOut(sandbox) {
  const { url, port } = await sandbox.redis();
  const messages = [...replay({ text: 'from: 2026-09-09' })].slice(0, 94);
  const bytesEach = messages.reduce(
    (sum, message) =>
      sum +
      4 +
      bulk('pmessage') +
      bulk(PATTERN) +
      bulk(`hkfe:state:${message.product}`) +
      bulk(JSON.stringify(message)),
    0,
  );
  const [store, redis] = [await RedisStore.open({ url }), new Redis(url)];
  sandbox.defer(() => store.close().then(() => redis.disconnect()));

  const sockets = [];
  let [outstanding, onDelivered] = [0, () => {}];
  sandbox.defer(() => sockets.map((socket) => socket.destroy()));
  // Resolves only once every byte has reached every subscriber, so a loss would hang the run.
  const deliver = (publish) =>
    timed(() => {
      outstanding = bytesEach * sockets.length;
      return Promise.all([new Promise((resolve) => (onDelivered = resolve)), publish()]);
    });

  const ours = () =>
    store.acquire('bench').then(() => deliver(() => store.publish('bench', messages)));
  const commands = () =>
    messages.map((message) => [
      'publish',
      `hkfe:state:${message.product}`,
      JSON.stringify(message),
    ]);
  const bare = (kind) => () => deliver(() => redis[kind](commands()).exec());

  for (const count of [1, 100, 1000]) {
    while (sockets.length < count) {
      const socket = connect(port, '127.0.0.1');
      socket.write(`PSUBSCRIBE ${PATTERN}\r\n`);
      await once(socket, 'data');
      socket.on('data', ({ length }) => {
        outstanding -= length;
        if (outstanding === 0) onDelivered();
      });
      sockets.push(socket);
    }
    const result = await inTurn(
      { rounds: count === 1 ? 301 : 21, warmUps: 5 },
      ours,
      bare('pipeline'),
    );
    yield ratioRow(
      `Fan-out of 94 messages to ${count.toLocaleString('en')}`,
      result,
      count === 1 ? 1.7 : 1.1,
      {
        note: 'none lost',
      },
    );
  }
  yield ratioRow(
    'The same, against a bare transaction',
    await inTurn({ rounds: 21, warmUps: 5 }, ours, bare('multi')),
    1.1,
  );
}
