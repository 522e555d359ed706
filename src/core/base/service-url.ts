import { BadInputError } from './errors.js';

/**
 * The URL of one of the service's routes. Behind a proxy, the service's address may have a path.
 * @throws BadInputError, without repeating an address that may hold a password.
 */
export function routeUrl(service: string, route: string): URL {
  const base =
    /^https?:\/\//i.test(service) && URL.canParse(service) ? new URL(service) : undefined;
  if (!base || base.search || base.hash || base.username || base.password) {
    throw new BadInputError(
      "The service's address must look like http://127.0.0.1:8852 or https://host/path/, with no user, query or fragment.",
    );
  }
  return new URL(`.${route}`, base.href.replace(/\/?$/, '/'));
}
