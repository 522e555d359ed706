import { BadInputError } from '../../core/base/errors.js';
import { type RemoteOptions, record } from '../remote.js';

interface Options extends RemoteOptions {
  readonly family?: string;
  readonly at?: string;
  readonly id?: string;
}

export async function run(status: string, ids: string[], options: Options): Promise<void> {
  const { family, at, id } = options;
  const products = ids.length > 0 ? ids : undefined;
  if (!products === !family) throw new BadInputError('Give either some products or --family.');
  await record(options, 'POST', '/v1/exchange-status', { status, products, family, at, id });
}
