import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

let root: string | undefined;

/**
 * Finds the package's folder by resolving the package's own name, since a user's bundler may have
 * moved this code.
 */
function findRoot(): string {
  try {
    // A CommonJS bundle has no import.meta.url.
    const { resolve } = createRequire(import.meta.url ?? __filename);
    return dirname(resolve('hkfe-sessions/package.json'));
  } catch (cause) {
    throw new Error(
      'Bundled drills and workbooks need the files of hkfe-sessions, which is not in a node_modules that this program can reach. Install it beside the bundle, or pass a scenario or a table as { text }.',
      { cause },
    );
  }
}

/** A path inside this package. */
export function packagePath(relative: string): string {
  root ??= findRoot();
  return join(root, relative);
}
