import { BadInputError } from '../../core/base/errors.js';
import { quote } from '../../core/base/printable.js';
import {
  DAY_MS,
  type Day,
  type Instant,
  sessionDayOf,
  startOfSessionDay,
} from '../../core/base/time.js';
import {
  ACTIONS,
  type Action,
  PHASES,
  type PhaseName,
  REASONS,
  type Reason,
  STATES,
  type State,
} from '../../core/base/vocabulary.js';
import { namedOn } from '../../core/rulebook/naming.js';
import type { Rulebook } from '../../core/rulebook/rulebook.js';
import { parseDay, parseInstant, type Reading } from '../../core/text/read-dates.js';

export type Expectation = { readonly product: string; readonly at: Instant } & (
  | {
      readonly kind: 'state';
      readonly state: State;
      readonly reason?: Reason;
      readonly rule?: string;
    }
  | { readonly kind: 'phase'; readonly phase: PhaseName }
  | {
      readonly kind: 'permits';
      readonly actions: readonly Action[];
      readonly how: 'each' | 'only' | 'none';
    }
  | { readonly kind: 'hours'; readonly hours: string }
  | { readonly kind: 'expiry'; readonly contract: string }
);

const STATE = /^(\S+) is (?:in |at )?(\S+) at (.+?)(?: because of (\S+))?(?: under (\S+))?$/i;
const HOURS =
  /^(\S+) (?:trades ((?:\d\d:\d\d ?[-–] ?\d\d:\d\d(?:,? and |, ?| )?)+)|does not trade ?)(?:on (.+))?$/i;
const PERMITS = /^(\S+) (permits only|permits|does not permit) (.+?) at (.+)$/i;
const EXPIRY = /^(\S+) (?:(.+) )?closes at (.+)$/i;

function oneOf<Word extends string>(words: readonly Word[], text: string): Word {
  const word = words.find((candidate) => candidate === text.toLowerCase());
  if (word) return word;
  throw new BadInputError(`Expected one of ${words.join(', ')}, not ${quote(text)}.`);
}

function stateExpectation(
  match: RegExpExecArray,
  rulebook: Rulebook,
  reading: Reading,
): Expectation {
  const [, id = '', name = '', time = '', because, rule] = match;
  const at = parseInstant(time, reading);
  const reason = because === undefined ? undefined : oneOf(REASONS, because);
  const product = rulebook.productOrClass(id).id;
  const phase = PHASES.find((known) => known === name.toLowerCase());
  if (phase && !reason && !rule) return { kind: 'phase', product, at, phase };
  return { kind: 'state', product, at, state: oneOf(STATES, name), reason, rule };
}

function permitsExpectation(
  match: RegExpExecArray,
  rulebook: Rulebook,
  reading: Reading,
): Expectation {
  const [, id = '', verb = '', list = '', time = ''] = match;
  const isNothing = /^nothing$/i.test(list);
  const named = isNothing
    ? []
    : list.split(/,? (?:and|or) |, ?| /i).map((word) => oneOf(ACTIONS, word));
  const how = isNothing || /only/i.test(verb) ? 'only' : /not/i.test(verb) ? 'none' : 'each';
  const actions = ACTIONS.filter((action) => named.includes(action));
  const product = rulebook.productOrClass(id).id;
  return { kind: 'permits', product, at: parseInstant(time, reading), actions, how };
}

function hoursExpectation(
  match: RegExpExecArray,
  rulebook: Rulebook,
  reading: Reading,
): Expectation {
  const [, id = '', spans = '', date] = match;
  const day = date === undefined ? reading.sessionDay : parseDay(date, reading.order);
  if (day === undefined) throw new BadInputError('Add "on DATE", or give the scenario a "from".');
  const sessions = spans.replace(/ ?[-–] ?/g, '-').match(/[\d:-]{11}/g) ?? [];
  const product = rulebook.productOrClass(id).id;
  return { kind: 'hours', product, at: startOfSessionDay(day), hours: sessions.join(' ') };
}

export function parseExpectation(text: string, rulebook: Rulebook, reading: Reading): Expectation {
  const sentence = text.replace(/\s+/g, ' ').replace(/\.$/, '');
  const state = STATE.exec(sentence);
  if (state) return stateExpectation(state, rulebook, reading);
  const permits = PERMITS.exec(sentence);
  if (permits) return permitsExpectation(permits, rulebook, reading);
  const hours = HOURS.exec(sentence);
  if (hours) return hoursExpectation(hours, rulebook, reading);
  const [, id, month, time] = EXPIRY.exec(sentence) ?? [];
  if (id && time) {
    const at = parseInstant(time, reading);
    const { product, contract } = namedOn(rulebook, sessionDayOf(at), id, { contract: month });
    if (contract) return { kind: 'expiry', product, contract, at };
  }
  throw new BadInputError(
    `Expected a sentence such as "HSI is closed at 13:55", "HSI permits auction at 09:11" or "HSI trades 09:15-12:00 on 2019-07-31", not ${quote(text)}.`,
  );
}

export const dayOfExpectation = ({ at }: Expectation): Day => sessionDayOf(at);

export const movedExpectation = (expectation: Expectation, days: number): Expectation => ({
  ...expectation,
  at: expectation.at + days * DAY_MS,
});
