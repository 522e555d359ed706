import { z } from 'zod';
import { ACTIONS } from '../../base/vocabulary.js';
import { inDoubt, type Order, orDoubtedCancel } from '../../orders/answers.js';
import { instrumentKey } from '../../orders/instrument-keys.js';
import { actionIn } from '../../orders/order-names.js';
import { timestamp } from '../../protocol/message.js';
import { named } from '../../protocol/operation.js';
import { instantAsked } from '../../text/dates-asked.js';
import { productStateSchema } from '../results.js';
import {
  atInstant,
  faultAt,
  lookupsOver,
  type StatusContext,
  vouchedInstant,
} from './declaration.js';

const lookup = lookupsOver<StatusContext>();

/**
 * The look-ups that a gateway waits on, by operation id. They need no calendar to answer a question
 * about the present.
 */
export const STATUS_LOOKUPS = {
  getStatus: lookup({
    route: 'get /v1/status/{id}',
    summary: 'The state at any instant',
    query: atInstant,
    returns: productStateSchema,
    answer: (asked, context) =>
      context.cautious.stateAt(asked.id, vouchedInstant(asked, context), asked),
  }),

  isOpen: lookup({
    route: 'get /v1/is-open/{id}',
    summary: 'Whether orders are matched at an instant',
    query: atInstant,
    returns: named('Openness', z.object({ open: z.boolean(), at: timestamp })),
    answer(asked, context) {
      const instant = vouchedInstant(asked, context);
      const { matching, at } = context.cautious.stateAt(asked.id, instant, asked);
      return { open: matching, at };
    },
  }),

  checkOrder: lookup({
    route: 'get /v1/check',
    summary: 'Whether an order may be sent, for a symbol or a product',
    judges: (name) => instrumentKey(name) !== undefined,
    query: z.looseObject({
      symbol: z.string().optional(),
      product: z.string().optional(),
      right: z
        .string()
        .optional()
        .describe("call or put. With it, a future's root stands for its option"),
      strike: z.string().optional().meta({ type: 'number' }),
      farContract: z.string().optional().describe('The later month of a calendar spread'),
      class: z.string().optional().describe('The code of a class of stock futures'),
      // `actionIn` checks this value, as it does for the library and the client.
      action: z
        .string()
        .default('limit')
        .meta({ enum: [...ACTIONS] }),
      ...atInstant.shape,
    }),
    returns: named(
      'Answer',
      z.object({
        ok: z.boolean(),
        certain: z.boolean(),
        code: z.enum(['unknown', 'closed', 'phase', 'not-listed', 'expired']).nullable(),
        reason: z.string(),
      }),
    ),
    answer({ weatherRules, fairWeather, ...asked }, context) {
      const order = { ...asked, right: asked.right as Order['right'], action: actionIn(asked) };
      const weather = { weatherRules, fairWeather };
      const instant = instantAsked(asked.at, context.now);
      const answer = orDoubtedCancel(order.action, () =>
        context.cautious.checkOrder(order, instant, weather),
      );
      const fault = faultAt(instant, weather, context);
      return fault ? inDoubt(order.action, fault) : answer;
    },
  }),
};
