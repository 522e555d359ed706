import { z } from 'zod';
import { BASES } from '../base/basis.js';
import { ACTIONS, PHASES, REASONS, SESSION_NAMES, SIGNALS, STATES } from '../base/vocabulary.js';

export const timestamp = z.iso.datetime({ offset: true });

/** The one list of a message's fields. They are published in this order. */
export const messageSchema = z
  .object({
    v: z.literal(1),
    epoch: z.string().describe('Changes whenever the numbering of messages starts again'),
    seq: z.int().positive().describe("Counts one product's messages in an epoch, without gaps"),
    product: z.string(),
    at: timestamp.describe('When this took effect'),
    state: z.enum(STATES),
    previous: z.enum(STATES).nullable().describe('The state of the message before, if any'),
    session: z.enum(SESSION_NAMES).nullable().describe('The session in pre-open or trading'),
    sessionDate: z.iso.date().describe("The day on which this trading day's sessions began"),
    tradeDate: z.iso.date().describe('The next trading day, once after-hours has begun'),
    acceptsOrders: z.boolean(),
    matching: z.boolean(),
    weather: z.array(z.enum(SIGNALS)).readonly().describe('The warnings in force'),
    reason: z.enum(REASONS),
    rule: z.object({ id: z.string(), basis: z.enum(BASES) }),
    next: z
      .object({ state: z.enum(STATES), at: timestamp, firm: z.boolean() })
      .nullable()
      .describe('The next change of state. Not firm while it depends on an all-clear'),
    resumesAt: timestamp.nullable().describe('When delayed trading starts, once that is settled'),
    expiring: z
      .object({ contract: z.string(), closesAt: timestamp, closed: z.boolean() })
      .nullable()
      .describe('On a last trading day, the contract and its close'),
    contracts: z.array(z.string()).readonly().describe('The contracts listed on the session date'),
    drill: z.boolean(),
    // The fields below are optional: messages from the first release lack them, and are still
    // stored and received.
    permits: z.array(z.enum(ACTIONS)).readonly().optional().describe('What the Exchange takes now'),
    phase: z
      .object({ name: z.enum(PHASES), mayEndFrom: timestamp, endsAt: timestamp })
      .nullable()
      .optional()
      .describe('The phase that is running. One with a random end may be over from `mayEndFrom`'),
    nextPhase: z.enum(PHASES).nullable().optional().describe('The phase that begins at `endsAt`'),
    cancelInDoubt: z
      .boolean()
      .optional()
      .describe('No rule says whether a cancel is taken now, so send it'),
    concerns: z
      .enum(SESSION_NAMES)
      .exclude(['special'])
      .nullable()
      .optional()
      .describe('The session that is running or held, or that this message ends'),
    contractsBasis: z.enum(BASES).optional().describe('How the listed contracts are known'),
    permitsBasis: z
      .enum(BASES)
      .optional()
      .describe(
        'How the clause, the hours and the phase behind `permits` are known, at the weakest',
      ),
    expiryBasis: z.enum(BASES).optional().describe('How the last trading days are known'),
    lastTradingDays: z
      .array(z.iso.date())
      .readonly()
      .optional()
      .describe("Each contract's, in the same order. Weekly options are named by theirs"),
    classes: z
      .array(z.string())
      .readonly()
      .optional()
      .describe('For stock futures, the codes of the classes that are known to be listed'),
    classHalts: z
      .array(z.object({ class: z.string(), from: timestamp, note: z.string() }))
      .readonly()
      .optional()
      .describe(
        'For stock futures, each class that is halted or is due to be, whatever `state` says',
      ),
    projected: z
      .literal(true)
      .optional()
      .describe("Present when the session date's holidays are projected, and not gazetted"),
    note: z
      .string()
      .optional()
      .describe("The operator's reason for an override, or what the Exchange reports"),
  })
  .describe("One product's state");

export type Message = z.infer<typeof messageSchema>;

/** What a message says of its product, without its place in the published order. */
export type MessageBody = Omit<Message, 'v' | 'epoch' | 'seq' | 'at' | 'previous' | 'drill'>;

export const heartbeatSchema = z
  .object({
    v: z.literal(1),
    epoch: z.string(),
    term: z.string().describe('Changes whenever another leader takes over'),
    at: timestamp.describe("The leader's clock"),
    uptimeMs: z
      .number()
      .describe("The leader's monotonic clock, which shows a heartbeat that was held up"),
    seqs: z.record(z.string(), z.int()).describe("Each product's latest seq"),
    feedAgeSeconds: z
      .number()
      .nullable()
      .describe(
        'Since the weather feed last answered any instance, or was first asked; null with no feed',
      ),
    advisories: z
      .array(z.string())
      .readonly()
      .describe("The Observatory's advice, which changes no state"),
    storeAt: z
      .number()
      .optional()
      .describe(
        "The store's clock at `at`, in epoch milliseconds. It shows how old this is on arrival",
      ),
    warnings: z
      .array(z.string())
      .readonly()
      .optional()
      .describe('What an operator should look into'),
    drill: z.object({ speed: z.number() }).nullable().describe('Speed 0 is a paused drill'),
  })
  .describe('Proof that the service is alive, and how far it has published');

export type Heartbeat = z.infer<typeof heartbeatSchema>;

/** Reads stored or published JSON. What does not fit the schema gives `undefined`. */
export function decode<T>(schema: z.ZodType<T>, json: string | undefined): T | undefined {
  try {
    return schema.safeParse(JSON.parse(json ?? '')).data;
  } catch {
    return undefined;
  }
}

/** The messages that a subscriber lacks: each product's after `lastHeld`, within one epoch. */
export interface Gaps {
  readonly epoch: string;
  readonly lastHeld: ReadonlyMap<string, number>;
}
