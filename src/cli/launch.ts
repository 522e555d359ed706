#!/usr/bin/env node
// The `hkfe` command. It is built as CommonJS, since even the loader of ES modules is slow to start.
import { QUICK_COMMANDS } from './quick-commands.js';
import { runQuickly } from './quick-start.js';

if (QUICK_COMMANDS.includes(process.argv[2] ?? '')) runQuickly(__dirname);
else void import('./main.js');
