import type { Redis } from 'ioredis';
import { CursorGoneError, UnreachableError } from '../core/base/errors.js';
import { decode, heartbeatSchema, messageSchema } from '../core/protocol/message.js';
import { publicKeys } from '../core/protocol/redis-keys.js';
import { keepSubscribed, millisecondsIn, reconnect } from './redis/connection.js';
import { readMissed } from './redis/missed-messages.js';
import { readEvents } from './redis/session-events.js';
import { missedBefore, type Transport } from './transport.js';

export function redisTransport(
  [commands, subscriber]: readonly [Redis, Redis],
  prefix: string,
  products: readonly string[] | undefined,
): Transport {
  const keys = publicKeys(prefix);
  return {
    async listen(listener) {
      const hear = (channel: string, json: string): void => {
        if (channel === keys.heartbeat) {
          const heartbeat = decode(heartbeatSchema, json);
          if (heartbeat) listener.heartbeat(heartbeat);
          return;
        }
        const message = decode(messageSchema, json);
        if (message) listener.message(message);
        else listener.unreadable(channel.slice(keys.state('').length));
      };
      subscriber.on('message', hear).on('pmessage', (_, channel, json) => hear(channel, json));
      for (const connection of [commands, subscriber]) connection.on('ready', listener.resumed);
      await keepSubscribed(subscriber, async () => {
        // Subscribe to the states first, so that no heartbeat arrives while they could be missed.
        if (products) await subscriber.subscribe(...products.map(keys.state));
        else await subscriber.psubscribe(keys.state('*'));
        await subscriber.subscribe(keys.heartbeat);
      });
    },
    async catchUp(held) {
      const stored = products
        ? await commands.hmget(keys.snapshot, ...products)
        : await commands.hvals(keys.snapshot);
      const snapshot = stored.flatMap((json) => decode(messageSchema, json ?? undefined) ?? []);
      const epoch = snapshot[0]?.epoch ?? (await commands.hget(keys.meta, 'epoch')) ?? undefined;
      const missed = await missedBefore(snapshot, held, (gaps) =>
        readMissed(commands, keys.changes, gaps),
      );
      return { epoch, snapshot, missed };
    },
    storeTime: () =>
      commands.time().then(millisecondsIn, (error: Error) => {
        if (/NOPERM|unknown command/.test(error.message)) return undefined;
        throw error;
      }),
    events: (after) =>
      readEvents(commands, keys, after).catch((error: Error) => {
        const isLasting = /NOPERM|WRONGTYPE|cannot be read/.test(error.message);
        if (isLasting || error instanceof CursorGoneError) throw error;
        throw new UnreachableError(`Redis gave no session events: ${error.message}`);
      }),
    reconnect() {
      reconnect(subscriber);
      reconnect(commands);
    },
    close() {
      subscriber.disconnect();
      commands.disconnect();
    },
  };
}
