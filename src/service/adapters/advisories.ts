import { z } from 'zod';
import { ADVISORIES, type Advisory } from '../../core/base/vocabulary.js';

const detailsSchema = z.object({
  details: z.array(z.object({ warningStatementCode: z.string() })).default([]),
});

const tipsSchema = z.object({
  swt: z.array(z.object({ desc: z.string().default('') })).default([]),
});

/**
 * For each advisory, the `dataType` to request and how to read the reply. `isIn` throws on a reply
 * of another shape.
 */
const READERS: Readonly<Record<Advisory, { dataType: string; isIn(reply: unknown): boolean }>> = {
  'typhoon-8-expected': {
    dataType: 'warningInfo',
    isIn: (reply) =>
      detailsSchema
        .parse(reply)
        .details.some(({ warningStatementCode }) => warningStatementCode === 'WTCPRE8'),
  },
  // The Special Weather Tips are free prose, so a mention may just as well say that Extreme
  // Conditions will not be announced.
  'extreme-conditions-mentioned': {
    dataType: 'swt',
    isIn: (reply) =>
      tipsSchema
        .parse(reply)
        .swt.some(({ desc }) => /extreme\W+conditions?|極端情況|极端情况/i.test(desc)),
  },
};

/**
 * The Observatory's advisories, which change no state. They are requested apart from the warnings,
 * so that they can never delay or fail a poll for warnings.
 */
export class Advisories {
  private readonly raised = new Set<Advisory>();
  private readonly beingRead = new Set<Advisory>();

  constructor(private readonly ask: (dataType: string) => Promise<unknown>) {}

  get inForce(): Advisory[] {
    return ADVISORIES.filter((advisory) => this.raised.has(advisory));
  }

  /**
   * No. 8 is announced only while a lesser signal is up. Extreme Conditions may come with any
   * weather.
   */
  refresh(cycloneIsNear: boolean): void {
    if (cycloneIsNear) void this.read('typhoon-8-expected');
    else this.raised.delete('typhoon-8-expected');
    void this.read('extreme-conditions-mentioned');
  }

  private async read(advisory: Advisory): Promise<void> {
    // If a request hangs, later polls must not pile more requests on top of it.
    if (this.beingRead.has(advisory)) return;
    this.beingRead.add(advisory);
    const { dataType, isIn } = READERS[advisory];
    try {
      if (isIn(await this.ask(dataType))) this.raised.add(advisory);
      else this.raised.delete(advisory);
    } catch {
      // The advisory keeps its last known value until a later poll succeeds.
    } finally {
      this.beingRead.delete(advisory);
    }
  }
}
