import { isIP } from 'node:net';
import type { FastifyRequest, onRequestHookHandler } from 'fastify';
import { HttpError } from '../../core/protocol/operation.js';
import type { Sender } from '../inputs/intake.js';
import type { Runtime } from '../runtime.js';
import type { Caller, Callers, Right } from './callers.js';
import { Allowance, allowanceOf, rateLimit } from './rate-limit.js';

const REQUESTS_IN_A_WINDOW = 100;
/** Reports have a higher limit, because every market changes phase in the same second. */
const REPORTS_IN_A_WINDOW = 1000;
const REFUSALS_LOGGED_IN_A_MINUTE = 20;

/** Decides who may call which route and how often, and logs the requests that are refused. */
export class Access {
  /** A hook that bounds how often a route is called. */
  readonly limited: onRequestHookHandler;
  private readonly limitedReports: onRequestHookHandler;
  private readonly reports = allowanceOf(REPORTS_IN_A_WINDOW);
  private readonly logLines = new Allowance(REFUSALS_LOGGED_IN_A_MINUTE, 60_000);
  private readonly callers = new WeakMap<FastifyRequest, Caller | undefined>();
  private unlogged = 0;
  /** Each caller has an allowance of its own, so none can lock an operator out. */
  private readonly who = (request: FastifyRequest): string =>
    `${request.ip} ${this.callerOf(request)?.name ?? ''}`;

  constructor(
    private readonly runtime: Runtime,
    private readonly known: Callers,
  ) {
    this.limited = rateLimit(allowanceOf(REQUESTS_IN_A_WINDOW), this.who);
    this.limitedReports = rateLimit(this.reports, this.who);
  }

  /** A report that is not stored costs little, and a relay may pass on thousands in a second. */
  refundReport(request: FastifyRequest): void {
    this.reports.giveBack(this.who(request));
  }

  /** The hooks of a route that wants a token, and perhaps a right. */
  guard(right?: Right): { onRequest: onRequestHookHandler[] } {
    const limited = right === 'exchange-status' ? this.limitedReports : this.limited;
    return { onRequest: [limited, (request, _, done) => done(this.refusalOf(request, right))] };
  }

  /** For a route whose body says which right is needed. @throws HttpError */
  require(request: FastifyRequest, right: Right): void {
    const refusal = this.refusalOf(request, right);
    if (refusal) throw refusal;
  }

  senderOf(request: FastifyRequest): Sender {
    return { source: 'http', by: this.callerOf(request)?.name };
  }

  /**
   * Logs a refusal with the route's pattern and not the URL, since a mistyped URL could hold a
   * token.
   */
  noteRefusal(request: FastifyRequest, status: number, cause: string): void {
    const { logger, metrics } = this.runtime;
    metrics.refused.inc();
    const by = this.callerOf(request)?.name;
    if (!this.logLines.take(by ?? '')) {
      this.unlogged++;
      return;
    }
    const { method, ip, headers, routeOptions } = request;
    const forwardedFor = String(headers['x-forwarded-for'])
      .split(/, */)
      .findLast((address) => isIP(address));
    logger.warn(
      { status, method, route: routeOptions.url, ip, forwardedFor, by, unlogged: this.unlogged },
      `Refused a request. ${cause}`,
    );
    this.unlogged = 0;
  }

  private callerOf(request: FastifyRequest): Caller | undefined {
    if (!this.callers.has(request))
      this.callers.set(request, this.known.find(request.headers.authorization));
    return this.callers.get(request);
  }

  private refusalOf(request: FastifyRequest, right: Right | undefined): HttpError | undefined {
    const caller = this.callerOf(request);
    if (!caller) {
      return new HttpError(
        401,
        'The token is missing or wrong. Send "Authorization: Bearer" with HKFE_TOKEN, or with your own.',
      );
    }
    if (!right || caller.may.includes(right)) return undefined;
    const rights = caller.may.join(', ') || 'none';
    return new HttpError(403, `${caller.name} may not send ${right}. Its rights are: ${rights}.`);
  }
}
