import type { Dispatcher, fetch } from 'undici';
import { BadInputError, rootCauseOf } from '../../core/base/errors.js';

const LARGEST_REPLY_BYTES = 256 * 1024;

const variable = (name: string): string =>
  process.env[name.toLowerCase()] || process.env[name] || '';

/**
 * The proxy URL in an environment variable. As in curl, a bare `host:port` means HTTP. The error
 * does not repeat the value, which may hold a password.
 */
function proxyIn(name: string): string {
  const given = variable(name);
  const url = !given || given.includes('://') ? given : `http://${given}`;
  if (!url || (/^https?:/i.test(url) && URL.canParse(url))) return url;
  throw new BadInputError(`${name} must look like http://[user:password@]host:port.`);
}

/**
 * The host and port of the proxy that the environment sets for a URL. NO_PROXY is not consulted,
 * and may still exempt the URL.
 */
export function proxyFor({ protocol }: URL): string | undefined {
  const proxy = (protocol === 'https:' && proxyIn('HTTPS_PROXY')) || proxyIn('HTTP_PROXY');
  return proxy ? new URL(proxy).host : undefined;
}

let dispatcher: Dispatcher | undefined;

/** Node's own fetch ignores proxies. undici is imported here so that it loads only if it is used. */
export async function proxyAwareFetch(): Promise<typeof fetch> {
  const undici = await import('undici');
  dispatcher ??= new undici.EnvHttpProxyAgent({
    httpProxy: proxyIn('HTTP_PROXY'),
    httpsProxy: proxyIn('HTTPS_PROXY'),
    noProxy: variable('NO_PROXY'),
  });
  return (url, init) => undici.fetch(url, { ...init, dispatcher });
}

/** Follows redirects, and obeys HTTPS_PROXY, HTTP_PROXY and NO_PROXY, in upper or lower case. */
export async function fetchJson(url: URL, signal: AbortSignal): Promise<unknown> {
  const get = await proxyAwareFetch();
  const response = await get(url, { signal }).catch((error) => {
    throw new Error(rootCauseOf(error));
  });
  const isDowngraded = url.protocol === 'https:' && !response.url.startsWith('https:');
  if (!response.ok || isDowngraded) {
    await response.body?.cancel();
    throw new Error(
      isDowngraded ? 'it redirected from HTTPS to HTTP' : `it answered ${response.status}`,
    );
  }
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    size += chunk.length;
    if (size > LARGEST_REPLY_BYTES)
      throw new Error(`the reply is over ${LARGEST_REPLY_BYTES} bytes`);
    chunks.push(chunk);
  }
  try {
    return JSON.parse(new TextDecoder().decode(Buffer.concat(chunks)));
  } catch {
    throw new Error('the reply is not JSON');
  }
}
