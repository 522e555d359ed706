import { assign, fromPromise, type SnapshotFrom, setup } from 'xstate';
import type { Preview } from '../view.js';
import { askPreview, confirm, type Dated, Failure, type Stored, type Write } from './requests.js';

/** What a dialog is opened for. */
export interface Purpose {
  /** The market that the page showed then. The dialog writes to no other. */
  readonly isDrill: boolean;
  readonly withdraws?: { readonly id: string; readonly text: string } | undefined;
}

/** How a dialog ended, which the page goes on showing. */
export type Ending =
  | {
      readonly kind: 'stored';
      readonly text: string;
      readonly stored: Stored;
      readonly preview: Preview | undefined;
    }
  | { readonly kind: 'unanswered'; readonly text: string }
  | { readonly kind: 'market-changed' };

interface Context {
  /** Each opening has a number, and so a form of its own. */
  readonly opening: number;
  readonly purpose: Purpose;
  readonly choice: string;
  /** It is forgotten when the page closes. */
  readonly token: string;
  readonly write: (Write & { readonly text: string }) | undefined;
  readonly preview: Dated<Preview> | undefined;
  /** Why the last request was refused, or why there is a new preview. */
  readonly failure: Failure | undefined;
  readonly ending: Ending | undefined;
}

type Event =
  | { type: 'open'; purpose: Purpose; choice: string }
  | { type: 'edit'; choice: string; token: string }
  | { type: 'submit'; write: Write & { text: string }; token: string }
  | { type: 'cancel' }
  | { type: 'dismiss' }
  | { type: 'market.seen'; isDrill: boolean };

const failureIn = (error: unknown): Failure =>
  error instanceof Failure ? error : new Failure(String(error));

/** A refusal stores nothing. After no answer, or a store that failed, only a second try can tell. */
const isRefusal = (error: unknown): boolean => (failureIn(error).status ?? 500) < 500;

/**
 * The dialog in which an operator sees what an input would do, and only then enters it. Each request
 * belongs to one state, and leaving that state drops its reply.
 */
export const dialogMachine = setup({
  types: { context: {} as Context, events: {} as Event },
  actors: {
    preview: fromPromise<Dated<Preview>, Context>(({ input: { write, token }, signal }) =>
      write ? askPreview(write, token, signal) : Promise.reject(new Failure('Nothing is entered.')),
    ),
    confirm: fromPromise<Stored, Context>(({ input: { write, token, preview } }) =>
      write && preview
        ? confirm(write, token, preview)
        : Promise.reject(new Failure('Nothing is previewed.')),
    ),
  },
  actions: {
    forgetEnding: assign({ ending: undefined }),
    endForOtherMarket: assign({ ending: { kind: 'market-changed' } as const }),
    endUnanswered: assign({
      ending: ({ context }) => ({ kind: 'unanswered' as const, text: context.write?.text ?? '' }),
    }),
  },
  guards: {
    isOtherMarket: ({ context }, isDrill: boolean) => isDrill !== context.purpose.isDrill,
  },
}).createMachine({
  id: 'dialog',
  initial: 'closed',
  context: {
    opening: 0,
    purpose: { isDrill: false },
    choice: '',
    token: '',
    write: undefined,
    preview: undefined,
    failure: undefined,
    ending: undefined,
  },
  states: {
    closed: {
      id: 'closed',
      on: {
        open: {
          target: 'drafting',
          actions: assign(({ context, event: { purpose, choice } }) => ({
            opening: context.opening + 1,
            purpose,
            choice,
            write: undefined,
            preview: undefined,
            failure: undefined,
            ending: undefined,
          })),
        },
        dismiss: { actions: 'forgetEnding' },
        // What was stored in a drill must not be read as stored in the live market.
        'market.seen': {
          guard: ({ context: { purpose, ending }, event }) =>
            event.isDrill !== purpose.isDrill && ending?.kind !== 'market-changed',
          actions: 'forgetEnding',
        },
      },
    },

    // Nothing has been sent that could be stored.
    drafting: {
      initial: 'editing',
      on: {
        cancel: 'closed',
        edit: {
          target: '.editing',
          actions: assign(({ event: { choice, token } }) => ({
            choice,
            token,
            failure: undefined,
          })),
        },
        'market.seen': {
          guard: { type: 'isOtherMarket', params: ({ event }) => event.isDrill },
          target: 'closed',
          actions: 'endForOtherMarket',
        },
      },
      states: {
        editing: {
          id: 'editing',
          on: {
            submit: {
              target: 'previewing',
              actions: assign(({ event: { write, token } }) => ({
                write,
                token,
                failure: undefined,
              })),
            },
          },
        },
        previewing: {
          id: 'previewing',
          invoke: {
            src: 'preview',
            input: ({ context }) => context,
            onDone: [
              {
                guard: { type: 'isOtherMarket', params: ({ event }) => event.output.isDrill },
                target: '#closed',
                actions: 'endForOtherMarket',
              },
              { target: 'previewed', actions: assign({ preview: ({ event }) => event.output }) },
            ],
            onError: {
              target: 'editing',
              actions: assign({ failure: ({ event }) => failureIn(event.error) }),
            },
          },
        },
        previewed: { on: { submit: '#sending' } },
      },
    },

    // A write cannot be called back, so there is no cancelling until it is answered or timed out.
    sending: {
      id: 'sending',
      invoke: {
        src: 'confirm',
        input: ({ context }) => context,
        onDone: {
          target: 'closed',
          actions: assign({
            ending: ({ context: { write, preview }, event }) => ({
              kind: 'stored' as const,
              text: write?.text ?? '',
              stored: event.output,
              preview,
            }),
          }),
        },
        onError: [
          {
            guard: ({ event }) => failureIn(event.error).status === 412,
            target: '#previewing',
            actions: assign({ failure: ({ event }) => failureIn(event.error) }),
          },
          {
            guard: ({ event }) => isRefusal(event.error),
            target: '#editing',
            actions: assign({ failure: ({ event }) => failureIn(event.error) }),
          },
          {
            target: 'unanswered',
            actions: assign({ failure: ({ event }) => failureIn(event.error) }),
          },
        ],
      },
    },

    // The write keeps its id, so a second try stores it at most once.
    unanswered: {
      on: { submit: 'sending', cancel: { target: 'closed', actions: 'endUnanswered' } },
    },
  },
});

export type Dialog = SnapshotFrom<typeof dialogMachine>;
