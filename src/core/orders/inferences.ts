import type { Action } from '../base/vocabulary.js';
import type { MessageBody } from '../protocol/message.js';
import type { Answer, Permission } from './answers.js';
import type { Named } from './symbols.js';

/** Every rule for listing that is known, or guessed, includes this many of the nearest contracts. */
const ALWAYS_LISTED = 2;

/** The same answer, but not certain, if there is a reason why not. */
export const unlessInferred = (answer: Answer, why: string | undefined): Answer =>
  why && answer.certain ? { ...answer, certain: false, reason: `${answer.reason} ${why}` } : answer;

/** The inferred rule, if any, behind an answer that a message's phase or state gives. */
export function inferenceBehind(
  { permitsBasis, contracts, contractsBasis }: MessageBody,
  { phase }: Permission,
  { action, ok }: { action: Action; ok: boolean },
  { contract, farContract = contract }: Omit<Named, 'product'>,
): string | undefined {
  if (permitsBasis === 'inferred') return 'The rule behind that is inferred.';
  if (phase === 'cancel-only' && action === 'cancel') return 'The window for cancels is inferred.';
  const isFar = farContract !== undefined && contracts.indexOf(farContract) >= ALWAYS_LISTED;
  return ok && isFar && contractsBasis === 'inferred'
    ? `That ${farContract} is listed is inferred.`
    : undefined;
}

/** A contract of an earlier month has expired under any rule. */
export const inferenceBehindExpiry = (
  { expiryBasis, sessionDate }: MessageBody,
  contract: string,
): string | undefined =>
  expiryBasis === 'inferred' && contract >= sessionDate.slice(0, 'YYYY-MM'.length)
    ? 'Its last trading day is inferred.'
    : undefined;
