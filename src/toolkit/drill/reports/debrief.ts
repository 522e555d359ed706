import {
  type Day,
  formatClock,
  formatDayAndClock,
  type Instant,
  sessionDayOf,
  startOfSessionDay,
} from '../../../core/base/time.js';
import type { Episode } from '../../../core/base/vocabulary.js';
import { SIGNAL_NAMES, TIMETABLE_RULE } from '../../../core/base/vocabulary.js';
import { withHaltedClasses } from '../../../core/engine/actual-day.js';
import { inputsThatMatter } from '../../../core/engine/inputs/compaction.js';
import { InputLog } from '../../../core/engine/inputs/log.js';
import { type Input, isRoutine } from '../../../core/protocol/input.js';
import { regimeOn } from '../../../core/rulebook/weather.js';
import { describeInput } from '../../../core/text/phrases.js';
import { dayOfExpectation } from '../../scenarios/expectations.js';
import type { Scenario } from '../../scenarios/scenario.js';
import { type ProductDay, recordDay } from '../day-record.js';
import { judge, type Outcome } from '../judge.js';

/** A scenario longer than this is reported only on the days on which something happened. */
const SHORT_SCENARIO_DAYS = 7;
/** If a day has more routine reports than this, they are counted and not listed. */
const MOST_ROUTINE_REPORTS = 12;
export const QUIET_DAYS_NOTICE =
  'Days with no warning or override ran as planned, and are left out.';

export interface Happening {
  readonly time: string;
  readonly text: string;
}

export interface ReportDay {
  readonly day: Day;
  readonly happenings: readonly Happening[];
  readonly products: readonly ProductDay[];
}

export type Progress = (fraction: number) => void;

/** What a scenario's reports have in common. */
export class Debrief {
  readonly episodes: readonly Episode[];
  private readonly log: InputLog;
  private readonly inputsByDay = new Map<Day, Input[]>();

  constructor(readonly scenario: Scenario) {
    this.log = new InputLog(scenario.inputs);
    this.episodes = this.log.episodes();
    for (const input of scenario.inputs) {
      const days = new Set(
        [input.at, input.receivedAt].map((time) => sessionDayOf(Date.parse(time))),
      );
      for (const day of days) {
        const ofDay = this.inputsByDay.get(day) ?? [];
        this.inputsByDay.set(day, ofDay);
        ofDay.push(input);
      }
    }
  }

  get isShort(): boolean {
    return this.scenario.to - this.scenario.from < SHORT_SCENARIO_DAYS;
  }

  /** Whether any warning falls on a day on which it cannot change the hours. */
  get tradesThrough(): boolean {
    const { startAt, endAt, weatherRules } = this.scenario;
    return this.episodes.some(({ from, until }) => {
      const lastDay = sessionDayOf(Math.min(until, endAt));
      return (
        from <= endAt && until > startAt && regimeOn(lastDay, weatherRules) === 'trade-through'
      );
    });
  }

  *days(progress: Progress): Generator<ReportDay> {
    const { scenario } = this;
    const { from, to } = scenario;
    const waiting = scenario.inputs.toSorted(
      (a, b) => Date.parse(b.receivedAt) - Date.parse(a.receivedAt),
    );
    // A withdrawal can refer to any earlier input, so a scenario that has one keeps them all.
    // Otherwise each day needs only the latest few.
    const keepsAll = waiting.some(({ kind }) => kind === 'withdrawal');
    let inputs: Input[] = [];
    for (let day = from; day <= to; day++) {
      const happenings = this.happeningsOn(day);
      if (happenings.length === 0 && !this.isShort) continue;
      progress((day - from) / (to - from + 1));
      const hasArrived = ({ receivedAt }: Input) =>
        Date.parse(receivedAt) < startOfSessionDay(day + 1);
      inputs = inputs.concat(
        waiting.splice(waiting.findLastIndex((input) => !hasArrived(input)) + 1).reverse(),
      );
      if (!keepsAll) inputs = inputsThatMatter(inputs, startOfSessionDay(day));
      const products = withHaltedClasses(scenario.products, day, this.log);
      yield { day, happenings, products: recordDay({ ...scenario, products, inputs }, day) };
    }
  }

  outcomes(): Outcome[] {
    const { scenario } = this;
    return scenario.expectations.flatMap((expectation) => {
      const products = scenario.products
        .map((product) => product.classes?.get(expectation.product) ?? product)
        .filter(({ id }) => id === expectation.product);
      const [record] = recordDay({ ...scenario, products }, dayOfExpectation(expectation));
      const unlisted = `${expectation.product} is not listed on that date`;
      return record
        ? judge(expectation, record)
        : { expected: `${expectation.product} is listed`, happened: unlisted, met: false };
    });
  }

  private happeningsOn(day: Day): Happening[] {
    const lookUp = (id: string) => this.log.get(id);
    const begins: Instant = startOfSessionDay(day);
    const carried = [
      ...this.log.warningsAt(begins - 1).map(({ signal }) => SIGNAL_NAMES[signal]),
      ...this.log
        .haltsAt(begins - 1, this.log.withNamedClasses(this.scenario.products))
        .map((halt) => describeInput(halt, lookUp)),
    ];
    const when = (at: Instant): string =>
      sessionDayOf(at) === day ? formatClock(at) : formatDayAndClock(at);
    const inputs = this.inputsByDay.get(day) ?? [];
    const routine = inputs.filter(isRoutine).length;
    const isCrowded = routine > MOST_ROUTINE_REPORTS;
    const today = inputs
      .filter((input) => !(isCrowded && isRoutine(input)))
      .toSorted((a, b) => Date.parse(a.at) - Date.parse(b.at))
      .map((input) => {
        const [time, arrival] = [when(Date.parse(input.at)), when(Date.parse(input.receivedAt))];
        return {
          time,
          text: [
            describeInput(input, lookUp),
            input.by && `by ${input.by}`,
            arrival !== time && `arrives ${arrival}`,
          ]
            .filter(Boolean)
            .join('; '),
        };
      });
    if (isCrowded)
      today.push({
        time: '',
        text: `${routine} more reports from the Exchange, none of them a halt`,
      });
    return [...carried.map((text) => ({ time: '', text: `Still in force: ${text}` })), ...today];
  }
}

/** The ids of the clauses that a product's messages cited that day. */
export const clausesCited = ({ told }: ProductDay): string[] => [
  ...new Set(told.map(({ message }) => message.rule.id).filter((id) => id !== TIMETABLE_RULE)),
];
