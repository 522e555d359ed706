const EPOCHS_REMEMBERED = 20;

/** The furthest that this instance has seen publishing get. A Redis behind this has lost data. */
export class HighWaterMark {
  epoch = '';
  /** The count of messages published in that epoch, over all products. */
  published = 0;
  /** Earlier epochs. A Redis that comes back in one of them has lost everything since. */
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
