import { ACTIONS } from '../../src/core/base/vocabulary.js';

/** Some runs see the first of these expire. */
const [SPOT, NEXT] = ['2026-12', '2027-01'];

const SYMBOLS = {
  HSI: { HSIZ6: SPOT, HSIF7: NEXT },
  'HSI-OPT': { HSI25000L6: SPOT },
  MTW: { MTWZ6: SPOT },
  A50: { A50F7: NEXT },
  ZJM: { ZJMZ6: SPOT },
};

/** Each way in which a gateway names a product, with the contract that it means. */
const namesOf = (product) => [
  { name: { product } },
  { name: { product, contract: SPOT }, contract: SPOT },
  ...Object.entries(SYMBOLS[product]).map(([symbol, contract]) => ({ name: { symbol }, contract })),
];

const ORDERS = Object.fromEntries(
  Object.keys(SYMBOLS).map((product) => [
    product,
    namesOf(product).map(({ name, contract }) => ({
      label: Object.values(name).join(' '),
      contract,
      orders: ACTIONS.map((action) => ({ ...name, action })),
    })),
  ]),
);

/** What a client says about each name of a product. A cancel that is sent in doubt claims nothing. */
export const answersOf = (market, product) =>
  ORDERS[product].map(({ label, contract, orders }) => {
    const answers = orders.map((order) => ({ action: order.action, ...market.check(order) }));
    return {
      label,
      contract,
      sent: answers
        .filter(({ action, ok, certain }) => ok && (certain || action !== 'cancel'))
        .map(({ action }) => action),
      cancel: answers.find(({ action }) => action === 'cancel'),
      takesOrders: market.acceptsOrders(product, contract),
    };
  });
