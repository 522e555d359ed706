import type { Instant } from '../../core/base/time.js';
import { ACTIONS, type Action } from '../../core/base/vocabulary.js';
import type { Examiner, Expectation, Rule } from './examiner.js';
import type { TrialService } from './trial-service.js';
import type { Wire } from './wire.js';

export interface Stage {
  readonly service: TrialService;
  readonly wire: Wire;
  readonly examiner: Examiner;
}

/** Scenes are played in order, and each begins where the last has left the market. */
export interface Scene {
  readonly title: string;
  play(stage: Stage): Promise<void>;
}

// What may be sent is written out from the rules, so that no client of ours is the judge.
export const EVERYTHING: readonly Action[] = ACTIONS;
export const TRADING: readonly Action[] = ['limit', 'amend', 'cancel'];
export const ONLY_CANCELS: readonly Action[] = ['cancel'];
export const NOTHING: readonly Action[] = [];

/** A program may leave these unread, and is then told that they were not tested. */
export const OPTIONAL = {
  option: 'HSI25400D7',
  weekly: 'HSI25400D7W02',
  spread: 'HSIH7/J7',
  expired: 'HSIG7',
  unlisted: 'HSIQ7',
} as const;

export const expect = (
  symbol: string,
  maySend: readonly Action[],
  rules: Rule | readonly Rule[],
  because: string,
): Expectation => ({ symbol, maySend, rules: [rules].flat(), because });

export const hongKongTime = (text: string): Instant => Date.parse(`${text}+08:00`);

export const decide = (
  { service }: Stage,
  action: 'halt' | 'resume',
  product: string,
  at?: string,
): Promise<void> =>
  service.enter('overrides', { action, products: [product], at, reason: 'Trial' });
