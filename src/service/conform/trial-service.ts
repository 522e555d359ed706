import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import type { Redis } from 'ioredis';
import pino from 'pino';
import { openRedis } from '../../client/redis/connection.js';
import type { Instant } from '../../core/base/time.js';
import type { Heartbeat, Message } from '../../core/protocol/message.js';
import { Rulebook } from '../../core/rulebook/rulebook.js';
import { type Service, startService } from '../service.js';
import { storeKeys } from '../store/redis/keys.js';

const RETRY_MS = 100;

/** The real service, as the live market of another date, with a store that is thrown away. */
export class TrialService {
  readonly prefix = `hkfe-conform-${randomUUID().slice(0, 8)}`;
  readonly heartbeats: Heartbeat[] = [];
  /** Set if the store is the user's Redis. */
  redis: Redis | undefined;
  private readonly token = randomUUID();
  private service: Service | undefined;
  private dataDir: string | undefined;
  private offsetMs = 0;

  constructor(
    private readonly redisUrl: string | undefined,
    private readonly signal: AbortSignal,
  ) {}

  /** There is none between two epochs. */
  get url(): string | undefined {
    return this.service?.url;
  }

  now(): Instant {
    return Math.floor(performance.now() + this.offsetMs);
  }

  moveTo(at: Instant): void {
    this.offsetMs = at - performance.now();
  }

  /** Starts on an empty store, and so in a new epoch. */
  async startAt(at: Instant): Promise<void> {
    await this.discard();
    this.moveTo(at);
    if (this.redisUrl) this.redis ??= await openRedis(this.redisUrl);
    this.dataDir = mkdtempSync(join(tmpdir(), 'hkfe-conform-'));
    this.service = await startService({
      rulebook: new Rulebook(),
      logger: pino({ enabled: false }),
      host: '127.0.0.1',
      port: 0,
      token: this.token,
      dataDir: this.dataDir,
      redis: this.redisUrl,
      prefix: this.prefix,
      clock: { speed: 1, now: () => this.now() },
    });
    this.service.heartbeat$.subscribe((heartbeat) => this.heartbeats.push(heartbeat));
  }

  async beginTerm(): Promise<void> {
    await this.service?.giveUpLease();
  }

  async messageOf(product: string): Promise<Message> {
    return (await this.call(`/v1/states/${product}`)) as Message;
  }

  async enter(route: 'overrides' | 'exchange-status', input: object): Promise<void> {
    await this.call(`/v1/${route}`, {
      method: 'POST',
      headers: { authorization: `Bearer ${this.token}`, 'content-type': 'application/json' },
      body: JSON.stringify({ ...input, id: randomUUID() }),
    });
  }

  async close(): Promise<void> {
    await this.discard().finally(() => this.redis?.disconnect());
  }

  /** On a busy machine the service may lose its lease for a moment, and then asks for another try. */
  private async call(route: string, request?: RequestInit): Promise<unknown> {
    for (; ; await delay(RETRY_MS, undefined, { signal: this.signal })) {
      const response = await fetch(`${this.url}${route}`, { ...request, signal: this.signal });
      if (response.ok) return response.json();
      const refusal = await response.text();
      if (response.status !== 503) throw new Error(`${route} answered ${refusal}`);
    }
  }

  private async discard(): Promise<void> {
    const { service, dataDir } = this;
    [this.service, this.dataDir] = [undefined, undefined];
    await service?.stop();
    if (dataDir) rmSync(dataDir, { recursive: true, force: true });
    const keys = Object.values(storeKeys(this.prefix)).filter((key) => typeof key === 'string');
    if (service) await this.redis?.del(keys);
  }
}
