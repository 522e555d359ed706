import { PRE_OPEN_PHASES, type SessionName } from '../src/core/base/vocabulary.js';
import type { PreOpenPhase } from '../src/core/rulebook/phases.js';
import type { Interval } from '../src/core/rulebook/timetable.js';
import type { Situation } from '../src/core/rulebook/weather-tables.js';
import { product } from './setup.js';

// The three things that a warning can do. The situation names the row of the product's table.
const hold = (situation: Situation) =>
  ({ actions: { type: 'hold', params: situation }, target: '#reviewing' }) as const;
const stop = (situation: Situation) => ({ actions: { type: 'stop', params: situation } }) as const;
const carryOn = (situation: Situation) =>
  ({ actions: { type: 'carryOn', params: situation } }) as const;

const opens = (session: SessionName, target: string) =>
  ({ guard: { type: 'isDue', params: session }, target }) as const;
const during = (interval: Interval, target: string) =>
  ({ guard: { type: 'timetableHas', params: interval }, target }) as const;

const begins = (phase: PreOpenPhase) =>
  ({ guard: { type: 'phaseIsDue', params: phase }, target: `#${phase}` }) as const;
const phase = (name: PreOpenPhase) =>
  ({ id: name, entry: { type: 'beginPhase', params: name } }) as const;

/** A wait for a day session that has no pre-open ends with a spell in which cancels are taken. */
const cancelsComeLast = {
  initial: 'waiting',
  states: {
    waiting: {
      entry: 'awaitCancels',
      always: { guard: 'takesCancels', target: 'cancel-only' },
      on: { deadline: { guard: 'onlyCancelsAreDue', target: 'cancel-only' } },
    },
    'cancel-only': { entry: 'beginCancels' },
  },
} as const;

const review = { target: '#reviewing' } as const;
const climb = { actions: 'climbLadder', target: '#reviewing' } as const;

/** The trading day, and what each warning and decision does to it in each state. */
export const sessionRegion = product.createStateConfig({
  initial: 'closed',
  on: {
    // A cut-off can also pass without changing the state, as when trading is winding down.
    cutOff: { actions: 'climbLadder' },
    'exchange.close': { actions: 'closeForTheDay', target: '#forTheDay' },
    'exchange.open': [
      { guard: 'stormBarsSpecialSession' },
      { guard: 'addsEveningSession', target: '#addedEvening' },
      { guard: 'addsSession', target: '#addedDay' },
      { actions: 'liftHolds', target: '#reviewing' },
    ],
  },
  states: {
    closed: {
      initial: 'forTheDay',
      states: {
        beforeOpening: {
          id: 'beforeOpening',
          entry: 'awaitOpening',
          ...cancelsComeLast,
          on: {
            deadline: [
              begins('pre-opening'),
              opens('morning', '#morning'),
              opens('day', '#unbroken'),
              review,
            ],
            cutOff: climb,
            'storm.begins': hold('stormBeforeOpening'),
            'rain.begins': [
              { guard: 'rainIsEarly', ...hold('rainBeforeOpening') },
              { guard: 'isDelayed', ...hold('rainWhileDelayed') },
              carryOn('rainNearOpening'),
            ],
          },
        },
        beforeAfterHours: {
          id: 'beforeAfterHours',
          entry: 'awaitOpening',
          initial: 'cancel-only',
          states: { 'cancel-only': {} },
          on: {
            deadline: { target: '#night' },
            'storm.begins': hold('stormBeforeAfterHours'),
            'rain.begins': [
              { guard: 'dayCountsAsTraded', ...carryOn('rainInBreak') },
              hold('rainInBreak'),
            ],
          },
        },
        forTheDay: {
          id: 'forTheDay',
          entry: 'awaitNextDay',
          on: {
            deadline: [
              { guard: 'isLastDay', target: 'forGood' },
              { actions: ['beginDay', 'announceWarningsInForce'], ...review },
            ],
          },
        },
        // The product is withdrawn, or the calendar reaches no further. No decision reopens it.
        forGood: { entry: 'awaitNothing', on: { 'exchange.*': {} } },
      },
    },

    preOpen: {
      id: 'preOpen',
      entry: 'beginPreOpen',
      initial: 'pre-opening',
      states: {
        'pre-opening': { ...phase('pre-opening'), on: { deadline: 'pre-open-allocation' } },
        'pre-open-allocation': {
          ...phase('pre-open-allocation'),
          on: { deadline: 'open-allocation' },
        },
        'open-allocation': {
          ...phase('open-allocation'),
          on: {
            deadline: [
              opens('morning', '#morning'),
              opens('afternoon', '#afternoon'),
              opens('day', '#unbroken'),
            ],
          },
        },
      },
      on: {
        'storm.begins': hold('stormInPreOpen'),
        'rain.begins': [
          { guard: 'rainIsEarly', ...hold('rainBeforeOpening') },
          carryOn('rainNearOpening'),
        ],
      },
    },

    day: {
      initial: 'morning',
      on: { 'rain.begins': carryOn('rainInDay') },
      states: {
        morning: {
          id: 'morning',
          entry: 'beginSession',
          on: {
            deadline: [during('lunch', '#lunch'), review],
            'storm.begins': stop('stormInMorning'),
          },
        },
        afternoon: {
          id: 'afternoon',
          entry: 'beginSession',
          on: {
            deadline: [during('gap', '#beforeAfterHours'), review],
            'storm.begins': stop('stormInAfternoon'),
          },
        },
        // The day session of a product with no lunch break.
        unbroken: {
          id: 'unbroken',
          entry: 'beginSession',
          on: {
            deadline: [during('gap', '#beforeAfterHours'), review],
            'storm.begins': [
              { guard: 'isNoonOrEarlier', ...stop('stormInMorning') },
              stop('stormInAfternoon'),
            ],
          },
        },
        added: {
          id: 'addedDay',
          entry: 'beginAddedSession',
          on: {
            deadline: review,
            'storm.begins': stop('stormInAddedSession'),
            // The added session goes on trading, but the rain still holds the usual opening.
            'rain.begins': { guard: 'rainIsEarly', actions: hold('rainBeforeOpening').actions },
          },
        },
      },
    },

    lunch: {
      id: 'lunch',
      entry: 'awaitOpening',
      ...cancelsComeLast,
      on: {
        deadline: [begins('pre-opening'), opens('afternoon', '#afternoon'), review],
        cutOff: climb,
        'storm.begins': hold('stormAtLunch'),
        'rain.begins': [{ guard: 'hasTraded', ...carryOn('rainInBreak') }, hold('rainInBreak')],
      },
    },

    afterHours: {
      initial: 'night',
      on: { 'rain.begins': carryOn('rainInAfterHours') },
      states: {
        night: {
          id: 'night',
          entry: 'beginSession',
          on: { deadline: { target: '#forTheDay' }, 'storm.begins': stop('stormInAfterHours') },
        },
        added: {
          id: 'addedEvening',
          entry: 'beginAddedSession',
          on: { deadline: review, 'storm.begins': stop('stormInAddedSession') },
        },
      },
    },

    suspended: {
      id: 'suspended',
      entry: 'awaitOpening',
      ...cancelsComeLast,
      on: {
        deadline: review,
        cutOff: climb,
        'storm.begins': hold('stormWhileDelayed'),
        'rain.begins': [
          { guard: 'hasTraded', ...carryOn('rainAfterTrading') },
          { guard: 'rainIsEarly', ...hold('rainBeforeOpening') },
          hold('rainWhileDelayed'),
        ],
      },
    },

    // A transient state, which moves on at once to whichever state the timetable and the holds call
    // for.
    reviewing: {
      id: 'reviewing',
      always: [
        { guard: 'nothingLeftToday', target: '#forTheDay' },
        ...PRE_OPEN_PHASES.map(begins),
        opens('morning', '#morning'),
        opens('afternoon', '#afternoon'),
        opens('day', '#unbroken'),
        opens('after-hours', '#night'),
        during('dawn', '#beforeOpening'),
        during('lunch', '#lunch'),
        during('gap', '#beforeAfterHours'),
        { target: '#suspended' },
      ],
    },
  },
});
