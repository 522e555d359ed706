// Builds the script that src/cli/quick-start.ts explains, runs a look-up, and saves what V8 compiled.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { build } from 'esbuild';
import { QUICK_COMMANDS } from '../src/cli/quick-commands.js';
import { runQuickly } from '../src/cli/quick-start.js';

const leaveOut = {
  name: 'leave-out',
  setup({ onResolve, onLoad }) {
    const nothing = ({ path }) => ({ path, namespace: 'nothing' });
    // Commander loads this for subcommands that are programs of their own, and we have none.
    onResolve({ filter: /^node:child_process$/ }, nothing);
    onResolve({ filter: /^\.\/commands\// }, (command) =>
      QUICK_COMMANDS.includes(basename(command.path, '.js')) ? undefined : nothing(command),
    );
    onLoad({ filter: /./, namespace: 'nothing' }, () => ({ contents: '' }));
  },
};

const { outputFiles } = await build({
  entryPoints: ['src/cli/main.ts'],
  write: false,
  bundle: true,
  format: 'cjs',
  platform: 'node',
  target: 'node20',
  packages: 'external',
  minifyWhitespace: true,
  alias: { commander: './node_modules/commander/esm.mjs' },
  banner: {
    js: `/* This script includes Commander.\n${readFileSync('node_modules/commander/LICENSE')}*/`,
  },
  supported: { 'dynamic-import': false },
  plugins: [leaveOut],
});
// Pure ASCII takes half the memory, and no decoding.
const code = outputFiles[0].text
  .replace(/^#!.*/, '')
  .replace(/[\x80-\uffff]/g, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`);
writeFileSync('dist/lookups.cjs', `(function (require, module) {${code}})`);

process.argv.splice(2, Number.POSITIVE_INFINITY, 'status', 'HSI', '--at', '2026-12-21 10:00');
const { script, cache, finished } = runQuickly(resolve('dist'));
await finished;
writeFileSync(cache, script.createCachedData());
