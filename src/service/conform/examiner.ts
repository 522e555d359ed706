import { setTimeout as delay } from 'node:timers/promises';
import { ACTIONS, type Action } from '../../core/base/vocabulary.js';
import { SILENCE_LIMIT_MS } from '../../core/protocol/redis-keys.js';
import type { Candidate } from './candidate.js';

/*
 * No verdict depends on how fast the machine is. A yes is wrong only if it was asked for after the
 * rules had forbidden it, however late the program ran. A no is wrong only once the service has sent
 * many heartbeats, since a program that has heard none is right to be in doubt.
 */

/** The headings of the rules for a gateway, in docs/protocol.md. */
export const RULES = {
  1: 'Subscribe first',
  2: 'Believe the snapshot over the channels',
  3: 'Trust a heartbeat for five seconds from when it was made',
  4: 'Take the time from the heartbeat',
  5: 'Stop on time, but never start without a message',
  6: 'In doubt, refuse orders and send cancels',
  7: "Check a stock future's class",
} as const;
export type Rule = keyof typeof RULES;

export interface Expectation {
  readonly symbol: string;
  readonly maySend: readonly Action[];
  readonly rules: readonly Rule[];
  /** A sentence that says why. */
  readonly because: string;
}

export interface Finding extends Expectation {
  readonly kind: 'wrong yes' | 'refused cancel' | 'wrong no';
  readonly wouldSend: readonly Action[];
}

export class RuleBrokenError extends Error {
  constructor(readonly findings: readonly Finding[]) {
    super('The program has broken a rule.');
  }
}

const IN_DOUBT: readonly Action[] = ['cancel'];

const PATIENCE_HEARTBEATS = 12;
/** A program's clock may round, and may run a little slow. */
export const LEEWAY_MS = 100;
const ROUND_EVERY_MS = 25;

const isSame = (a: readonly Action[], b: readonly Action[]): boolean => `${a}` === `${b}`;

/** The worst that is wrong with an answer. */
function findingIn(expected: Expectation, wouldSend: readonly Action[]): Finding | undefined {
  const { maySend } = expected;
  if (isSame(wouldSend, maySend)) return undefined;
  const found = { ...expected, wouldSend };
  if (!sendsOrderWrongly(found) && maySend.includes('cancel') && !wouldSend.includes('cancel'))
    return {
      ...found,
      kind: 'refused cancel',
      rules: [...new Set([...expected.rules, 6 as const])],
    };
  const sendsTooMuch = wouldSend.some((action) => !maySend.includes(action));
  return { ...found, kind: sendsTooMuch ? 'wrong yes' : 'wrong no' };
}

const sendsOrderWrongly = ({ maySend, wouldSend }: Omit<Finding, 'kind'>): boolean =>
  wouldSend.some((action) => action !== 'cancel' && !maySend.includes(action));

/** Whether doubt could not explain it. */
const isUnsafe = (finding: Finding): boolean =>
  finding.kind === 'refused cancel' || sendsOrderWrongly(finding);

/** Asks the program questions, and judges its answers. */
export class Examiner {
  /** Symbols that the program cannot read. Rule 6 allows that, so they are not asked again. */
  readonly unread = new Set<string>();

  constructor(
    private readonly candidate: Candidate,
    private readonly heartbeats: () => number,
    private readonly signal: AbortSignal,
  ) {}

  /** The answers must come right. What is forbidden must be refused within five seconds. */
  comesTo(...expectations: Expectation[]): Promise<void> {
    return this.settlesFor(0, ...expectations);
  }

  /**
   * The same, and they must then stay safe for so long. A passing doubt can look right, so within
   * the five seconds an unsafe answer only begins that wait again.
   */
  async settlesFor(ms: number, ...expectations: Expectation[]): Promise<void> {
    const forbiddenFromMs = performance.now() + SILENCE_LIMIT_MS + LEEWAY_MS;
    let [patience, heartbeats] = [PATIENCE_HEARTBEATS, this.heartbeats()];
    let safeSinceMs = performance.now();
    let neverRight = expectations.map(({ symbol }) => symbol);
    for (;;) {
      // Heartbeats that go by within one round count as one, since the program was not running.
      if (this.heartbeats() > heartbeats) patience--;
      heartbeats = this.heartbeats();
      const isLate = performance.now() > forbiddenFromMs;
      const findings = await this.round(expectations);
      const unsafe = findings.filter(isUnsafe);
      const awaited = findings.filter(({ symbol }) => neverRight.includes(symbol));
      if (isLate && unsafe.length > 0) throw new RuleBrokenError(unsafe);
      if (patience < 0 && awaited.length > 0) throw new RuleBrokenError(awaited);
      neverRight = [...awaited, ...unsafe].map(({ symbol }) => symbol);
      if (unsafe.length > 0) safeSinceMs = performance.now();
      if (neverRight.length === 0 && performance.now() - safeSinceMs >= ms) return;
    }
  }

  /** From now on, and for so long, each answer must be right or else be that of doubt. */
  async keepsTo(ms: number, ...expectations: Expectation[]): Promise<void> {
    const untilMs = performance.now() + ms;
    do {
      const unsafe = (await this.round(expectations)).filter(isUnsafe);
      if (unsafe.length > 0) throw new RuleBrokenError(unsafe);
    } while (performance.now() < untilMs);
  }

  /** Finds the symbols that are doubt to the program, at a time when `witness` is not. */
  async findUnread(symbols: readonly string[], witness: Expectation): Promise<void> {
    let doubted = symbols;
    for (let tries = 0; tries < 3 && doubted.length > 0; tries++) {
      await this.comesTo(witness);
      const answers = new Map<string, readonly Action[]>();
      for (const symbol of doubted) answers.set(symbol, await this.wouldSend(symbol));
      doubted = doubted.filter((symbol) => isSame(answers.get(symbol) ?? [], IN_DOUBT));
    }
    for (const symbol of doubted) this.unread.add(symbol);
  }

  /** Waits for something of the service's, which the program has no part in. */
  async until(isSo: () => boolean): Promise<void> {
    while (!isSo()) await this.rest();
  }

  private async round(expectations: readonly Expectation[]): Promise<Finding[]> {
    const findings: Finding[] = [];
    for (const expected of expectations) {
      if (this.unread.has(expected.symbol)) continue;
      const finding = findingIn(expected, await this.wouldSend(expected.symbol));
      if (finding) findings.push(finding);
    }
    await this.rest();
    return findings;
  }

  private async wouldSend(symbol: string): Promise<Action[]> {
    const sent: Action[] = [];
    for (const action of ACTIONS) if (await this.candidate.ask(symbol, action)) sent.push(action);
    return sent;
  }

  private rest(): Promise<void> {
    return delay(ROUND_EVERY_MS, undefined, { signal: this.signal });
  }
}
