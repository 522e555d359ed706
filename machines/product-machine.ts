import type { SnapshotFrom } from 'xstate';
import type { Signal } from '../src/core/base/vocabulary.js';
import { initialContext } from './actions.js';
import { DECISIONS_THAT_END_A_HALT } from './lives.js';
import { sessionRegion } from './session-region.js';
import { product } from './setup.js';

/** A warning is on or off. Under `trade-through` the session region never hears of it. */
const warningRegion = (
  signal: Signal,
  guard: 'beginsStorm' | 'weatherSuspends',
  announce: 'announceStorm' | 'announceRain',
) =>
  product.createStateConfig({
    initial: 'off',
    states: {
      off: {
        on: {
          [`${signal}.on`]: [
            { guard, target: 'on', actions: ['noteWeather', announce] },
            { target: 'on', actions: 'noteWeather' },
          ],
        },
      },
      on: { on: { [`${signal}.off`]: { target: 'off', actions: 'noteWeather' } } },
    },
  });

/** Records an operator's halt. The session region goes on applying the weather rules meanwhile. */
const exchangeRegion = product.createStateConfig({
  initial: 'normal',
  states: {
    normal: { on: { 'exchange.halt': { target: 'halted', actions: 'noteHalt' } } },
    halted: {
      exit: 'liftHalt',
      on: {
        'exchange.halt': { actions: 'noteHalt' },
        ...Object.fromEntries(DECISIONS_THAT_END_A_HALT.map((decision) => [decision, 'normal'])),
      },
    },
  },
});

const DROP_ENDED_REPORT = {
  guard: 'theReportEnds',
  target: 'none',
  actions: 'updateReports',
} as const;

/**
 * Records the Exchange's reports of its status. No other region reads this one, so a report can
 * narrow what they permit but never widen it.
 */
const reportRegion = product.createStateConfig({
  initial: 'none',
  on: {
    'report.*': [
      { guard: 'aReportedHaltStands', target: '.halted', actions: 'updateReports' },
      { target: '.reported', actions: 'updateReports' },
    ],
    'reports.end': { target: '.none', actions: 'updateReports' },
  },
  states: {
    none: {},
    reported: {
      on: {
        deadline: DROP_ENDED_REPORT,
        'exchange.open': DROP_ENDED_REPORT,
        'exchange.resume': DROP_ENDED_REPORT,
      },
    },
    halted: {
      on: {
        // A later report at another level lapses during the halt, just as it would with no halt.
        deadline: [
          { guard: 'aReportedHaltStands', actions: 'updateReports' },
          { guard: 'theReportStands', target: 'reported', actions: 'updateReports' },
          { target: 'none', actions: 'updateReports' },
        ],
        'exchange.open': { actions: 'updateReports' },
        'exchange.resume': [
          { guard: 'theReportStands', target: 'reported', actions: 'overruleHalts' },
          { target: 'none', actions: 'overruleHalts' },
        ],
      },
    },
  },
});

const LIFT_CLASS_HALTS = [
  { guard: 'aClassStaysHalted', actions: 'updateClassHalts' },
  { target: 'allTrade', actions: 'updateClassHalts' },
] as const;

/**
 * Records the classes of stock futures that are halted individually. No decision about the whole
 * product lifts such a halt, since the share may still be suspended when the market resumes.
 */
const classRegion = product.createStateConfig({
  initial: 'allTrade',
  states: {
    allTrade: { on: { 'class.halt': { target: 'someHalted', actions: 'updateClassHalts' } } },
    someHalted: {
      on: {
        'class.halt': { actions: 'updateClassHalts' },
        'class.resume': LIFT_CLASS_HALTS,
        'reports.end': LIFT_CLASS_HALTS,
        deadline: LIFT_CLASS_HALTS,
      },
    },
  },
});

/**
 * One product's trading day under the weather. It reads no clock: whoever runs it sends
 * `deadline` and `cutOff` at the instants that its context names.
 *
 * @example
 * const input = { product: tradingDaysOf('HSI'), weatherRules: 'auto', firstDay: dayOf('2019-07-31') };
 * const actor = createActor(productMachine, { input }).start();
 * actor.send(nextClockEvent(actor.getSnapshot()));
 */
export const productMachine = product.createMachine({
  id: 'product',
  type: 'parallel',
  context: ({ input }) => initialContext(input),
  states: {
    session: sessionRegion,
    typhoon: warningRegion('typhoon', 'beginsStorm', 'announceStorm'),
    extremeConditions: warningRegion('extreme-conditions', 'beginsStorm', 'announceStorm'),
    blackRain: warningRegion('black-rain', 'weatherSuspends', 'announceRain'),
    exchange: exchangeRegion,
    report: reportRegion,
    classes: classRegion,
  },
});

export type ProductSnapshot = SnapshotFrom<typeof productMachine>;
