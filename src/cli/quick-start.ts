import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Script } from 'node:vm';

/*
 * Loading modules one by one takes longer than a look-up does. So those commands are also built as one
 * script, with V8's code cache beside it. Another version of Node ignores the cache and compiles.
 */

/** Runs that script, and returns it for the build to make its cache from. */
export function runQuickly(folder: string): {
  script: Script;
  cache: string;
  finished: Promise<void>;
} {
  const [source, cache] = [`${folder}/lookups.cjs`, `${folder}/lookups.cache`];
  const script = new Script(readFileSync(source, 'utf8'), {
    filename: source,
    cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
  });
  const module = { exports: { finished: Promise.resolve() } };
  script.runInThisContext()(createRequire(source), module);
  return { script, cache, finished: module.exports.finished };
}
