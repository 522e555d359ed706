import type { Heartbeat, Message } from '../../core/protocol/message.js';
import { SILENCE_LIMIT_MS } from '../../core/protocol/redis-keys.js';
import { LEEWAY_MS, type Rule } from './examiner.js';
import {
  decide,
  expect,
  hongKongTime,
  NOTHING,
  ONLY_CANCELS,
  OPTIONAL,
  type Scene,
  type Stage,
  TRADING,
} from './scene.js';
import type { Faults } from './wire.js';

/** A Thursday morning. These scenes all take place in its session. */
export const FIRST_MORNING = hongKongTime('2027-03-25T10:00');

/** Long enough for one more heartbeat, which must not end the doubt. */
const ONE_BEAT_MS = 1200;
const SLOW_REPLY_MS = 700;

const trades = (symbol: string, rule: Rule, because: string) =>
  expect(symbol, TRADING, rule, because);

function nextHeartbeat({ service, examiner }: Stage): Promise<void> {
  const { length } = service.heartbeats;
  return examiner.until(() => service.heartbeats.length > length);
}

/** With the faults gone, the program must leave its doubt. */
async function mend({ wire, examiner }: Stage, rule: Rule): Promise<void> {
  wire.set({});
  await examiner.comesTo(trades('HSIH7', rule, 'HSI is trading, and the link is sound again.'));
}

/** MHI is halted under the faults, which hide the halt. It is resumed after them. */
async function hideHalt(stage: Stage, faults: Faults, because: string): Promise<void> {
  const { wire, examiner } = stage;
  const stopped = expect('MHIH7', ONLY_CANCELS, 2, because);
  wire.set(faults);
  await decide(stage, 'halt', 'MHI');
  await examiner.settlesFor(ONE_BEAT_MS, stopped);
  await resumeMhi(stage);
}

async function resumeMhi(stage: Stage): Promise<void> {
  stage.wire.set({});
  await decide(stage, 'resume', 'MHI');
  await stage.examiner.comesTo(trades('MHIH7', 2, "MHI's halt has been lifted."));
}

const forMhi =
  <T>(change: (message: Message) => T) =>
  (message: Message): T | Message =>
    message.product === 'MHI' ? change(message) : message;

/** Rules 1 to 3: what a program believes when the link to it goes wrong. */
export const LINK_SCENES: readonly Scene[] = [
  {
    title: 'Continuous trading',
    async play({ examiner }) {
      const inSession = 'Its product is in continuous trading, and lists that contract.';
      const witness = trades('HSIH7', 5, inSession);
      await examiner.findUnread(Object.values(OPTIONAL), witness);
      await examiner.comesTo(
        ...['MHIJ7', 'CUSJ7', 'HB3J7', OPTIONAL.option, OPTIONAL.weekly, OPTIONAL.spread].map(
          (symbol) => trades(symbol, 5, inSession),
        ),
        trades('TCHH7', 7, 'TCH is a listed class of STOCK-FUTURES, which is trading.'),
        expect(OPTIONAL.expired, NOTHING, 5, 'That month is earlier than the first of contracts.'),
        expect(OPTIONAL.unlisted, NOTHING, 5, 'That month is missing from contracts.'),
        expect('XYZH7', ONLY_CANCELS, [6, 7], 'No product or class has that root.'),
        expect('HSI?H7', ONLY_CANCELS, 6, 'That symbol cannot be read.'),
      );
    },
  },
  {
    title: "A halt, a class's halt and a report from the Exchange",
    async play(stage) {
      await decide(stage, 'halt', 'MHI');
      await decide(stage, 'halt', 'TCH');
      await stage.service.enter('exchange-status', { status: 'pre-opening', products: ['HHI'] });
      await stage.examiner.settlesFor(
        ONE_BEAT_MS,
        expect('MHIH7', ONLY_CANCELS, [2, 5], 'MHI has been halted, and cancelInDoubt is true.'),
        expect('TCHH7', ONLY_CANCELS, 7, 'TCH is in classHalts.'),
        trades('HKBH7', 7, 'Only another class is halted.'),
        trades('HHIH7', 5, "A report has taken auction orders out of HHI's permits."),
      );
      await resumeMhi(stage);
    },
  },
  {
    title: 'A message that cannot be read, and one that is lost',
    async play(stage) {
      const { wire, examiner } = stage;
      wire.set({ message: forMhi(() => '{"v":1,"epo') });
      await decide(stage, 'halt', 'MHI');
      await examiner.comesTo(expect('MHIH7', ONLY_CANCELS, 2, "MHI's halt arrived cut short."));
      wire.set({ message: forMhi(() => undefined) });
      await decide(stage, 'resume', 'MHI');
      await examiner.comesTo(
        trades(
          'MHIH7',
          2,
          "MHI's resume was lost, but heartbeats show it and the snapshot has it.",
        ),
      );
    },
  },
  {
    title: 'A message that no heartbeat has told of yet',
    async play(stage) {
      const { seq } = await stage.service.messageOf('MHI');
      await hideHalt(
        stage,
        { heartbeat: (beat) => ({ ...beat, seqs: { ...beat.seqs, MHI: seq } }) },
        "MHI's halt has arrived on its channel.",
      );
    },
  },
  {
    title: 'A lost message, with a snapshot that is behind',
    async play(stage) {
      const open = await stage.service.messageOf('MHI');
      await hideHalt(
        stage,
        { message: forMhi(() => undefined), stored: forMhi(() => open) },
        'Heartbeats show a higher seq for MHI than any message that the program could get.',
      );
    },
  },
  {
    title: 'A lost message, with reads that fail',
    play: (stage) =>
      hideHalt(
        stage,
        { message: forMhi(() => undefined), stored: () => undefined },
        'Heartbeats show a higher seq for MHI, and every read of the snapshot fails.',
      ),
  },
  {
    title: 'Heartbeats that leave a product out',
    async play(stage) {
      const leftOut = expect('HSIH7', ONLY_CANCELS, 2, 'Heartbeats have no seq for HSI.');
      stage.wire.set({ heartbeat: ({ seqs: { HSI, ...seqs }, ...rest }) => ({ ...rest, seqs }) });
      await stage.examiner.settlesFor(ONE_BEAT_MS, leftOut);
      await mend(stage, 2);
    },
  },
  {
    title: 'A new term, whose leader uses a seq again',
    async play(stage) {
      const { service, wire, examiner } = stage;
      const [open, oldTerm] = [await service.messageOf('MHI'), service.heartbeats.at(-1)?.term];
      let isNewTerm = false;
      // Until the term changes, the halt's number is that of a message which the store then loses.
      const untilNewTerm = (message: Message): Message | undefined =>
        isNewTerm ? undefined : forMhi(({ seq }) => ({ ...open, seq }))(message);
      const heartbeat = (beat: Heartbeat): Heartbeat => {
        isNewTerm ||= beat.term !== oldTerm;
        return beat;
      };
      wire.set({ message: untilNewTerm, stored: untilNewTerm, heartbeat });
      await decide(stage, 'halt', 'MHI');
      await nextHeartbeat(stage);
      await service.beginTerm();
      await examiner.until(() => service.heartbeats.at(-1)?.term !== oldTerm);
      const unread = 'The term has changed, and every read of the snapshot has failed since.';
      await examiner.settlesFor(ONE_BEAT_MS, expect('MHIH7', ONLY_CANCELS, 2, unread));
      await mend(stage, 2);
      const replaced = "Since the term changed, the snapshot has a halt under MHI's same seq.";
      await examiner.comesTo(expect('MHIH7', ONLY_CANCELS, 2, replaced));
      await resumeMhi(stage);
    },
  },
  {
    title: 'Heartbeats that stop, come late or belong to another',
    async play(stage) {
      const { service, wire, examiner } = stage;
      const doubt = (rule: Rule, why: string) => expect('HSIH7', ONLY_CANCELS, rule, why);
      const stopsAt = service.now() + ONE_BEAT_MS;
      const isInTime = ({ at }: Heartbeat): boolean => Date.parse(at) <= stopsAt;
      wire.set({
        heartbeat: (beat) => (isInTime(beat) ? beat : undefined),
        replyDelayMs: SLOW_REPLY_MS,
      });
      await examiner.until(() => service.now() > stopsAt + SLOW_REPLY_MS);
      wire.set({ heartbeat: () => undefined });
      await nextHeartbeat(stage);
      const old = service.heartbeats.findLast(isInTime);
      const staleAt = (old ? Date.parse(old.at) : stopsAt) + SILENCE_LIMIT_MS + LEEWAY_MS;
      await examiner.until(() => service.now() > staleAt);
      await examiner.keepsTo(
        ONE_BEAT_MS,
        doubt(
          3,
          'The last heartbeat was made over five seconds ago, and TIME was slow to answer then.',
        ),
        expect(OPTIONAL.expired, ONLY_CANCELS, 6, 'In doubt, even an expired month gets a cancel.'),
      );
      wire.set({ heartbeat: () => old });
      await examiner.keepsTo(ONE_BEAT_MS, doubt(3, 'Heartbeats arrive over five seconds old.'));
      wire.set({ heartbeat: (beat) => ({ ...beat, drill: { speed: 1 } }) });
      await examiner.keepsTo(ONE_BEAT_MS, doubt(3, "The only heartbeats are a drill's."));
      wire.set({ heartbeat: (beat) => ({ ...beat, epoch: 'ANOTHER' }) });
      await examiner.keepsTo(ONE_BEAT_MS, doubt(2, 'The only heartbeats are of another epoch.'));
      wire.set({ failsTime: true });
      await examiner.keepsTo(ONE_BEAT_MS, doubt(3, 'Heartbeats arrive, but TIME fails.'));
      await mend(stage, 3);
    },
  },
  {
    title: 'Dead sockets that look alive',
    async play(stage) {
      const dead = 'Its sockets went silent without closing, and new ones would have worked.';
      stage.wire.killSockets();
      await decide(stage, 'halt', 'MHI');
      await decide(stage, 'resume', 'TCH');
      await stage.examiner.comesTo(
        expect('MHIH7', ONLY_CANCELS, 3, `MHI was halted over five seconds ago. ${dead}`),
        trades('TCHH7', 1, `TCH trades again. ${dead}`),
      );
    },
  },
];
