import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { connect as connectSecurely } from 'node:tls';
import type { Redis } from 'ioredis';
import { bytesOf, firstReplyIn, type Piece } from './resp.js';
import type { LoopbackProxy, Wire } from './wire.js';

const FAILED_READ = Buffer.from('-ERR hkfe conform has made this read fail\r\n');

/** Another connection to the server that `redis` has found, which may have been through Sentinel. */
function socketBeside({ options: { tls, host, sentinels }, stream }: Redis): Socket {
  const address = { host: sentinels ? stream.remoteAddress : host, port: stream.remotePort ?? 0 };
  return typeof tls === 'object' ? connectSecurely({ ...tls, ...address }) : connect(address);
}

function urlAt(port: number, { options: { username, password, db } }: Redis): string {
  const login = password
    ? `${encodeURIComponent(username ?? '')}:${encodeURIComponent(password)}@`
    : '';
  return `redis://${login}127.0.0.1:${port}${db ? `/${db}` : ''}`;
}

const isReplyToTime = ([, ...values]: readonly Piece[]): boolean =>
  values.length === 2 && values.every((value) => /^\d+$/.test(`${value}`));

function forward(pieces: readonly Piece[], near: Socket, wire: Wire): void {
  const isPush = pieces[1] === 'message' || pieces[1] === 'pmessage';
  const changed = pieces.map((piece) => {
    if (typeof piece !== 'string') return piece;
    return isPush ? wire.pushed(piece) : wire.stored(piece);
  });
  const fails = wire.failsTime && isReplyToTime(pieces);
  if (!fails && changed.every((piece) => piece !== undefined))
    wire.carry(near, () => near.write(bytesOf(changed)), { isPush });
  else if (!isPush) wire.carry(near, () => near.write(FAILED_READ));
}

/** Passes commands to Redis as they are, and its replies back through the wire. */
export async function redisProxy(redis: Redis, prefix: string, wire: Wire): Promise<LoopbackProxy> {
  const server = createServer((near) => {
    const far = socketBeside(redis).setNoDelay();
    let unread: Buffer = Buffer.alloc(0);
    wire.attach(near);
    near.on('close', () => far.destroy()).pipe(far);
    far.on('error', () => {}).on('close', () => wire.carry(near, () => near.end()));
    far.on('data', (bytes) => {
      unread = Buffer.concat([unread, bytes]);
      for (let reply = firstReplyIn(unread); reply; reply = firstReplyIn(unread)) {
        unread = reply.rest;
        forward(reply.pieces, near, wire);
      }
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  return {
    env: { HKFE_REDIS: urlAt(port, redis), HKFE_PREFIX: prefix },
    close: () => server.close(),
  };
}
