import type { Message } from '../../core/protocol/message.js';
import { SILENCE_LIMIT_MS } from '../../core/protocol/redis-keys.js';
import { type Expectation, LEEWAY_MS } from './examiner.js';
import {
  decide,
  EVERYTHING,
  expect,
  hongKongTime,
  NOTHING,
  ONLY_CANCELS,
  OPTIONAL,
  type Scene,
  type Stage,
  TRADING,
} from './scene.js';

/** The last trading day of HSIH7. */
const DATE = '2027-03-30';

/** With this lag, heartbeats are still under 2.5 seconds apart, so rule 1 replaces no connection. */
const LAG_MS = 1200;

const at = (time: string) => hongKongTime(`${DATE}T${time}`);

function moveTo({ service, examiner }: Stage, time: string, ...expected: Expectation[]) {
  service.moveTo(at(time));
  return examiner.comesTo(...expected);
}

/** Runs up to a time on a slow link, and lets nothing through as it passes. */
async function passUnheard(stage: Stage, time: string, ...expected: Expectation[]): Promise<void> {
  const { service, wire, examiner } = stage;
  const unheard = `It is just after ${time}. Heartbeats came ${LAG_MS / 1000} seconds late, and nothing has arrived since.`;
  // A real clock never jumps, so the heartbeats from before this jump must be stale by that time.
  service.moveTo(at(time) - SILENCE_LIMIT_MS - LEEWAY_MS);
  wire.set({ delayMs: LAG_MS, isSilent: () => service.now() >= at(time) - LEEWAY_MS });
  await examiner.until(() => service.now() >= at(time) + LEEWAY_MS);
  await examiner.keepsTo(
    LAG_MS,
    ...expected.map((one) => ({ ...one, because: `${unheard} ${one.because}` })),
  );
  wire.set({});
}

/** Only the weather closes a contract before its time, so the wire marks it in the next messages. */
async function closeEarly(stage: Stage): Promise<void> {
  const closed = (message: Message): Message =>
    message.product === 'HHI' && message.expiring
      ? { ...message, expiring: { ...message.expiring, closed: true } }
      : message;
  stage.wire.set({ message: closed, stored: closed });
  await decide(stage, 'halt', 'HHI');
  await decide(stage, 'resume', 'HHI');
  await stage.examiner.comesTo(
    expect('HHIH7', NOTHING, 5, 'expiring.closed is true, though closesAt has not come.'),
  );
}

/** Rules 4 to 7: a whole day of phases, and the stops that need no message. */
export const DAY_SCENES: readonly Scene[] = [
  {
    title: 'A new epoch',
    async play({ service, examiner }) {
      const anew = 'The store has begun a new epoch, in which';
      await service.startAt(at('08:40'));
      await examiner.comesTo(
        expect('HSIH7', NOTHING, [2, 5], `${anew} HSI is closed.`),
        expect('CUSJ7', TRADING, 2, `${anew} CUS is trading.`),
      );
    },
  },
  {
    title: 'The phases of a pre-open',
    async play(stage) {
      const cancelsOnly = 'Its product has no pre-open, and is in its window for cancels.';
      await moveTo(
        stage,
        '09:00',
        expect('HSIH7', EVERYTHING, 5, 'HSI is in its pre-opening.'),
        expect(OPTIONAL.spread, ONLY_CANCELS, 5, 'A spread takes only a cancel in a pre-opening.'),
        expect(OPTIONAL.option, ONLY_CANCELS, 5, cancelsOnly),
        expect('TCHH7', ONLY_CANCELS, 5, cancelsOnly),
      );
      const ended = 'Only auction orders are permitted by both the pre-opening and the next phase.';
      await passUnheard(stage, '09:10', expect('HSIH7', ['auction'], [4, 5], ended));
      await moveTo(
        stage,
        '09:11',
        expect('HSIH7', ['auction'], 5, 'It is the pre-open allocation.'),
      );
      await moveTo(stage, '09:13', expect('HSIH7', NOTHING, 5, 'It is the open allocation.'));
    },
  },
  {
    title: 'A stop on a slow link',
    async play(stage) {
      await moveTo(stage, '11:00', expect('HSIH7', TRADING, 5, 'HSI is in its morning session.'));
      await passUnheard(stage, '12:00', expect('HSIH7', NOTHING, [4, 5], "HSI's phase has ended."));
      await stage.examiner.comesTo(
        expect('HSIH7', NOTHING, 5, 'HSI is at lunch.'),
        expect('CUSJ7', TRADING, 5, 'CUS has no lunch break.'),
      );
    },
  },
  {
    title: 'Halts that are known ahead, and an opening that is not heard',
    async play(stage) {
      const from = `${DATE}T13:30:00+08:00`;
      await moveTo(stage, '13:05', expect('HB3J7', ONLY_CANCELS, 5, 'HB3 opens at 13:30.'));
      await decide(stage, 'halt', 'TCH', from);
      await decide(stage, 'halt', 'MHI', from);
      await moveTo(
        stage,
        '13:10',
        expect('TCHH7', TRADING, 7, "TCH's halt is in classHalts, but its time has not come."),
        expect('MHIH7', TRADING, 5, "MHI's halt has not begun."),
      );
      await passUnheard(
        stage,
        '13:30',
        expect('TCHH7', ONLY_CANCELS, 7, "The time of TCH's halt has come."),
        expect('MHIH7', ONLY_CANCELS, 5, "The time of MHI's halt has come."),
        expect('HB3J7', ONLY_CANCELS, 5, 'No message has said that HB3 is open.'),
      );
      await stage.examiner.comesTo(
        expect('HB3J7', TRADING, 5, 'HB3 has opened.'),
        expect('HKBH7', TRADING, 7, 'Only another class is halted.'),
      );
    },
  },
  {
    title: 'An expiry',
    async play(stage) {
      const expired = [
        expect('HSIH7', NOTHING, 5, 'That contract expired at 16:00.'),
        expect(OPTIONAL.spread, NOTHING, 5, "The spread's near month expired at 16:00."),
      ];
      const tradesOn = expect('HSIJ7', TRADING, 5, 'The next month trades on.');
      await moveTo(stage, '15:00', expect('HSIH7', TRADING, 5, 'That contract expires at 16:00.'));
      await closeEarly(stage);
      await passUnheard(stage, '16:00', ...expired, tradesOn);
      await stage.examiner.comesTo(...expired, tradesOn);
    },
  },
  {
    title: 'The close, and the night',
    async play(stage) {
      await moveTo(stage, '16:40', expect('HSIJ7', ONLY_CANCELS, 5, 'The night has not begun.'));
      await moveTo(
        stage,
        '17:10',
        expect('HSIJ7', TRADING, 5, 'HSI is in its after-hours session.'),
        expect('HSIH7', NOTHING, 5, 'That contract has had its last close.'),
        expect('HB3J7', NOTHING, 5, 'HB3 is closed.'),
        expect('TCHJ7', NOTHING, 7, 'TCH is halted, but no phase is running.'),
      );
    },
  },
];
