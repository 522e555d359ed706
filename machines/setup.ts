import { assign, enqueueActions, raise, setup } from 'xstate';
import type { PreOpenPhase } from '../src/core/rulebook/phases.js';
import type { Situation } from '../src/core/rulebook/weather-tables.js';
import * as actions from './actions.js';
import type { ProductContext, ProductEvent, ProductInput } from './context.js';
import * as guards from './guards.js';

/** Binds the names that the regions use to their guards and actions. */
export const product = setup({
  types: {
    context: {} as ProductContext,
    events: {} as ProductEvent,
    input: {} as ProductInput,
  },
  guards: { ...guards },
  actions: {
    beginDay: assign(actions.beginDay),
    awaitOpening: assign(actions.awaitOpening),
    awaitCancels: assign(actions.awaitCancels),
    beginCancels: assign(actions.beginCancels),
    awaitNextDay: assign(actions.awaitNextDay),
    awaitNothing: assign(actions.awaitNothing),
    beginPreOpen: assign(actions.beginPreOpen),
    beginPhase: assign((step, name: PreOpenPhase) => actions.beginPhase(step, name)),
    beginSession: assign(actions.beginSession),

    noteWeather: assign(actions.noteWeather),
    hold: assign((step, situation: Situation) => actions.hold(step, situation)),
    stop: assign((step, situation: Situation) => actions.stop(step, situation)),
    carryOn: assign((step, situation: Situation) => actions.carryOn(step, situation)),
    climbLadder: assign(actions.climbLadder),
    announceStorm: raise(({ event }) => ({ type: 'storm.begins' as const, at: event.at })),
    announceRain: raise(({ event }) => ({ type: 'rain.begins' as const, at: event.at })),
    // A warning that is still in force from the night is applied to the new day as if it had just
    // begun.
    announceWarningsInForce: enqueueActions(({ context, event, enqueue }) => {
      if (!guards.weatherSuspends({ context, event })) return;
      for (const { kind } of context.spells)
        enqueue.raise({ type: `${kind}.begins`, at: event.at });
    }),

    closeForTheDay: assign(actions.closeForTheDay),
    liftHolds: assign(actions.liftHolds),
    beginAddedSession: assign(actions.beginAddedSession),
    noteHalt: assign(actions.noteHalt),
    liftHalt: assign(actions.liftHalt),
    updateReports: assign(actions.updateReports),
    overruleHalts: assign(actions.overruleHalts),
    updateClassHalts: assign(actions.updateClassHalts),
  },
});
