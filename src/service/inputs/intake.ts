import { BadInputError, messageOf, UnreachableError } from '../../core/base/errors.js';
import type { Host } from '../../core/base/host.js';
import { calendarDayOf, formatInstant, type Instant } from '../../core/base/time.js';
import type { Clock } from '../../core/engine/clock.js';
import { checkedOverride, isTooFarAhead } from '../../core/engine/inputs/checks.js';
import { checkedReport, type Ignored } from '../../core/engine/inputs/reports.js';
import type {
  Input,
  OverrideInput,
  ReportInput,
  WarningInput,
  WithdrawalInput,
} from '../../core/protocol/input.js';
import type { Rulebook } from '../../core/rulebook/rulebook.js';
import { parseInstant } from '../../core/text/read-dates.js';
import { atPlace } from '../../toolkit/files/place.js';
import { describeSkew } from '../clocks/agreed-clock.js';
import type { Peers } from '../clocks/peers.js';
import type { InputMirror } from './input-mirror.js';
import type { Losses } from './losses.js';
import type { OverrideRequest, ReportRequest, SignalRequest } from './requests.js';
import { withdrawalId } from './withdrawals.js';

export type Sender = Pick<Input, 'source' | 'by'>;

export interface IntakeParts {
  readonly rulebook: Rulebook;
  readonly host: Host;
  readonly clock: Clock;
  readonly peers: Peers;
  skewMs(): number;
  readonly inputs: InputMirror;
  readonly losses: Losses;
}

/** Turns requests into inputs: checked, stamped with their arrival, and given an id. */
export class Intake {
  private lastStamp: Instant = 0;

  constructor(private readonly parts: IntakeParts) {}

  warning({ signal, action, at, id }: SignalRequest, sender: Sender): WarningInput {
    const input = { ...this.stamp(sender, id, at), kind: 'warning', signal, action } as const;
    if (isTooFarAhead(input)) {
      throw new BadInputError(
        `"at" is more than five minutes ahead: it is ${input.at}, and the time is ${input.receivedAt}. Only the end of Extreme Conditions can be entered ahead.`,
      );
    }
    this.parts.rulebook.calendar.requireCovered(calendarDayOf(Date.parse(input.at)));
    return input;
  }

  override({ at, id, until, ...decision }: OverrideRequest, sender: Sender): OverrideInput {
    const stamp = this.stamp(sender, id, at);
    const end = until === undefined ? undefined : this.read('until', until, Date.parse(stamp.at));
    return checkedOverride(
      { ...stamp, kind: 'override', ...decision, until: end },
      this.parts.rulebook,
    );
  }

  report({ at, id, ...said }: ReportRequest, sender: Sender): ReportInput | Ignored {
    const sent = { ...this.stamp(sender, id, at), ...said };
    const { losses, rulebook } = this.parts;
    try {
      const report = checkedReport(sent, rulebook);
      losses.exchangeReported(sent, 'ignored' in report ? report : undefined);
      return report;
    } catch (error) {
      // Only the relay sees the refusal, and nobody may be reading its log.
      losses.reportRefused(sent, messageOf(error));
      throw error;
    }
  }

  withdrawal(target: Pick<Input, 'id'>, sender: Sender, attempt = 1): WithdrawalInput {
    const id = withdrawalId(target.id, attempt);
    return { ...this.stamp(sender, id), kind: 'withdrawal', withdraws: target.id };
  }

  stamp(sender: Sender, id: string = this.parts.host.randomId(), at?: string) {
    const { clock, peers, skewMs } = this.parts;
    // A wrong clock must not stamp inputs: a halt stamped ten minutes ahead would be acknowledged,
    // and then do nothing for ten minutes.
    if (peers.outvote(skewMs())) {
      throw new UnreachableError(
        `This instance's clock is ${describeSkew(skewMs())}, so it takes no input. Send it to another.`,
      );
    }
    if (!peers.hasMet) throw new UnreachableError('The store has not answered yet. Try again.');
    const now = clock.now();
    // Inputs must keep their order within one millisecond, in a paused drill, and when the clock
    // has slipped back or is behind another instance's.
    const afterOwn = this.lastStamp - now < 1000 ? this.lastStamp + 1 : now;
    // In a paused drill, gateways have already sent orders at this instant, so the input is stamped
    // just after it.
    const earliest = clock.speed === 0 ? now + 1 : now;
    this.lastStamp = Math.max(earliest, afterOwn, now + this.parts.inputs.leadMs() + 1);
    const receivedAt = formatInstant(this.lastStamp);
    return {
      v: 1,
      id,
      at: at === undefined ? receivedAt : this.read('at', at, now),
      receivedAt,
      ...sender,
    } as const;
  }

  /** A bare time of day is on the same date as `near`. */
  private read(key: string, text: string, near: Instant): string {
    return formatInstant(
      atPlace(
        () => `"${key}"`,
        () => parseInstant(text, { on: calendarDayOf(near) }),
      ),
    );
  }
}
