import { createHash } from 'node:crypto';

export const RIGHTS = ['signals', 'overrides', 'exchange-status', 'withdrawals'] as const;
export type Right = (typeof RIGHTS)[number];

export interface Caller {
  readonly name: string;
  /** Two while one is being replaced. */
  readonly tokens: readonly string[];
  readonly may: readonly Right[];
}

/** The caller's name for anyone who uses `HKFE_TOKEN` or the data folder's token. */
export const SHARED_CALLER = 'shared-token';

// Only digests are compared, so the time that a look-up takes tells nothing about a token.
const digest = (text: string): string => createHash('sha256').update(text).digest('hex');

/** Who may write. The named callers can be replaced while the service runs. */
export class Callers {
  private byDigest = new Map<string, Caller>();

  constructor(
    named: readonly Caller[],
    private readonly sharedToken: string | undefined,
  ) {
    this.replace(named);
  }

  /** A named caller outranks the shared token. */
  replace(named: readonly Caller[]): void {
    const tokens = this.sharedToken ? [this.sharedToken] : [];
    const callers = [{ name: SHARED_CALLER, tokens, may: RIGHTS }, ...named];
    this.byDigest = new Map(
      callers.flatMap((caller) => caller.tokens.map((token) => [digest(token), caller] as const)),
    );
  }

  /** The caller behind an Authorization header. */
  find(authorization: string | undefined): Caller | undefined {
    return this.byDigest.get(digest(/^Bearer +(.+)$/i.exec(authorization ?? '')?.[1] ?? ''));
  }
}
