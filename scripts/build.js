// Bundles the entry points and the board, and writes the type declarations.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, rmSync } from 'node:fs';
import { build } from 'esbuild';

rmSync('dist', { recursive: true, force: true });

await build({
  entryPoints: {
    hkfe: 'src/cli/main.ts',
    'reader-thread': 'src/service/reading/thread.ts',
    index: 'src/index.ts',
    client: 'src/client/index.ts',
    contracts: 'src/contracts/index.ts',
    machines: 'machines/index.ts',
  },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  packages: 'external',
  charset: 'utf8',
});
chmodSync('dist/hkfe.js', 0o755);

await build({
  entryPoints: ['src/board/page/page.ts'],
  outdir: 'dist/board',
  bundle: true,
  format: 'esm',
});
cpSync('src/board/assets', 'dist/board', { recursive: true });

execFileSync(process.execPath, ['node_modules/typescript/bin/tsc'], { stdio: 'inherit' });
