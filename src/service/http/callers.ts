import { createHash } from 'node:crypto';

export const RIGHTS = ['signals', 'overrides', 'exchange-status', 'withdrawals'] as const;
export type Right = (typeof RIGHTS)[number];

export interface Caller {
  readonly name: string;
  readonly token: string;
  readonly may: readonly Right[];
}

/** The caller's name for anyone who uses `HKFE_TOKEN` or the data folder's token. */
export const SHARED_CALLER = 'shared-token';

// Only digests are compared, so the time that a look-up takes tells nothing about a token.
const digest = (text: string): string => createHash('sha256').update(text).digest('hex');

/** Finds the caller behind an Authorization header. A named one outranks the shared token. */
export function callerFinder(
  named: readonly Caller[],
  sharedToken: string | undefined,
): (authorization: string | undefined) => Caller | undefined {
  const shared = sharedToken ? [{ name: SHARED_CALLER, token: sharedToken, may: RIGHTS }] : [];
  const byDigest = new Map([...shared, ...named].map((caller) => [digest(caller.token), caller]));
  return (authorization) =>
    byDigest.get(digest(/^Bearer +(.+)$/i.exec(authorization ?? '')?.[1] ?? ''));
}
