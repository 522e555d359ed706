import { readFileSync } from 'node:fs';
import { isIP } from 'node:net';
import { type ConnectionOptions, createSecureContext } from 'node:tls';
import { BadInputError, messageOf } from '../../core/base/errors.js';

export const TLS_PARAMETERS = ['ca', 'cert', 'key', 'servername'];

/** The TLS settings in a URL's parameters. `host` is the server's name, if there is only one. */
export function tlsOptions(parameters: URLSearchParams, host?: string): ConnectionOptions {
  const [ca, cert, key] = ['ca', 'cert', 'key'].map((name) => {
    const path = parameters.get(name);
    try {
      return path === null ? undefined : readFileSync(path);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      throw new BadInputError(
        `Cannot read the file that "${name}" names in the Redis URL (${code}).`,
      );
    }
  });
  if (!cert !== !key) throw new BadInputError('The Redis URL needs "cert" and "key" together.');
  if (ca && !ca.includes('CERTIFICATE-----'))
    throw new BadInputError('The "ca" of the Redis URL holds no certificate in PEM form.');
  try {
    createSecureContext({ ca, cert, key });
  } catch (error) {
    throw new BadInputError(
      `The "cert" and "key" of the Redis URL must be a matching pair in PEM form, with no passphrase: ${messageOf(error)}`,
    );
  }
  // ioredis sends no name unless it is given one, and a managed Redis may route by it.
  const servername = parameters.get('servername') ?? (host && !isIP(host) ? host : undefined);
  return { ca, cert, key, servername };
}
