// Relays the Market Status messages that a market-data handler prints, as a line of
// "market state level instrument" each, such as "34 3 2 4". A message with a planned start only
// warns of the next state, and its line must end with the word "planned". The level and the
// instrument may be left out, but a halt of a market's options then stops its futures too. This has
// not met the real feed.
//   handler | HKFE_URL=http://127.0.0.1:8852 HKFE_TOKEN=… node examples/relay.js
import { randomUUID } from 'node:crypto';
import { createInterface } from 'node:readline';
import { setTimeout as pause } from 'node:timers/promises';

const url = `${process.env.HKFE_URL}/v1/exchange-status`;
const headers = {
  authorization: `Bearer ${process.env.HKFE_TOKEN}`,
  'content-type': 'application/json',
};

async function send(report) {
  const request = { method: 'POST', headers, body: JSON.stringify(report) };
  const response = await fetch(url, { ...request, signal: AbortSignal.timeout(5000) }).catch(
    () => undefined,
  );
  const answer = await response?.text().catch(() => '');
  if (!response?.ok) console.error(request.body, answer ?? 'No answer');
  if (!response || response.status === 429 || response.status >= 500)
    await pause(500).then(() => send(report));
}

// With its own time and id, a report that is sent late or twice still counts once, and in its place.
let sending = Promise.resolve();
createInterface({ input: process.stdin }).on('line', (line) => {
  const words = line.trim().split(/\s+/);
  const omdPlanned = words.at(-1) === 'planned';
  const fields = omdPlanned ? words.slice(0, -1) : words;
  if (fields.length > 4 || !fields.every((field) => /^\d+$/.test(field))) {
    if (line.trim()) console.error(`Not relayed, since it cannot be read: ${line}`);
    return;
  }
  const [omdMarket, omdState, omdLevel, omdInstrument] = fields.map(Number);
  const numbers = { omdMarket, omdState, omdLevel, omdInstrument, omdPlanned };
  const report = { ...numbers, at: new Date().toISOString(), id: randomUUID() };
  sending = sending.then(() => send(report));
});
