import { Counter, Gauge, Histogram, Registry } from 'prom-client';

export class Metrics {
  readonly registry = new Registry();
  readonly published = this.counter(
    'messages_published_total',
    'Messages that this instance has published',
  );
  readonly inputs = this.counter('inputs_total', 'Inputs that this instance has accepted');
  readonly refused = this.counter(
    'refused_requests_total',
    'Requests refused for their token, rights or origin',
  );
  readonly corrupt = this.counter('corrupt_entries_total', 'Stored entries that could not be read');
  readonly dropped = this.counter(
    'subscribers_dropped_total',
    'Event subscribers dropped for being slow',
  );
  readonly publishDelay = new Histogram({
    name: 'hkfe_publish_delay_seconds',
    help: "From a change's instant until the store has taken it",
    buckets: [0.001, 0.002, 0.005, 0.01, 0.025, 0.1, 0.5, 2],
    registers: [this.registry],
  });

  /** Registers a figure that is read at each scrape. */
  gauge(name: string, help: string, read: () => number | boolean): void {
    new Gauge({
      name: `hkfe_${name}`,
      help,
      registers: [this.registry],
      collect() {
        this.set(Number(read()));
      },
    });
  }

  /** Registers a gauge with one figure for each kind, under the label `kind`. */
  gauges<Kind extends string>(
    name: string,
    help: string,
    kinds: readonly Kind[],
    read: (kind: Kind) => number | boolean,
  ): void {
    new Gauge({
      name: `hkfe_${name}`,
      help,
      labelNames: ['kind'],
      registers: [this.registry],
      collect() {
        for (const kind of kinds) this.set({ kind }, Number(read(kind)));
      },
    });
  }

  /** Registers a gauge that is always 1, and whose labels say something of this instance. */
  info(name: string, help: string, labels: Readonly<Record<string, string>>): void {
    const labelNames = Object.keys(labels);
    new Gauge({ name: `hkfe_${name}`, help, labelNames, registers: [this.registry] }).set(
      labels,
      1,
    );
  }

  private counter(name: string, help: string): Counter {
    return new Counter({ name: `hkfe_${name}`, help, registers: [this.registry] });
  }
}
