import { causeOfReason } from '../files/causes.js';

export interface NotJudged {
  readonly file: string;
  readonly line: number;
  readonly reason: string;
}

/** Everything that was not judged for one cause. The place and the reason are those of the first. */
export interface Complaint extends NotJudged {
  count: number;
  /** For symbols that could not be placed, the first few of them. */
  readonly symbols: string[];
}

const MOST = { lines: 1000, causes: 50, symbols: 20 };

/** What could not be read or judged, in a memory of fixed size. */
export class Complaints {
  count = 0;
  readonly firstLines: NotJudged[] = [];
  private readonly byCause = new Map<string, Complaint>();

  get grouped(): Complaint[] {
    return [...this.byCause.values()];
  }

  add(one: NotJudged, unknownSymbol: string | undefined): void {
    if (this.count++ < MOST.lines) this.firstLines.push(structuredClone(one));
    const own = causeOfReason(one.reason);
    const hasRoom = this.byCause.has(own) || this.byCause.size < MOST.causes;
    const cause = hasRoom ? own : 'others';
    const reason = hasRoom ? one.reason : `There were further causes, such as: ${one.reason}`;
    const complaint =
      this.byCause.get(cause) ?? structuredClone({ ...one, reason, count: 0, symbols: [] });
    const { symbols }: Complaint = complaint;
    complaint.count++;
    if (unknownSymbol && symbols.length < MOST.symbols && !symbols.includes(unknownSymbol))
      symbols.push(structuredClone(unknownSymbol));
    this.byCause.set(cause, complaint);
  }
}
