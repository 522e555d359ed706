import { z } from 'zod';
import { inputSchema } from './input.js';
import { timestamp } from './message.js';

const ending = {
  ends: z.string().nullable().describe('What will end it, in a sentence'),
  endsAt: timestamp.nullable().describe('When, if that is known'),
};

export const effectSchema = z
  .object({
    changed: z.array(z.string()).describe('The products whose state or phase it has changed'),
    willChange: z.array(z.string()).describe('Others that it will change, if nothing else arrives'),
    summary: z.string().describe('What it changes, or why it changes nothing'),
    ...ending,
  })
  .describe('What a write does');

export const inForceSchema = inputSchema.and(
  z.object({
    text: z.string(),
    since: timestamp,
    toCome: z.boolean().describe('It has not taken effect yet'),
    by: z.string().describe('For a warning, whoever entered its start'),
    raisedBy: z
      .array(z.object({ id: z.string(), at: timestamp, by: z.string() }))
      .optional()
      .describe('For a warning that was raised more than once: each input that keeps it in force'),
    appliesTo: z.array(z.string()).describe('The products for which it still stands'),
    liftedFor: z
      .array(z.string())
      .optional()
      .describe('For a halt that has ended for some of its products: those products'),
    routine: z.boolean().describe('A report that neither narrows a product nor disagrees'),
    disagrees: z.boolean().describe('A report that has permitted more than we do for five seconds'),
    ...ending,
  }),
);

export type Ending = z.infer<z.ZodObject<typeof ending>>;
export type WriteEffect = z.infer<typeof effectSchema>;
export type InForce = z.infer<typeof inForceSchema>;
