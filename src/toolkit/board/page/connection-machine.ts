import { assign, fromPromise, raise, type SnapshotFrom, setup } from 'xstate';
import { ProductView } from '../../../client/product-view.js';
import { SILENCE_LIMIT_MS } from '../../../core/protocol/redis-keys.js';
import type { Pulse } from '../view.js';
import { askPicture, askPulse, type Dated, Failure, type Picture } from './requests.js';

interface Context {
  /** The last of each that came, however old it is. The states say whether it may be believed. */
  readonly pulse: Dated<Pulse> | undefined;
  readonly picture: Dated<Picture> | undefined;
  readonly views: ReadonlyMap<string, ProductView>;
  /** Why the service cannot vouch, in its own words. */
  readonly fault: string | undefined;
}

type Event =
  | { type: 'pulse.heard'; pulse: Dated<Pulse> }
  | { type: 'pulse.refused'; fault: string | undefined }
  | { type: 'picture.heard'; picture: Dated<Picture> }
  | { type: 'refresh' };

const leftMs = (answer: Dated<object> | undefined, lastsMs: number): number =>
  Math.max(0, (answer?.askedAtMs ?? 0) + lastsMs - performance.now());

/**
 * What the page knows of the service. The states and the picture come from different threads, so
 * each has a region that asks for it, and a region that says whether it is fresh.
 */
export const connectionMachine = setup({
  types: { context: {} as Context, events: {} as Event },
  actors: {
    askPulse: fromPromise<Dated<Pulse>, string | undefined>(({ input, signal }) =>
      askPulse(input, signal),
    ),
    askPicture: fromPromise<Dated<Picture>, Picture | undefined>(({ input, signal }) =>
      askPicture(input, signal),
    ),
  },
  actions: {
    keepPulse: assign(({ context }, pulse: Dated<Pulse>) => ({
      pulse,
      fault: undefined,
      views: pulse.messages
        ? new Map(pulse.messages.map((message) => [message.product, new ProductView(message)]))
        : context.views,
    })),
  },
  delays: {
    pulseRest: 400,
    pictureRest: 700,
    silence: SILENCE_LIMIT_MS,
    pulseLasts: ({ context: { pulse } }) => leftMs(pulse, pulse?.trustedForMs ?? 0),
    pictureLasts: ({ context }) => leftMs(context.picture, SILENCE_LIMIT_MS),
  },
}).createMachine({
  id: 'connection',
  type: 'parallel',
  context: { pulse: undefined, picture: undefined, views: new Map(), fault: undefined },
  states: {
    pulseRequests: {
      initial: 'asking',
      states: {
        asking: {
          invoke: {
            src: 'askPulse',
            input: ({ context }) => context.pulse?.held,
            onDone: {
              target: 'resting',
              actions: raise(({ event }) => ({ type: 'pulse.heard', pulse: event.output })),
            },
            onError: {
              target: 'resting',
              actions: raise(({ event: { error } }) => ({
                type: 'pulse.refused',
                fault: error instanceof Failure && error.status ? error.message : undefined,
              })),
            },
          },
        },
        resting: { after: { pulseRest: 'asking' }, on: { refresh: 'asking' } },
      },
    },
    pictureRequests: {
      initial: 'asking',
      states: {
        asking: {
          invoke: {
            src: 'askPicture',
            input: ({ context }) => context.picture,
            onDone: {
              target: 'resting',
              actions: raise(({ event }) => ({ type: 'picture.heard', picture: event.output })),
            },
            onError: 'resting',
          },
        },
        resting: { after: { pictureRest: 'asking' }, on: { refresh: 'asking' } },
      },
    },
    states: {
      initial: 'awaited',
      on: {
        'pulse.heard': {
          target: '.fresh',
          actions: { type: 'keepPulse', params: ({ event }) => event.pulse },
        },
        'pulse.refused': {
          target: '.lost',
          actions: assign({ fault: ({ event }) => event.fault }),
        },
      },
      states: {
        awaited: { after: { silence: 'lost' } },
        fresh: { after: { pulseLasts: 'lost' } },
        lost: {},
      },
    },
    picture: {
      initial: 'awaited',
      on: {
        'picture.heard': {
          target: '.fresh',
          actions: assign({ picture: ({ event }) => event.picture }),
        },
      },
      states: {
        awaited: { after: { silence: 'stale' } },
        fresh: { after: { pictureLasts: 'stale' } },
        stale: {},
      },
    },
  },
});

export type Connection = SnapshotFrom<typeof connectionMachine>;
