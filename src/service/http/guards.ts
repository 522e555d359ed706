import { isIP } from 'node:net';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { HttpError } from '../../core/protocol/operation.js';

const hostnameOf = (host: string): string =>
  host
    .toLowerCase()
    .replace(/:\d+$/, '')
    .replace(/^\[|\]$/g, '');

export const isLoopback = (host: string): boolean => /^(localhost|127(\.\d+){3}|::1)$/.test(host);

/**
 * Whether a request comes from another site's page. A proxy may put its own name in Host, so
 * Sec-Fetch-Site or an allowed host name can also show that the origin is ours.
 */
function isCrossSite({ headers }: FastifyRequest, allowedHosts: readonly string[]): boolean {
  const site = headers['sec-fetch-site'];
  if (site === 'cross-site' || site === 'same-site') return true;
  const origin = headers.origin?.replace(/^https?:\/\//, '');
  if (site === 'same-origin' || origin === undefined || origin === headers.host) return false;
  return !allowedHosts.some((name) => name.toLowerCase() === hostnameOf(origin));
}

/** Keeps a web page on another site from reaching the service through an operator's browser. */
export function guardRequests(
  app: FastifyInstance,
  boundTo: string,
  allowedHosts: readonly string[],
): void {
  const names = new Set([boundTo, ...allowedHosts].map((host) => host.toLowerCase()));
  // DNS rebinding needs a host name, so a service on the network accepts any IP address as Host.
  const isOurs = (host: string) =>
    isLoopback(host) || names.has(host) || (!isLoopback(boundTo) && isIP(host) !== 0);

  app.addHook('onRequest', (request, reply, done) => {
    reply.header('x-content-type-options', 'nosniff').header('cache-control', 'no-store');
    if (!isOurs(hostnameOf(request.headers.host ?? ''))) {
      done(
        new HttpError(
          403,
          'The Host header names another site. To serve that name, add --allowed-host.',
        ),
      );
    } else if (
      request.method !== 'GET' &&
      request.method !== 'HEAD' &&
      isCrossSite(request, allowedHosts)
    ) {
      done(
        new HttpError(
          403,
          "Cross-site writes are refused. Behind a proxy, give the name in the browser's address to --allowed-host.",
        ),
      );
    } else done();
  });
}
