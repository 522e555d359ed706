/** A 64-bit hash of some texts and numbers. Two of ten million agree by chance once in 300,000 logs. */
export class Fingerprint {
  constructor(
    public high = 0x811c9dc5 | 0,
    public low = 0x2545f491,
  ) {}

  addText(text = ''): this {
    for (let at = 1; at < text.length; at += 2)
      this.mix(text.charCodeAt(at - 1) | (text.charCodeAt(at) << 16));
    return this.mix(text.length % 2 ? ~text.charCodeAt(text.length - 1) : -1);
  }

  /** A copy with a whole number added. */
  with(value: number): Fingerprint {
    return new Fingerprint(this.high, this.low).mix(value | 0).mix(Math.floor(value / 2 ** 32));
  }

  private mix(word: number): this {
    const high = Math.imul(this.high ^ word, 0x9e3779b1);
    const low = Math.imul(this.low + word + (high >>> 16), 0x85ebca6b);
    this.high = high ^ (high >>> 15);
    this.low = low ^ (low >>> 13);
    return this;
  }
}

/** A set of fingerprints at eight bytes each, outside the heap. A `Set` of texts takes ten times as much. */
export class Fingerprints {
  private slots = new Int32Array(1 << 12);
  private size = 0;

  has({ high, low }: Fingerprint): boolean {
    return this.slots[this.slotOf(high, low | 1) + 1] !== 0;
  }

  /** Says whether it was new. */
  add({ high, low }: Fingerprint): boolean {
    // The lowest bit is set, so that a zero is an empty slot.
    if (!this.put(high, low | 1)) return false;
    if (++this.size * 3 > this.slots.length) this.grow();
    return true;
  }

  private put(high: number, low: number): boolean {
    const slot = this.slotOf(high, low);
    if (this.slots[slot + 1] !== 0) return false;
    this.slots[slot] = high;
    this.slots[slot + 1] = low;
    return true;
  }

  private slotOf(high: number, low: number): number {
    const { slots } = this;
    let slot = (high << 1) & (slots.length - 1);
    while (slots[slot + 1] !== 0 && (slots[slot] !== high || slots[slot + 1] !== low))
      slot = (slot + 2) & (slots.length - 1);
    return slot;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    for (let slot = 0; slot < old.length; slot += 2) {
      const low = old[slot + 1];
      if (low) this.put(old[slot] ?? 0, low);
    }
  }
}
