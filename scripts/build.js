// Bundles the entry points and the board, and writes the type declarations.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

rmSync('dist', { recursive: true, force: true });

await build({
  bundle: true,
  platform: 'node',
  target: 'node20',
  packages: 'external',
  // Its build for Node calls require(), which would stop a user's ES module bundle from loading.
  alias: { yaml: './node_modules/yaml/browser/index.js' },
  entryPoints: {
    hkfe: 'src/cli/main.ts',
    'calendar-worker': 'src/service/calendar-worker/thread.ts',
    'read-workbook': 'src/toolkit/files/workbook/main.ts',
    index: 'src/index.ts',
    client: 'src/client/index.ts',
    contracts: 'src/toolkit/contracts/index.ts',
    machines: 'machines/index.ts',
  },
  outdir: 'dist',
  splitting: true,
  format: 'esm',
  charset: 'utf8',
});
cpSync('node_modules/yaml/LICENSE', 'dist/yaml.LICENSE');
// The package's bin has had this name, and scripts call it by its path.
writeFileSync('dist/hkfe.cjs', "#!/usr/bin/env node\nimport('./hkfe.js');\n");
for (const name of ['hkfe.js', 'hkfe.cjs']) chmodSync(`dist/${name}`, 0o755);

await build({
  entryPoints: ['src/toolkit/board/page/page.ts'],
  outdir: 'dist/board',
  bundle: true,
  format: 'esm',
});
for (const name of ['morphdom', 'xstate'])
  cpSync(`node_modules/${name}/LICENSE`, `dist/board/${name}.LICENSE`);
cpSync('src/toolkit/board/assets', 'dist/board', { recursive: true });

execFileSync(process.execPath, ['node_modules/typescript/bin/tsc'], { stdio: 'inherit' });
