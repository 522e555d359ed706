import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { buildSync } from 'esbuild';

export const RELEASES = {
  first: '1b646f2291614fa5a094caad55a720bed8897d4b',
  second: '85c31ba28f51e09a2ed56dc82422ca1cbdb7aa57',
  third: '88c922ad246fa5573c2d283e8b307ed9806a9ff4',
};

/** A release's `dist`, built from this repository's history the first time it is wanted. */
export function release(name) {
  const folder = resolve(`.cache/${name}-release`);
  if (!existsSync(folder)) {
    mkdirSync('.cache', { recursive: true });
    const draft = mkdtempSync(resolve('.cache/draft-'));
    const archive = execFileSync(
      'git',
      ['archive', RELEASES[name], 'src', 'machines', 'package.json'],
      {
        maxBuffer: 1e8,
      },
    );
    execFileSync('tar', ['-x', '-C', draft], { input: archive });
    buildSync({
      absWorkingDir: draft,
      entryPoints: {
        hkfe: 'src/cli/main.ts',
        client: 'src/client/index.ts',
        ...(name === 'second' && { 'reader-thread': 'src/service/reading/thread.ts' }),
        ...(name === 'third' && { 'calendar-worker': 'src/service/calendar-worker/thread.ts' }),
      },
      outdir: 'dist',
      bundle: true,
      splitting: true,
      format: 'esm',
      platform: 'node',
      packages: 'external',
    });
    try {
      renameSync(draft, folder);
    } catch {
      // Another test file got there first.
      rmSync(draft, { recursive: true });
    }
  }
  return {
    hkfe: join(folder, 'dist/hkfe.js'),
    client: () => import(join(folder, 'dist/client.js')),
  };
}

/** A shallow clone or a tarball has no such commit. */
export function hasHistory() {
  try {
    execFileSync('git', ['cat-file', '-e', RELEASES.first], { stdio: 'ignore' });
    return true;
  } catch {
    return false;
  }
}
