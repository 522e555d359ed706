import { assign, fromCallback, fromPromise, not, setup } from 'xstate';
import { messageOf } from '../src/core/base/errors.js';
import type { Message } from '../src/core/protocol/message.js';

/** One unbroken spell as leader, with the state that it inherits from earlier leaders. */
export interface Term {
  readonly term: string;
  readonly epoch: string;
  /** Each product's latest message. */
  readonly published: readonly Message[];
  /** Whether the `published` messages were made under other rules or amendments. */
  readonly rulesHaveChanged: boolean;
}

/** A reason why an instance cannot vouch for the states. */
export interface Obstacle {
  readonly kind: string;
  readonly text: string;
}

/** The failures that the leadership has met itself, each with its cause. */
export interface Faults {
  readonly storeFault: string | undefined;
  readonly publishFault: string | undefined;
}

/** The work that the statechart calls for. The service does it. */
export interface Duties {
  findObstacle(faults: Faults): Obstacle | undefined;
  /** Claims the lease. It gives a term only if the claim is won. */
  takeOver(): Promise<Term | undefined>;
  /** Starts the publisher, and returns the function that stops it. */
  publish(term: Term): () => void;
  releaseLease(): Promise<unknown>;
  /**
   * Removes the published states from the store, unless another instance can keep them up to date.
   */
  retractStates(): Promise<unknown>;
  /**
   * Resolves once other instances have had time to take over, and the engine runs without failing.
   */
  standAside(signal: AbortSignal): Promise<void>;
}

interface Context extends Faults {
  readonly obstacle: Obstacle | undefined;
  /** The term that is being led. */
  readonly term: Term | undefined;
}

export type LeadershipEvent =
  | { readonly type: 'review' | 'stop' | 'store.answered' }
  | { readonly type: 'lease.free' | 'lease.ours' | 'lease.lost' }
  | { readonly type: 'store.failed' | 'publisher.failed'; readonly error: unknown };

const causeIn = (event: object): string => messageOf('error' in event && event.error);

/** Only `leading` publishes. `unfit` gives the lease up, fails `/readyz` and says why. */
export const leadershipMachine = (duties: Duties) =>
  setup({
    types: { context: {} as Context, events: {} as LeadershipEvent, tags: '' as 'busy' },
    guards: {
      mayVouch: ({ context }) => context.obstacle === undefined,
      calendarHasEnded: ({ context }) => context.obstacle?.kind === 'calendar',
      failedToPublish: ({ context }) => context.publishFault !== undefined,
    },
    actions: {
      findObstacle: assign({ obstacle: ({ context }) => duties.findObstacle(context) }),
      noteStoreFault: assign({ storeFault: ({ event }) => causeIn(event) }),
      clearStoreFault: assign({ storeFault: undefined }),
      notePublishFault: assign({ publishFault: ({ event }) => causeIn(event) }),
      clearPublishFault: assign({ publishFault: undefined }),
    },
    actors: {
      takeOver: fromPromise(() => duties.takeOver()),
      publisher: fromCallback<LeadershipEvent, Term | undefined>(
        ({ input: term }) => term && duties.publish(term),
      ),
      releaseLease: fromPromise(() => duties.releaseLease()),
      retractStates: fromPromise(() => duties.retractStates()),
      standAside: fromPromise(({ signal }) => duties.standAside(signal)),
    },
  }).createMachine({
    id: 'leadership',
    context: {
      storeFault: 'it has not been asked yet',
      publishFault: undefined,
      obstacle: undefined,
      term: undefined,
    },
    entry: 'findObstacle',
    initial: 'unfit',
    on: {
      review: { actions: 'findObstacle' },
      'store.answered': { actions: ['clearStoreFault', 'findObstacle'] },
      'store.failed': { actions: ['noteStoreFault', 'findObstacle'] },
      stop: '.stopped',
    },
    states: {
      unfit: {
        always: { guard: 'mayVouch', target: 'standingBy' },
        type: 'parallel',
        states: {
          lease: {
            initial: 'watching',
            states: {
              watching: {
                on: {
                  'lease.free': { guard: 'calendarHasEnded', target: 'retracting' },
                  'lease.ours': [
                    { guard: 'calendarHasEnded', target: 'retracting' },
                    { target: 'releasing' },
                  ],
                },
              },
              releasing: { tags: 'busy', invoke: { src: 'releaseLease', onDone: 'watching' } },
              retracting: { tags: 'busy', invoke: { src: 'retractStates', onDone: 'watching' } },
            },
          },
          engine: {
            initial: 'sound',
            states: {
              sound: { always: { guard: 'failedToPublish', target: 'standingAside' } },
              standingAside: {
                invoke: {
                  src: 'standAside',
                  onDone: { actions: ['clearPublishFault', 'findObstacle'], target: 'sound' },
                },
              },
            },
          },
        },
      },

      standingBy: {
        always: { guard: not('mayVouch'), target: 'unfit' },
        initial: 'watching',
        states: {
          watching: { on: { 'lease.free': 'takingOver', 'lease.ours': 'takingOver' } },
          takingOver: {
            tags: 'busy',
            invoke: {
              src: 'takeOver',
              onDone: [
                {
                  guard: ({ event }) => event.output !== undefined,
                  actions: [assign({ term: ({ event }) => event.output }), 'findObstacle'],
                  target: '#leadership.leading',
                },
                { target: 'watching' },
              ],
            },
          },
        },
      },

      // Whatever leaves this state stops the publisher, and so ends the term.
      leading: {
        always: { guard: not('mayVouch'), target: 'unfit' },
        invoke: {
          src: 'publisher',
          input: ({ context }) => context.term,
          onError: { actions: ['notePublishFault', 'findObstacle'] },
        },
        on: {
          'lease.lost': 'standingBy',
          'publisher.failed': { actions: ['notePublishFault', 'findObstacle'] },
        },
      },

      stopped: {},
    },
  });
