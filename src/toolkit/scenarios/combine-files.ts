import { formatInstant, NEVER } from '../../core/base/time.js';
import type { Episode } from '../../core/base/vocabulary.js';
import type { Input } from '../../core/protocol/input.js';
import type { ScenarioPart } from './scenario.js';
import { joinedEpisodes } from './warnings/episodes.js';

/** Puts files together. Where two give a title, a regime or a date, the first wins. */
export function combined(parts: readonly ScenarioPart[]): ScenarioPart {
  const stated = parts
    .toReversed()
    .flatMap((part) => Object.entries(part).filter(([, value]) => value !== undefined));
  const ownIds = (input: Input, index: number): Input => {
    const prefix = index === 0 ? '' : `${index + 1}/`;
    const withdraws = input.kind === 'withdrawal' && { withdraws: prefix + input.withdraws };
    return { ...input, id: prefix + input.id, ...withdraws };
  };
  return {
    ...Object.fromEntries(stated),
    episodes: parts.flatMap((part) => part.episodes ?? []),
    lesserTimes: parts.flatMap((part) => part.lesserTimes ?? []),
    inputs: parts.flatMap((part, index) => part.inputs?.map((input) => ownIds(input, index)) ?? []),
    expectations: parts.flatMap((part) => part.expectations ?? []),
    notices: parts.flatMap((part) => part.notices ?? []),
  };
}

export function inputsOfEpisodes(episodes: readonly Episode[]): Input[] {
  return joinedEpisodes(episodes).flatMap(({ signal, from, until }) => {
    const input = (action: 'on' | 'off', instant: number): Input => {
      const at = formatInstant(instant);
      return {
        v: 1,
        id: `${signal}:${action}:${at}`,
        at,
        receivedAt: at,
        source: 'scenario',
        kind: 'warning',
        signal,
        action,
      };
    };
    return until === NEVER ? [input('on', from)] : [input('on', from), input('off', until)];
  });
}
