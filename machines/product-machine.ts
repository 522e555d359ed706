import type { SnapshotFrom } from 'xstate';
import type { Signal } from '../src/base/vocabulary.js';
import { initialContext } from './actions.js';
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
        'exchange.resume': 'normal',
        'exchange.close': 'normal',
        'exchange.open': 'normal',
      },
    },
  },
});

/**
 * Records the Exchange's reports of its status. No other region reads this one, so a report can
 * narrow what they permit but never widen it.
 */
const reportRegion = product.createStateConfig({
  initial: 'none',
  on: {
    'report.halted': { target: '.halted', actions: 'noteReport' },
    'report.*': [
      // A halt is lifted only by a report of its own level.
      { guard: 'anotherLevelIsHalted', actions: 'noteReport' },
      { target: '.reported', actions: 'noteReport' },
    ],
    'reports.end': { target: '.none', actions: 'dropAllReports' },
  },
  states: {
    none: {},
    reported: {
      on: {
        deadline: { guard: 'reportsLapse', target: 'none', actions: 'dropReport' },
        'exchange.open': { guard: 'reportHasLapsed', target: 'none', actions: 'dropReport' },
      },
    },
    halted: {
      on: {
        // A later report at another level lapses during the halt, just as it would with no halt.
        deadline: { guard: 'reportsLapse', actions: 'dropReport' },
        'exchange.open': { guard: 'reportHasLapsed', actions: 'dropReport' },
        'exchange.resume': [
          { guard: 'latestReportIsNoHalt', target: 'reported', actions: 'overruleHalts' },
          { target: 'none', actions: 'overruleHalts' },
        ],
      },
    },
  },
});

const LIFT_CLASS_HALTS = [
  { guard: 'aClassStaysHalted', actions: 'liftClassHalts' },
  { target: 'allTrade', actions: 'liftClassHalts' },
] as const;

/**
 * Records the classes of stock futures that are halted individually. No decision about the whole
 * product lifts such a halt, since the share may still be suspended when the market resumes.
 */
const classRegion = product.createStateConfig({
  initial: 'allTrade',
  states: {
    allTrade: { on: { 'class.halt': { target: 'someHalted', actions: 'noteClassHalt' } } },
    someHalted: {
      on: {
        'class.halt': { actions: 'noteClassHalt' },
        'class.resume': LIFT_CLASS_HALTS,
        'reports.end': LIFT_CLASS_HALTS,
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
