import { z } from 'zod';
import { named, yesOrNo } from '../../protocol/operation.js';
import { dayAsked, instantAsked } from '../../text/dates-asked.js';
import { productInfo } from '../product-info.js';
import { listedContractSchema, productInfoSchema, spreadOrClass } from '../results.js';
import { at, type CalendarContext, date, dateAsked, lookupsOver, weather } from './declaration.js';

const lookup = lookupsOver<CalendarContext>();

const on = date('The date');
const right = z.enum(['call', 'put']).optional();

/** The look-ups of products, contracts and symbols, by operation id. */
export const PRODUCT_LOOKUPS = {
  listProducts: lookup({
    route: 'get /v1/products',
    summary: 'The products listed on a date',
    query: z.object({ on, all: yesOrNo('Withdrawn products too') }),
    returns: z.array(productInfoSchema),
    answer: ({ on, all }, context) =>
      context.planning.products(all ? 'all' : dateAsked(on, context)),
  }),

  getProduct: lookup({
    route: 'get /v1/products/{id}',
    summary: "One product's names, hours and terms",
    query: z.object({ on }),
    returns: productInfoSchema,
    answer({ id, on }, { rulebook, now }) {
      const day = dayAsked(on, now);
      return productInfo(rulebook.requireListed(rulebook.productOrClass(id), day), day);
    },
  }),

  listContracts: lookup({
    route: 'get /v1/contracts/{id}',
    summary: 'The contracts listed on a date',
    query: z.object({ on, ...weather }),
    returns: z.array(listedContractSchema),
    answer: (asked, context) =>
      context.planning.contracts(asked.id, dateAsked(asked.on, context), asked),
  }),

  getFrontMonth: lookup({
    route: 'get /v1/front-month/{id}',
    summary: 'The nearest contract that has not had its last close',
    query: z.object({ at, ...weather }),
    returns: listedContractSchema,
    answer: (asked, { planning, now }) =>
      planning.frontMonth(asked.id, instantAsked(asked.at, now), asked),
  }),

  parseSymbol: lookup({
    route: 'get /v1/symbols/{symbol}',
    summary: 'What a symbol stands for',
    query: z.object({ on }),
    returns: named(
      'Instrument',
      z.object({
        product: z.string(),
        contract: z.string(),
        right,
        strike: z.number().optional(),
        ...spreadOrClass,
      }),
    ),
    answer: ({ symbol, on }, context) =>
      context.planning.parseSymbol(symbol, on === undefined ? context.now : dateAsked(on, context)),
  }),

  formatSymbol: lookup({
    route: 'get /v1/symbols',
    summary: "A contract's HKATS symbol",
    query: z.object({
      product: z.string(),
      contract: z.string(),
      right,
      strike: z.coerce.number().optional(),
      ...spreadOrClass,
    }),
    returns: named('ContractSymbol', z.object({ symbol: z.string() })),
    answer: (instrument, { planning }) => ({ symbol: planning.formatSymbol(instrument) }),
  }),
};
