import { OrderGate } from '../core/orders/order-gate.js';
import type { Message } from '../core/protocol/message.js';

/** What a client holds for one product. */
export class ProductView extends OrderGate<Message> {
  /** A later message is known to exist, or this one may have been replaced. */
  inDoubt = false;
}
