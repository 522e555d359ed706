import { randomUUID } from 'node:crypto';
import { messageOf } from '../../core/base/errors.js';
import { formatInstant } from '../../core/base/time.js';
import { testBody } from '../../toolkit/notices/post-bodies.js';
import type { Receiver } from '../webhooks/receivers-file.js';
import { send } from '../webhooks/send.js';
import { type Diagnosis, note, ok, problem } from './diagnosis.js';

async function checkReceiver(receiver: Receiver, sendsTest: boolean): Promise<Diagnosis> {
  const { name, url, audience, wantsDrills } = receiver;
  const { format, products, languages } = audience;
  const check = `receiver ${name}`;
  const gets = `It gets ${format} in ${languages.join(' and ')}, about ${products.join(', ') || 'every product'}${wantsDrills ? ', in drills too' : ''}.`;
  const isInClear = !/^https:|^http:\/\/(127\.[\d.]+|localhost|\[::1\])[:/]/i.test(
    new URL(url).href,
  );
  const diagnose = (text: string): Diagnosis =>
    isInClear
      ? note(check, `${text} Its address is not HTTPS, so posts travel in the clear.`)
      : ok(check, text);
  if (!sendsTest) return diagnose(`${gets} To send it a test post, add --test-post.`);
  try {
    const body = testBody(audience, formatInstant(Date.now()));
    await send(receiver, { id: `msg_${randomUUID()}`, body });
    return diagnose(`${gets} It took a test post.`);
  } catch (error) {
    return problem(check, `The test post failed: ${messageOf(error)}.`);
  }
}

/** Nothing is sent to a receiver unless `sendsTest` is set. */
export const checkReceivers = (
  receivers: readonly Receiver[],
  sendsTest: boolean,
): Promise<Diagnosis[]> =>
  Promise.all(receivers.map((receiver) => checkReceiver(receiver, sendsTest)));
