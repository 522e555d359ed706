import { DOUBT, fair, halted, scene, TRADING } from './scene.js';

const [open, halt, allocation] = [fair('10:00'), halted('10:00'), fair('09:14')];
/** The resume that follows the halt, and a second halt after that. */
const [resume, secondHalt] = [
  { ...open, seq: halt.seq + 1 },
  { ...halt, seq: halt.seq + 2 },
];

/** Rule 2: which message a gateway holds, and when it is in doubt about that. */
export const MESSAGE_CASES = [
  scene('A halt arrives', '10:00:00', ({ begin, publish, ask }) => {
    begin(open);
    publish(100, halt);
    ask(200, DOUBT);
  }),
  scene('A halt arrives while the store is down', '10:00:00', ({ begin, store, step, ask }) => {
    begin(open);
    store(100, null);
    step(100, { message: halt });
    ask(200, DOUBT);
  }),
  scene('A resume arrives', '10:00:00', ({ begin, publish, ask }) => {
    begin(halt);
    publish(100, resume);
    ask(200, TRADING);
  }),
  scene(
    'A message after a gap is read from the snapshot',
    '10:00:00',
    ({ begin, publish, ask }) => {
      begin(allocation);
      publish(100, resume);
      ask(200, TRADING);
    },
  ),
  scene('An opening after a gap is not believed', '10:00:00', ({ begin, store, step, ask }) => {
    begin(open);
    store(100, secondHalt);
    step(100, { message: resume });
    ask(200, DOUBT);
  }),
  scene(
    'A gap is doubt while the store is down',
    '10:00:00',
    ({ begin, store, step, beat, ask }) => {
      begin(open);
      store(100, null);
      step(100, { message: resume });
      ask(200, DOUBT);
      store(900, resume);
      beat(1000, resume);
      ask(1100, TRADING);
    },
  ),
  scene(
    'A gap is doubt while the snapshot is behind',
    '10:00:00',
    ({ begin, store, step, beat, ask }) => {
      begin(open);
      step(100, { message: secondHalt });
      ask(200, DOUBT);
      store(900, resume);
      beat(1000, secondHalt);
      ask(1100, DOUBT);
    },
  ),
  scene(
    'A heartbeat from before the gap does not close it',
    '10:00:00',
    ({ begin, step, beat, ask }) => {
      begin(open);
      step(100, { message: secondHalt });
      beat(200, open, { sent: 50 });
      ask(300, DOUBT);
    },
  ),
  scene('A lost halt shows in the next heartbeat', '10:00:00', ({ begin, store, beat, ask }) => {
    begin(open);
    store(100, halt);
    beat(1000, halt);
    ask(1100, DOUBT);
  }),
  scene('So does a lost resume', '10:00:00', ({ begin, store, beat, ask }) => {
    begin(halt);
    store(100, resume);
    beat(1000, resume);
    ask(1100, TRADING);
  }),
  scene('A lost message that cannot be fetched', '10:00:00', ({ begin, store, beat, ask }) => {
    begin(open);
    store(100, null);
    beat(1000, halt);
    ask(1100, DOUBT);
  }),
  scene('A snapshot that is behind the heartbeat', '10:00:00', ({ begin, beat, ask }) => {
    begin(open);
    beat(1000, halt);
    ask(1100, DOUBT);
  }),
  scene('A heartbeat that is behind your message', '10:00:00', ({ begin, store, beat, ask }) => {
    begin(resume);
    store(100, halt);
    beat(1000, halt);
    ask(1100, DOUBT);
  }),
  scene('A heartbeat leaves the product out', '10:00:00', ({ begin, beat, ask }) => {
    begin(open);
    beat(1000, open, { seqs: { MHI: 1 } });
    ask(1100, DOUBT);
    beat(2000, open, { seqs: { MHI: 1 } });
    ask(2100, DOUBT);
    beat(3000, open);
    ask(3100, TRADING);
  }),
  scene(
    'A message that cannot be read may be a halt',
    '10:00:00',
    ({ begin, store, step, ask }) => {
      begin(open);
      store(100, halt);
      step(100, { message: '{"v":2' });
      ask(200, DOUBT);
    },
  ),
  scene(
    'It is doubt until the snapshot is read',
    '10:00:00',
    ({ begin, store, step, beat, ask }) => {
      begin(open);
      store(100, null);
      step(100, { message: '{"v":2' });
      ask(200, DOUBT);
      store(900, open);
      beat(1000, open);
      ask(1100, TRADING);
    },
  ),
  scene('An old opening comes again', '10:00:00', ({ begin, step, ask }) => {
    begin(halt);
    step(100, { message: open });
    ask(200, DOUBT);
  }),
  scene('An old message is a reason to read', '10:00:00', ({ begin, store, step, ask }) => {
    begin(open);
    store(100, halt);
    step(100, { message: allocation });
    ask(200, DOUBT);
  }),
  scene('A number comes again with another message', '10:00:00', ({ begin, publish, ask }) => {
    begin(open);
    publish(100, { ...halt, seq: open.seq });
    ask(200, DOUBT);
  }),
  scene('A new leader has used a number again', '10:00:00', ({ begin, store, beat, ask }) => {
    begin(open);
    store(100, { ...halt, seq: open.seq });
    beat(1000, open, { term: 'second' });
    ask(1100, DOUBT);
  }),
  scene(
    'So has the store behind a new connection',
    '10:00:00',
    ({ begin, store, step, beat, ask }) => {
      begin(open);
      store(100, { ...halt, seq: open.seq });
      step(500, { reconnect: true });
      beat(1000, open);
      ask(1100, DOUBT);
    },
  ),
  scene(
    'A new term is doubt until the snapshot is read',
    '10:00:00',
    ({ begin, store, beat, ask }) => {
      begin(open);
      store(100, null);
      beat(1000, open, { term: 'second' });
      ask(1100, DOUBT);
      store(1900, open);
      beat(2000, open, { term: 'second' });
      ask(2100, TRADING);
    },
  ),
  scene('So is a new connection', '10:00:00', ({ begin, store, step, beat, ask }) => {
    begin(open);
    store(100, null);
    step(500, { reconnect: true });
    ask(600, DOUBT);
    store(900, open);
    beat(1000, open);
    ask(1100, TRADING);
  }),
  scene('A read that fails is tried again', '10:00:00', ({ begin, store, beat, ask }) => {
    begin(open);
    store(100, null);
    beat(1000, open, { term: 'second' });
    store(1900, { ...halt, seq: open.seq });
    beat(2000, open, { term: 'second' });
    ask(2100, DOUBT);
  }),
  scene(
    'A new epoch is followed once its heartbeat comes',
    '10:00:00',
    ({ begin, publish, beat, ask }) => {
      begin(halt);
      const again = { ...open, epoch: 'TWO', seq: 1 };
      publish(100, again);
      ask(200, DOUBT);
      beat(300, again, { term: 'second' });
      ask(400, TRADING);
    },
  ),
  scene('A new epoch shows in a heartbeat alone', '10:00:00', ({ begin, store, beat, ask }) => {
    begin(halt);
    const again = { ...open, epoch: 'TWO', seq: halt.seq };
    store(100, again);
    beat(1000, again);
    ask(1100, TRADING);
  }),
  scene('A new epoch shows in a message alone', '10:00:00', ({ begin, publish, ask }) => {
    begin(open);
    publish(100, { ...halt, epoch: 'TWO', seq: 1 });
    ask(200, DOUBT);
  }),
  scene(
    'Another deployment on the same channels opens nothing',
    '10:00:00',
    ({ begin, step, beat, ask }) => {
      begin(halt);
      const foreign = { ...open, epoch: 'OTHER', seq: halt.seq + 1 };
      step(100, { message: foreign });
      beat(200, foreign, { term: 'other' });
      ask(300, DOUBT);
    },
  ),
  scene(
    'Its message is not taken, though its number is the next',
    '10:00:00',
    ({ begin, step, ask }) => {
      begin(open);
      step(100, { message: { ...halt, epoch: 'OTHER', seq: open.seq + 1 } });
      ask(200, TRADING);
    },
  ),
  scene('It closes nothing, and vouches for nothing', '10:00:00', ({ begin, step, beat, ask }) => {
    begin(open);
    const foreign = { ...halt, epoch: 'OTHER' };
    step(100, { message: foreign });
    beat(4000, foreign, { term: 'other' });
    ask(4100, TRADING);
    ask(5000, DOUBT);
  }),
];
