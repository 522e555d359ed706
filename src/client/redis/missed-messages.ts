import type { Redis } from 'ioredis';
import { decode, type Gaps, type Message, messageSchema } from '../../core/protocol/message.js';
import { fieldOf } from './connection.js';

const PAGE_SIZE = 100;

/** Reads the stream backwards until it has every wanted message, or has passed `most` entries. */
export async function readMissed(
  redis: Redis,
  stream: string,
  { epoch, lastHeld }: Gaps,
  most = Number.POSITIVE_INFINITY,
): Promise<Message[]> {
  const open = new Map(lastHeld);
  const missed: Message[] = [];

  function takeIfMissed(message: Message): void {
    const held = open.get(message.product);
    if (held === undefined) return;
    if (message.seq > held) missed.push(message);
    if (message.seq <= held + 1) open.delete(message.product);
  }

  let from = '+';
  for (let passed = 0; open.size > 0 && passed < most; passed += PAGE_SIZE) {
    const page = await redis.xrevrange(stream, from, '-', 'COUNT', PAGE_SIZE);
    for (const [id, fields] of page) {
      from = `(${id}`;
      const message = decode(messageSchema, fieldOf(fields, 'message'));
      if (message && message.epoch === epoch) takeIfMissed(message);
    }
    if (page.length < PAGE_SIZE) break;
  }
  return missed.reverse();
}
