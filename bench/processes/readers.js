// One reader for each of the largest requests, asking again as soon as it is answered.
import { setPriority } from 'node:os';
import { setTimeout as delay } from 'node:timers/promises';

const [url, token] = process.argv.slice(2);
const WHOLE_CALENDAR = 'from=2012-03-05&to=2027-12-31';
const REQUESTS = [
  ['/v1/schedule/HSI?from=2026-07-01&to=2027-08-04'],
  ['/v1/schedule/MHI?from=2026-07-01&to=2027-08-04&format=ics'],
  ['/v1/bars/HSI?from=2026-09-01&to=2026-11-10&minutes=1'],
  [`/v1/trading-days/HHI?${WHOLE_CALENDAR}`],
  [`/v1/special-days/CUS?from=2012-09-17&to=2027-12-31&format=ics`],
  ['/v1/calendar/HSI.ics'],
  ['/v1/inputs?reports=true'],
  ['/v1/in-force'],
  ['/v1/states'],
  ['/metrics'],
  ['/openapi.json'],
  ['/day/2026-08-03'],
  ['/month/2026-08'],
  ['/board/view'],
  ['/board/preview', { signal: 'typhoon', action: 'on', at: '2026-08-03 09:00' }],
];

// Real readers are on other machines, and would not take the subscriber's core.
setPriority(19);
const counts = { answers: 0, refusals: 0 };
process.on('SIGTERM', () => {
  console.log(JSON.stringify(counts));
  process.exit();
});
console.log('reading');
await Promise.all(
  REQUESTS.map(async ([path, body]) => {
    const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
    for (;;) {
      const response = await fetch(
        url + path,
        body && { method: 'POST', headers, body: JSON.stringify(body) },
      );
      await response.arrayBuffer();
      counts[response.ok ? 'answers' : 'refusals']++;
      // Keeps under the limits on rate.
      await delay(100);
    }
  }),
);
