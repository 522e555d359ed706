// Bundles the entry points and the board, and writes the type declarations.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, rmSync } from 'node:fs';
import { build } from 'esbuild';

rmSync('dist', { recursive: true, force: true });

const FOR_NODE = { bundle: true, platform: 'node', target: 'node20', packages: 'external' };

await build({
  ...FOR_NODE,
  entryPoints: {
    hkfe: 'src/cli/main.ts',
    'reader-thread': 'src/service/calendar-worker/thread.ts',
    index: 'src/index.ts',
    client: 'src/client/index.ts',
    contracts: 'src/contracts/index.ts',
    machines: 'machines/index.ts',
  },
  outdir: 'dist',
  splitting: true,
  format: 'esm',
  charset: 'utf8',
});
await build({
  ...FOR_NODE,
  entryPoints: ['src/cli/launch.ts'],
  outfile: 'dist/hkfe.cjs',
  plugins: [
    {
      name: 'built-main',
      setup: ({ onResolve }) =>
        onResolve({ filter: /^\.\/main\.js$/ }, () => ({ path: './hkfe.js', external: true })),
    },
  ],
});
for (const name of ['hkfe.js', 'hkfe.cjs']) chmodSync(`dist/${name}`, 0o755);
execFileSync(process.execPath, ['scripts/run.js', 'scripts/build-quick-start.ts'], {
  stdio: 'pipe',
});

await build({
  entryPoints: ['src/board/page/page.ts'],
  outdir: 'dist/board',
  bundle: true,
  format: 'esm',
});
cpSync('src/board/assets', 'dist/board', { recursive: true });

execFileSync(process.execPath, ['node_modules/typescript/bin/tsc'], { stdio: 'inherit' });
