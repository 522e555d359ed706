/** From the least to the most telling. A line with several messages counts as its most telling. */
const OUTCOMES = ['noOrder', 'repeats', 'otherMarket', 'judged', 'notJudged'] as const;
export type LineOutcome = (typeof OUTCOMES)[number];

/** Each line that was read is in exactly one of the other counts. */
export type Lines = Readonly<Record<'read' | LineOutcome, number>>;

const worseOf = (a: LineOutcome, b: LineOutcome): LineOutcome =>
  a === b || OUTCOMES.indexOf(a) > OUTCOMES.indexOf(b) ? a : b;

/** Counts the lines of one log. Outcomes come in the order of their lines, but for those held open. */
export class LineCounts {
  read = 0;
  private readonly counts = { noOrder: 0, repeats: 0, otherMarket: 0, judged: 0, notJudged: 0 };
  private readonly held = new Map<number, LineOutcome>();
  private line = 0;
  private outcome: LineOutcome = 'noOrder';

  note(line: number, outcome: LineOutcome): void {
    const held = this.held.get(line);
    if (held) this.held.set(line, worseOf(held, outcome));
    else if (line === this.line) this.outcome = worseOf(this.outcome, outcome);
    else {
      this.counts[this.outcome]++;
      this.line = line;
      this.outcome = outcome;
    }
  }

  /** Keeps a line open for an outcome that will come after later lines'. */
  hold(line: number): void {
    if (this.held.has(line)) return;
    this.held.set(line, line === this.line ? this.outcome : 'noOrder');
    if (line === this.line) this.outcome = 'noOrder';
  }

  /** A line that has had no other outcome is blank, a heading or an engine's own. */
  get lines(): Lines {
    const counts = { ...this.counts };
    for (const outcome of [this.outcome, ...this.held.values()]) counts[outcome]++;
    const { judged, otherMarket, repeats, notJudged } = counts;
    const noOrder = this.read - judged - otherMarket - repeats - notJudged;
    return { read: this.read, judged, otherMarket, noOrder, repeats, notJudged };
  }
}

export function sumOfLines(all: readonly Lines[]): Lines {
  const sum = { read: 0, judged: 0, otherMarket: 0, noOrder: 0, repeats: 0, notJudged: 0 };
  for (const lines of all)
    for (const name of ['read', ...OUTCOMES] as const) sum[name] += lines[name];
  return sum;
}
