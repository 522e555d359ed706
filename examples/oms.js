// An order management system that acts once on each session event, however often it is killed.
//   node examples/oms.js redis://localhost:6379 oms.json [--drill]
// The address may be the service's own, as in http://127.0.0.1:8852. The file holds the orders, the
// work done and the cursor. They are saved in one write, as you would in one database transaction.
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { connect } from 'hkfe-sessions/client';

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { drill: { type: 'boolean' } },
});
const [address = '', path = 'oms.json'] = positionals;
const market = await connect({
  [address.startsWith('http') ? 'url' : 'redis']: address,
  products: ['HSI'],
  drill: values.drill,
});

const book = existsSync(path)
  ? JSON.parse(readFileSync(path, 'utf8'))
  : {
      cursor: await market.cursor(),
      done: [],
      orders: [
        { id: 'A', lasts: 'day', contract: '2027-03', status: 'working' },
        { id: 'B', lasts: 'until cancelled', contract: '2026-12', status: 'working' },
        { id: 'C', lasts: 'until cancelled', contract: '2027-03', status: 'queued' },
      ],
    };

function save() {
  writeFileSync(`${path}.new`, JSON.stringify(book, null, 2), { flush: true });
  renameSync(`${path}.new`, path);
}

function move(from, to, applies) {
  const orders = book.orders.filter((order) => order.status === from && applies(order));
  for (const order of orders) order.status = to;
  return `${to}: ${orders.map(({ id }) => id).join(' ') || 'none'}`;
}

// An event may be late, so only `check` can say whether an order may be sent now.
const release = ({ product }) =>
  move(
    'queued',
    'working',
    ({ contract }) => market.check({ product, contract, action: 'limit' }).ok,
  );

const WORK = {
  'pre-open-began': release,
  'session-opened': (event) => {
    book.tradeDate = event.tradeDate;
    return `trade date ${event.tradeDate}; ${release(event)}`;
  },
  'closing-soon': ({ closesAt }) => `warned the desk of the close at ${closesAt}`,
  'contract-expired': ({ contract }) =>
    move('working', 'expired', (order) => order.contract === contract),
  'day-ended': () => move('working', 'cancelled', ({ lasts }) => lasts === 'day'),
  gap: ({ from }) =>
    `asked the desk to reconcile the orders, since events from ${from} are missing`,
};

save();
console.log(`Following from ${book.cursor}`);
// If the cursor is gone this throws, since only a person can say what the orders should then be.
for await (const event of market.events({ after: book.cursor })) {
  // An event can come again after Redis has lost data, and then has the same id.
  const isNew = !book.done.some(({ id }) => id === event.id);
  const work = isNew ? (WORK[event.type]?.(event) ?? 'nothing to do') : 'done already';
  if (isNew) book.done = [...book.done.slice(-999), { id: event.id, work }];
  book.cursor = event.cursor;
  save();
  console.log(`${event.at} ${event.type}${event.late ? ' (late)' : ''}: ${work}`);
}
