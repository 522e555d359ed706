import type { Socket } from 'node:net';
import {
  decode,
  type Heartbeat,
  heartbeatSchema,
  type Message,
  messageSchema,
} from '../../core/protocol/message.js';

/** What goes wrong between the service and the program. Whatever is not named passes unchanged. */
export interface Faults {
  /** What a subscriber is sent in place of a message, if anything. */
  readonly message?: (message: Message) => Message | string | undefined;
  /** What a subscriber is sent in place of a heartbeat, if anything. */
  readonly heartbeat?: (heartbeat: Heartbeat) => Heartbeat | undefined;
  /** What a read of the store gives in place of a message. With nothing, the whole read fails. */
  readonly stored?: (message: Message) => Message | undefined;
  /** How late messages and heartbeats arrive. */
  readonly delayMs?: number;
  /** How late the replies to questions arrive. */
  readonly replyDelayMs?: number;
  /** Every question about the store's clock fails. */
  readonly failsTime?: boolean;
  /** While this is true, everything is held back. */
  readonly isSilent?: () => boolean;
}

/** A proxy that the program connects to, in place of the service. */
export interface LoopbackProxy {
  /** The variables that lead the program to it. */
  readonly env: Readonly<Record<string, string>>;
  close(): void;
}

interface Outlet {
  readonly queue: { readonly dueMs: number; send(): void }[];
  isDead: boolean;
}

/** The way back from the service to the program, on either transport. */
export class Wire {
  private faults: Faults = {};
  private readonly outlets = new Map<Socket, Outlet>();

  /** Replaces the faults, and lets go whatever the old ones held back. */
  set(faults: Faults): void {
    this.faults = faults;
    for (const outlet of this.outlets.values()) this.flush(outlet, Number.POSITIVE_INFINITY);
  }

  get failsTime(): boolean {
    return this.faults.failsTime ?? false;
  }

  attach(socket: Socket): void {
    this.outlets.set(socket, { queue: [], isDead: false });
    socket.setNoDelay();
    socket.on('error', () => {}).on('close', () => this.outlets.delete(socket));
  }

  /** The sockets that are open now stay open, and never carry another byte. */
  killSockets(): void {
    for (const outlet of this.outlets.values()) outlet.isDead = true;
  }

  close(): void {
    for (const socket of this.outlets.keys()) socket.destroy();
  }

  /** Runs `send` in its turn on that socket, once the faults allow. */
  carry(socket: Socket, send: () => void, { isPush = false } = {}): void {
    const outlet = this.outlets.get(socket);
    if (!outlet || outlet.isDead) return;
    const delayMs = (isPush ? this.faults.delayMs : this.faults.replyDelayMs) ?? 0;
    const dueMs = performance.now() + delayMs;
    outlet.queue.push({ dueMs, send });
    if (delayMs > 0) setTimeout(() => this.flush(outlet, dueMs), delayMs).unref();
    else this.flush(outlet, dueMs);
  }

  /** What a subscriber is sent in place of something that was published, if anything. */
  pushed(json: string): string | undefined {
    const { message, heartbeat } = this.faults;
    const beat = heartbeat && decode(heartbeatSchema, json);
    if (beat) return textOf(heartbeat(beat));
    const published = message && decode(messageSchema, json);
    return published ? textOf(message(published)) : json;
  }

  /** What a read gives in place of one of its values, or `undefined` if the read is to fail. */
  stored(json: string): string | undefined {
    const { stored } = this.faults;
    const message = stored && decode(messageSchema, json);
    return message ? textOf(stored(message)) : json;
  }

  private flush({ queue, isDead }: Outlet, untilMs: number): void {
    if (isDead) return;
    while (queue[0] && queue[0].dueMs <= untilMs && !this.faults.isSilent?.())
      queue.shift()?.send();
  }
}

const textOf = (value: object | string | undefined): string | undefined =>
  typeof value === 'object' ? JSON.stringify(value) : value;
