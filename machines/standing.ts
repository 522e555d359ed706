import { nextChangeOfPhase } from '../src/core/rulebook/phases.js';
import type { ClassEvent, InputEvent, ProductContext, Step } from './context.js';
import { lifeOf } from './lives.js';

/**
 * Reports usually lapse on a deadline. A product that is closed for the day gets none when its
 * timetable changes phase, so an operator's `open` looks at the timetable.
 */
function phaseHasEndedSince({ at }: InputEvent, { context, event }: Step): boolean {
  if (event.type !== 'exchange.open') return event.type === 'deadline';
  return nextChangeOfPhase(context.timetable, at) <= event.at;
}

/** Whether an earlier input is still in force after a step. */
function outlasts(earlier: InputEvent, step: Step): boolean {
  const { context, event } = step;
  const life = lifeOf(earlier, context.product);
  if (!life || life.isEndedBy(event)) return false;
  if (life.lapses !== 'with-the-phase') return event.at < life.lapses;
  return context.followsExchange || !phaseHasEndedSince(earlier, step);
}

export function reportsAfter(step: Step): Pick<ProductContext, 'report' | 'reportedHalts'> {
  const { context, event } = step;
  const reportedHalts = context.reportedHalts.filter((halt) => outlasts(halt, step));
  if (!('status' in event)) {
    const { report } = context;
    return { report: report && outlasts(report, step) ? report : null, reportedHalts };
  }
  if (lifeOf(event, context.product)?.halts) reportedHalts.push(event);
  return { report: event, reportedHalts };
}

export function classHaltsAfter(step: Step): ClassEvent[] {
  const { context, event } = step;
  if (event.type !== 'class.halt') return context.classHalts.filter((halt) => outlasts(halt, step));
  const others = context.classHalts.filter(
    (halt) => halt.class !== event.class || halt.level !== event.level,
  );
  return [...others, event];
}
