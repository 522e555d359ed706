const EPOCHS_REMEMBERED = 20;

/** How far this instance has seen publishing get. A Redis that is behind it has lost data. */
export class HighWaterMark {
  epoch = '';
  /** Messages of all products, in that epoch. */
  published = 0;
  /** A Redis that comes back in one of these has lost everything since. */
  pastEpochs: readonly string[] = [];

  note(epoch: string, published: number): void {
    if (this.pastEpochs.includes(epoch)) return;
    if (epoch !== this.epoch) {
      this.pastEpochs = [...this.pastEpochs, this.epoch].slice(-EPOCHS_REMEMBERED);
      this.epoch = epoch;
      this.published = 0;
    }
    this.published = Math.max(this.published, published);
  }
}
