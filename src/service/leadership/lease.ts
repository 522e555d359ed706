import type { Runtime } from '../runtime.js';
import type { Lease } from '../store/store.js';

type Parts = Pick<Runtime, 'store' | 'inputs' | 'peers' | 'logger'>;

/** One instance's claims on the lease, and what their replies show of the store's epoch. */
export class LeaseClaims {
  /** The last term that was claimed. The store may hold it even if the claim seemed to fail. */
  term = '';
  private count = 0;
  private epoch: string | undefined;
  private retractedIn: string | undefined;

  constructor(
    private readonly instance: string,
    private readonly parts: Parts,
  ) {}

  /** Claims the lease under a new term. It gives nothing if another instance holds it. */
  async acquire(): Promise<{ term: string; epoch: string } | undefined> {
    const lastTerm = this.term;
    const term = `${this.instance}-${++this.count}`;
    this.term = term;
    const lease = await this.parts.store.acquire(term, lastTerm);
    await this.noteEpoch(lease);
    return lease.isLeader ? { term, epoch: lease.epoch } : undefined;
  }

  /** For an instance that is not leading, this only asks for the epoch. */
  renew(isLeading: boolean): Promise<Lease> {
    return this.parts.store.renew(isLeading ? this.term : '');
  }

  release(): Promise<void> {
    return this.parts.store.release(this.term);
  }

  /**
   * Removes the published states once the calendar has ended, unless another instance is fit to
   * keep them up to date.
   */
  async retractStates(): Promise<void> {
    const { store, peers } = this.parts;
    const isNeeded = this.retractedIn !== this.epoch && !peers.all.some(({ isFit }) => isFit);
    if (!isNeeded) return this.release();
    const won = await this.acquire();
    if (!won) return;
    if (await store.retract(won.term)) {
      this.epoch = (await this.renew(false)).epoch;
      this.retractedIn = this.epoch;
    }
    await store.release(won.term);
  }

  async noteEpoch({ epoch }: Lease): Promise<void> {
    const before = this.epoch;
    this.epoch = epoch;
    if (before === undefined || epoch === before) return;
    this.parts.logger.warn(
      { epoch },
      'The store has begun a new epoch; restoring any inputs that it lacks',
    );
    this.distrustStore();
    await this.parts.inputs.refresh();
  }

  /** Notes that the store may have been replaced or lost data since it last answered. */
  distrustStore(): void {
    this.parts.inputs.distrust();
    this.parts.peers.noteInterruption();
  }
}
