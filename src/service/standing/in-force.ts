import { causeOf, disagrees } from '../../../machines/selectors.js';
import { formatInstant, type Instant, sessionDayOf, startOfSessionDay } from '../../base/time.js';
import { SIGNAL_NAMES } from '../../base/vocabulary.js';
import type { InputLog } from '../../engine/inputs/log.js';
import { walk } from '../../engine/outlook.js';
import type { Positioned } from '../../engine/positions.js';
import { describeInput, senderOf } from '../../format/phrases.js';
import type { InForce } from '../../protocol/in-force.js';
import { type Input, isRoutine } from '../../protocol/input.js';
import { EXCHANGE_STATUS } from '../../rulebook/weather.js';
import { presentOf, type Viewpoint } from '../runtime.js';
import { endingOf } from './endings.js';

/** The Exchange's clock and a relay's delay make brief differences every day. */
const DISAGREEMENT_MS = 5000;

/** The products for which the Exchange has reported more than we permit for over five seconds. */
export function disagreeing(viewpoint: Viewpoint): string[] {
  const { positions, products, inputs } = viewpoint;
  if (!inputs.log.latestReport) return [];
  const now = presentOf(viewpoint);
  const persists = (position: Positioned): boolean => {
    let does = true;
    walk(position, (snapshot, at) => {
      does = at > now || disagrees(snapshot);
      return at > now || !does;
    });
    return does;
  };
  return positions
    .at(now - DISAGREEMENT_MS - 1, products, inputs.log)
    .filter((position) => disagrees(position.snapshot) && persists(position))
    .map(({ product }) => product.id);
}

/** The decisions and the report that stand for one product, and all that is still to come for it. */
function inputsFor({ product, snapshot }: Positioned, now: Instant, log: InputLog): Input[] {
  const sinceDawn = log.inputsAfter(startOfSessionDay(sessionDayOf(now)) - 1, product);
  const decisions = sinceDawn
    .filter((input) => input.kind === 'override')
    .filter(({ at, action }) => Date.parse(at) <= now && (action === 'open' || action === 'close'));
  const closure = decisions.findLast(({ until }) => !until);
  const { halt, report, session } = snapshot.context;
  return [
    ...log.warningsAt(now),
    halt ? log.decisionAt(now, product) : undefined,
    closure?.action === 'close' ? closure : undefined,
    session?.name === 'special' ? decisions.at(-1) : undefined,
    report ? log.reportAt(now, product) : undefined,
    ...sinceDawn.filter(({ at }) => Date.parse(at) > now),
  ].filter((input) => input !== undefined);
}

/** Each warning, decision and report that is in force or still to come, with the routine ones last. */
export function inForce(viewpoint: Viewpoint): InForce[] {
  const { log } = viewpoint.inputs;
  const now = presentOf(viewpoint);
  const standing = new Map<Input, Positioned[]>();
  for (const position of viewpoint.positions.at(now, viewpoint.products, log)) {
    for (const input of inputsFor(position, now, log)) {
      const others = standing.get(input);
      if (others) others.push(position);
      else standing.set(input, [position]);
    }
  }
  const disputed = disagreeing(viewpoint);

  const entries = [...standing].map(([input, positions]): InForce => {
    const toCome = Date.parse(input.at) > now;
    const isReport = input.kind === 'exchange-status' && !toCome;
    const disagrees = isReport && positions.some(({ product }) => disputed.includes(product.id));
    const narrows = positions.some(({ snapshot }) => causeOf(snapshot).clause === EXCHANGE_STATUS);
    // No. 9 after No. 8 is the same storm.
    const episode =
      input.kind === 'warning' && !toCome
        ? log.episodes().findLast(({ signal, from }) => signal === input.signal && from <= now)
        : undefined;
    return {
      ...input,
      text: episode ? SIGNAL_NAMES[episode.signal] : describeInput(input, () => undefined),
      since: episode ? formatInstant(episode.from) : input.at,
      toCome,
      by: senderOf(input),
      appliesTo: positions.map(({ product }) => product.id),
      routine: isReport && isRoutine(input) && !narrows && !disagrees,
      disagrees,
      ...endingOf(input, positions, log),
    };
  });
  return entries.sort(
    (a, b) => Number(a.routine) - Number(b.routine) || Date.parse(a.since) - Date.parse(b.since),
  );
}
