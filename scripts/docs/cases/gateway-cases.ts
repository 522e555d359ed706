import { HEARTBEAT_CASES } from './heartbeats.js';
import { MESSAGE_CASES } from './messages.js';
import { ORDER_CASES } from './orders.js';
import { caseFile } from './scene.js';

const ABOUT = [
  'Cases for a gateway that follows HSI by the rules in docs/protocol.md.',
  'Start each with a new client. `t` is milliseconds on its monotonic clock; its wall clock reads `wallAt` + t, and TIME gives `storeAt` + t.',
  '`store` is what the snapshot holds for the product from then on, and null makes every command fail. `storeClockStep` moves TIME.',
  '`message` and `heartbeat` arrive on their channels; a string arrives as it is. `reconnect` means that both connections were made anew.',
  'Let every read finish before the next step. At `maySend`, exactly those actions may be sent, for `contract` if it is given, or else for `symbol` if that is. A gateway need not read any symbol: every one here is one that it cannot read or place.',
  'A case with a `product` follows that one in place of HSI. `class` is the class of stock futures that an order is for.',
];

export const gatewayCases = () =>
  caseFile({ about: ABOUT, cases: [...MESSAGE_CASES, ...HEARTBEAT_CASES, ...ORDER_CASES] });
