import { ProductView } from '../../../client/product-view.js';
import { ServiceTime } from '../../../client/service-time.js';
import type { Instant } from '../../../core/base/time.js';
import type { State } from '../../../core/base/vocabulary.js';
import type { Permission } from '../../../core/orders/answers.js';
import type { Named } from '../../../core/orders/symbols.js';
import type { Heartbeat, Message } from '../../../core/protocol/message.js';
import { SILENCE_LIMIT_MS } from '../../../core/protocol/redis-keys.js';

/** The service as the page hears it, over server-sent events. */
export class Feed {
  heartbeat: Heartbeat | undefined;
  private readonly views = new Map<string, ProductView>();
  private readonly time = new ServiceTime();
  private readonly openedAtMs = performance.now();
  private isBroken = false;
  private source: EventSource;

  constructor(private readonly onEvent: () => void) {
    this.source = this.open();
    // A browser gives up on a stream that is refused, and never notices one that has gone quiet.
    setInterval(() => {
      if (!this.isLost) return;
      this.source.close();
      this.source = this.open();
    }, SILENCE_LIMIT_MS);
  }

  get isLost(): boolean {
    return (
      this.isBroken ||
      performance.now() >
        Math.max(this.time.trustedUntilMs, this.heartbeat ? 0 : this.openedAtMs + SILENCE_LIMIT_MS)
    );
  }

  /** The service's time, which in a drill is the scenario's. */
  now(): Instant | undefined {
    if (!this.heartbeat || this.isLost) return undefined;
    return Math.floor(this.time.at(performance.now()));
  }

  latest(product: string): Message | undefined {
    return this.views.get(product)?.message;
  }

  state(named: Named): State | 'unknown' {
    const now = this.now();
    return (now !== undefined && this.views.get(named.product)?.stateAt(now, named)) || 'unknown';
  }

  /** The phase and what it permits, worked out from the page's own clock, as a gateway does. */
  permission({ product, class: code }: Named): Permission | undefined {
    const now = this.now();
    return now === undefined ? undefined : this.views.get(product)?.permissionAt(now, code);
  }

  /** As for a gateway, a heartbeat counts from when it was sent. */
  private async hear(heartbeat: Heartbeat): Promise<void> {
    const [arrivedMs, arrivedAt] = [performance.now(), Date.now()];
    const response = await fetch('v1/time');
    if (!response.ok) return;
    this.time.hear({ heartbeat, arrivedMs, arrivedAt, storeAt: (await response.json()).storeAt });
    this.heartbeat = heartbeat;
    this.isBroken = false;
    this.onEvent();
  }

  private open(): EventSource {
    const source = new EventSource('v1/events');
    source.addEventListener('message', ({ data }) => {
      const message: Message = JSON.parse(data);
      this.views.set(message.product, new ProductView(message));
      this.onEvent();
    });
    source.addEventListener('heartbeat', ({ data }) => this.hear(JSON.parse(data)).catch(() => {}));
    source.addEventListener('error', () => {
      this.isBroken = true;
    });
    return source;
  }
}
