import { z } from 'zod';
import { ADVISORIES } from '../../core/base/vocabulary.js';

const postSchema = z.object({
  id: z.string(),
  cause: z.union([
    z.object({ inputs: z.array(z.string()) }),
    z.object({ advisory: z.enum(ADVISORIES), at: z.number() }),
  ]),
  /** When it fell due, by the machine's clock, in a drill too. */
  dueAt: z.number(),
  /** The names of the receivers that have yet to be sent it. */
  waiting: z.array(z.string()),
});

/** What is still to be posted, and what must not be posted again. It has no address or secret. */
export const outboxSchema = z.object({
  v: z.literal(1),
  /** The ids of the recent inputs that need no further post. */
  noted: z.array(z.string()),
  /** The advisories that have had their post, and are still in force. */
  advisories: z.array(z.enum(ADVISORIES)),
  /** For each receiver that has asked for a pause, when that ends. */
  pauses: z.array(z.object({ receiver: z.string(), until: z.number() })),
  posts: z.array(postSchema),
});

export type Outbox = z.infer<typeof outboxSchema>;
export type Post = z.infer<typeof postSchema>;
