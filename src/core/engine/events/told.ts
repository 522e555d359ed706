import { z } from 'zod';
import { SESSION_NAMES } from '../../base/vocabulary.js';

/** What the events so far have said of one product. It is stored, so a new leader goes on from it. */
export const toldSchema = z.object({
  /** The `at` of the last event. */
  lastAt: z.number(),
  /** The planned start of the last session whose pre-open began. */
  preOpenOf: z.number().optional(),
  /** The session that has opened and not closed. */
  open: z
    .object({ session: z.enum(SESSION_NAMES), sessionDate: z.string(), tradeDate: z.string() })
    .optional(),
  /** The last close that was warned of. */
  warnedOf: z.number().optional(),
  heldBy: z.enum(['weather', 'decision']).optional(),
  haltedClasses: z.array(z.string()).optional(),
  /** The last session date whose day has ended. */
  endedDate: z.string().optional(),
  expired: z.string().optional(),
});

export type Told = z.infer<typeof toldSchema>;
