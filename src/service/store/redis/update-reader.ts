import { z } from 'zod';
import { decode, heartbeatSchema } from '../../../core/protocol/message.js';
import type { StoreUpdate } from '../store.js';
import type { HighWaterMark } from './high-water-mark.js';

/**
 * This many heartbeats from an unknown epoch show another deployment. Fewer may only be late
 * heartbeats of a past epoch.
 */
const BEATS_OF_A_STRANGER = 3;

const wakeSchema = z.object({
  type: z.enum(['inputs', 'changes', 'events', 'vacancy']),
  epoch: z.string(),
  published: z.number(),
});

/** Turns what arrives on the heartbeat and wake channels into updates. */
export class UpdateReader {
  /** How many heartbeats have come from each epoch that is not this store's. */
  private readonly strangers = new Map<string, number>();

  constructor(private readonly seen: HighWaterMark) {}

  ofHeartbeat(json: string): StoreUpdate | undefined {
    const heartbeat = decode(heartbeatSchema, json);
    if (!heartbeat) return undefined;
    const { epoch } = heartbeat;
    if (epoch === this.seen.epoch) return { type: 'heartbeat', heartbeat };
    if (this.seen.pastEpochs.includes(epoch)) return undefined;
    // Every database of a Redis has the same channels.
    if (this.strangers.size > 100) this.strangers.clear();
    const beats = (this.strangers.get(epoch) ?? 0) + 1;
    this.strangers.set(epoch, beats);
    return beats >= BEATS_OF_A_STRANGER ? { type: 'other-deployment' } : undefined;
  }

  ofWake(json: string): StoreUpdate | undefined {
    const wake = decode(wakeSchema, json);
    // Only the reply to a lease claim may change the epoch, because the subscriber's connection can
    // lag behind the one for commands.
    if (wake?.epoch === this.seen.epoch) this.seen.note(wake.epoch, wake.published);
    return wake && { type: wake.type };
  }
}
