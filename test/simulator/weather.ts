import { formatInstant, HOUR_MS } from '../../src/core/base/time.js';

const FAMILIES = {
  typhoon: { key: 'WTCSGNL', codes: ['TC3', 'TC8NE', 'TC9', 'TC3'] },
  'black-rain': { key: 'WRAIN', codes: ['WRAINR', 'WRAINB', 'WRAINA'] },
};

const isSevere = (code) => /TC8|TC9|WRAINB/.test(code);

/** The true weather, and the Observatory's feed as each machine happens to see it. */
export class Weather {
  bulletins = [];
  faults = [];

  constructor(world, untilAt) {
    const { random } = world;
    this.world = world;
    this.signal = random.pick(Object.keys(FAMILIES));
    const [first, ...later] = FAMILIES[this.signal].codes;
    this.bulletins.push({ code: first, at: world.now - 3 * HOUR_MS, shownAt: 0 });
    const times = later
      .map(() => Math.floor(random.between(world.now, untilAt + 20_000)))
      .sort((a, b) => a - b);
    if (random.chance(0.5)) return;
    for (const [index, at] of times.entries()) {
      if (at > untilAt) break;
      this.bulletins.push({
        code: later[index],
        at,
        shownAt: Math.min(untilAt, at + random.between(0, 3000)),
      });
      world.at(at, () => world.note('weather', `${later[index]} is issued`));
    }
  }

  isInForceAt(at) {
    return isSevere(this.bulletins.findLast((bulletin) => bulletin.at <= at).code);
  }

  ask(process, dataType) {
    const { now } = this.world;
    const fault = this.faults.find(
      ({ machine, from, until }) =>
        (!machine || machine === process.machine) && from <= now && now < until,
    );
    const { code, at } = this.bulletins.findLast(
      ({ shownAt }) => shownAt <= (fault?.kind === 'stale' ? fault.from - fault.ageMs : now),
    );
    const isEmpty = fault?.kind === 'empty' || dataType !== 'warnsum';
    return new Promise((resolve, reject) =>
      process.after(this.world.random.scale(5, 300), () => {
        if (fault?.kind === 'failing') return reject(new Error('it answered 503'));
        // An instance whose clock is far out, or not yet compared, leaves the feed to the others.
        const isHeeded =
          Math.abs(process.machine.wallErrorMs) < 1900 && process.runtime.peers.hasMet;
        if (isHeeded && !isEmpty && isSevere(code)) process.toldOfWarningAt ??= this.world.now;
        return resolve(
          isEmpty
            ? {}
            : {
                [FAMILIES[this.signal].key]: {
                  code,
                  actionCode: 'ISSUE',
                  issueTime: formatInstant(at),
                },
              },
        );
      }),
    );
  }
}
