import { DOUBT, fair, halted, scene, TRADING } from './scene.js';

const [open, halt] = [fair('10:00'), halted('10:00')];

/** Lunch begins two seconds in by the leader's clock, and the gateway's own is `wallMs` ahead. */
const withOwnClock = (title, wallMs, stopsAtMs) =>
  scene(
    title,
    '11:59:58',
    ({ begin, ask }) => {
      begin(open);
      ask(stopsAtMs - 100, TRADING);
      ask(stopsAtMs, '');
    },
    wallMs,
  );

/** Rules 3 and 4: how long a heartbeat counts, and what time it is. */
export const HEARTBEAT_CASES = [
  scene('The snapshot alone proves nothing', '10:00:00', ({ publish, beat, ask }) => {
    publish(0, open);
    ask(100, DOUBT);
    beat(200, open);
    ask(300, TRADING);
  }),
  scene('A heartbeat lasts five seconds', '10:00:00', ({ begin, ask }) => {
    begin(open);
    ask(4900, TRADING);
    ask(5000, DOUBT);
  }),
  scene('Five milliseconds of that are for rounding', '10:00:00', ({ begin, ask }) => {
    begin(open);
    ask(4994, TRADING);
    ask(4995, DOUBT);
  }),
  scene('Each heartbeat gives five seconds more', '10:00:00', ({ begin, beat, ask }) => {
    begin(open);
    beat(2000, open);
    ask(6900, TRADING);
    ask(7000, DOUBT);
  }),
  scene('A message gives none', '10:00:00', ({ begin, publish, ask }) => {
    begin(halt);
    publish(2000, { ...open, seq: halt.seq + 1 });
    ask(4900, TRADING);
    ask(5000, DOUBT);
  }),
  scene('A late heartbeat counts from when it was sent', '10:00:00', ({ store, beat, ask }) => {
    store(0, open);
    beat(3000, open, { sent: 0 });
    ask(4900, TRADING);
    ask(5000, DOUBT);
  }),
  scene(
    'A first heartbeat that is twelve seconds old counts for nothing',
    '11:59:50',
    ({ store, beat, ask }) => {
      store(0, open);
      beat(12_000, open, { sent: 0 });
      ask(12_100, DOUBT);
    },
  ),
  scene(
    "A new leader's first heartbeat is no fresher than another",
    '11:59:56',
    ({ begin, beat, ask }) => {
      begin(open);
      beat(3500, open, { sent: 1000, term: 'second', uptimeMs: 77 });
      ask(3900, TRADING);
      ask(4000, '');
    },
  ),
  scene(
    "A heartbeat from the store's future has no age",
    '10:00:00',
    ({ store, step, beat, ask }) => {
      store(0, open);
      step(100, { storeClockStep: -60_000 });
      beat(9000, open, { sent: 0 });
      ask(9100, DOUBT);
    },
  ),
  scene('One from the near future counts as new', '10:00:00', ({ store, step, beat, ask }) => {
    store(0, open);
    step(0, { storeClockStep: -2000 });
    beat(0, open);
    ask(4900, TRADING);
    ask(5000, DOUBT);
  }),
  scene(
    'Ignoring one does not cut short the one before',
    '10:00:00',
    ({ begin, step, beat, ask }) => {
      begin(open);
      step(100, { storeClockStep: -2001 });
      beat(1000, open);
      beat(2000, open, { drill: { speed: 1 } });
      ask(4900, TRADING);
      ask(5000, DOUBT);
    },
  ),
  scene('A heartbeat has no age while TIME fails', '10:00:00', ({ begin, store, beat, ask }) => {
    begin(open);
    store(100, null);
    beat(2000, open);
    ask(5000, DOUBT);
  }),
  scene(
    'A stale heartbeat still shows a lost message',
    '10:00:00',
    ({ begin, step, beat, ask }) => {
      begin(open);
      step(100, { storeClockStep: 6000 });
      beat(1000, halt);
      ask(1100, DOUBT);
    },
  ),
  scene('So does one that has no age', '10:00:00', ({ begin, step, beat, ask }) => {
    begin(open);
    step(100, { storeClockStep: -60_000 });
    beat(1000, halt);
    ask(1100, DOUBT);
  }),
  scene("A drill's heartbeat vouches for nothing live", '10:00:00', ({ store, beat, ask }) => {
    store(0, open);
    beat(0, open, { drill: { speed: 1 } });
    ask(100, DOUBT);
  }),
  scene("The time includes a heartbeat's age", '11:59:56', ({ store, beat, ask }) => {
    store(0, open);
    beat(3000, open, { sent: 0 });
    ask(3900, TRADING);
    ask(4000, '');
  }),
  scene("The time is the leader's, and not the store's", '11:59:56', ({ store, beat, ask }) => {
    store(0, open);
    beat(0, open, { slowMs: -1500 });
    ask(2400, TRADING);
    ask(2500, '');
  }),
  scene(
    "A stop goes by the gateway's own clock when the leader's is a little slow",
    '11:59:58',
    ({ store, beat, ask }) => {
      store(0, open);
      beat(0, open, { slowMs: 1500 });
      ask(1900, TRADING);
      ask(2000, '');
    },
    0,
  ),
  withOwnClock('A wall clock that is a second ahead is used', 1000, 1000),
  withOwnClock('One that is six seconds ahead is not', 6000, 2000),
  withOwnClock('Nor is one that is behind', -1000, 2000),
];
