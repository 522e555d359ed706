import { createInterface } from 'node:readline';
import { BadInputError } from '../../core/base/errors.js';
import type { WriteEffect } from '../../core/protocol/in-force.js';
import { remark } from '../output.js';
import { ask, describeEffect, type RemoteOptions, record } from '../remote.js';

interface Options extends RemoteOptions {
  readonly reason: string;
  readonly product?: string[];
  readonly family?: string;
  readonly all?: true;
  readonly at?: string;
  readonly until?: string;
  readonly id?: string;
}

async function confirm(request: object, options: Options): Promise<void> {
  const { effect } = await ask<{ effect?: WriteEffect }>(
    options,
    'POST',
    '/board/preview',
    request,
  );
  if (effect) process.stderr.write(`If it is entered:\n${describeEffect(effect)}`);
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await new Promise<string>((resolve) => {
    terminal.on('close', () => resolve('')).question('Apply it to all products? [y/N] ', resolve);
  });
  terminal.close();
  if (!/^y(es)?$/i.test(answer.trim()))
    throw new BadInputError('Nothing was entered. Name the products, or give --all.');
}

export async function run(action: string, ids: string[], options: Options): Promise<void> {
  const { reason, family, at, until, id } = options;
  // An empty --product goes to the service, which refuses it. It must never mean every product.
  const products =
    ids.length > 0 || options.product ? [...ids, ...(options.product ?? [])] : undefined;
  if (options.all && products) throw new BadInputError('Give either --all or some products.');
  const request = { action, reason, products, family, at, until, id };
  if (!products && family === undefined && !options.all) {
    remark('No product is named, so this applies to all products.');
    // A halt or a close errs on the safe side, and must not wait for an answer.
    const widens = action === 'open' || action === 'resume';
    if (widens && process.stdin.isTTY) await confirm(request, options);
  }
  await record(options, 'POST', '/v1/overrides', request);
}
